//! What can be said of the chosen reading: each change's place, size and p-value, the evidence along
//! the series, and what could have been missed. All is in indices and standard units.

mod curve;
mod detectable;

use std::ops::RangeInclusive;

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::{
    Error, Evidence, Rule, Strategy, Warning,
    decide::{Decision, strategy},
    evidence::{Local, p_value_in_pairs, statistics},
    fit::{Cells, Dependence, Fit, estimate},
    locate::{self, Pick, Posterior},
};

/// How much the variance of a shift grows because its place was chosen to suit the noise, and that
/// of a place because the scale is held fixed while it moves. `cargo xtask evaluate coverage`
/// measures the coverage that results.
const PLACED: f64 = 1.12;
const VOLATILE: f64 = 1.25;
/// The 5% point of Dickey and Fuller's `n * (1 - rho)`: below it a random walk cannot be ruled out.
const UNIT_ROOT: f64 = 14.0;

pub(crate) struct Measured<'a> {
    pub fit: Fit<'a>,
    pub p_value: f64,
    pub changes: Vec<MeasuredStep>,
    /// The standard errors on each side of a shift that make its interval.
    pub quantile: f64,
    pub evidence: Vec<Evidence>,
    pub detectable_shift: f64,
    pub wanders: bool,
    pub doubt: Option<Warning>,
}

pub(crate) struct MeasuredStep {
    /// Its number among the steps of the reading.
    pub step: usize,
    pub interval: RangeInclusive<usize>,
    /// Of its shift.
    pub standard_error: f64,
    pub p_value: f64,
}

pub(crate) fn measure(decision: Decision<'_>) -> Result<Measured<'_>, Error> {
    let decided = decision.fit.reading().steps.clone();
    let (fit, paper) = strategy::apply(decision.fit)?;
    let (options, reading, dependence) = (fit.problem().options, fit.reading(), fit.dependence());
    let (statistics, count) = (statistics(&fit, dependence), reading.count());
    let untouched = reading.steps == decided;
    let p_value = |j: usize| {
        let own = Local::of_step(&fit, j, count).p_value(reading.steps[j].at, statistics[j]);
        match count {
            1 if untouched => decision.p_value,
            // The scan that admitted it refitted the model, which is the sharper measure.
            _ if untouched && own > options.alpha => decision.last.min(options.alpha),
            _ if untouched => own.max(decision.p_value),
            _ => own.max(decision.p_value).max(p_value_in_pairs(&fit, j)),
        }
    };
    let p_values: Vec<f64> = reading.found().map(p_value).collect();
    let evidence = match (paper, &decision.scan) {
        (Some(points), _) => curve::of_paper(&fit, &points),
        (None, Some(scan)) if count == 0 => curve::of_scan(&fit, scan),
        _ => curve::around_changes(&fit, &statistics, dependence),
    };

    let held_fixed = if reading.model.scale().order() > 0 {
        VOLATILE
    } else {
        1.0
    };
    let pick = if options.strategy == Strategy::Auto {
        Pick::Median
    } else {
        Pick::Mode
    };
    let (steps, posteriors) = locate::places(&fit, pick, dependence.inflation * held_fixed);
    let fit = if options.rule == Rule::Calibrated {
        estimate::with_places(fit, steps)
    } else {
        fit
    };

    let (reading, variances) = (fit.reading(), Cells::new(&fit, false).shift_variances());
    let quantile = StudentsT::new(0.0, 1.0, freedom(&fit, dependence))
        .map_or(f64::NAN, |t| -t.inverse_cdf(0.5 * options.alpha));
    let changes = reading.found().zip(posteriors).zip(p_values);
    let changes = changes.map(|((step, posterior), p_value)| MeasuredStep {
        step,
        interval: interval(&fit, reading.steps[step].at, &posterior),
        standard_error: (variances[step].1 * dependence.inflation * PLACED).sqrt(),
        p_value,
    });
    Ok(Measured {
        p_value: decision.p_value,
        changes: changes.collect(),
        quantile,
        evidence,
        detectable_shift: detectable::detectable_shift(&fit, decision.scan.as_ref(), dependence),
        wanders: fit.memories()
            < UNIT_ROOT * (1.0 + 0.5 * (count + reading.trend.terms.len()) as f64)
            && fit.loading() < 0.25,
        doubt: decision.doubt,
        fit,
    })
}

/// The confidence interval for the place of the change `at`.
fn interval(fit: &Fit<'_>, at: usize, posterior: &Posterior) -> RangeInclusive<usize> {
    let (space, tail) = (&fit.problem().space, 0.5 * fit.problem().alpha());
    // A change that is held back by the gap at an end may lie anywhere beyond.
    let low = if at == space.gap && space.first < at {
        1
    } else {
        posterior.quantile(tail).min(at)
    };
    let high = if at + space.end_gap == space.len {
        space.len - 1
    } else {
        posterior.quantile(1.0 - tail).max(at)
    };
    low..=high
}

/// The degrees of freedom of a shift's standard error, which rests on the variance and the lags.
fn freedom(fit: &Fit<'_>, dependence: Dependence) -> f64 {
    let spare = fit
        .problem()
        .len()
        .saturating_sub(fit.reading().levels.len())
        .max(1) as f64;
    (1.0 / (1.0 / spare + 4.0 * dependence.uncertainty)).max(4.0)
}

//! What can be said of the chosen reading: each change's place, size and p-value, the evidence along
//! the series, and what could have been missed. All is in indices and standard units.

mod curve;
mod detectable;

use std::ops::RangeInclusive;

use crate::{
    Error, Evidence, Rule, Strategy, Test, Warning,
    decide::{Verdict, every_shift_is_clear, strategy},
    evidence::{Shift, own_p_values, shifts},
    fit::{Fit, estimate},
    locate::{self, Pick, Posterior},
};

/// How much the variance of a place grows because the scale is held fixed while it moves.
const VOLATILE: f64 = 1.25;
/// The 5% point of Dickey and Fuller's `n * (1 - rho)`: below it a random walk cannot be ruled out.
const UNIT_ROOT: f64 = 14.0;

pub(crate) struct Measured<'a> {
    pub fit: Fit<'a>,
    pub p_value: f64,
    pub changes: Vec<MeasuredStep>,
    pub tests: Vec<Test>,
    pub evidence: Vec<Evidence>,
    pub detectable_shift: f64,
    pub wanders: bool,
    pub doubt: Option<Warning>,
}

pub(crate) struct MeasuredStep {
    /// Its number among the steps of the reading.
    pub step: usize,
    pub interval: RangeInclusive<usize>,
    pub shift: Shift,
    pub p_value: f64,
}

impl MeasuredStep {
    /// As the only change of a series with this `p_value`: to ask whether it is needed is to ask whether
    /// there is any. If its own t-test falls short, its interval inverts the series' test instead.
    fn alone(self, p_value: f64, alpha: f64) -> Self {
        let shift = if self.shift.p_value() > alpha {
            self.shift.with_p_value(p_value)
        } else {
            self.shift
        };
        Self {
            shift,
            p_value,
            ..self
        }
    }
}

pub(crate) fn measure(verdict: Verdict<'_>) -> Result<Measured<'_>, Error> {
    let Verdict { trial, fit, doubt } = verdict;
    let (fit, paper) = strategy::apply(fit)?;
    let (options, count) = (fit.problem().options, fit.reading().count());
    let significant = options.rule == Rule::Calibrated && trial.p_value() <= options.alpha;
    let own_p_values = own_p_values(&fit);
    let scan = trial.single.as_ref().filter(|_| count == 0).map(|single| {
        // A peak that the fit did not confirm is no guide to what would be reported.
        let unconfirmed = if single.found.is_some() && single.test.p_value > single.scan.p_value {
            single.test.statistic
        } else {
            0.0
        };
        (
            &single.scan,
            single
                .scan
                .threshold(single.test.share * options.alpha)
                .max(unconfirmed),
        )
    });
    let evidence = match (paper, scan) {
        (Some(points), _) => curve::of_paper(&fit, &points),
        (None, Some((scan, threshold))) => curve::of_scan(&fit, scan, threshold),
        (None, None) => curve::around_changes(&fit),
    };
    let detectable_shift = detectable::detectable_shift(&fit, scan);

    let (fit, posteriors) = placed(fit);
    let (reading, shifts) = (fit.reading(), shifts(&fit));
    let changes = reading.found().zip(posteriors).map(|(step, posterior)| {
        let measured = MeasuredStep {
            step,
            interval: interval(&fit, reading.steps[step].at, &posterior),
            shift: shifts[step],
            p_value: own_p_values[step],
        };
        if count == 1 && significant {
            measured.alone(trial.p_value(), options.alpha)
        } else {
            measured
        }
    });
    // Changes can be significant together while some of their shifts are in doubt.
    let is_listed = |change: &MeasuredStep| {
        count == 1
            || !significant
            || options.changes.is_some()
            || change.shift.p_value() <= options.alpha
    };
    Ok(Measured {
        p_value: trial.p_value(),
        tests: trial.tests(),
        changes: changes.filter(is_listed).collect(),
        evidence,
        detectable_shift,
        wanders: fit.memories()
            < UNIT_ROOT * (1.0 + 0.5 * (count + reading.trend.terms.len()) as f64)
            && fit.loading() < 0.25,
        doubt,
        fit,
    })
}

/// The fit with each change at the place to report, and the posterior of each.
fn placed(fit: Fit<'_>) -> (Fit<'_>, Vec<Posterior>) {
    let options = fit.problem().options;
    let held_fixed = if fit.reading().model.scale().order() > 0 {
        VOLATILE
    } else {
        1.0
    };
    let pick = if options.strategy == Strategy::Auto {
        Pick::Median
    } else {
        Pick::Mode
    };
    let (steps, posteriors) = locate::places(&fit, pick, fit.dependence().inflation * held_fixed);
    if options.rule != Rule::Calibrated {
        return (fit, posteriors);
    }
    // The median of two likely places can fall between them, where there is no shift.
    let (tested, moved) = (fit.clone(), estimate::with_places(fit, steps));
    (
        if every_shift_is_clear(&moved, options.alpha) {
            moved
        } else {
            tested
        },
        posteriors,
    )
}

/// The confidence interval for the place of the change `at`.
fn interval(fit: &Fit<'_>, at: usize, posterior: &Posterior) -> RangeInclusive<usize> {
    let (space, tail) = (&fit.problem().space, 0.5 * fit.problem().options.alpha);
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

//! The place, size and p-value of each change.

use std::ops::RangeInclusive;

use crate::{
    Options, Rule, Strategy,
    constants::VOLATILE,
    decide::every_shift_is_clear,
    evidence::{Shift, own_p_values, shifts},
    fit::{Fit, estimate},
    locate::{self, Pick, Posterior},
};

pub(crate) struct MeasuredStep {
    /// Its number among the steps of the reading.
    pub step: usize,
    pub interval: RangeInclusive<usize>,
    pub shift: Shift,
    pub p_value: f64,
    /// Whether the slow movement of the series would not explain it as well.
    pub firm: bool,
}

/// The fit with each change at the place to report, and what its scores say of each.
pub(super) fn by_scores(fit: Fit<'_>) -> (Fit<'_>, Vec<MeasuredStep>) {
    let own = own_p_values(&fit);
    let (fit, posteriors) = placed(fit);
    let (reading, shifts) = (fit.reading(), shifts(&fit));
    let measured = reading
        .found()
        .zip(posteriors)
        .map(|(step, posterior)| MeasuredStep {
            step,
            interval: match reading.steps[step].is_ramp() {
                true => ramp_interval(&fit, step, &shifts[step]),
                false => interval(&fit, reading.steps[step].at, &posterior),
            },
            shift: shifts[step],
            p_value: own[step],
            firm: false,
        });
    let changes = measured.collect();
    (fit, changes)
}

/// Those of `changes` to list, in agreement with the `p_value` of the series.
pub(super) fn listed(
    mut changes: Vec<MeasuredStep>,
    p_value: f64,
    options: &Options,
) -> Vec<MeasuredStep> {
    let is_clear = |shift: &Shift| shift.p_value() <= options.level();
    let significant = p_value <= options.level();
    match &mut changes[..] {
        _ if options.rule != Rule::Calibrated => {}
        [alone] => {
            // To ask whether a lone change is needed is to ask whether there is any. So the series' test
            // gives its p-value and, should its own t-test fall short, its interval.
            alone.p_value = p_value;
            if significant && !is_clear(&alone.shift) {
                alone.shift = alone.shift.with_p_value(p_value);
            }
        }
        // Changes can be significant together while some of their shifts are in doubt.
        _ if significant && options.changes.is_none() => {
            changes.retain(|change| is_clear(&change.shift))
        }
        _ => {}
    }
    changes
}

/// The `most` changes whose shifts are the clearest, in order. The others stay in the fit, so that
/// they distort neither the model nor these.
pub(super) fn strongest(mut changes: Vec<MeasuredStep>, most: usize) -> Vec<MeasuredStep> {
    changes.sort_by(|a, b| b.shift.ratio().total_cmp(&a.shift.ratio()));
    changes.truncate(most);
    changes.sort_by_key(|change| change.step);
    changes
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
    // A slow movement or a recovery holds only for the places that it was fitted with.
    let paths = [&fit.reading().slow, &fit.reading().recoveries];
    if options.rule != Rule::Calibrated || paths.iter().any(|path| path.heights().is_some()) {
        return (fit, posteriors);
    }
    // The median of two likely places can fall between them, where there is no shift.
    let (tested, moved) = (fit.clone(), estimate::with_places(fit, steps));
    (
        if every_shift_is_clear(&moved, options.level()) {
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

/// The same for the middle of the ramp of step `j`. Moving a straight ramp by one row moves each of its
/// values by the shift over its length, and an error of the levels moves it too.
fn ramp_interval(fit: &Fit<'_>, j: usize, shift: &Shift) -> RangeInclusive<usize> {
    let (step, alpha) = (fit.reading().steps[j], fit.problem().options.alpha);
    let (len, weight) = (
        (step.end() - step.at) as f64,
        fit.rows().sums(step.at..step.end()).weight,
    );
    let of_values = fit.dependence().inflation / (weight * (fit.loading() * shift.size).powi(2));
    let of_levels = (0.5 / shift.ratio()).powi(2);
    let errors = shift.margin(alpha) * shift.ratio() / shift.size.abs();
    let margin = (errors * len * (of_values + of_levels).sqrt())
        .min(0.5 * len)
        .ceil() as usize;
    (step.middle() - margin.min(step.middle() - step.at))..=step.end().min(step.middle() + margin)
}

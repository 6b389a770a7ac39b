//! Changes of memory, in the scores of the fit.

use std::ops::Range;

use charn_model::engine::vector;
use lan_test::directions::memory;

use super::{Scores, search::search, segments};
use crate::{Rule, fit::Fit};

pub(super) fn scores<'a>(fit: &'a Fit<'a>) -> Scores<'a> {
    let (mut values, rows) = (fit.problem().series.array(), fit.rows());
    let each = values
        .iter_mut()
        .zip(rows.scores.iter().zip(rows.weights.iter()));
    each.for_each(|(value, (score, weight))| *value = score / weight.sqrt());
    memory::score_in_place(&mut values, 1.0 - fit.loading());
    Scores {
        fit,
        recipe: &memory::RECIPE,
        values,
        times: None,
        follow_the_level: false,
    }
}

/// The sum of the lags in each segment.
pub(super) fn sizes(fit: &Fit<'_>, at: &[usize]) -> Vec<f64> {
    let rows = fit.rows();
    let parts = segments(at, rows.deviations.len());
    parts
        .map(|part| vector::sum(&memory::lags(&rows.deviations[part], rows.filter.order())))
        .collect()
}

/// The changes of memory at this `level`, whether or not they are looked for.
pub(super) fn changes(fit: &Fit<'_>, level: f64) -> Vec<usize> {
    if fit.problem().selector.is_independent() || fit.problem().options.rule != Rule::Calibrated {
        return Vec::new();
    }
    search(&scores(fit), level, false)
        .1
        .iter()
        .map(|change| change.0)
        .collect()
}

/// Whether changes of memory `at` these places in `null` have a better Gaussian BIC than the `steps`.
pub(super) fn beats_steps(null: &Fit<'_>, at: &[usize], steps: &Fit<'_>) -> bool {
    let (problem, order) = (null.problem(), steps.rows().filter.order().max(1));
    let squares = |fit: &Fit<'_>, part: Range<usize>| {
        let shocks = memory::own_shocks(&fit.rows().deviations, part, order);
        shocks.map(|shock| shock.powi(2)).sum::<f64>()
    };
    let misfit = || {
        let of_memory: f64 = segments(at, problem.len())
            .map(|part| squares(null, part))
            .sum();
        problem.len() as f64 * (of_memory / squares(steps, 0..problem.len())).ln()
    };
    let charge = (problem.penalty() + (order - 1) as f64 * problem.log_n()) * at.len() as f64;
    !at.is_empty() && misfit() + charge < problem.penalty() * steps.reading().count() as f64
}

/// The long-run variance of the stickiest segment of `fit` over that of `chosen`, for their lags alone. Beside
/// noise that wanders, a step is a jump that stands out of the shocks, and their memory hardly matters.
pub(super) fn stickiness(fit: &Fit<'_>, at: &[usize], chosen: &Fit<'_>) -> f64 {
    if chosen.may_hide_a_trend() {
        return 1.0;
    }
    let ratio = |sum: f64| (chosen.loading() / (1.0 - sum).max(f64::EPSILON)).powi(2);
    sizes(fit, at).into_iter().map(ratio).fold(1.0, f64::max)
}

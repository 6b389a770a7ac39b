//! Changes of memory, in the scores of the fit.

use charn_model::engine::vector;
use lan_test::directions::memory;

use super::{Scores, segments};
use crate::{constants::MOST_STICKINESS, fit::Fit};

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

/// How many times the fit's long-run variance that of the stickiest segment is, for their lags alone.
pub(super) fn stickiness(fit: &Fit<'_>, at: &[usize]) -> f64 {
    let ratio = |sum: f64| (fit.loading() / (1.0 - sum).max(f64::EPSILON)).powi(2);
    sizes(fit, at)
        .into_iter()
        .map(ratio)
        .fold(1.0, f64::max)
        .min(MOST_STICKINESS)
}

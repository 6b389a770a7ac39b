//! Changes of memory, in the scores of the fit.

use charn_model::engine::vector;
use lan_test::directions::memory;

use super::{Scores, segments};
use crate::fit::Fit;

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

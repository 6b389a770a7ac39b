//! Changes of memory, in the scores of the fit.

use charn_model::engine::vector;
use lan_test::directions::memory;

use super::{Scores, search::search, segments};
use crate::{
    Rule,
    constants::{CLEAR_MEMORY, REFERENCE_LEVEL},
    fit::Fit,
};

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

/// Twice the log-likelihood ratio of the `moved` fit against `null`, if the memory of that changes and each stretch
/// has its own lags. The swings of a sticky stretch would otherwise pass for shifts. One move and its return are
/// an event, however they make the memory look, so then the change of memory must show beside them.
pub(crate) fn ratio_beside(null: &Fit<'_>, moved: &Fit<'_>) -> Option<f64> {
    let at = match moved.reading().count() {
        ..=2 => changes(moved, CLEAR_MEMORY),
        _ => changes(null, REFERENCE_LEVEL),
    };
    (!at.is_empty() || moved.reading().count() > 2).then_some(())?;
    sizes(null, &at)
        .iter()
        .any(|&sum| sum > 0.4)
        .then_some(())?;
    let (len, order) = (null.problem().len(), moved.rows().filter.order().max(1));
    let misfit = |fit: &Fit<'_>| -> f64 {
        let of_part = |part: std::ops::Range<usize>| {
            let squares: f64 = memory::own_shocks(&fit.rows().deviations, part.clone(), order)
                .map(|shock| shock.powi(2))
                .sum();
            part.len() as f64 * squares.ln()
        };
        segments(&at, len).map(of_part).sum()
    };
    Some(misfit(null) - misfit(moved))
}

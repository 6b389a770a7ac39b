//! Changes of spread, in the shocks of the fit.

use std::ops::Range;

use lan_test::directions::{memory, spread};

use super::{Scores, segments};
use crate::{ValueKind, fit::Fit};

/// The memory changes at `of_memory`.
pub(super) fn scores<'a>(fit: &'a Fit<'a>, of_memory: &[usize]) -> Scores<'a> {
    let (series, rows) = (fit.problem().series, fit.rows());
    let mut values = series.array();
    let each = values.iter_mut().zip(rows.shocks());
    each.for_each(|(value, shock)| *value = spread::score(shock));
    for part in segments(of_memory, series.len()) {
        let shocks = memory::own_shocks(&rows.deviations, part.clone(), rows.filter.order());
        part.zip(shocks)
            .for_each(|(t, shock)| values[t] = spread::score(shock));
    }
    // The spread of two values or of small counts only tells their level.
    let follow_the_level = series.given.kind != ValueKind::Continuous;
    Scores {
        fit,
        recipe: &spread::RECIPE,
        values,

        follow_the_level,
    }
}

/// The standard deviation in each segment. A series that wanders has none, so there it is that of the shocks.
pub(super) fn sizes(fit: &Fit<'_>, at: &[usize]) -> Vec<f64> {
    let rows = fit.rows();
    let size = |part: Range<usize>| {
        if fit.wanders() {
            spread::size(&Vec::from_iter(
                rows.shocks().take(part.end).skip(part.start),
            ))
        } else {
            spread::size(&rows.deviations[part])
        }
    };
    segments(at, rows.deviations.len()).map(size).collect()
}

//! The sizes of a change in the data's units.

use std::ops::Range;

use charn_model::engine::vector;

use super::Place;
use crate::fit::Fit;

/// The level beside a change is the mean of this share of the values.
const NEARBY: usize = 50;
/// A change must keep this share of its size in the data's units.
const KEPT: f64 = 0.5;

/// The slopes or spreads `sizes` in the data's units, each at the level on its own side. `None` if the level
/// steps there, and they differ mostly because the scale bends: a steady spread is a smaller share of a
/// higher level.
pub(super) fn in_units(fit: &Fit<'_>, place: &Place, sizes: [f64; 2]) -> Option<[f64; 2]> {
    let (series, steps) = (fit.problem().series, &fit.reading().steps);
    let reach = series.len().div_ceil(NEARBY);
    let level = |part: Range<usize>| {
        let part = &series.values[part.start..part.end.min(series.len())];
        series.centre + series.unit * vector::sum(part) / part.len() as f64
    };
    let at_level = |level: f64, size: f64| series.scale.distance(level, series.unit * size);
    let middle = level(place.at.saturating_sub(reach)..place.at + reach);
    let common = sizes.map(|size| at_level(middle, size));
    let near = steps.iter().filter(|step| {
        step.at <= place.interval.end() + reach && step.end() + reach >= *place.interval.start()
    });
    let Some(step) = near.min_by_key(|step| step.middle().abs_diff(place.at)) else {
        return Some(common);
    };
    let own = [
        at_level(level(step.at.saturating_sub(reach)..step.at), sizes[0]),
        at_level(level(step.end()..step.end() + reach), sizes[1]),
    ];
    ((own[1] - own[0]) / (common[1] - common[0]) > KEPT).then_some(own)
}

//! The levels to report, which are ones that the series has had.

use std::ops::Range;

use charn_model::engine::vector;

use crate::{
    constants::LEAST_STRIDE,
    detection::Baseline,
    fit::Fit,
    prepare::{Scale, Series},
    reading::{Reading, Slow},
};

/// The local level of a series that wanders is the mean of each of this many stretches.
const STRETCHES: usize = 200;
/// A level is never seen if it lies this share of their range beyond the values.
const BEYOND: f64 = 0.05;

/// The level that a series which `wanders` would return to can lie anywhere. So it is given the level
/// that it had: locally if it has steps, and else on average.
pub(super) fn baseline(fit: &Fit<'_>, wanders: bool) -> Baseline {
    let (series, reading) = (fit.problem().series, fit.reading());
    let mut baseline = Baseline::new(series, reading);
    let (lowest, highest) = (series.given.lowest, series.given.highest);
    let seen = lowest - BEYOND * (highest - lowest)..=highest + BEYOND * (highest - lowest);
    let is_unseen = |j: usize| {
        let rows = plateau(series, reading, j);
        [rows.start, rows.end - 1]
            .iter()
            .any(|&row| !seen.contains(&baseline.raised(j, row, 0.0)))
    };
    let unseen = (0..reading.levels.len()).any(is_unseen);
    if wanders || unseen {
        let is_level = reading.steps.is_empty() && (reading.is_flat() || !unseen);
        let stretches = if is_level { 1 } else { STRETCHES };
        let stride = series.len().div_ceil(stretches).max(LEAST_STRIDE);
        let means = fit
            .rows()
            .deviations
            .chunks(stride)
            .map(|part| vector::sum(part) / part.len() as f64);
        baseline.wander = Some(Slow {
            stride,
            heights: means.collect(),
            ..Slow::flat(1)
        });
    }
    // The square of a mean root is less than the mean count.
    if let (Scale::Root(_), true) = (series.scale, series.average.is_empty()) {
        let offset = |j: usize| {
            let values = &series.values[reading.plateau(j)];
            let counts = values
                .iter()
                .map(|x| series.scale.undo(series.centre + series.unit * x));
            counts.sum::<f64>() / values.len() as f64
                - baseline.mean_level(j, plateau(series, reading, j))
        };
        baseline.offsets = (0..reading.levels.len()).map(offset).collect();
    }
    baseline
}

/// The rows of segment `j`, without any ramp.
pub(super) fn plateau(series: &Series, reading: &Reading, j: usize) -> Range<usize> {
    let indices = reading.plateau(j);
    (if j == 0 { 0 } else { series.row(indices.start) })..series.row(indices.end)
}

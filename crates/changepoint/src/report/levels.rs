//! The levels to report, which are ones that the series has had.

use std::ops::{Range, RangeInclusive};

use crate::{
    constants::MANY_CYCLES,
    detection::Baseline,
    fit::Fit,
    prepare::{Scale, Series},
    reading::Reading,
};

/// A level is never seen if it lies this share of their range beyond the values.
const BEYOND: f64 = 0.05;

pub(super) fn baseline(fit: &Fit<'_>) -> Baseline {
    let (series, reading) = (fit.problem().series, fit.reading());
    let mut baseline = Baseline::new(series, reading);
    if let (Scale::Root(unit), true) = (series.scale, series.average.is_empty()) {
        (baseline.offsets, baseline.of_cycles) = count_offsets(series, reading, &baseline, unit);
    }
    baseline
}

/// The square of a mean root is less than the mean count, by the variance of the roots. This returns what
/// each level lacks, and the part of it that the cycles cause.
fn count_offsets(
    series: &Series,
    reading: &Reading,
    baseline: &Baseline,
    unit: f64,
) -> (Vec<f64>, Vec<f64>) {
    let mean = |indices: Range<usize>, of: &dyn Fn(usize) -> f64| {
        indices.clone().map(of).sum::<f64>() / indices.len() as f64
    };
    let lack = |t: usize| {
        series
            .scale
            .undo(series.centre + series.unit * series.values[t])
            - baseline.fitted(series.row(t))
    };
    let mut lacks =
        Vec::from_iter((0..reading.levels.len()).map(|j| mean(reading.plateau(j), &lack)));
    // Where only the spread tells two segments apart, their means could contradict the step.
    let reverses = |j: usize| {
        let row = series.row(reading.steps[j].middle());
        let shift = baseline.raised(j + 1, row, 0.0) - baseline.raised(j, row, 0.0);
        shift * (shift + lacks[j + 1] - lacks[j]) <= 0.0
    };
    if (0..reading.steps.len()).any(reverses) {
        lacks.fill(mean(0..series.len(), &lack));
    }
    // A season may be stronger in one segment than in another, if that is long enough to show it.
    let square = |t: usize| unit * (series.unit * baseline.cycles(series.row(t))).powi(2);
    let longest = reading
        .waves
        .iter()
        .fold(0.0, |most, wave| wave.rows.max(most));
    let usual = mean(0..series.len(), &square);
    let of_cycles = Vec::from_iter((0..lacks.len()).map(|j| match reading.plateau(j) {
        own if own.len() as f64 >= MANY_CYCLES * longest => mean(own, &square),
        _ => usual,
    }));
    (
        lacks.iter().zip(&of_cycles).map(|(a, b)| a + b).collect(),
        of_cycles,
    )
}

/// The `level`, unless it lies far beyond the values, or on the side of zero that they never reach.
pub(super) fn possible(series: &Series, level: f64) -> f64 {
    let (lowest, seen) = (series.given.lowest, seen(series));
    let floor = if lowest >= 0.0 {
        seen.start().max(0.5 * lowest)
    } else {
        *seen.start()
    };
    level.max(floor).min(*seen.end())
}

fn seen(series: &Series) -> RangeInclusive<f64> {
    let (lowest, highest) = (series.given.lowest, series.given.highest);
    lowest - BEYOND * (highest - lowest)..=highest + BEYOND * (highest - lowest)
}

/// The rows of segment `j` from its first value to its last, without any ramp.
pub(super) fn plateau(series: &Series, reading: &Reading, j: usize) -> Range<usize> {
    let indices = reading.plateau(j);
    series.row(indices.start)..series.row(indices.end - 1) + 1
}

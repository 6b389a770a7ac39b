//! The fitted level of a series, row by row and in the data's units.

use std::ops::Range;

use charn_model::engine::Gaps;

use crate::{
    prepare::{Scale, Series},
    reading::Reading,
};

/// A curve is averaged over this many rows at most.
const SAMPLES: usize = 1000;

/// A *height* is in the standard units of the series that was modelled.
#[derive(Clone, Debug)]
pub(crate) struct Baseline {
    pub reading: Reading,
    gaps: Gaps,
    pub scale: Scale,
    centre: f64,
    unit: f64,
    /// The moving average that was subtracted beforehand, if any.
    average: Vec<f64>,
    /// What each segment's level needs, in the data's units, to be the mean of its counts.
    pub offsets: Vec<f64>,
    /// The part of each offset that only the cycles cause.
    pub of_cycles: Vec<f64>,
}

impl Baseline {
    pub fn new(series: &Series, reading: &Reading) -> Self {
        Self {
            reading: reading.clone(),
            gaps: series.gaps.clone(),
            scale: series.scale,
            centre: series.centre,
            unit: series.unit,
            average: series.average.clone(),

            offsets: vec![0.0; reading.levels.len()],
            of_cycles: vec![0.0; reading.levels.len()],
        }
    }

    /// The segment that `row` lies in, or whose ramp it does. A missing row goes with the value before it.
    fn segment(&self, row: usize) -> usize {
        self.reading
            .steps
            .partition_point(|step| self.gaps.row(step.at) <= row)
    }

    /// The level of segment `j` at `row`, on the scale that was modelled.
    pub fn scaled(&self, j: usize, row: usize) -> f64 {
        let (reading, index) = (&self.reading, self.gaps.index(row));
        let slow = reading.slow.at(index) + reading.recoveries.at(index);
        let height = reading.levels[j] + reading.trend.at(row as f64) + slow;
        self.centre + self.unit * height + self.average.get(row).unwrap_or(&0.0)
    }

    /// The level of segment `j` at `row`, raised by `height`.
    pub fn raised(&self, j: usize, row: usize, height: f64) -> f64 {
        self.scale.undo(self.scaled(j, row) + self.unit * height) + self.offsets[j]
    }

    /// What the ramp that leads to segment `j` has still to rise at `row`, as a negative height.
    fn on_ramp(&self, j: usize, row: usize) -> f64 {
        let Some(step) = j.checked_sub(1) else {
            return 0.0;
        };
        let one = self.reading.steps[step];
        self.reading.shift(step) * (one.share((self.gaps.index(row) - one.at) as f64) - 1.0)
    }

    /// The cycles and the surges.
    fn passing(&self, row: usize) -> f64 {
        self.cycles(row) + self.reading.passing.at(self.gaps.index(row))
    }

    pub fn cycles(&self, row: usize) -> f64 {
        self.reading.waves.iter().map(|wave| wave.at(row)).sum()
    }

    pub fn level(&self, row: usize) -> f64 {
        let j = self.segment(row);
        self.raised(j, row, self.on_ramp(j, row))
    }

    pub fn fitted(&self, row: usize) -> f64 {
        let j = self.segment(row);
        self.raised(j, row, self.on_ramp(j, row) + self.passing(row)) - self.of_cycles[j]
    }

    /// What the model of the noise describes, for this `value` at `row`.
    pub fn deviation(&self, row: usize, value: f64) -> f64 {
        let j = self.segment(row);
        let wander = self.reading.slow.at(self.gaps.index(row));
        self.scale.apply(value)
            - self.scaled(j, row)
            - self.unit * (self.on_ramp(j, row) + self.passing(row) - wander)
    }

    /// The average of the level of segment `j` over `rows`.
    pub fn mean_level(&self, j: usize, rows: Range<usize>) -> f64 {
        let is_flat = self.reading.is_flat() && self.average.is_empty();
        let points = if is_flat { 1 } else { rows.len().min(SAMPLES) };
        let row = |i: usize| rows.start + (2 * i + 1) * rows.len() / (2 * points);
        (0..points)
            .map(|i| self.raised(j, row(i), 0.0) / points as f64)
            .sum()
    }
}

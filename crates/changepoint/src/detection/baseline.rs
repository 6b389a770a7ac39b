//! The fitted level of a series, row by row and in the data's units.

use crate::reading::{Curve, Wave};

#[derive(Clone, Debug)]
pub(crate) struct Baseline {
    pub centre: f64,
    pub unit: f64,
    /// The first row of each segment but the first.
    pub starts: Vec<usize>,
    pub levels: Vec<f64>,
    pub trend: Curve,
    pub waves: Vec<Wave>,
    /// The moving average that was subtracted beforehand, if any; NaN where it has no value.
    pub average: Vec<f64>,
}

impl Baseline {
    pub fn level(&self, row: usize) -> f64 {
        let level = self.levels[self.starts.partition_point(|&start| start <= row)];
        self.centre
            + self.unit * (level + self.trend.at(row as f64))
            + self.average.get(row).unwrap_or(&0.0)
    }

    pub fn fitted(&self, row: usize) -> f64 {
        self.level(row) + self.unit * self.waves.iter().map(|wave| wave.at(row)).sum::<f64>()
    }
}

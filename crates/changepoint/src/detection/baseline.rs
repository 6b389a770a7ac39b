//! The fitted level of a series, row by row and in the data's units.

use std::ops::Range;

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
    /// The moving average that was subtracted beforehand, if any.
    pub average: Vec<f64>,
}

impl Baseline {
    pub fn level(&self, row: usize) -> f64 {
        self.with_trend(row, self.trend.at(row as f64)) + self.average.get(row).unwrap_or(&0.0)
    }

    /// The average of the level over `rows`, which lie in one segment.
    pub fn mean_level(&self, rows: Range<usize>) -> f64 {
        let (count, points) = (
            rows.len() as f64,
            if self.trend.is_none() {
                1
            } else {
                rows.len().min(1000)
            },
        );
        let row = |i: usize| rows.start as f64 - 0.5 + (i as f64 + 0.5) / points as f64 * count;
        let trend = (0..points).map(|i| self.trend.at(row(i))).sum::<f64>() / points as f64;
        let average: f64 = self
            .average
            .get(rows.clone())
            .unwrap_or_default()
            .iter()
            .sum();
        self.with_trend(rows.start, trend) + average / count
    }

    fn with_trend(&self, row: usize, trend: f64) -> f64 {
        let level = self.levels[self.starts.partition_point(|&start| start <= row)];
        self.centre + self.unit * (level + trend)
    }

    pub fn fitted(&self, row: usize) -> f64 {
        self.level(row) + self.unit * self.waves.iter().map(|wave| wave.at(row)).sum::<f64>()
    }
}

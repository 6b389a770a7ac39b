//! A quantity that changes at given places: the slope, the spread or the memory of a path.

use charn_model::Segments;

use crate::Error;

#[derive(Clone, Debug)]
pub(crate) struct Course {
    pub at: Vec<usize>,
    /// One for each segment.
    pub values: Vec<f64>,
}

impl Course {
    pub fn steady(value: f64) -> Self {
        Self {
            at: Vec::new(),
            values: vec![value],
        }
    }

    /// From 0, moved by each of `changes` in turn.
    pub fn of_changes(rows: usize, at: &[usize], changes: &[f64]) -> Result<Self, Error> {
        Ok(Self {
            values: Segments::new(rows, at)?.levels_after(changes)?,
            at: at.to_vec(),
        })
    }

    pub fn value(&self, t: usize) -> f64 {
        self.values[self.at.partition_point(|&at| at <= t)]
    }
}

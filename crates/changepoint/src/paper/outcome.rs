//! The results of the paper's rule.

use std::ops::RangeInclusive;

/// The changes that a strategy reports, with their estimated power.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub(super) changes: Vec<usize>,
    pub(super) varpi: f64,
    pub(super) power: f64,
    pub(super) areas: Vec<RangeInclusive<usize>>,
}

impl Outcome {
    /// The number of observations before each change, in increasing order, known changes apart.
    pub fn changes(&self) -> &[usize] {
        &self.changes
    }

    /// The estimated noncentrality of these changes together; zero if there is none.
    pub fn varpi(&self) -> f64 {
        self.varpi
    }

    /// The estimated local power against these changes; `alpha` if there is none.
    pub fn power(&self) -> f64 {
        self.power
    }

    /// The areas that were searched, whether given or proposed, cut to the locations allowed.
    pub fn areas(&self) -> &[RangeInclusive<usize>] {
        &self.areas
    }
}

/// A point on the curve of estimated power against the location of one change.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The number of observations before the change.
    pub index: usize,
    /// The estimated noncentrality.
    pub varpi: f64,
    /// The estimated local power.
    pub power: f64,
}

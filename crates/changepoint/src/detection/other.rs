//! One change of slope, spread or memory.

use std::ops::RangeInclusive;

use crate::Kind;

/// One change of slope, spread or memory.
#[derive(Clone, Debug, PartialEq)]
pub struct OtherChange {
    pub(crate) kind: Kind,
    pub(crate) index: usize,
    pub(crate) index_interval: RangeInclusive<usize>,
    pub(crate) before: f64,
    pub(crate) after: f64,
    pub(crate) p_value: f64,
}

impl OtherChange {
    /// What changes; never the level.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of rows before the change.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The confidence interval for the index.
    pub fn index_interval(&self) -> RangeInclusive<usize> {
        self.index_interval.clone()
    }

    /// Before the change: the slope for each row of the usual step, the standard deviation, or the sum of the
    /// lags' coefficients. The first two are in the data's units, at the level that the series has there.
    pub fn before(&self) -> f64 {
        self.before
    }

    /// The same after the change.
    pub fn after(&self) -> f64 {
        self.after
    }

    /// The chance of finding a change of this kind so clear, if the others of its kind were the only ones.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }
}

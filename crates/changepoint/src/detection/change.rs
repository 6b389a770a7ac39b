//! One shift in level.

use std::ops::RangeInclusive;

/// One shift in level.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub(crate) index: usize,
    pub(crate) index_interval: RangeInclusive<usize>,
    pub(crate) level_before: f64,
    pub(crate) shift: f64,
    pub(crate) shift_interval: RangeInclusive<f64>,
    pub(crate) relative_shift: Option<f64>,
    pub(crate) p_value: f64,
    pub(crate) gradual: bool,
    pub(crate) firm: bool,
    pub(crate) half_undone: Option<usize>,
    pub(crate) ramp: Option<RangeInclusive<usize>>,
}

impl Change {
    /// The number of rows before the change: the row of the first value at the new level, or the
    /// middle of its ramp.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The confidence interval for the index.
    pub fn index_interval(&self) -> RangeInclusive<usize> {
        self.index_interval.clone()
    }

    /// The level just before the change.
    pub fn level_before(&self) -> f64 {
        self.level_before
    }

    /// The level that the change leads to.
    pub fn level_after(&self) -> f64 {
        self.level_before + self.shift
    }

    /// The level after, less the level before.
    pub fn shift(&self) -> f64 {
        self.shift
    }

    /// The confidence interval for the shift.
    pub fn shift_interval(&self) -> RangeInclusive<f64> {
        self.shift_interval.clone()
    }

    /// The shift as a share of the level before, if every value is positive.
    pub fn relative_shift(&self) -> Option<f64> {
        self.relative_shift
    }

    /// For a move that takes several rows: its first row, and the first at the new level.
    pub fn ramp(&self) -> Option<RangeInclusive<usize>> {
        self.ramp.clone()
    }

    /// The chance of finding a change this clear if the other changes were the only ones. It is
    /// conditional on their places, and on the trend and the cycles. For a lone change that is the
    /// question that [`Detection::p_value`](crate::Detection::p_value) answers, so the two are equal
    /// unless several kinds share `alpha`.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// Whether the series' own slow movement would not explain it as well. A change that is not firm is
    /// significant, but may be a part of a drift.
    pub fn is_firm(&self) -> bool {
        self.firm
    }

    /// For a move that fades again, as a collapse that recovers does: the row by which half of it is undone.
    pub fn half_undone(&self) -> Option<usize> {
        self.half_undone
    }

    /// Whether the series approaches the new level gradually: along a ramp, or as when the paper's
    /// intercept jumps.
    pub fn is_gradual(&self) -> bool {
        self.gradual
    }
}

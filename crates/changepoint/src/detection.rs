//! The answer for one series. Positions are rows, missing ones included, and sizes are in the
//! data's units.

mod baseline;
mod candidate;
mod test;

use std::ops::{Range, RangeInclusive};

use charn_model::Model;

pub(crate) use baseline::Baseline;
pub use candidate::{Candidate, Fate};
pub use test::{Calibration, Test, TestKind};

use crate::Warning;

/// Everything found in one series.
#[derive(Clone, Debug)]
pub struct Detection {
    pub(crate) rows: usize,
    pub(crate) missing: usize,
    pub(crate) alpha: f64,
    pub(crate) min_gap: usize,
    pub(crate) p_value: f64,
    pub(crate) tests: Vec<Test>,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) changes: Vec<Change>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) detectable_shift: f64,
    pub(crate) model: Option<Model>,
    pub(crate) level_is_mean: bool,
    pub(crate) trend: Option<FittedTrend>,
    pub(crate) cycles: Vec<Cycle>,
    pub(crate) outliers: Vec<usize>,
    pub(crate) evidence: Vec<Evidence>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) baseline: Baseline,
}

impl Detection {
    /// The number of rows, missing ones included.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of missing values.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The false-alarm rate in force. Intervals are at level `1 - alpha`.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The fewest values that a segment could have.
    pub fn min_gap(&self) -> usize {
        self.min_gap
    }

    /// The p-value of "no change anywhere that was searched". It does not depend on `alpha`, and is
    /// the calibrated one under either rule.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The tests behind [`p_value`](Self::p_value), the one that decided first.
    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// The readings that were compared, the chosen one first.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// The changes in order, without the known ones.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The stretches between the changes, including those that are allowed for but not listed.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The smallest shift that the series would show with 80% power, in its middle or in the
    /// middle of the widest area searched.
    pub fn detectable_shift(&self) -> f64 {
        self.detectable_shift
    }

    /// The model of the deviations from [`fitted`](Self::fitted). A constant series has none, nor
    /// has one whose variance is beyond the range of `f64`.
    pub fn model(&self) -> Option<&Model> {
        self.model.as_ref()
    }

    /// Whether a level estimates the arithmetic mean. Otherwise it is a robust centre, which
    /// extreme values do not move.
    pub fn level_is_mean(&self) -> bool {
        self.level_is_mean
    }

    /// The trend that was allowed for, if any.
    pub fn trend(&self) -> Option<&FittedTrend> {
        self.trend.as_ref()
    }

    /// The cycles that were allowed for.
    pub fn cycles(&self) -> &[Cycle] {
        &self.cycles
    }

    /// The rows of isolated spikes, which were skipped.
    pub fn outliers(&self) -> &[usize] {
        &self.outliers
    }

    /// The evidence for a change against its location, given the other changes. A long series
    /// gives the strongest point of each of a few thousand stretches.
    pub fn evidence(&self) -> &[Evidence] {
        &self.evidence
    }

    /// What to know before trusting the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The level at `row`: that of its segment, plus the trend.
    pub fn level(&self, row: usize) -> f64 {
        self.baseline.level(row)
    }

    /// The [`level`](Self::level) at `row`, plus the cycles.
    pub fn fitted(&self, row: usize) -> f64 {
        self.baseline.fitted(row)
    }
}

/// One shift in level.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub(crate) index: usize,
    pub(crate) index_interval: RangeInclusive<usize>,
    pub(crate) level_before: f64,
    pub(crate) shift: f64,
    pub(crate) margin: f64,
    pub(crate) p_value: f64,
    pub(crate) gradual: bool,
}

impl Change {
    /// The number of rows before the change: the row of the first value at the new level.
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
        self.shift - self.margin..=self.shift + self.margin
    }

    /// The chance of finding a change this clear if the other changes were the only ones. It is
    /// conditional on their places, and on the trend and the cycles. For a lone change that is the
    /// question that [`Detection::p_value`] answers, so the two are equal.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// Whether the series approaches the new level gradually, as when the paper's intercept jumps.
    pub fn is_gradual(&self) -> bool {
        self.gradual
    }
}

/// A stretch with no change.
#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    pub(crate) rows: Range<usize>,
    pub(crate) level: f64,
}

impl Segment {
    /// Its rows.
    pub fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    /// Its level; under a trend, the average over its rows.
    pub fn level(&self) -> f64 {
        self.level
    }
}

/// The trend that was allowed for.
#[derive(Clone, Debug, PartialEq)]
pub struct FittedTrend {
    pub(crate) shape: crate::Trend,
    pub(crate) rise: f64,
    pub(crate) bends: Vec<usize>,
}

impl FittedTrend {
    /// Its shape; never `Auto` or `None`.
    pub fn shape(&self) -> crate::Trend {
        self.shape
    }

    /// How far it moves the level from the first row to the last.
    pub fn rise(&self) -> f64 {
        self.rise
    }

    /// The rows at which a bent trend changes its slope.
    pub fn bends(&self) -> &[usize] {
        &self.bends
    }
}

/// A cycle that was allowed for.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    pub(crate) period: f64,
    pub(crate) swing: f64,
}

impl Cycle {
    /// Its length in rows.
    pub fn period(&self) -> f64 {
        self.period
    }

    /// Its highest point less its lowest.
    pub fn swing(&self) -> f64 {
        self.swing
    }
}

/// The evidence for a change at one location.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence {
    pub(crate) index: usize,
    pub(crate) varpi: f64,
    pub(crate) threshold: f64,
    pub(crate) alpha: f64,
}

impl Evidence {
    /// The number of rows before the location.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The paper's `varpi`, estimated: the shift here in standard errors.
    pub fn varpi(&self) -> f64 {
        self.varpi
    }

    /// The `varpi` at which a change here is reported.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The estimated local power `1 - Phi(z_alpha - varpi)`.
    pub fn power(&self) -> f64 {
        lan_test::local_power(self.varpi, self.alpha)
    }
}

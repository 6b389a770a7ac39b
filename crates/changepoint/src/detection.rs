//! The answer for one series. Positions are rows, missing ones included, and sizes are in the
//! data's units.

mod baseline;
mod candidate;
mod change;
mod other;
mod structure;
mod test;

use std::ops::Range;

use charn_model::Model;

pub(crate) use baseline::Baseline;
pub use candidate::{Candidate, Fate};
pub use change::Change;
pub use other::OtherChange;
pub use structure::{Cycle, FittedTrend, Habit, Transformed, ValueKind};
pub use test::{Calibration, Test, TestKind};

use crate::{Kind, Warning};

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
    pub(crate) other_changes: Vec<OtherChange>,
    pub(crate) looked_for: Vec<Kind>,
    pub(crate) row_seconds: Option<f64>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) detectable_shift: f64,
    pub(crate) resolution: f64,
    pub(crate) model: Option<Model>,
    pub(crate) level_is_mean: bool,
    pub(crate) trend: Option<FittedTrend>,
    pub(crate) cycles: Vec<Cycle>,
    pub(crate) slow_swing: Option<f64>,
    pub(crate) surges: Vec<usize>,
    pub(crate) habit: Option<Habit>,
    pub(crate) transformed: Transformed,
    pub(crate) value_kind: ValueKind,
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
    /// the calibrated one under either rule. It speaks of the level, or of all kinds that were named.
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

    /// The changes of level in order, without the known ones.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The changes of slope, spread and memory, in order.
    pub fn other_changes(&self) -> &[OtherChange] {
        &self.other_changes
    }

    /// The kinds of change that were looked for.
    pub fn looked_for(&self) -> &[Kind] {
        &self.looked_for
    }

    /// The usual step between rows in seconds, if their times were used.
    #[doc(hidden)]
    pub fn row_seconds(&self) -> Option<f64> {
        self.row_seconds
    }

    /// The stretches between the changes, including those that are allowed for but not listed.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The smallest shift that the series would show with 80% power, in its middle or in the
    /// middle of the widest area searched. It is never finer than the [`resolution`](Self::resolution),
    /// and infinite if no size is assured.
    pub fn detectable_shift(&self) -> f64 {
        self.detectable_shift
    }

    /// The step of the grid that all values lie on, such as 1 for counts; 0 if there is none.
    pub fn resolution(&self) -> f64 {
        self.resolution
    }

    /// The model of each value's [`deviation`](Self::deviation). A constant series has none, nor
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

    /// How far the slow component beneath the noise moves the level, from its lowest to its highest,
    /// if one was allowed for.
    pub fn slow_swing(&self) -> Option<f64> {
        self.slow_swing
    }

    /// The rows of jumps that fade again. They are no changes of level.
    pub fn surges(&self) -> &[usize] {
        &self.surges
    }

    /// What the series does so often that it is no change.
    pub fn habit(&self) -> Option<&Habit> {
        self.habit.as_ref()
    }

    /// The scale on which the series was modelled.
    pub fn transformed(&self) -> Transformed {
        self.transformed
    }

    /// What kind of numbers the series holds.
    pub fn value_kind(&self) -> ValueKind {
        self.value_kind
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

    /// The level at `row`: that of its segment or ramp, with the trend and the slow component. In a
    /// series that wanders and has changes, it is the local level.
    pub fn level(&self, row: usize) -> f64 {
        self.baseline.level(row)
    }

    /// The [`level`](Self::level) at `row`, with the cycles and the surges.
    pub fn fitted(&self, row: usize) -> f64 {
        self.baseline.fitted(row)
    }

    /// What is left for the [`model`](Self::model) of this `value` at `row`, on the
    /// [`transformed`](Self::transformed) scale.
    pub fn deviation(&self, row: usize, value: f64) -> f64 {
        self.baseline.deviation(row, value)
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

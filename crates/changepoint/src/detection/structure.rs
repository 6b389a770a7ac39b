//! What a series was taken to be, apart from its changes and its noise.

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
    pub(crate) seconds: Option<f64>,
    pub(crate) swing: f64,
}

impl Cycle {
    /// Its length in rows, at their usual step.
    pub fn period(&self) -> f64 {
        self.period
    }

    /// Its length in seconds, if the series has times.
    pub fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    /// Its highest point less its lowest, at the level in mid-series.
    pub fn swing(&self) -> f64 {
        self.swing
    }
}

/// Bursts or switches to another level that come dozens of times. They are no changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Habit {
    pub(crate) usual: f64,
    pub(crate) other: f64,
    pub(crate) count: usize,
    pub(crate) rows: usize,
    pub(crate) span: [usize; 2],
}

impl Habit {
    /// The level at which the series spends most of its time.
    pub fn usual(&self) -> f64 {
        self.usual
    }

    /// The level that it goes to.
    pub fn other(&self) -> f64 {
        self.other
    }

    /// How often it does.
    pub fn count(&self) -> usize {
        self.count
    }

    /// For how many rows it stays there, as a median.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// About the rows from its first stay to its last.
    pub fn span(&self) -> std::ops::RangeInclusive<usize> {
        self.span[0]..=self.span[1]
    }
}

/// The scale on which a series was modelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transformed {
    /// Its own.
    None,
    /// The natural logarithm.
    Log,
    /// For counts: the square root of the count and 3/8.
    Root,
}

/// What kind of numbers a series holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueKind {
    /// Measurements, and whatever is none of the others.
    Continuous,
    /// Whole numbers that are not negative, and some of them small.
    Counts,
    /// Only two different values.
    TwoValued,
    /// Exact zeros among measurements, as rainfall has.
    OftenZero,
}

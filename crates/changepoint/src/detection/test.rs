//! The tests behind a p-value.

/// One test of "no change anywhere that was searched".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    pub(crate) kind: TestKind,
    pub(crate) statistic: f64,
    pub(crate) p_value: f64,
    pub(crate) share: f64,
    pub(crate) calibration: Calibration,
}

/// What a [`Test`] looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TestKind {
    /// One change, at any place. It is the sharper test for a weak change.
    Scan,
    /// Any number of changes at once, which the scan could take for autocorrelation.
    Joint,
}

/// How the statistic of a [`Test`] became a p-value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Calibration {
    /// An approximation to the tail of the statistic in a long series.
    Tail,
    /// Draws from the fitted autoregression, each tested as the series was.
    #[non_exhaustive]
    Bootstrap {
        /// The number of draws.
        draws: usize,
    },
    /// A tail that was fitted once, to many simulated series with no change.
    Simulated,
    /// The t-test of the clearest shift, because that was less sure than the statistic. It needs no
    /// share of `alpha`, so the p-value is that of the t-test times the share.
    Shift,
    /// None, and the p-value is 1: the statistic shows a change of drift in a series that has no level.
    Drift,
}

impl Test {
    /// What it looks for.
    pub fn kind(&self) -> TestKind {
        self.kind
    }

    /// Twice the log-likelihood ratio against no change, less a charge for the choice of places. In a
    /// short series, the test for one change has twice the log of a Bayes factor instead.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The p-value of this test alone.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// Its share of `alpha`. The p-value of the series is the smallest `p_value / share`.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// How the p-value was got.
    pub fn calibration(&self) -> Calibration {
        self.calibration
    }

    /// The p-value that it gives the series.
    pub(crate) fn adjusted(&self) -> f64 {
        (self.p_value / self.share).min(1.0)
    }
}

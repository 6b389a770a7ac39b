//! The readings of a series that were compared.

use crate::Trend;

/// One reading of the series: its changes, trend, cycles and noise model.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub(crate) changes: Vec<usize>,
    pub(crate) trend: Trend,
    pub(crate) periods: Vec<f64>,
    pub(crate) slow: bool,
    pub(crate) families: [String; 3],
    pub(crate) score: f64,
    pub(crate) fate: Fate,
}

/// What became of a [`Candidate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It is the reading that is reported.
    Chosen,
    /// The other account, steady or drifting, was preferred.
    Outscored,
    /// It has changes, and the tests did not bear them out.
    NotSignificant,
    /// It has no change, and a test showed that there is one.
    Refuted,
    /// Reserved: no reading has this fate.
    Overruled,
}

impl Candidate {
    /// The index of each of its changes, without the known ones. They lie at their likeliest places,
    /// which can differ a little from those of [`Detection::changes`](crate::Detection::changes).
    pub fn changes(&self) -> &[usize] {
        &self.changes
    }

    /// The shape of its trend; never `Auto`.
    pub fn trend(&self) -> Trend {
        self.trend
    }

    /// The period of each of its cycles, in rows.
    pub fn periods(&self) -> &[f64] {
        &self.periods
    }

    /// Whether it has a slow component beneath the noise.
    pub fn has_slow_component(&self) -> bool {
        self.slow
    }

    /// The names of its mean, scale and noise.
    pub fn families(&self) -> [&str; 3] {
        self.families.each_ref().map(String::as_str)
    }

    /// Its penalized misfit, less that of the chosen reading, in units of twice the log-likelihood.
    /// Lower is better.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// What became of it.
    pub fn fate(&self) -> Fate {
        self.fate
    }
}

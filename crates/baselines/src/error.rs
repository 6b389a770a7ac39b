//! What can go wrong.

/// Why a method could not run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The series has too few observations.
    #[error("the series has {length} observations, and at least {needed} are needed")]
    TooShort {
        /// The number of observations given.
        length: usize,
        /// The smallest number that works.
        needed: usize,
    },
    /// An observation is NaN or infinite.
    #[error("observation {index} is not a finite number; remove missing values first")]
    NotFinite {
        /// The position of the first such observation, from 0.
        index: usize,
    },
    /// The level is not a probability.
    #[error("alpha is {0}; give a level strictly between 0 and 1, such as 0.05")]
    Alpha(f64),
    /// The number of random intervals is zero.
    #[error("WBS and NOT need at least one random interval; the usual number is 5,000 or more")]
    NoIntervals,
    /// No method has this name.
    #[error("there is no method `{0}`; choose scusum, rcusum, wbs, not or id")]
    UnknownMethod(String),
}

//! What can go wrong under the paper's rule.

use std::ops::RangeInclusive;

/// Why the paper's rule could not run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The series and the weights differ in length.
    #[error("there are {series} observations and {weights} weights; give one weight for each")]
    Lengths {
        /// The number of observations.
        series: usize,
        /// The number of weights.
        weights: usize,
    },
    /// An observation is not finite, a weight is not finite and positive, or their sums overflow.
    #[error(
        "observation {0} cannot be used; values must be finite, weights positive, and both small \
         enough to sum"
    )]
    Value(usize),
    /// An option is outside its range.
    #[error("{name} must be {allowed}")]
    Option {
        /// The option.
        name: &'static str,
        /// What would work.
        allowed: &'static str,
    },
    /// A given change does not lie inside the series.
    #[error("a change cannot come after {index} of {length} observations; both sides need one")]
    Location {
        /// The change.
        index: usize,
        /// The number of observations.
        length: usize,
    },
    /// Two areas share a location.
    #[error("the areas {0:?} and {1:?} overlap; narrow them or merge them")]
    Overlap(RangeInclusive<usize>, RangeInclusive<usize>),
    /// No location of an area may hold a change.
    #[error(
        "no location in the area {0:?} lies in the series, after the history and a minimum gap \
         from the end and from known changes; move the area, or lower the history or the gap"
    )]
    EmptyArea(RangeInclusive<usize>),
    /// The changes asked for do not fit.
    #[error(
        "there is no room for {0} change(s); lower their number, the history or the minimum gap, \
         or give an area for each change"
    )]
    NoRoom(usize),
    /// The joint search would take too much time or memory.
    #[error("the areas are too wide or too many for the joint search S2; narrow them or use S3")]
    TooLarge,
}

use std::ops::RangeInclusive;

/// Why a detector could not be built or run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting lies outside its range.
    #[error("{option} is {value}, but it must be {allowed}")]
    #[non_exhaustive]
    Option {
        /// The name of the method of [`Options`](crate::Options), or `zeta`.
        option: &'static str,
        /// The value given.
        value: f64,
        /// The values that would work.
        allowed: &'static str,
    },
    /// Two settings contradict each other.
    #[error("{reason}")]
    #[non_exhaustive]
    Contradiction {
        /// The contradiction and its remedy.
        reason: &'static str,
    },
    /// An area ends before it starts.
    #[error("the area {area:?} ends before it starts; swap its ends")]
    #[non_exhaustive]
    EmptyArea {
        /// The area.
        area: RangeInclusive<usize>,
    },
    /// Two areas share an index.
    #[error("the areas {first:?} and {second:?} overlap; narrow them, or merge them into one")]
    #[non_exhaustive]
    OverlappingAreas {
        /// The earlier area.
        first: RangeInclusive<usize>,
        /// The later area.
        second: RangeInclusive<usize>,
    },
    /// No change can lie in an area.
    #[error(
        "no change can lie in the area {area:?}: it must come after the history and keep {min_gap} values from each end and \
         each known change; widen the area or lower the gap"
    )]
    #[non_exhaustive]
    UnusableArea {
        /// The area.
        area: RangeInclusive<usize>,
        /// The gap in force.
        min_gap: usize,
    },
    /// A known change has no observed value on one side.
    #[error(
        "the known change at index {index} needs an observed value on each side, within the series' {len} rows"
    )]
    #[non_exhaustive]
    UnusableKnown {
        /// The known change.
        index: usize,
        /// The number of rows.
        len: usize,
    },
    /// The series has too few observed values for the settings.
    #[error("the series has {found} values, but at least {needed} are needed{because}")]
    #[non_exhaustive]
    TooShort {
        /// The number of observed values.
        found: usize,
        /// The smallest number that would work.
        needed: usize,
        /// Empty, or a clause that names the setting that raises the need.
        because: String,
    },
    /// The gap leaves no room for the changes asked for.
    #[error(
        "there is no room for {changes} change(s) with a gap of {min_gap} values; lower the gap or the number of changes"
    )]
    #[non_exhaustive]
    NoRoom {
        /// The number of changes asked for, or 1.
        changes: usize,
        /// The gap in force.
        min_gap: usize,
    },
    /// The paper's rule could not run with these settings.
    #[error(transparent)]
    Paper(#[from] crate::paper::Error),
    /// The series or the model was refused, such as for an infinite value.
    #[error(transparent)]
    Model(#[from] charn_model::Error),
}

/// Why a model could not be built, evaluated or estimated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter lies outside its family's range.
    #[error("{name} is {value}, but it must be {allowed}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter's name.
        name: String,
        /// The value given.
        value: f64,
        /// The values that would work.
        allowed: String,
    },
    /// A list has the wrong number of entries.
    #[error("expected {expected} {what}, but got {found}")]
    #[non_exhaustive]
    Length {
        /// What the list holds.
        what: &'static str,
        /// The number that would work.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// The noise has no score function, and so no Fisher information.
    #[error("{noise} noise has no score or information, because {reason}")]
    #[non_exhaustive]
    NoScore {
        /// The family's name.
        noise: String,
        /// Why not, and what to use instead.
        reason: String,
    },
    /// The series holds an infinite value.
    #[error("the value at index {index} is infinite; remove it, or mark it missing with NaN")]
    #[non_exhaustive]
    Infinite {
        /// The position of the first such value.
        index: usize,
    },
    /// The series has too few observed values.
    #[error("the series has {found} usable values, but at least {needed} are needed")]
    #[non_exhaustive]
    TooShort {
        /// The number of usable values.
        found: usize,
        /// The smallest number that would work.
        needed: usize,
    },
    /// A segment has nothing to estimate its location from.
    #[error(
        "the segment from index {start} up to {end} has no usable value; move the change, or use a mean with fewer lags"
    )]
    #[non_exhaustive]
    EmptySegment {
        /// Its first row.
        start: usize,
        /// The row after its last.
        end: usize,
    },
    /// Every value is the same.
    #[error("the series is constant, so it has no noise to model; use a series that varies")]
    Constant,
}

impl Error {
    /// The error for a parameter outside its range; `allowed` completes "it must be ...".
    pub fn parameter(name: impl Into<String>, value: f64, allowed: impl Into<String>) -> Self {
        Self::Parameter {
            name: name.into(),
            value,
            allowed: allowed.into(),
        }
    }

    /// The error for a noise family without a score; `reason` completes "because ...".
    pub fn no_score(noise: impl Into<String>, reason: impl Into<String>) -> Self {
        Self::NoScore {
            noise: noise.into(),
            reason: reason.into(),
        }
    }

    pub(crate) fn check_length(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::Length {
                what,
                expected,
                found,
            })
        }
    }
}

//! Doubts that do not stop the reading.

use std::fmt;

use crate::error::quote;

/// Something in the input that a person should know of before trusting a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Several rows have the same time.
    #[non_exhaustive]
    RepeatedTimes {
        /// The number of rows that repeat the time before them.
        count: usize,
        /// The first label that is repeated.
        label: String,
    },
}

impl Warning {
    /// A stable name in snake case, for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::RepeatedTimes { .. } => "repeated_times",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RepeatedTimes { count, label } => {
                write!(f, "{count} rows repeat a time, first at {}", quote(label))
            }
        }
    }
}

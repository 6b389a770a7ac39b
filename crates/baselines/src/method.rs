//! The five methods and their names.

use std::{fmt, str::FromStr};

use crate::Error;

/// A comparison method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The standard CUSUM test for one change.
    Scusum,
    /// The Rényi-type CUSUM test for one change, made for changes near either end.
    Rcusum,
    /// Wild binary segmentation.
    Wbs,
    /// Narrowest-over-threshold.
    Not,
    /// Isolate-detect.
    Id,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Scusum, Self::Rcusum, Self::Wbs, Self::Not, Self::Id];

    /// The usual abbreviation, in capitals. Parsing accepts it in either case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scusum => "SCUSUM",
            Self::Rcusum => "RCUSUM",
            Self::Wbs => "WBS",
            Self::Not => "NOT",
            Self::Id => "ID",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut methods = Self::ALL.iter().copied();
        methods
            .find(|method| method.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::UnknownMethod(name.to_owned()))
    }
}

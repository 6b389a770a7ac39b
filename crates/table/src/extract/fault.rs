//! Flaws in cells: those that spoil a series, and those that are only counted.

use crate::cell::spreadsheet::UNCALCULATED;
use crate::{Error, Place, Warning};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Problem {
    NotANumber,
    Infinite,
    WrongDecimal,
    AmbiguousDecimal,
    NotATime,
    Uncalculated,
}

/// An error in a cell. Unlike an [`Error`], it can be copied to every series that it spoils.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub problem: Problem,
    pub place: Place,
    pub column: String,
    pub text: String,
}

impl From<Fault> for Error {
    fn from(
        Fault {
            problem,
            place,
            column,
            text,
        }: Fault,
    ) -> Self {
        match problem {
            Problem::NotATime if text.contains(UNCALCULATED) => {
                Self::Uncalculated { place, column }
            }
            Problem::Uncalculated => Self::Uncalculated { place, column },
            Problem::NotANumber => Self::NotANumber {
                place,
                column,
                text,
            },
            Problem::Infinite => Self::Infinite {
                place,
                column,
                text,
            },
            Problem::WrongDecimal => Self::WrongDecimal {
                place,
                column,
                text,
            },
            Problem::AmbiguousDecimal => Self::AmbiguousDecimal {
                place,
                column,
                text,
            },
            Problem::NotATime => Self::NotATime {
                place,
                column,
                text,
            },
        }
    }
}

/// How many rows share a flaw, and the place and the cell of the first.
#[derive(Default)]
pub(super) struct Tally {
    pub count: usize,
    pub first: Option<(Place, String)>,
}

impl Tally {
    pub(super) fn add(&mut self, place: Place, text: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (place, text.into()));
    }

    pub(super) fn warn(self, warning: fn(usize, Place, String) -> Warning) -> Option<Warning> {
        self.first
            .map(|(place, text)| warning(self.count, place, text))
    }
}

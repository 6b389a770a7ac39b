//! What one cell holds.

pub(crate) mod missing;
pub(crate) mod number;

use crate::time::{Calendar, ORDERS};
use missing::Missing;
pub(crate) use number::is_number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Nothing, or a word for a missing value.
    Empty,
    Number,
    Time,
    Text,
}

impl Kind {
    pub(crate) fn of(text: &str, missing: &Missing) -> Self {
        if missing.is_word(text) {
            Self::Empty
        } else if is_number(text) {
            Self::Number
        } else if is_time(text) {
            Self::Time
        } else {
            Self::Text
        }
    }

    /// Whether the cell is data rather than prose.
    pub(crate) fn is_typed(self) -> bool {
        matches!(self, Self::Number | Self::Time)
    }
}

pub(crate) fn is_time(text: &str) -> bool {
    ORDERS
        .into_iter()
        .any(|order| Calendar::new(order).parse(text).is_some())
}

/// What a spreadsheet shows in place of a value. It begins as a comment does.
pub(crate) fn is_spreadsheet_error(text: &str) -> bool {
    let errors = [
        "#N/A", "#NA", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!",
    ];
    errors.iter().any(|error| error.eq_ignore_ascii_case(text))
}

//! What one cell holds.

pub(crate) mod marked;
pub(crate) mod missing;
pub(crate) mod number;
pub(crate) mod spreadsheet;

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
        } else if is_number(text) || marked::parse(text).is_some() {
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

/// Whether the text is written as a date is, but names none: `2023-02-30`, `0000-00-00`, `1969-01-99`.
pub(crate) fn is_impossible_date(text: &str) -> bool {
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let possible = runs.flat_map(|run| match run.len() {
        _ if !run[0].is_ascii_digit() => run,
        1 => b"1",
        2 => b"01",
        4 | 6 | 8 => &b"20010101"[..run.len()],
        _ => run,
    });
    let is_date = |text: &str| text.len() > 5 && is_time(text);
    !is_time(text)
        && String::from_utf8(possible.copied().collect()).is_ok_and(|text| is_date(&text))
}

pub(crate) fn is_year(text: &str) -> bool {
    text.len() == 4
        && text
            .parse()
            .is_ok_and(|year: u16| (1000..2500).contains(&year))
}

/// The year in `2019`, or in `2019r`, `2019*` or `2019 (p)`, which mark it as revised or provisional.
pub(crate) fn flagged_year(text: &str) -> Option<&str> {
    let unflagged = marked::without_flag(text).or_else(|| text.strip_suffix(['e', 'f', 'p', 'r']));
    Some(unflagged.map_or(text, str::trim)).filter(|year| is_year(year))
}

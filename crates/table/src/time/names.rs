//! What columns of times are called.

use crate::shape::Column;

pub(super) const YEAR: &[&str] = &[
    "year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano", "anno", "jaar", "år",
];
pub(super) const QUARTER: &[&str] = &["quarter", "qtr", "q", "quartal", "trimestre"];
pub(super) const MONTH: &[&str] = &["month", "mon", "mo", "mm", "monat", "mois", "mes"];
pub(super) const DAY: &[&str] = &["day", "dy", "dd", "tag", "jour", "dia", "día"];
pub(super) const HOUR: &[&str] = &["hour", "hr", "hh"];
pub(super) const MINUTE: &[&str] = &["minute", "mn"];
pub(super) const DATE: &[&str] = &[
    "date",
    "datetime",
    "timestamp",
    "datum",
    "fecha",
    "yyyymm",
    "yyyymmdd",
];
pub(super) const TIME: &[&str] = &[
    "time", "t", "ts", "ds", "zeit", "period", "week", "epoch", "unix", "step", "seconds",
    "elapsed",
];
pub(super) const COUNTER: &[&str] = &[
    "index", "idx", "i", "id", "n", "no", "obs", "row", "rownames", "sample", "x", "#",
];

/// Whether the column is called one of `names`, apart from a unit in brackets.
pub(super) fn is_called(column: &Column, names: &[&str]) -> bool {
    let name = column.name.split(['(', '[']).next().unwrap_or_default();
    names.contains(&name.trim().to_lowercase().as_str())
}

/// Whether one of `words` begins or ends the name, as in `water_year`.
pub(super) fn mentions(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    let mut parts = name
        .split(|character: char| !character.is_alphanumeric())
        .filter(|part| !part.is_empty());
    [parts.next(), parts.next_back()]
        .into_iter()
        .flatten()
        .any(|part| words.contains(&part))
}

pub(crate) fn is_time_name(name: &str) -> bool {
    [YEAR, DATE, &["time", "dt"]]
        .iter()
        .any(|words| mentions(name, words))
}

//! What columns of times are called.

pub(crate) const YEAR: &[&str] = &[
    "year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano", "anno", "jaar", "år",
];
pub(crate) const QUARTER: &[&str] = &["quarter", "qtr", "q", "quartal", "trimestre"];
pub(crate) const MONTH: &[&str] = &["month", "mon", "mo", "mm", "monat", "mois", "mes"];
pub(crate) const DAY: &[&str] = &["day", "dy", "dd", "tag", "jour", "dia", "día"];
pub(crate) const HOUR: &[&str] = &["hour", "hr", "hh"];
pub(crate) const MINUTE: &[&str] = &["minute", "mn"];
pub(crate) const DATE: &[&str] = &[
    "date",
    "datetime",
    "timestamp",
    "datum",
    "fecha",
    "yyyymm",
    "yyyymmdd",
];
pub(crate) const TIME: &[&str] = &[
    "time", "t", "ts", "ds", "zeit", "period", "week", "epoch", "unix", "step", "seconds",
    "elapsed",
];
pub(crate) const COUNTER: &[&str] = &[
    "index", "idx", "i", "id", "n", "no", "obs", "row", "rownames", "sample", "x", "#",
];

/// Whether one of `words` begins or ends the name, as in `water_year`.
pub(crate) fn mentions(name: &str, words: &[&str]) -> bool {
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

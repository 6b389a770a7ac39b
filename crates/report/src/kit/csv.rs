//! Tables for programs.

use std::io::{self, Write};

use super::escape;

/// Writes a table in which no cell can be taken for a formula.
pub fn write(
    out: &mut dyn Write,
    header: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    writeln!(out, "{}", header.join(","))?;
    rows.into_iter().try_for_each(|row| {
        writeln!(
            out,
            "{}",
            Vec::from_iter(row.iter().map(|text| cell(text))).join(",")
        )
    })
}

/// Many spreadsheets split at a semicolon or a tab too, which the `csv` crate cannot be told.
fn cell(text: &str) -> String {
    let safe = escape::spreadsheet(text);
    if text.contains([',', ';', '\t', '"']) {
        format!("\"{}\"", safe.replace('"', "\"\""))
    } else {
        safe
    }
}

/// A cell with every digit of a number; empty if there is none, or it is not finite.
pub fn number(value: impl Into<Option<f64>>) -> String {
    value
        .into()
        .filter(|x| x.is_finite())
        .map_or_else(String::new, |x| format!("{x:?}"))
}

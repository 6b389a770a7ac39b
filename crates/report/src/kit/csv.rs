//! Tables for programs.

use std::io::{self, Write};

use super::escape;

/// Writes a table in which no cell can be taken for a formula.
pub fn write(
    out: &mut dyn Write,
    header: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(header).map_err(io_error)?;
    for row in rows {
        csv.write_record(row.iter().map(|cell| escape::spreadsheet(cell)))
            .map_err(io_error)?;
    }
    csv.flush()
}

/// A cell with every digit of a number; empty if there is none, or it is not finite.
pub fn number(value: impl Into<Option<f64>>) -> String {
    value
        .into()
        .filter(|x| x.is_finite())
        .map_or_else(String::new, |x| format!("{x:?}"))
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

//! The reader's errors, warnings and summary in words, with the flag that settles each matter.

use charn_table::{Error, Table, Warning};

use super::InputWarning;

pub(super) fn error(error: &Error) -> String {
    match error {
        Error::SeveralColumns(_) => {
            format!("{error}; choose with --column NAME, or take --all-columns")
        }
        _ => error.to_string(),
    }
}

pub(super) fn warning(warning: &Warning) -> InputWarning {
    InputWarning {
        kind: warning.kind(),
        message: warning.to_string(),
    }
}

pub(super) fn summary(source: &str, table: &Table) -> String {
    let summary = &table.summary;
    plain(&format!(
        "Read {} rows of {} from {source}.",
        summary.rows,
        summary.columns.join(", ")
    ))
}

/// Text that is safe to show on a terminal.
pub(super) fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

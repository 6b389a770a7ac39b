//! Why an input could not be read, or a label not found.

use std::fmt;

/// Where in the input something is, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text.
    Line(usize),
    /// A row of a sheet.
    Row(usize),
    /// An element of a JSON array, or a value of JSON Lines.
    Record(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Row(number) => write!(f, "row {number}"),
            Self::Record(number) => write!(f, "record {number}"),
        }
    }
}

/// A bound on the input, so that no file can take all memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of input, also after decompression and decoding.
    Bytes,
    /// Bytes in one line of a text table.
    LineBytes,
    /// Columns in a table.
    Columns,
    /// Series returned.
    Series,
    /// Values in all the series returned, or cells in a sheet or a JSON table.
    Values,
}

impl Limit {
    /// The largest amount that is accepted.
    pub const fn max(self) -> usize {
        match self {
            Self::Bytes => 4_000_000_000,
            Self::LineBytes => 64_000_000,
            Self::Columns | Self::Series => 1_000_000,
            Self::Values => 250_000_000,
        }
    }

    pub(crate) fn check(self, amount: usize) -> Result<(), Error> {
        if amount > self.max() {
            Err(Error::TooLarge(self))
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let millions = self.max() / 1_000_000;
        match self {
            Self::Bytes => write!(f, "{} GB", millions / 1000),
            Self::LineBytes => write!(f, "{millions} MB in a line"),
            Self::Columns => write!(f, "{millions} million columns"),
            Self::Series => write!(f, "{millions} million series"),
            Self::Values => write!(f, "{millions} million values"),
        }
    }
}

/// Why an input, or one series of it, could not be read.
///
/// Text from the input is shortened and escaped in the messages, which are safe to show on a terminal.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The input is past a limit.
    #[error("the input is past the limit of {0}")]
    TooLarge(Limit),
    /// The input has no rows of data.
    #[error("there are no rows of data")]
    Empty,
    /// No column has this name.
    #[error("there is no column {}; the columns are {}", quote(.name), list(.columns))]
    #[non_exhaustive]
    UnknownColumn {
        /// The name that was asked for.
        name: String,
        /// The columns of the table.
        columns: Vec<String>,
    },
    /// Several columns could hold the values.
    #[error("several columns hold numbers: {}", list(.0))]
    SeveralColumns(Vec<String>),
    /// A cell of a series is not a number.
    #[error("{place}: {} in column {} is not a number", quote(.text), quote(.column))]
    #[non_exhaustive]
    NotANumber {
        /// Where the cell is.
        place: Place,
        /// Its column.
        column: String,
        /// Its text.
        text: String,
    },
}

/// Why a label was not found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// The text is not a label of the series, or lies outside its span.
    #[error("no row is labelled {}; the labels run from {} to {}", quote(.text), quote(.first), quote(.last))]
    #[non_exhaustive]
    Unknown {
        /// What was looked for.
        text: String,
        /// The first label.
        first: String,
        /// The last label.
        last: String,
    },
    /// The time lies between two rows.
    #[error("no row is labelled {}; the nearest labels are {} and {}", quote(.text), quote(.before), quote(.after))]
    #[non_exhaustive]
    Between {
        /// What was looked for.
        text: String,
        /// The label before it.
        before: String,
        /// The label after it.
        after: String,
    },
    /// A range ends before it begins.
    #[error("the range {} ends before it begins; put the earlier label first", quote(.0))]
    Backwards(String),
}

/// Text from the input as it stands in a message: quoted, short, and without control codes.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut quoted = String::from('"');
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == SHOWN => {
                quoted.push_str("...");
                break;
            }
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    quoted + "\""
}

pub(crate) fn list(names: &[String]) -> String {
    const SHOWN: usize = 24;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quote(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

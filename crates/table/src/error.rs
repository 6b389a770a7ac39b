//! Why an input could not be read.

use std::fmt;

use crate::wording::{clean, list, numbered, periods, quote};
use crate::{Frequency, Limit};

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
    /// The input is within the limits, but the system refused the memory for it.
    #[error("there is not enough memory to read the input")]
    OutOfMemory,
    /// The input is of a kind that is not read, such as a PDF document.
    #[error("this is {0}, which cannot be read as a table")]
    Unsupported(&'static str),
    /// The input has a zero byte, which no text has.
    #[error("{0} has a zero byte, so this is binary data or damaged text")]
    Binary(Place),
    /// A gzip stream, a workbook or JSON breaks the rules of its format.
    #[error("this {format} is damaged or cut short: {}", clean(.cause, 200))]
    #[non_exhaustive]
    Damaged {
        /// The format.
        format: &'static str,
        /// The parser's complaint.
        cause: String,
    },
    /// No encoding has the name in [`Options::encoding`](crate::Options::encoding).
    #[error("there is no encoding {}", quote(.0))]
    UnknownEncoding(String),
    /// The bytes are not text in the encoding that was given or marked.
    #[error("the text is not valid {0}")]
    WrongEncoding(&'static str),
    /// A sheet was asked for, but the input is not a workbook.
    #[error("this is not a workbook, so it has no sheets")]
    NotAWorkbook,
    /// No sheet has this name.
    #[error("there is no sheet {}; the sheets are {}", quote(.name), list(.sheets))]
    #[non_exhaustive]
    UnknownSheet {
        /// The name that was asked for.
        name: String,
        /// The sheets of the workbook.
        sheets: Vec<String>,
    },
    /// Several sheets hold numbers.
    #[error("several sheets hold numbers: {}", list(.0))]
    SeveralSheets(Vec<String>),
    /// No table has this name.
    #[error("there is no table {}; the tables are {}", quote(.name), list(.tables))]
    #[non_exhaustive]
    UnknownTable {
        /// The name that was asked for.
        name: String,
        /// The tables of the input.
        tables: Vec<String>,
    },
    /// A table was asked for by name, but the input is a single table without one.
    #[error("this is a single table, which has no name")]
    OneTable,
    /// No group has this name.
    #[error("there is no group {}; the groups are {}", quote(.name), list(.groups))]
    #[non_exhaustive]
    UnknownGroup {
        /// The name that was asked for.
        name: String,
        /// The groups of the table.
        groups: Vec<String>,
    },
    /// Some groups were asked for, but no column of groups.
    #[error("groups were chosen, but no column is named that holds them")]
    NoGroups,
    /// The table has no rows of the frequency that was asked for.
    #[error("the table has no rows of {}", periods(.0.months()))]
    NoSuchFrequency(Frequency),
    /// Rows were to be added for absent times, but the labels are not times with a regular step.
    #[error("the rows have no times with a regular step, so nothing shows which are absent")]
    NoRegularTimes,
    /// The lines above the data do not name the columns one by one.
    #[error("the columns have no names that can be matched to them; by number, they begin with {}", numbered(.0))]
    UnnamedColumns(Vec<String>),
    /// A cell of a workbook holds a formula without a result.
    #[error("{place}: the formula in column {} was never calculated, so the file holds no result for it", quote(.column))]
    #[non_exhaustive]
    Uncalculated {
        /// Where the cell is.
        place: Place,
        /// Its column.
        column: String,
    },
    /// The input has no rows of data.
    #[error("there are no rows of data")]
    Empty,
    /// Lines such as `1,5` could be two numbers or one.
    #[error("{place}: {} could be two numbers or one", quote(.text))]
    #[non_exhaustive]
    AmbiguousDelimiter {
        /// The first such line.
        place: Place,
        /// Its text.
        text: String,
    },
    /// The cells of a row cannot be matched to the columns.
    #[error("{place} has {found} cell{} where the table has {expected}", if *.found == 1 { "" } else { "s" })]
    #[non_exhaustive]
    RowWidth {
        /// Where the row is.
        place: Place,
        /// The cells in the row.
        found: usize,
        /// The columns of the table.
        expected: usize,
    },
    /// No column has this name.
    #[error("there is no column {}; the columns are {}", quote(.name), list(.columns))]
    #[non_exhaustive]
    UnknownColumn {
        /// The name that was asked for.
        name: String,
        /// The columns of the table.
        columns: Vec<String>,
    },
    /// One column was given two of the roles of values, time and groups.
    #[error("column {} is given two roles", quote(.0))]
    TwoRoles(String),
    /// Several columns could hold the values.
    #[error("several columns hold numbers: {}", list(.0))]
    SeveralColumns(Vec<String>),
    /// None of these columns, which are all that the table has, holds values.
    #[error("no column holds numbers to analyse; the columns are {}", list(.0))]
    NoNumbers(Vec<String>),
    /// Not returned: tables whose time runs along the rows are read.
    #[error("time seems to run along the rows, not down the columns")]
    Sideways,
    /// Every value of this series is missing.
    #[error("every value of {} is missing", quote(.0))]
    AllMissing(String),
    /// Times repeat, and one of these columns of words may tell several series apart.
    #[error("the times repeat, so the table seems to hold several series, told apart by {}", list(.0))]
    LongTable(Vec<String>),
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
    /// A cell of a series is infinite, or too large for a float.
    #[error("{place}: {} in column {} is infinite", quote(.text), quote(.column))]
    #[non_exhaustive]
    Infinite {
        /// Where the cell is.
        place: Place,
        /// Its column.
        column: String,
        /// Its text.
        text: String,
    },
    /// Nothing shows whether the mark in numbers such as `1,234` is a decimal mark.
    #[error("{place}: the mark in {} in column {} could be a decimal mark or separate thousands", quote(.text), quote(.column))]
    #[non_exhaustive]
    AmbiguousDecimal {
        /// Where the cell is.
        place: Place,
        /// Its column.
        column: String,
        /// Its text.
        text: String,
    },
    /// A number's decimal mark is not that of its column, or not the one that was given.
    #[error("{place}: {} in column {} does not fit the decimal mark in use", quote(.text), quote(.column))]
    #[non_exhaustive]
    WrongDecimal {
        /// Where the cell is.
        place: Place,
        /// Its column.
        column: String,
        /// Its text.
        text: String,
    },
    /// A row among the data has no time, or one that does not fit the others.
    #[error("{place}: {} in column {} is not a time like the others", quote(.text), quote(.column))]
    #[non_exhaustive]
    NotATime {
        /// Where the cell is.
        place: Place,
        /// Its column.
        column: String,
        /// Its text.
        text: String,
    },
    /// Nothing shows the order of day and month in dates such as `01/02/2024`.
    #[error("nothing shows which is the day and which the month in dates such as {}", quote(.0))]
    AmbiguousDates(String),
    /// These columns were given as the parts of a time, but do not make one.
    #[error("the columns {} do not make a time", list(.0))]
    TimeParts(Vec<String>),
}

impl Error {
    pub(crate) fn damaged(format: &'static str, cause: impl ToString) -> Self {
        Self::Damaged {
            format,
            cause: cause.to_string(),
        }
    }
}

impl Limit {
    pub(crate) fn check(self, amount: usize) -> Result<(), Error> {
        if amount > self.max() {
            Err(Error::TooLarge(self))
        } else {
            Ok(())
        }
    }
}

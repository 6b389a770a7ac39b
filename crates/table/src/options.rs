//! What to read, and the answers to what a table leaves open.

/// What to read. The default finds everything from the input itself.
///
/// Columns are named in any letter case, or by a unique start of their name.
/// Where no column has the name, a number counts columns from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The columns of values.
    pub columns: Columns,
    /// The column whose cells split a long table into one series per group.
    pub by: Option<String>,
    /// The only groups to read, in any letter case; all if there are none.
    pub only: Vec<String>,
    /// The table of a JSON document or a zip archive that holds several.
    pub table: Option<String>,
    /// The block of a table that stacks years, quarters and months. By default, the finest.
    pub frequency: Option<Frequency>,
    /// Adds a row for each time that regular times lack, with this value.
    pub absent: Option<Absent>,
    /// The columns of labels.
    pub time: Time,
    /// The sheet of a workbook, by name or by number from 1.
    pub sheet: Option<String>,
    /// Words or numbers that stand for a missing value, beside the usual ones.
    pub missing: Vec<String>,
    /// What separates the cells of a line.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The order of the fields in a date such as `01/02/2024`.
    pub date_order: Option<DateOrder>,
    /// The text encoding, by a name of the WHATWG Encoding Standard such as `shift_jis`.
    /// A byte-order mark overrides it.
    pub encoding: Option<String>,
    /// Whether the first row, after `skip`, holds the names of the columns.
    pub header: Option<bool>,
    /// The number of lines to ignore at the top.
    pub skip: usize,
}

/// Which columns hold the values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Columns {
    /// The only column of numbers that is not the time. It is an error if there are several.
    #[default]
    Auto,
    /// Every column of numbers that is not the time.
    All,
    /// These columns, in this order.
    Named(Vec<String>),
}

/// Which columns label the rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Time {
    /// The column of times, where one is obvious.
    #[default]
    Auto,
    /// No column: rows keep their order and are labelled by their index.
    None,
    /// One column, or the parts of a time from the largest down: year and quarter;
    /// year, month, day, hour and minute; date and time of day.
    Named(Vec<String>),
}

/// What separates the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// One ASCII character, such as `b','` or `b'\t'`.
    Byte(u8),
    /// Runs of spaces, as in aligned columns.
    Spaces,
}

/// The mark between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// The order of the fields in a date that is all digits and does not begin with a four-digit year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `31/12/2024`
    DayFirst,
    /// `12/31/2024`
    MonthFirst,
    /// `24/12/31`
    YearFirst,
}

/// How often a series has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frequency {
    /// Once a year.
    Year,
    /// Four times a year.
    Quarter,
    /// Twelve times a year.
    Month,
}

impl Frequency {
    pub(crate) fn months(self) -> i8 {
        match self {
            Self::Year => 12,
            Self::Quarter => 3,
            Self::Month => 1,
        }
    }
}

/// What it means that a time has no row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Absent {
    /// Its value is not known.
    Missing,
    /// Its value is 0, as in a table of counts.
    Zero,
}

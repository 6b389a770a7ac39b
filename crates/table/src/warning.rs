//! Doubts that do not stop the reading.

mod message;

use crate::{Decimal, Place};

/// Something in the input that a person should know of before trusting a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Several rows have the same time.
    #[non_exhaustive]
    RepeatedTimes {
        /// The number of rows that repeat the time before them.
        count: usize,
        /// The first label that is repeated.
        label: String,
    },
    /// The times are far from evenly spaced.
    #[non_exhaustive]
    UnevenTimes {
        /// The label before the longest gap.
        before: String,
        /// The label after it.
        after: String,
        /// The longest gap, in median steps.
        steps: f64,
    },
    /// Regular times lack some of their rows.
    #[non_exhaustive]
    AbsentTimes {
        /// The number of places where rows are absent.
        count: usize,
    },
    /// The times neither rise nor fall throughout.
    #[non_exhaustive]
    UnorderedTimes {
        /// The first label that breaks the order.
        label: String,
        /// Whether the rows were sorted. They are not if the labels may come round again, as hours do.
        sorted: bool,
    },
    /// A value such as -999 lies far from all others, and may be a code for a missing value.
    #[non_exhaustive]
    PossibleMissingCode {
        /// The value.
        code: f64,
        /// How often it occurs.
        count: usize,
    },
    /// Every number with a mark could be read in two ways, a factor of 1000 apart.
    #[non_exhaustive]
    AssumedDecimal {
        /// The first such number.
        text: String,
        /// The decimal mark that was assumed.
        decimal: Decimal,
    },
    /// Numbers of one column carry different signs, such as `$` and `%`, which were all dropped.
    #[non_exhaustive]
    MixedUnits {
        /// The first number with another sign.
        place: Place,
        /// Its text.
        text: String,
    },
    /// Rows without a label or a value were counted as missing values.
    #[non_exhaustive]
    EmptyRows {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
    },
    /// Rows have fewer cells than the table has columns. The absent values count as missing.
    #[non_exhaustive]
    ShortRows {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
    },
    /// The names of two groups differ only in letter case, spaces or a final stop.
    #[non_exhaustive]
    SimilarGroups {
        /// The first two such names.
        names: [String; 2],
    },
    /// The first row was read as data, but is a whole number above fractions and may be a name.
    #[non_exhaustive]
    PossibleHeader {
        /// Its text.
        text: String,
    },
    /// Cells hold a spreadsheet's errors, such as `#DIV/0!`, and count as missing.
    #[non_exhaustive]
    SpreadsheetErrors {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
        /// Its cell.
        text: String,
    },
    /// Values are only bounded. `<1` was read as half its bound, and `>1` as the bound.
    #[non_exhaustive]
    BoundedValues {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
        /// Its cell.
        text: String,
    },
    /// Numbers have a flag after them, as in `3350 e`, which was dropped.
    #[non_exhaustive]
    FlaggedValues {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
        /// Its cell.
        text: String,
    },
    /// A few rows have a date that does not exist, and were skipped.
    #[non_exhaustive]
    ImpossibleDates {
        /// The number of such rows.
        count: usize,
        /// The first of them.
        place: Place,
        /// Its cell.
        text: String,
    },
    /// The input holds several tables, and none was asked for.
    #[non_exhaustive]
    SeveralTables {
        /// The one that was read.
        read: String,
        /// The others.
        others: Vec<String>,
    },
    /// The table stacks several frequencies, and none was asked for.
    #[non_exhaustive]
    SeveralFrequencies {
        /// The finest, which was read: `months`, `quarters` or `half-years`.
        read: &'static str,
        /// The others.
        others: Vec<&'static str>,
    },
    /// The months of a row run past December, so its year could be either of two.
    #[non_exhaustive]
    SplitYears {
        /// The label of the first row.
        year: String,
        /// The month that it was taken to begin with.
        start: String,
    },
    /// Local times repeat an hour, as when clocks are put back. The rows keep their order.
    #[non_exhaustive]
    ClocksPutBack {
        /// The first label of the repeated hour.
        label: String,
    },
    /// A row just above or below the data was skipped as a note, though it might be data.
    #[non_exhaustive]
    SkippedRow {
        /// The first such row.
        place: Place,
        /// Its text.
        text: String,
    },
}

impl Warning {
    /// A stable name in snake case, for programs.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::RepeatedTimes { .. } => "repeated_times",
            Self::UnevenTimes { .. } => "uneven_times",
            Self::AbsentTimes { .. } => "absent_times",
            Self::UnorderedTimes { .. } => "unordered_times",
            Self::PossibleMissingCode { .. } => "possible_missing_code",
            Self::AssumedDecimal { .. } => "assumed_decimal",
            Self::MixedUnits { .. } => "mixed_units",
            Self::EmptyRows { .. } => "empty_rows",
            Self::ShortRows { .. } => "short_rows",
            Self::SimilarGroups { .. } => "similar_groups",
            Self::PossibleHeader { .. } => "possible_header",
            Self::SpreadsheetErrors { .. } => "spreadsheet_errors",
            Self::BoundedValues { .. } => "bounded_values",
            Self::FlaggedValues { .. } => "flagged_values",
            Self::ImpossibleDates { .. } => "impossible_dates",
            Self::SeveralTables { .. } => "several_tables",
            Self::SeveralFrequencies { .. } => "several_frequencies",
            Self::SplitYears { .. } => "split_years",
            Self::ClocksPutBack { .. } => "clocks_put_back",
            Self::SkippedRow { .. } => "skipped_row",
        }
    }
}

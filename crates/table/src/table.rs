//! The result of reading.

use crate::{Error, Labels, Warning};

/// The series that were read, and an account of the reading.
#[derive(Debug)]
#[non_exhaustive]
pub struct Table {
    /// At least one series: by column, or by group in order of first appearance and then by column.
    pub series: Vec<Series>,
    /// What was read and what was skipped.
    pub summary: Summary,
    /// Doubts about the table as a whole. Each series has its own too.
    pub warnings: Vec<Warning>,
}

/// One column, or one group's part of a column, in time order.
#[derive(Debug)]
pub struct Series {
    pub(crate) name: String,
    pub(crate) values: Result<Vec<f64>, Box<Error>>,
    pub(crate) labels: Labels,
    pub(crate) warnings: Vec<Warning>,
}

impl Series {
    /// The column's name, the group's name, or `group: column` where there are several of both.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One value for each label: finite, or NaN where it is missing. At least one is finite.
    ///
    /// # Errors
    ///
    /// The series has a cell that is not a finite number, or no number at all. This happens only
    /// where several series were asked for; otherwise [`read`](crate::read) itself fails.
    pub fn values(&self) -> Result<&[f64], &Error> {
        self.values.as_deref().map_err(|error| &**error)
    }

    /// The labels of the rows.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Doubts about this series.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// What was read and what was skipped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The sheet, if the input is a workbook.
    pub sheet: Option<String>,
    /// The table, if the input is an archive or holds several.
    pub table: Option<String>,
    /// The text encoding, unless it is UTF-8.
    pub encoding: Option<&'static str>,
    /// The columns of values.
    pub columns: Vec<String>,
    /// The columns of labels; none if rows are labelled by their index.
    pub time: Vec<String>,
    /// The column of groups.
    pub by: Option<String>,
    /// The columns that were left out of [`Columns::All`](crate::Columns::All) because they do not hold numbers.
    pub other_columns: Vec<String>,
    /// The number of rows of data.
    pub rows: usize,
    /// The rows that were added for absent times, in all the series.
    pub added: usize,
    /// The rows of a table with time along its columns that were left out because they hold no number.
    pub empty_series: usize,
    /// The earliest and the latest label, if there are columns of labels.
    pub span: Option<(String, String)>,
    /// The number of missing values in the series that could be read.
    pub missing: usize,
    /// The codes for a missing value that the input itself declares.
    pub declared_missing: Vec<String>,
    /// The lines of titles, comments and units above the data, without the header and empty lines.
    pub skipped_above: usize,
    /// The empty lines, comments and repeated headers among the data.
    pub skipped_within: usize,
    /// The lines of notes below the data.
    pub skipped_below: usize,
    /// Whether the input runs newest first, so that its rows were reversed.
    pub reversed: bool,
    /// Whether numbers were read with a decimal comma.
    pub decimal_comma: bool,
    /// The order of day and month, if the dates are of a form that needs one.
    pub date_order: Option<crate::DateOrder>,
}

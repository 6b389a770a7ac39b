//! The series to analyse, and where they come from.

mod summary;

use charn_table::{Series, Table};

use crate::kit::escape;
use crate::kit::number::whole;

/// One series or many, with a few words on where they come from.
///
/// Make it from a [`Series`], collect it from several, or use [`from_table`](Self::from_table).
#[derive(Debug)]
pub struct Input {
    pub(crate) source: String,
    summary: String,
    warnings: Vec<charn_table::Warning>,
    series: Vec<Series>,
}

impl Input {
    /// The series of a table that [`charn_table::read`] gave. `source` names it for a reader, as a
    /// file's name does.
    pub fn from_table(source: &str, table: Table) -> Self {
        Self {
            source: escape::plain(source),
            summary: summary::describe(source, &table),
            warnings: table.warnings,
            series: table.series,
        }
    }

    /// The series, in the order of their findings.
    pub fn series(&self) -> &[Series] {
        &self.series
    }

    /// A few sentences on what was read and skipped, without control codes.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Doubts about the table as a whole.
    pub fn warnings(&self) -> &[charn_table::Warning] {
        &self.warnings
    }
}

impl From<Series> for Input {
    fn from(series: Series) -> Self {
        Self::from_iter([series])
    }
}

impl FromIterator<Series> for Input {
    fn from_iter<I: IntoIterator<Item = Series>>(series: I) -> Self {
        let series = Vec::from_iter(series);
        let (source, summary) = if let [only] = &series[..] {
            (escape::plain(only.name()), summary::of_series(only))
        } else {
            let source = format!("{} series", whole(series.len()));
            (source.clone(), source + ".")
        };
        Self {
            source,
            summary,
            warnings: Vec::new(),
            series,
        }
    }
}

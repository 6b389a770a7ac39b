//! Which row above the data names the columns.

use std::collections::HashSet;

use super::pattern::{Pattern, is_rule};
use crate::cell::missing::Missing;
use crate::rows::{Row, Rows, Split};
use crate::time::is_time_name;
use crate::{Columns, Error, Options};

/// Indices are among the rows that are not empty.
pub(super) struct Layout {
    pub start: usize,
    pub header: Option<usize>,
    pub names: Vec<String>,
    /// A row between the header and the data that does not look like units.
    pub doubt: Option<usize>,
}

pub(super) struct Finder<'a> {
    pub rows: &'a [Row<'a>],
    pub pattern: &'a Pattern,
    pub missing: &'a Missing,
    pub split: Split,
    pub options: &'a Options,
}

fn owned(row: &Row<'_>) -> Vec<String> {
    row.cells
        .iter()
        .map(|cell| cell.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

impl Finder<'_> {
    /// If `is_keyed`, the first row is known to be the header and the second to be data.
    pub(super) fn layout(&self, is_keyed: bool) -> Result<Layout, Error> {
        let first = self
            .rows
            .iter()
            .position(|row| !self.pattern.is_comment(row))
            .ok_or(Error::Empty)?;
        let headed = |header: usize, start: usize| Layout {
            start,
            header: Some(header),
            names: self
                .names(header, start)
                .unwrap_or_else(|| owned(&self.rows[header])),
            doubt: None,
        };
        let layout = match (self.options.header, self.first_data()) {
            _ if is_keyed => headed(0, 1),
            (Some(false), _) => Layout {
                start: first,
                header: None,
                names: Vec::new(),
                doubt: None,
            },
            (Some(true), _) | (None, None) => {
                let units = self.rows[first + 1..]
                    .iter()
                    .take_while(|row| !self.is_data(row) && (is_units(row) || is_rule(row)));
                headed(first, first + 1 + units.count())
            }
            (None, Some(start)) => self.around(start),
        };
        if layout.start < self.rows.len() {
            Ok(layout)
        } else {
            Err(Error::Empty)
        }
    }

    pub(super) fn is_data(&self, row: &Row<'_>) -> bool {
        self.pattern.is_data(row, self.missing)
    }

    /// The names in a row, if it could be the header of data that begin at `start`.
    pub(super) fn names(&self, index: usize, start: usize) -> Option<Vec<String>> {
        let (row, data) = (&self.rows[index], self.rows.get(start)?);
        let (width, used) = (self.pattern.width, self.pattern.used());
        if is_rule(row) || row.text.starts_with("sep=") {
            return None;
        }
        let split = |text: &str, split: Split| Rows::new(text, split).next().map(|row| owned(&row));
        let spacings = [self.split, Split::Gaps, Split::Blanks];
        let splits = if self.split.is_spaces() {
            &spacings[..]
        } else {
            &spacings[..1]
        };
        let is_width = |count: usize| {
            count == width
                || (count > width
                    && self.rows[start..]
                        .iter()
                        .any(|row| row.cells.len() == count && self.is_data(row)))
        };
        let exact = |text: &str| {
            splits
                .iter()
                .filter_map(|&way| split(text, way))
                .find(|names| is_width(names.len()))
        };
        if let Some(comment) = row
            .comment()
            .filter(|_| row.cell(0) != "#" || row.cells.len() != width)
        {
            // NumPy writes its header as a comment.
            return exact(comment).filter(|names| {
                names.iter().all(|name| {
                    !name.contains(':') && name.split(' ').count() <= if width > 1 { 3 } else { 1 }
                })
            });
        }
        if names_index(row) && index > 0 && self.rows[index - 1].line + 1 == row.line && used > 1 {
            return None;
        }
        let mut names = owned(row);
        // R and pandas leave out the name of their column of row names.
        let are_quoted = row.text.starts_with('"') && data.text.starts_with('"');
        if names.len() + 1 == width
            && (self.split.is_spaces() || are_quoted)
            && exact(row.text).is_none()
        {
            names.insert(0, String::new());
            return Some(names);
        }
        if self.split.is_spaces() {
            return exact(row.text);
        }
        let filled = row.filled().count();
        let is_title = filled == 1
            && used > 1
            && !row.cell(0).is_empty()
            && !(row.cells.len() > 1 && names_index(row));
        // A header that is too short stays so, and the first row that overruns it is an error.
        (2 * filled >= used && !is_title).then_some(names)
    }

    /// The layout of data that begin at `start`, with the best of the rows just above them as the header.
    fn around(&self, start: usize) -> Layout {
        let rows = self.rows;
        let is_plain = |index: &usize| rows[*index].comment().is_none();
        let fits = |index: &usize| self.names(*index, start).is_some();
        let lowest = (0..start)
            .rev()
            .filter(is_plain)
            .find(fits)
            .or_else(|| start.checked_sub(1).filter(fits));
        let Some(lowest) = lowest else {
            return Layout {
                start,
                header: None,
                names: Vec::new(),
                doubt: None,
            };
        };
        let higher = (0..lowest).rev().take(3).take_while(|index| {
            rows[*index].line + 1 == rows[index + 1].line && is_plain(index) && fits(index)
        });
        let merit = |&index: &usize| {
            let row = &rows[index];
            let is_asked_for = matches!(&self.options.columns, Columns::Named(names) if row.filled().any(|cell| names.iter().any(|name| name.eq_ignore_ascii_case(cell))));
            let is_distinct = row.filled().collect::<HashSet<_>>().len() == row.filled().count();
            (
                is_asked_for,
                !is_units(row),
                row.filled().any(is_short_time_name),
                is_distinct,
                index,
            )
        };
        let header = higher.chain([lowest]).max_by_key(merit).unwrap_or(lowest);
        let doubt = (header + 1..start).find(|index| {
            is_plain(index)
                && ![is_units, is_rule, names_index]
                    .iter()
                    .any(|is| is(&rows[*index]))
        });
        Layout {
            start,
            header: Some(header),
            names: self.names(header, start).unwrap_or_default(),
            doubt,
        }
    }
}

/// Whether the row names only the time, as pandas does on a line of its own below the header.
fn names_index(row: &Row<'_>) -> bool {
    row.width() == 1 && is_short_time_name(row.cell(0))
}

fn is_short_time_name(cell: &str) -> bool {
    is_time_name(cell) && cell.split(' ').count() <= 2
}

/// Whether at least half the cells are units, such as `m3/s` and `[K]`, or formats, such as `10d`.
pub(super) fn is_units(row: &Row<'_>) -> bool {
    const UNITS: [&str; 36] = [
        "-",
        "unit",
        "units",
        "utc",
        "yyyy",
        "yyyy-mm-dd",
        "s",
        "ms",
        "mm",
        "cm",
        "m",
        "km",
        "m2",
        "m3",
        "ft",
        "cfs",
        "kg",
        "g",
        "l",
        "k",
        "degc",
        "degf",
        "hpa",
        "pa",
        "ppm",
        "ppb",
        "kw",
        "kwh",
        "mw",
        "mwh",
        "usd",
        "eur",
        "percent",
        "millions",
        "thousands",
        "degrees",
    ];
    let is_unit = |cell: &&str| {
        let is_format = cell
            .strip_suffix(['s', 'd', 'n'])
            .is_some_and(|width| width.parse::<u8>().is_ok());
        let is_formula = cell.len() <= 16
            && cell.contains(['/', '^', '°', '³', '²'])
            && !cell.contains(['(', '[']);
        is_format
            || is_formula
            || cell.starts_with(['(', '[', '%', '$', '€'])
            || UNITS.iter().any(|unit| unit.eq_ignore_ascii_case(cell))
    };
    2 * row.filled().filter(is_unit).count() >= row.filled().count()
}

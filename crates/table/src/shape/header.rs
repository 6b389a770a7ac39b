//! Which row is the first of the data, and which row above it names the columns.

use std::collections::HashSet;

use super::start::{Pattern, is_rule};
use crate::cell::Kind;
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

    fn is_data(&self, row: &Row<'_>) -> bool {
        self.pattern.is_data(row, self.missing)
    }

    /// Whether the row has the width of a header, and only words where the data have numbers.
    fn is_wordy(&self, index: usize) -> bool {
        let fit = self.pattern.fit(&self.rows[index], self.missing);
        fit.right == 0
            && fit.wrong > 0
            && self.rows[index].comment().is_none()
            && self.names(index, index + 1).is_some()
    }

    fn first_data(&self) -> Option<usize> {
        let rows = self.rows;
        // A title or a line of details can look like data. Then the true header follows it, set apart.
        let is_false_start = |index: usize| {
            let is_set_apart = |header: usize| {
                rows[header].line > rows[header - 1].line + 1
                    || rows[index].width() < self.pattern.used()
            };
            let mut headers = index + 1..rows.len().saturating_sub(2).min(index + 6);
            self.pattern.used() > 1
                && headers.any(|header| is_set_apart(header) && self.is_wordy(header))
        };
        let clean =
            (0..rows.len()).find(|&index| self.is_data(&rows[index]) && !is_false_start(index));
        let is_flawed = |index: usize| {
            let (row, fit) = (&rows[index], self.pattern.fit(&rows[index], self.missing));
            let is_mistyped = || {
                self.pattern.used() == 1
                    && row
                        .cell(0)
                        .starts_with(|first: char| first.is_numeric() || "<>-".contains(first))
            };
            !self.pattern.is_comment(row)
                && !is_rule(row)
                && (fit.right > 0 || (is_mistyped() && !is_units(row)))
        };
        let mut start = clean.or_else(|| (0..rows.len()).rfind(|&index| is_flawed(index)))?;
        // Rows with a bad cell at the top of the data are data, so that the cell is reported. But a row
        // such as `year,1,2` with no header above it is the header.
        let flawed = (0..start)
            .rev()
            .take_while(|&index| is_flawed(index) && rows[index].line + 1 == rows[index + 1].line)
            .last();
        if let Some(top) = flawed {
            let begins_as_data = |row: &Row<'_>| {
                self.pattern.kinds[0].is_typed()
                    && Kind::of(row.cell(0), self.missing) == self.pattern.kinds[0]
            };
            let is_named = |index: usize| rows[index].filled().any(is_time_name);
            let header = (top..start).rfind(|&index| is_named(index));
            start = match header {
                Some(header) => header + 1,
                None if (top > 0 && self.is_wordy(top - 1)) || begins_as_data(&rows[top]) => top,
                None => top + 1,
            };
        }
        let has_header = start > 0 && self.names(start - 1, start).is_some();
        Some(if !has_header && self.names_are_numbers(start) {
            start + 1
        } else {
            start
        })
    }

    /// Whether a row that could be data is a header such as `,0`, `0,1,2` or `country,1960,1961`.
    fn names_are_numbers(&self, index: usize) -> bool {
        let [row, next, ..] = &self.rows[index..] else {
            return false;
        };
        let run = |row: &Row<'_>| {
            let cells = row
                .cells
                .iter()
                .zip(&self.pattern.kinds)
                .filter(|(cell, kind)| **kind == Kind::Number && !cell.is_empty());
            let numbers: Vec<u16> = cells
                .map(|(cell, _)| cell.parse().ok())
                .collect::<Option<_>>()?;
            let counts = numbers.len() > 1
                && numbers
                    .windows(2)
                    .all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
            counts.then(|| (numbers[0], numbers.len()))
        };
        let has_index = row.cell(0).is_empty()
            && self.rows[index + 1..]
                .iter()
                .all(|row| !row.cell(0).is_empty());
        let counts_columns = match run(row) {
            Some((0, 2)) => next.cell(0) != "1",
            Some((first, length)) => {
                first == 0 || length > 3 || (first > 1000 && self.pattern.kinds[0] == Kind::Text)
            }
            None => false,
        };
        (has_index && ["0", "1"].contains(&next.cell(0)))
            || (has_index && self.pattern.kinds[0] == Kind::Time)
            || (counts_columns && run(next).is_none())
    }

    /// The names in a row, if it could be the header of data that begin at `start`.
    fn names(&self, index: usize, start: usize) -> Option<Vec<String>> {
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
            && !(row.cells.len() > 1 && is_short_time_name(row.cell(0)));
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
        let doubt = (header + 1..start)
            .find(|index| is_plain(index) && !is_units(&rows[*index]) && !is_rule(&rows[*index]));
        Layout {
            start,
            header: Some(header),
            names: self.names(header, start).unwrap_or_default(),
            doubt,
        }
    }
}

fn is_short_time_name(cell: &str) -> bool {
    is_time_name(cell) && cell.split(' ').count() <= 2
}

/// Whether at least half the cells are units, such as `m3/s` and `[K]`, or formats, such as `10d`.
fn is_units(row: &Row<'_>) -> bool {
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

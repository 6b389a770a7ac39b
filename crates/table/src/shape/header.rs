//! Whether a row could be a header or its units, and the names in it.

use std::borrow::Cow;

use super::aligned::stands_over;
use super::pattern::{Pattern, is_rule};
use crate::Options;
use crate::cell::Kind;
use crate::cell::missing::Missing;
use crate::rows::{Row, Rows, Split};
use crate::time::names::is_time_name;

pub(super) struct Finder<'a> {
    pub rows: &'a [Row<'a>],
    pub pattern: &'a Pattern,
    pub missing: &'a Missing,
    pub split: Split,
    pub options: &'a Options,
}

pub(super) fn owned(row: &Row<'_>) -> Vec<String> {
    row.cells
        .iter()
        .map(|cell| cell.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

impl Finder<'_> {
    pub(super) fn is_data(&self, row: &Row<'_>) -> bool {
        self.pattern.is_data(row, self.missing)
    }

    /// The names in a row, if it could be the header of data that begin at `start`.
    pub(super) fn names(&self, index: usize, start: usize) -> Option<Vec<String>> {
        let (row, data) = (&self.rows[index], self.rows.get(start)?);
        let (width, used) = (self.pattern.width, self.pattern.used());
        let is_dated = |(cell, kind): (&Cow<'_, str>, &Kind)| {
            *kind == Kind::Time && Kind::of(cell, self.missing) == Kind::Time
        };
        if is_rule(row)
            || row.text.starts_with("sep=")
            || row.cells.iter().zip(&self.pattern.kinds).any(is_dated)
        {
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
        // Such a line may be one of several that share the names out among them.
        let is_padded = |row: &Row<'_>| self.split.is_spaces() && row.text.trim().contains("  ");
        let continues = index
            .checked_sub(1)
            .map(|above| &self.rows[above])
            .is_some_and(|above| {
                above.line + 1 == row.line
                    && is_padded(above)
                    && above.comment().is_some() == row.comment().is_some()
            });
        let is_placed = |names: &[String]| {
            !is_padded(row) || stands_over(names, row.text, data.text, self.split)
        };

        let exact = |text: &str| {
            // Names may have commas between them above numbers that have none.
            let listed = (self.split.is_spaces() && text.contains(',')).then_some(Split::COMMA);
            let is_sure = |way: Split, names: &[String]| {
                way == Split::COMMA || !(continues || names[0] == "#") || is_placed(names)
            };
            listed.iter().chain(splits).find_map(|&way| {
                split(text, way).filter(|names| is_width(names.len()) && is_sure(way, names))
            })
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
        let names = owned(row);
        // R and pandas leave out the name of their column of row names.
        let are_quoted = row.text.starts_with('"') && data.text.starts_with('"');
        if names.len() + 1 == width
            && (self.split.is_spaces() || are_quoted)
            && exact(row.text).is_none()
        {
            let with_gap = |at: usize| {
                let mut names = names.clone();
                names.insert(at, String::new());
                names
            };
            return [0, names.len()]
                .into_iter()
                .map(with_gap)
                .find(|names| is_placed(names));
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
}

/// Whether the row names only the time, as pandas does on a line of its own below the header.
pub(super) fn names_index(row: &Row<'_>) -> bool {
    row.width() == 1 && is_short_time_name(row.cell(0))
}

pub(super) fn is_short_time_name(cell: &str) -> bool {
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

//! Which row above the data names the columns.

use std::collections::HashSet;

use super::header::{Finder, is_short_time_name, is_units, names_index, owned};
use super::pattern::is_rule;
use crate::{Columns, Error};

/// Indices are among the rows that are not empty.
pub(super) struct Layout {
    pub start: usize,
    pub header: Option<usize>,
    pub names: Vec<String>,
    /// A row between the header and the data that does not look like units.
    pub doubt: Option<usize>,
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

    /// The layout of data that begin at `start`, with the best of the rows just above them as the header.
    fn around(&self, start: usize) -> Layout {
        let rows = self.rows;
        // The Office for National Statistics heads its series with a list of details, of which the first is the title.
        if start > 2 && rows[0].cell(0) == "Title" && rows[1].cell(0) == "CDID" {
            let mut names = owned(&rows[0]);
            names[0] = "period".into();
            return Layout {
                start,
                header: Some(0),
                names,
                doubt: None,
            };
        }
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

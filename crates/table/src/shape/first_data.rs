//! Which row is the first of the data.

use super::header::{Finder, is_units};
use super::pattern::is_rule;
use crate::cell::{Kind, flagged_year};
use crate::rows::Row;
use crate::time::names::is_time_name;

impl Finder<'_> {
    /// Whether the row has the width of a header, and only words where the data have numbers.
    fn is_wordy(&self, index: usize) -> bool {
        let fit = self.pattern.fit(&self.rows[index], self.missing);
        fit.right == 0
            && fit.wrong > 0
            && self.rows[index].comment().is_none()
            && self.names(index, index + 1).is_some()
    }

    pub(super) fn first_data(&self) -> Option<usize> {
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
            let is_like_data = |row: &Row<'_>| {
                let kinds = &self.pattern.kinds;
                let fits = |at: usize| {
                    kinds[at].is_typed() && Kind::of(row.cell(at), self.missing) == kinds[at]
                };
                // A name may be a whole number, but is seldom a date or, after a name, a fraction.
                let is_telling = |at: usize| {
                    at == 0
                        || kinds[at] == Kind::Time
                        || (kinds[0] == Kind::Text && row.cell(at).contains('.'))
                };
                (0..kinds.len()).any(|at| fits(at) && is_telling(at))
            };
            let is_named = |index: usize| rows[index].filled().any(is_time_name);
            let header = (top..start).rfind(|&index| is_named(index));
            start = match header {
                Some(header) => header + 1,
                None if (top > 0 && self.is_wordy(top - 1)) || is_like_data(&rows[top]) => top,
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
                .map(|(cell, _)| flagged_year(cell).unwrap_or(cell).parse().ok())
                .collect::<Option<_>>()?;
            let counts = numbers.len() > 1
                && numbers
                    .windows(2)
                    .all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
            let are_years = numbers.len() > 2
                && self.pattern.kinds[0] == Kind::Text
                && numbers.iter().all(|year| (1700..2200).contains(year))
                && (numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b));
            (counts || are_years).then(|| (numbers[0], numbers.len()))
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
        let is_index = ["0", "1"].contains(&next.cell(0)) || self.pattern.kinds[0] == Kind::Time;
        (has_index && is_index) || (counts_columns && run(next).is_none())
    }
}

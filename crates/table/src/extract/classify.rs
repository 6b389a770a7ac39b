//! Tells rows of data from empty rows, comments and notes.

use super::pass::Pass;
use crate::cell::{self, Kind, marked, missing};
use crate::rows::{Row, Rows};
use crate::source::Lines;
use crate::timeline::Form;
use crate::{Error, Warning};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Data,
    Empty,
    /// A comment or a repeated header.
    Aside,
    /// Anything else: a note if no data follow, and otherwise a bad row.
    Note,
}

impl Pass<'_> {
    /// Makes the row's label the one that `push` takes. False if the row has no valid time.
    pub(super) fn label(&mut self, row: &Row<'_>) -> bool {
        self.labeller
            .as_mut()
            .is_none_or(|labeller| labeller.compose(row))
    }

    pub(super) fn classify(&mut self, row: &Row<'_>) -> Class {
        let shape = self.shape;
        if row.width() == 0 {
            // pandas writes a missing value of a single column as "".
            return if shape.columns.len() == 1 && row.text.contains('"') {
                Class::Data
            } else {
                Class::Empty
            };
        }
        let has_records = shape.source.form != Lines::Free;
        if !has_records && shape.is_comment(row) {
            return Class::Aside;
        }
        let is_timed = self.roles.form.is_some_and(|form| form != Form::Text);
        let is_prose = || {
            row.width() > shape.columns.len()
                && !row.filled().skip(1).any(cell::is_number)
                && shape.body.split.is_spaces()
        };
        if self.label(row)
            && if is_timed {
                !is_prose()
            } else {
                self.holds_values(row)
            }
        {
            Class::Data
        } else if shape.is_header(row) {
            Class::Aside
        } else if has_records {
            Class::Data
        } else {
            Class::Note
        }
    }

    /// Tells data from notes where no time does.
    fn holds_values(&self, row: &Row<'_>) -> bool {
        const TOTALS: [&str; 8] = [
            "total",
            "totals",
            "grand total",
            "sum",
            "mean",
            "average",
            "summe",
            "gesamt",
        ];
        let (shape, first) = (self.shape, row.cell(0));
        if self.roles.by != Some(0)
            && first.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && TOTALS
                .iter()
                .any(|word| word.eq_ignore_ascii_case(first.trim_end_matches(':')))
        {
            return false;
        }
        let of_kind = |kind: Kind| {
            shape
                .columns
                .iter()
                .enumerate()
                .filter(move |(_, column)| column.kind == kind)
                .map(|(index, _)| row.cell(index))
        };
        let is_full = row.cells.len() >= shape.columns.len();
        // A number or a mistyped one, without the cost of parsing it.
        let is_figure = |cell: &str| {
            matches!(cell.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
                && cell.bytes().all(|byte| byte != b' ')
        };
        let is_named = || {
            of_kind(Kind::Text)
                .next()
                .is_some_and(|name| !name.contains(':') && name.len() < 40)
        };
        let is_gap = || row.filled().all(|cell| shape.missing.is_word(cell));
        of_kind(Kind::Number)
            .any(|cell| is_figure(cell) || cell::is_number(cell) || marked::parse(cell).is_some())
            || is_gap()
            || ((is_full || !shape.source.is_plain()) && is_named())
    }

    /// Reads rows that are not data, up to the byte `end`, where data follow.
    pub(super) fn read_between(&mut self, rows: Rows<'_>, end: usize) -> Result<(), Error> {
        for mut row in rows.take_while(|row| row.offset < end) {
            let is_placed = self.shape.alignment.place(&mut row);
            // Without a time, an empty row is all that holds the place of a missing value.
            let is_value = self.roles.time.is_empty()
                && self.roles.by.is_none()
                && (row.cells.len() > 1 || (self.empty_line_is_value && self.out.summary.rows > 0));
            match self.classify(&row) {
                Class::Empty if is_value => {
                    self.empty_rows.add(self.shape.source.place(row.line), "");
                    self.push(&row, true)?;
                }
                Class::Empty if self.out.summary.rows == 0 => {}
                Class::Empty | Class::Aside => self.out.summary.skipped_within += 1,
                Class::Data | Class::Note => self.push(&row, is_placed)?,
            }
        }
        Ok(())
    }

    /// Reads what follows the last row of data.
    pub(super) fn read_notes(&mut self, rows: Rows<'_>) -> Result<(), Error> {
        /// More rows of numbers than a block of totals has are data with a fault.
        const MOST_TOTALS: usize = 10;
        let roles = self.roles;
        let is_like_data = |row: &Row<'_>| {
            let is_word = row.cells.len() == 1 && !row.cell(0).contains([' ', '`']);
            let is_value =
                |&index: &usize| cell::is_number(row.cell(index)) || (is_word && index == 0);
            row.comment().is_none() && roles.values.iter().any(is_value)
        };
        let notes = rows.filter(|row| row.width() > 0);
        let doubts: Vec<Row<'_>> = notes
            .clone()
            .filter(is_like_data)
            .take(MOST_TOTALS + 1)
            .collect();
        if doubts.len() > MOST_TOTALS || self.out.summary.rows == 0 {
            return self.read_between(rows, usize::MAX);
        }
        for row in notes {
            self.out.summary.skipped_below += 1;
            self.out
                .summary
                .declared_missing
                .extend(missing::declared(row.text));
        }
        self.out
            .warnings
            .extend(doubts.first().map(|row| Warning::SkippedRow {
                place: self.shape.source.place(row.line),
                text: row.shown(),
            }));
        Ok(())
    }
}

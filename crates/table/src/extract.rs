//! One pass over the rows, which collects labels, groups and values.

mod labeller;
mod values;

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::cell::{self, Kind, missing};
use crate::labels::Texts;
use crate::rows::{Row, Rows};
use crate::select::Roles;
use crate::shape::Shape;
use crate::source::Origin;
use crate::time::{Clock, Form};
use crate::{Columns, Error, Limit, Options, Summary, Warning};
use labeller::Labeller;
pub(crate) use values::{Fault, Read};
use values::{Problem, Values};

/// All that is kept of the text, in the order of the input.
pub(crate) struct Extract {
    pub labels: Option<(Texts, Clock)>,
    pub columns: Vec<Read>,
    pub group_names: IndexSet<String>,
    /// Empty without groups.
    pub group_of_row: Vec<u32>,
    /// The first fault of each series, by group and by index in `columns`.
    pub faults: HashMap<(u32, usize), Fault>,
    pub summary: Summary,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Data,
    Empty,
    /// A comment or a repeated header.
    Aside,
    /// Anything else: a note if no data follow, and otherwise a bad row.
    Note,
}

/// How many rows share a flaw, and the line of the first.
#[derive(Default)]
struct Tally(usize, usize);

impl Tally {
    fn add(&mut self, line: usize) {
        *self = Self(self.0 + 1, if self.0 == 0 { line } else { self.1 });
    }
}

struct Pass<'a> {
    shape: &'a Shape<'a>,
    roles: &'a Roles,
    /// Whether one series was asked for, so that its first fault ends the reading.
    is_single: bool,
    labeller: Option<Labeller>,
    values: Vec<Values>,
    empty_rows: Tally,
    short_rows: Tally,
    empty_line_is_value: bool,
    out: Extract,
}

pub(crate) fn extract(
    shape: &Shape<'_>,
    roles: &Roles,
    options: &Options,
) -> Result<Extract, Error> {
    let mut pass = Pass {
        shape,
        roles,
        is_single: roles.by.is_none() && roles.values.len() == 1 && options.columns != Columns::All,
        labeller: roles
            .form
            .map(|form| Labeller::new(form, options.date_order)),
        values: roles
            .values
            .iter()
            .map(|&index| Values::new(&shape.columns[index]))
            .collect(),
        empty_rows: Tally::default(),
        short_rows: Tally::default(),
        empty_line_is_value: shape.has_empty_lines_for_values(),
        out: Extract {
            labels: None,
            columns: Vec::new(),
            group_names: IndexSet::new(),
            group_of_row: Vec::new(),
            faults: HashMap::new(),
            summary: Summary {
                declared_missing: shape.declared_missing.clone(),
                skipped_above: shape.skipped_above,
                ..Summary::default()
            },
            warnings: shape.warnings.clone(),
        },
    };
    let (mut rows, mut row) = (shape.body, Row::default());
    // What a row that is not data means depends on whether data follow it, so it waits.
    let mut waiting: Option<Rows<'_>> = None;
    while rows.read(&mut row) {
        let is_placed = shape.alignment.place(&mut row);
        if pass.classify(&row) != Class::Data {
            waiting.get_or_insert(rows.at(&row));
            continue;
        }
        if let Some(waiting) = waiting.take() {
            pass.read_between(waiting, row.offset)?;
            pass.label(&row);
        }
        pass.push(&row, is_placed)?;
    }
    match waiting {
        Some(rest) if pass.out.summary.rows == 0 => pass.read_between(rest, usize::MAX)?,
        Some(rest) => pass.read_notes(rest),
        None => {}
    }
    pass.finish()
}

impl Pass<'_> {
    /// Makes the row's label the one that `push` takes. False if the row has no valid time.
    fn label(&mut self, row: &Row<'_>) -> bool {
        let cells = self.roles.time.iter().map(|&index| row.cell(index));
        self.labeller
            .as_mut()
            .is_none_or(|labeller| labeller.compose(cells))
    }

    fn classify(&mut self, row: &Row<'_>) -> Class {
        let shape = self.shape;
        if row.width() == 0 {
            // pandas writes a missing value of a single column as "".
            return if shape.columns.len() == 1 && row.text.contains('"') {
                Class::Data
            } else {
                Class::Empty
            };
        }
        let has_records = matches!(shape.origin, Origin::Json { .. });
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
        } else if shape
            .header
            .as_ref()
            .is_some_and(|header| header.filled().eq(row.filled()))
        {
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
        let is_mistyped = |cell: &str| cell.starts_with(char::is_numeric) && !cell.contains(' ');
        let is_named = || {
            of_kind(Kind::Text)
                .next()
                .is_some_and(|name| !name.contains(':') && name.len() < 40)
        };
        let is_gap = || row.filled().all(|cell| shape.missing.is_word(cell));
        of_kind(Kind::Number).any(|cell| cell::is_number(cell) || is_mistyped(cell))
            || is_gap()
            || ((is_full || shape.origin != Origin::Text) && is_named())
    }

    /// Reads rows that are not data, up to the byte `end`, where data follow.
    fn read_between(&mut self, rows: Rows<'_>, end: usize) -> Result<(), Error> {
        for mut row in rows.take_while(|row| row.offset < end) {
            let is_placed = self.shape.alignment.place(&mut row);
            // Without a time, an empty row is all that holds the place of a missing value.
            let is_value = self.roles.time.is_empty()
                && self.roles.by.is_none()
                && (row.cells.len() > 1 || (self.empty_line_is_value && self.out.summary.rows > 0));
            match self.classify(&row) {
                Class::Empty if is_value => {
                    self.empty_rows.add(row.line);
                    self.push(&row, true)?;
                }
                Class::Empty if self.out.summary.rows == 0 => {}
                Class::Empty | Class::Aside => self.out.summary.skipped_within += 1,
                Class::Data | Class::Note => self.push(&row, is_placed)?,
            }
        }
        Ok(())
    }

    fn read_notes(&mut self, rows: Rows<'_>) {
        let mut doubt = None;
        for row in rows.filter(|row| row.width() > 0) {
            self.out.summary.skipped_below += 1;
            self.out
                .summary
                .declared_missing
                .extend(missing::declared(row.text));
            let is_like_data = |&index: &usize| {
                cell::is_number(row.cell(index))
                    || (row.cells.len() == 1 && index == 0 && !row.cell(0).contains([' ', '`']))
            };
            if doubt.is_none()
                && row.comment().is_none()
                && self.roles.values.iter().any(is_like_data)
            {
                doubt = Some(Warning::SkippedRow {
                    place: self.shape.origin.place(row.line),
                    text: row.text.into(),
                });
            }
        }
        self.out.warnings.extend(doubt);
    }

    fn group(&mut self, name: &str) -> Result<u32, Error> {
        let names = &mut self.out.group_names;
        let latest = self
            .out
            .group_of_row
            .last()
            .map(|&group| group as usize)
            .filter(|&group| names[group] == name);
        let group = latest
            .or_else(|| names.get_index_of(name))
            .unwrap_or_else(|| names.insert_full(name.into()).0);
        Limit::Series.check(names.len() * self.values.len())?;
        Ok(group as u32)
    }

    fn push(&mut self, row: &Row<'_>, is_placed: bool) -> Result<(), Error> {
        let (shape, roles) = (self.shape, self.roles);
        let (place, expected) = (shape.origin.place(row.line), shape.columns.len());
        let fault = |problem: Problem, index: usize| Fault {
            problem,
            place,
            column: shape.columns[index].name.clone(),
            text: row.cell(index).into(),
        };
        // The cells of a sheet cannot slip, so a remark beside the table does no harm.
        if !is_placed || (row.width() > expected && shape.origin != Origin::Sheet) {
            return Err(Error::RowWidth {
                place,
                found: row.width(),
                expected,
            });
        }
        let group = roles.by.map(|by| self.group(row.cell(by))).transpose()?;
        if let Some(labeller) = &mut self.labeller
            && !labeller.keep()?
        {
            let mut fault = fault(Problem::NotATime, roles.time[0]);
            fault.text = roles
                .time
                .iter()
                .map(|&index| row.cell(index))
                .collect::<Vec<_>>()
                .join(" ");
            let Some(group) = group.filter(|_| row.filled().count() > 1) else {
                return Err(fault.into());
            };
            for column in 0..self.values.len() {
                self.out
                    .faults
                    .entry((group, column))
                    .or_insert_with(|| fault.clone());
            }
            return Ok(());
        }
        self.out.summary.rows += 1;
        Limit::Values.check(self.out.summary.rows * self.values.len())?;
        self.out.group_of_row.extend(group);
        let is_cut =
            |&index: &usize| index >= row.cells.len() && shape.columns[index].kind != Kind::Empty;
        if row.cells.len() < expected
            && row.width() > 0
            && shape.origin == Origin::Text
            && roles.values.iter().any(is_cut)
        {
            self.short_rows.add(row.line);
        }
        for (column, (values, &index)) in self.values.iter_mut().zip(&roles.values).enumerate() {
            match values.push(row.cell(index), place, &shape.missing) {
                Ok(()) => {}
                Err(problem) if self.is_single => return Err(fault(problem, index).into()),
                Err(problem) => {
                    _ = self
                        .out
                        .faults
                        .entry((group.unwrap_or(0), column))
                        .or_insert_with(|| fault(problem, index))
                }
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Extract, Error> {
        let Self {
            shape,
            mut out,
            empty_rows,
            short_rows,
            ..
        } = self;
        if out.summary.rows == 0 && out.faults.is_empty() {
            return Err(Error::Empty);
        }
        if let Some(labeller) = self.labeller {
            let (texts, clock, order) = labeller.finish()?;
            (out.labels, out.summary.date_order) = (Some((texts, clock)), order);
        }
        let declared = &mut out.summary.declared_missing;
        declared.sort_unstable();
        declared.dedup();
        let mut missing = shape.missing.clone();
        missing.add(declared);
        out.columns = self
            .values
            .into_iter()
            .map(|values| values.finish(shape, &missing))
            .collect();
        let place = |tally: &Tally| shape.origin.place(tally.1);
        out.warnings
            .extend((empty_rows.0 > 0).then(|| Warning::EmptyRows {
                count: empty_rows.0,
                place: place(&empty_rows),
            }));
        out.warnings
            .extend((short_rows.0 > 0).then(|| Warning::ShortRows {
                count: short_rows.0,
                place: place(&short_rows),
            }));
        Ok(out)
    }
}

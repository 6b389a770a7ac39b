//! What the pass has collected so far, and how a row of data adds to it.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::labeller::{Labeller, Stamps};
use super::values::{Fault, Problem, Read, Values};
use crate::cell::Kind;
use crate::rows::Row;
use crate::select::Roles;
use crate::shape::Shape;
use crate::source::Origin;
use crate::{Columns, Error, Limit, Options, Summary, Warning};

/// All that is kept of the text, in the order of the input.
pub(crate) struct Extract {
    pub labels: Option<Stamps>,
    pub columns: Vec<Read>,
    pub group_names: IndexSet<String>,
    /// Empty without groups.
    pub group_of_row: Vec<u32>,
    /// The first fault of each series, by group and by index in `columns`.
    pub faults: HashMap<(u32, usize), Fault>,
    pub summary: Summary,
    pub warnings: Vec<Warning>,
}

/// How many rows share a flaw, and the line of the first.
#[derive(Default)]
pub(super) struct Tally(usize, usize);

impl Tally {
    pub(super) fn add(&mut self, line: usize) {
        *self = Self(self.0 + 1, if self.0 == 0 { line } else { self.1 });
    }
}

pub(super) struct Pass<'a> {
    pub shape: &'a Shape<'a>,
    pub roles: &'a Roles,
    /// Whether one series was asked for, so that its first fault ends the reading.
    is_single: bool,
    pub labeller: Option<Labeller<'a>>,
    values: Vec<Values>,
    pub empty_rows: Tally,
    short_rows: Tally,
    pub empty_line_is_value: bool,
    pub out: Extract,
}

impl<'a> Pass<'a> {
    pub(super) fn new(shape: &'a Shape<'a>, roles: &'a Roles, options: &Options) -> Self {
        Self {
            shape,
            roles,
            is_single: roles.by.is_none()
                && roles.values.len() == 1
                && options.columns != Columns::All,
            labeller: roles
                .form
                .map(|form| Labeller::new(form, &roles.time, options.date_order)),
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
        }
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

    pub(super) fn push(&mut self, row: &Row<'_>, is_placed: bool) -> Result<(), Error> {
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
            && !labeller.keep(row)?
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

    pub(super) fn finish(self) -> Result<Extract, Error> {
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
            let (stamps, order) = labeller.finish()?;
            (out.labels, out.summary.date_order) = (Some(stamps), order);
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

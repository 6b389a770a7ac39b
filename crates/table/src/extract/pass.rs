//! What the pass has collected so far, and how a row of data adds to it.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::fault::{Fault, Problem, Tally};
use super::groups::Groups;
use super::labeller::{Labeller, Stamps};
use super::values::{Read, Values};
use crate::cell::Kind;
use crate::room::Room;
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

pub(super) struct Pass<'a> {
    pub shape: &'a Shape<'a>,
    pub roles: &'a Roles,
    /// Whether one series was asked for, so that its first fault ends the reading.
    is_single: bool,
    pub labeller: Option<Labeller<'a>>,
    values: Vec<Values>,
    pub empty_rows: Tally,
    short_rows: Tally,
    impossible_dates: Tally,
    groups: Groups<'a>,
    pub empty_line_is_value: bool,
    pub out: Extract,
}

impl<'a> Pass<'a> {
    pub(super) fn new(shape: &'a Shape<'a>, roles: &'a Roles, options: &'a Options) -> Self {
        let earlier = &shape.source.summary;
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
            impossible_dates: Tally::default(),
            groups: Groups::new(&options.only),
            empty_line_is_value: shape.has_empty_lines_for_values(),
            out: Extract {
                labels: None,
                columns: Vec::new(),
                group_names: IndexSet::new(),
                group_of_row: Vec::new(),
                faults: HashMap::new(),
                summary: Summary {
                    declared_missing: [&earlier.declared_missing[..], &shape.declared_missing]
                        .concat(),
                    skipped_above: earlier.skipped_above + shape.skipped_above,
                    ..earlier.clone()
                },
                warnings: [&shape.source.warnings[..], &shape.warnings].concat(),
            },
        }
    }

    pub(super) fn push(&mut self, row: &Row<'_>, is_placed: bool) -> Result<(), Error> {
        let (shape, roles) = (self.shape, self.roles);
        let (place, expected) = (shape.source.place(row.line), shape.columns.len());
        let fault = |problem: Problem, index: usize| Fault {
            problem,
            place,
            column: shape.columns[index].name.clone(),
            text: row.cell(index).into(),
        };
        shape.check_width(row, is_placed)?;
        let group = match roles
            .by
            .map(|by| self.groups.number(row.cell(by), self.values.len()))
            .transpose()?
        {
            Some(None) => return Ok(()),
            group => group.flatten(),
        };
        if let Some(labeller) = &mut self.labeller
            && !labeller.keep(row)?
        {
            let mut fault = fault(Problem::NotATime, roles.time[0]);
            fault.text = Vec::from_iter(roles.time.iter().map(|&index| row.cell(index))).join(" ");
            if labeller.is_impossible(row) {
                self.impossible_dates.add(place, &fault.text);
                return Ok(());
            }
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
        self.out.group_of_row.make_room(1)?;
        self.out.group_of_row.extend(group);
        let is_cut =
            |&index: &usize| index >= row.cells.len() && shape.columns[index].kind != Kind::Empty;
        if row.cells.len() < expected
            && row.width() > 0
            && shape.source.is_plain()
            && roles.values.iter().any(is_cut)
        {
            self.short_rows.add(place, "");
        }
        for (column, (values, &index)) in self.values.iter_mut().zip(&roles.values).enumerate() {
            values.make_room()?;
            match values.push(
                (row.cell(index), row.is_number(index)),
                place,
                &shape.missing,
            ) {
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
            impossible_dates,
            ..
        } = self;
        out.group_names = self.groups.finish()?;
        // More than one row in ten are not a slip: the dates are being read wrongly.
        if let Some((place, text)) = impossible_dates
            .first
            .clone()
            .filter(|_| 9 * impossible_dates.count > out.summary.rows)
        {
            return Err(Error::NotATime {
                place,
                column: shape.columns[self.roles.time[0]].name.clone(),
                text,
            });
        }
        if out.summary.rows == 0 && out.faults.is_empty() {
            return Err(Error::Empty);
        }
        if let Some(labeller) = self.labeller {
            let (stamps, order) = labeller.finish(shape.source.origin == Origin::Json)?;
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
        out.warnings.extend(
            [
                empty_rows.warn(|count, place, _| Warning::EmptyRows { count, place }),
                short_rows.warn(|count, place, _| Warning::ShortRows { count, place }),
                impossible_dates.warn(|count, place, text| Warning::ImpossibleDates {
                    count,
                    place,
                    text,
                }),
            ]
            .into_iter()
            .flatten(),
        );
        Ok(out)
    }
}

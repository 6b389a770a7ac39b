//! Reads one row at a time, by the conventions that the first rows have shown.

use super::fault::{Fault, Problem};
use super::labeller::Labeller;
use super::values::Values;
use crate::cell::Kind;
use crate::live::{Layout, ORDER_NAMES};
use crate::rows::Row;
use crate::select::Roles;
use crate::shape::Shape;
use crate::timeline::Clock;
use crate::{Columns, Decimal, Error, Options, Place, Warning};

pub(crate) struct LineReader<'a> {
    shape: &'a Shape<'a>,
    roles: Roles,
    pub clock: Clock,
    values: Vec<Values>,
    /// The doubts about the first rows.
    pub warnings: Vec<Warning>,
    pub layout: Layout,
}

/// A row of data.
#[derive(Default)]
pub(crate) struct Parsed {
    pub group: Option<String>,
    pub label: Option<String>,
    /// One for each column. A bad cell is NaN, and has a fault.
    pub values: Vec<f64>,
    pub faults: Vec<Error>,
}

impl<'a> LineReader<'a> {
    pub(crate) fn new(
        shape: &'a Shape<'a>,
        mut roles: Roles,
        options: &Options,
    ) -> Result<Self, Error> {
        if options.columns == Columns::Auto {
            roles.values.truncate(1);
        }
        let (mut values, mut warnings, mut clock) =
            (Vec::new(), shape.warnings.clone(), Clock::None);
        let mut layout = Layout {
            time: shape.names(&roles.time),
            date_order: None,
            decimal_comma: false,
        };
        if let Some(form) = roles.form {
            let mut labeller = Labeller::new(form, &roles.time, options.date_order);
            for row in &shape.sample {
                labeller.compose(row);
                labeller.keep(row)?;
            }
            let (stamps, order) = labeller.finish(!shape.source.is_plain())?;
            clock = stamps.clock;
            layout.date_order = ORDER_NAMES
                .iter()
                .find(|pair| Some(pair.0) == order)
                .map(|pair| pair.1.into());
        }
        for &index in &roles.values {
            let (column, mut first) = (&shape.columns[index], Values::new(&shape.columns[index]));
            let cell = |row: &Row<'_>| {
                first.push(
                    (row.cell(index), row.is_number(index)),
                    shape.source.place(row.line),
                    &shape.missing,
                )
            };
            let readable = shape.sample.iter().map(cell).filter(Result::is_ok).count();
            let mut read = first.finish(shape, &shape.missing);
            if let Some(fault) = read.fault {
                return Err(fault.into());
            } else if column.kind == Kind::Text && 2 * readable < shape.sample.len() {
                return Err(Error::NoNumbers(vec![column.name.clone()]));
            }
            layout.decimal_comma |= read.decimal == Some(Decimal::Comma);
            warnings.append(&mut read.warnings);
            values.push(Values::new(column).with_decimal(read.decimal));
        }
        Ok(Self {
            shape,
            roles,
            clock,
            values,
            warnings,
            layout,
        })
    }

    /// The names of the columns of values, and of the column of groups.
    pub(crate) fn names(&self) -> (Vec<String>, Option<String>) {
        (
            self.shape.names(&self.roles.values),
            self.shape.names(self.roles.by.as_slice()).pop(),
        )
    }

    /// Whether an empty line stands for a missing value.
    pub(crate) fn counts_empty_lines(&self) -> bool {
        self.roles.time.is_empty()
            && self.roles.by.is_none()
            && self.shape.has_empty_lines_for_values()
    }

    /// `None` for a comment, or the header again. An error if the row has no place in any series.
    pub(crate) fn read(
        &mut self,
        row: &mut Row<'_>,
        place: Place,
    ) -> Result<Option<Parsed>, Error> {
        let (shape, roles) = (self.shape, &self.roles);
        if shape.is_comment(row) {
            return Ok(None);
        }
        let is_placed = shape.alignment.place(row);
        if shape.is_header(row) {
            return Ok(None);
        }
        let fault = |problem: Problem, index: usize| {
            Error::from(Fault {
                problem,
                place,
                column: shape.columns[index].name.clone(),
                text: row.cell(index).into(),
            })
        };
        let is_cut = roles
            .values
            .iter()
            .chain(&roles.by)
            .any(|&index| index >= row.cells.len());
        if is_cut || shape.check_width(row, is_placed).is_err() {
            return Err(Error::RowWidth {
                place,
                found: row.width(),
                expected: shape.columns.len(),
            });
        }
        let mut parsed = Parsed {
            group: roles.by.map(|by| row.cell(by).into()),
            ..Parsed::default()
        };
        if let Some(form) = roles.form {
            let label = parsed.label.insert(String::new());
            let is_written = form
                .write(roles.time.iter().map(|&index| row.cell(index)), label)
                .is_some();
            if !is_written || (self.clock != Clock::None && self.clock.time(label).is_none()) {
                return Err(fault(Problem::NotATime, roles.time[0]));
            }
        }
        for (values, &index) in self.values.iter_mut().zip(&roles.values) {
            let value = values.read_one((row.cell(index), row.is_number(index)), place, shape);
            parsed.values.push(value.unwrap_or(f64::NAN));
            parsed
                .faults
                .extend(value.err().map(|problem| fault(problem, index)));
        }
        Ok(Some(parsed))
    }
}

//! The cells of one sheet, whatever the format of its workbook, and the grid that they make.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use calamine::{DataRef, Dimensions};

use super::damaged;
use crate::cell::{self, spreadsheet};
use crate::grid::Grid;
use crate::room::Room;
use crate::time::serial::{DayCount, elapsed};
use crate::time::write;
use crate::{Error, Limit};

/// The rows and columns that spreadsheets allow.
const SIZE: (u32, u32) = (1 << 24, 1 << 14);

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Empty,
    Number(f64),
    Text(Rc<str>),
    /// A date or a time of day, as a count of days.
    Date(f64),
    /// In days.
    Duration(f64),
}

impl From<&DataRef<'_>> for Value {
    fn from(data: &DataRef<'_>) -> Self {
        let text = |text: &str| Self::Text(text.into());
        match data {
            DataRef::Empty => Self::Empty,
            DataRef::Int(number) => Self::Number(*number as f64),
            DataRef::Float(number) => Self::Number(*number),
            DataRef::SharedString(shared) => text(shared),
            DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => {
                text(own)
            }
            DataRef::Bool(flag) => text(&flag.to_string()),
            DataRef::DateTime(time) if time.is_duration() => Self::Duration(time.as_f64()),
            DataRef::DateTime(time) => Self::Date(time.as_f64()),
            DataRef::Error(error) => text(spreadsheet::as_error(&error.to_string())),
        }
    }
}

struct Cell {
    row: u32,
    column: u32,
    value: Value,
    is_formula: bool,
}

/// The cells that are not empty. They are kept in a list, since one far cell makes the grid huge.
#[derive(Default)]
pub(super) struct Sheet {
    cells: Vec<Cell>,
    /// A shared string is stored once in the file, however many cells show it.
    bytes: usize,
    pub merged: Vec<Dimensions>,
}

impl Sheet {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn make_room(&mut self, cells: usize) -> Result<(), Error> {
        Limit::Values.check(self.len().saturating_add(cells))?;
        Limit::Bytes.check(self.bytes + (self.len() + cells) * size_of::<Cell>())?;
        self.cells.make_room(cells)
    }

    /// A formula that has no result at all was never calculated.
    pub(super) fn push(
        &mut self,
        (row, column): (u32, u32),
        value: Value,
        is_formula: bool,
    ) -> Result<(), Error> {
        let value = match value {
            Value::Empty if is_formula => Value::Text(spreadsheet::UNCALCULATED.into()),
            Value::Empty => return Ok(()),
            value => value,
        };
        if row >= SIZE.0 || column >= SIZE.1 {
            return Err(damaged("a cell lies outside the sheet"));
        }
        if let Value::Text(text) = &value {
            self.bytes += text.len();
        }
        self.make_room(1)?;
        self.cells.push(Cell {
            row,
            column,
            value,
            is_formula,
        });
        Ok(())
    }

    /// Programs that cannot calculate store a `placeholder` as the result of a formula. It is taken for
    /// one where at least this `share` of a column's formulas have it.
    pub(super) fn mark_uncalculated(&mut self, placeholder: &Value, share: f64) {
        let is_placeholder = |cell: &Cell| cell.is_formula && cell.value.plain() == *placeholder;
        let mut lead = HashMap::<u32, f64>::new();
        for cell in self.cells.iter().filter(|cell| cell.is_formula) {
            *lead.entry(cell.column).or_default() += f64::from(is_placeholder(cell)) - share;
        }
        let mark = Value::Text(spreadsheet::UNCALCULATED.into());
        for cell in self
            .cells
            .iter_mut()
            .filter(|cell| is_placeholder(cell) && lead[&cell.column] >= 0.0)
        {
            cell.value = mark.clone();
        }
    }

    pub(super) fn rows_of_numbers(&self) -> usize {
        let is_number = |cell: &&Cell| match &cell.value {
            Value::Text(text) => {
                cell::is_number(text.trim()) || **text == *spreadsheet::UNCALCULATED
            }
            value => matches!(value, Value::Number(_)),
        };
        let top = self.cells.iter().take(super::TOP_CELLS);
        top.filter(is_number)
            .map(|cell| cell.row)
            .collect::<HashSet<_>>()
            .len()
    }

    fn sort(&mut self) {
        if !self.cells.is_sorted_by_key(|cell| (cell.row, cell.column)) {
            self.cells.sort_by_key(|cell| (cell.row, cell.column));
        }
        self.cells.dedup_by_key(|cell| (cell.row, cell.column));
    }

    /// Gives every row of a merged cell its value.
    fn fill_down(&mut self) -> Result<(), Error> {
        let (known, last_row) = (self.len(), self.cells.last().map_or(0, |cell| cell.row));
        for Dimensions { start, end } in std::mem::take(&mut self.merged) {
            if let Ok(top) =
                self.cells[..known].binary_search_by_key(&start, |cell| (cell.row, cell.column))
            {
                for row in start.0 + 1..=end.0.min(last_row) {
                    self.push((row, start.1), self.cells[top].value.clone(), false)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn into_grid(mut self, days: DayCount) -> Result<String, Error> {
        self.sort();
        self.fill_down()?;
        self.sort();
        let mut dates = HashMap::<u32, Dates>::new();
        for cell in &self.cells {
            if let Value::Date(serial) = cell.value {
                dates.entry(cell.column).or_default().add(serial);
            }
        }
        let left = self.cells.iter().map(|cell| cell.column).min().unwrap_or(0);
        let (mut grid, mut row, mut column) = (Grid::default(), 0, left);
        for cell in &self.cells {
            if cell.row > row {
                (row..cell.row).for_each(|_| grid.end_row());
                (row, column) = (cell.row, left);
            }
            (column..cell.column).try_for_each(|_| grid.text(""))?;
            column = cell.column + 1;
            match &cell.value {
                Value::Empty => grid.text(""),
                Value::Number(number) => grid.number(number),
                Value::Text(text) => grid.text(text),
                Value::Duration(length) => grid.text(&write::duration(elapsed(*length))),
                Value::Date(serial) => match dates[&cell.column].write(*serial, days) {
                    Some(text) => grid.text(&text),
                    None => grid.number(serial),
                },
            }?;
        }
        grid.finish([""; 0])
    }
}

impl Value {
    /// Without what its format makes of a number.
    fn plain(&self) -> Self {
        match *self {
            Self::Date(number) | Self::Duration(number) => Self::Number(number),
            _ => self.clone(),
        }
    }
}

/// What the dates of one column have in common.
#[derive(Default)]
struct Dates {
    has_time_of_day: bool,
    has_day_zero: bool,
    has_earlier: bool,
    has_later: bool,
}

impl Dates {
    fn add(&mut self, serial: f64) {
        self.has_time_of_day |= elapsed(serial) % write::DAY != 0;
        self.has_day_zero |= (0.0..1.0).contains(&serial);
        self.has_earlier |= serial < 0.0;
        self.has_later |= serial > 366.0;
    }

    /// A time of day is stored as a time on day 0, and a clock that runs past midnight as one on day 1.
    fn write(&self, serial: f64, days: DayCount) -> Option<String> {
        let starts_at_day_zero = self.has_day_zero && !self.has_earlier && !self.has_later;
        if starts_at_day_zero || (!self.has_earlier && serial < 1.0 && days != DayCount::From1904) {
            Some(write::duration(elapsed(serial)))
        } else {
            write::instant(days.instant(serial), self.has_time_of_day)
        }
    }
}

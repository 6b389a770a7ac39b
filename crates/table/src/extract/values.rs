//! Collects one column's values, and settles its decimal mark.

use super::fault::{Fault, Problem, Tally};
use crate::cell::marked::{self, Mark};
use crate::cell::missing::{Missing, looks_like_code};
use crate::cell::number::{self, Marks, Number};
use crate::cell::{Kind, spreadsheet};
use crate::room::Room;
use crate::rows::Split;
use crate::shape::{Column, Shape};
use crate::source::Origin;
use crate::time::duration;
use crate::{Decimal, Error, Place, Warning};

/// A column that has been read to its end.
pub(crate) struct Read {
    pub name: String,
    pub values: Vec<f64>,
    pub decimal: Option<Decimal>,
    /// What spoils the whole column.
    pub fault: Option<Fault>,
    pub warnings: Vec<Warning>,
}

pub(super) struct Values {
    read: Read,
    /// The rows and marks of numbers such as `1,234` that came before anything showed the decimal mark.
    /// They hold the larger reading for now.
    open: Vec<(u32, Decimal)>,
    first_open: Option<(Place, String)>,
    /// Whether one of them ends in a zero, which a program that writes `963` would not put after a decimal mark.
    has_padding: bool,
    unit: &'static str,
    /// Whether some cells were stored as numbers.
    has_stored: bool,
    /// Whether the cells are times, which count in seconds if they are elapsed ones.
    are_times: bool,
    errors: Tally,
    bounded: Tally,
    flagged: Tally,
}

impl Values {
    pub(super) fn new(column: &Column) -> Self {
        let read = Read {
            name: column.name.clone(),
            values: Vec::new(),
            decimal: column.decimal,
            fault: None,
            warnings: Vec::new(),
        };
        Self {
            read,
            open: Vec::new(),
            first_open: None,
            has_padding: false,
            unit: "",
            has_stored: false,
            are_times: column.kind == Kind::Time,
            errors: Tally::default(),
            bounded: Tally::default(),
            flagged: Tally::default(),
        }
    }

    pub(super) fn make_room(&mut self) -> Result<(), Error> {
        self.open.make_room(1)?;
        self.read.values.make_room(1)
    }

    /// Adds a value, which is NaN if the cell is missing or bad.
    pub(super) fn push(
        &mut self,
        (text, is_stored): (&str, bool),
        place: Place,
        missing: &Missing,
    ) -> Result<(), Problem> {
        let value = if missing.is_word(text) {
            self.miss(text, place, missing)
        } else if is_stored {
            self.has_stored = true;
            text.parse().map_err(|_| Problem::NotANumber)
        } else {
            self.parse(text, place)
        };
        let value = value.and_then(|value| {
            if value.is_infinite() {
                Err(Problem::Infinite)
            } else {
                Ok(value)
            }
        });
        self.read.values.push(value.unwrap_or(f64::NAN));
        value.map(drop)
    }

    /// The value of one cell, which is not kept. There is no waiting for a later cell to show the decimal mark.
    pub(super) fn read_one(
        &mut self,
        cell: (&str, bool),
        place: Place,
        shape: &Shape<'_>,
    ) -> Result<f64, Problem> {
        let pushed = self.push(cell, place, &shape.missing);
        let mut value = [self.read.values.pop().unwrap_or(f64::NAN)];
        if self
            .open
            .pop()
            .is_some_and(|(_, mark)| mark == Decimal::Point || shape.delimiter() != Split::COMMA)
        {
            value[0] /= 1000.0;
        }
        shape.missing.blank_codes(&mut value);
        pushed.map(|()| value[0])
    }

    /// Takes the decimal mark that the first rows have shown.
    pub(super) fn with_decimal(mut self, decimal: Option<Decimal>) -> Self {
        self.read.decimal = decimal;
        self
    }

    fn miss(&mut self, text: &str, place: Place, missing: &Missing) -> Result<f64, Problem> {
        if text == spreadsheet::UNCALCULATED {
            return Err(Problem::Uncalculated);
        } else if spreadsheet::is_error(text) && !missing.is_added(text) {
            self.errors.add(place, text);
        }
        Ok(f64::NAN)
    }

    fn parse(&mut self, text: &str, place: Place) -> Result<f64, Problem> {
        if let Some(number) = number::parse(text) {
            return self.settle(number, text, place);
        } else if self.are_times {
            return duration(text).ok_or(Problem::NotANumber);
        }
        let (number, mark) = marked::parse(text).ok_or(Problem::NotANumber)?;
        if mark == Mark::Flag {
            &mut self.flagged
        } else {
            &mut self.bounded
        }
        .add(place, text);
        let share = if mark == Mark::Below && number.value > 0.0 {
            0.5
        } else {
            1.0
        };
        Ok(self.settle(number, text, place)? * share)
    }

    /// The value under the column's decimal mark; the larger reading if that is still open.
    fn settle(&mut self, number: Number, text: &str, place: Place) -> Result<f64, Problem> {
        if !number.unit.is_empty() {
            if !self.unit.is_empty() && self.unit != number.unit && self.read.warnings.is_empty() {
                self.read.warnings.push(Warning::MixedUnits {
                    place,
                    text: text.into(),
                });
            }
            self.unit = number.unit;
        }
        match (self.read.decimal, number.marks) {
            (Some(decimal), _) => return number.under(decimal).ok_or(Problem::WrongDecimal),
            (None, Marks::None) => {}
            (None, Marks::Show(decimal)) => self.read.decimal = Some(decimal),
            (None, Marks::Either(mark)) => {
                self.open.push((self.read.values.len() as u32, mark));
                self.first_open.get_or_insert_with(|| (place, text.into()));
                self.has_padding |= number.value % 10.0 == 0.0;
            }
        }
        Ok(number.value)
    }

    pub(super) fn finish(mut self, shape: &Shape<'_>, missing: &Missing) -> Read {
        if let (None, Some((place, text))) = (self.read.decimal, self.first_open.take()) {
            match self.guess(shape) {
                Some((decimal, is_sure)) => {
                    self.read.decimal = Some(decimal);
                    self.read
                        .warnings
                        .extend((!is_sure).then_some(Warning::AssumedDecimal { text, decimal }));
                }
                None => {
                    self.read.fault = Some(Fault {
                        problem: Problem::AmbiguousDecimal,
                        place,
                        column: self.read.name.clone(),
                        text,
                    })
                }
            }
        }
        for (row, _) in self
            .open
            .into_iter()
            .filter(|(_, mark)| Some(*mark) == self.read.decimal)
        {
            self.read.values[row as usize] /= 1000.0;
        }
        self.read.warnings.extend(
            [
                self.errors
                    .warn(|count, place, text| Warning::SpreadsheetErrors { count, place, text }),
                self.bounded
                    .warn(|count, place, text| Warning::BoundedValues { count, place, text }),
                self.flagged
                    .warn(|count, place, text| Warning::FlaggedValues { count, place, text }),
            ]
            .into_iter()
            .flatten(),
        );
        missing.blank_codes(&mut self.read.values);
        self.read.values.shrink_to_fit();
        self.read
    }

    /// The decimal mark of a column in which no number shows it, and whether that is sure.
    ///
    /// If every number has a mark, a wrong guess only scales the series, and the custom of the delimiter
    /// decides. If some have none, a wrong guess tears the series apart, and none is made without evidence.
    fn guess(&self, shape: &Shape<'_>) -> Option<(Decimal, bool)> {
        let mark = self.open.first()?.1;
        let is_uniform = self.open.iter().all(|(_, other)| *other == mark);
        if shape.source.origin != Origin::Text
            && !self.has_stored
            && is_uniform
            && mark == Decimal::Point
            && !self.has_padding
        {
            return Some((Decimal::Point, true));
        } else if shape.decimal.is_some() || !is_uniform {
            return Some((shape.decimal?, true));
        }
        let mut open = self.open.iter().map(|&(row, _)| row as usize).peekable();
        let (mut marked, mut bare) = (Vec::new(), Vec::new());
        for (row, &value) in self.read.values.iter().enumerate() {
            if open.next_if_eq(&row).is_some() {
                marked.push(value.abs());
            } else if value.abs() > 0.0 && !looks_like_code(value) {
                bare.push(value.abs());
            }
        }
        let median = |values: &mut [f64]| {
            *values
                .select_nth_unstable_by(values.len() / 2, f64::total_cmp)
                .1
        };
        // A stored number is beyond doubt, and the texts beside it are of its size.
        if self.has_stored && !bare.is_empty() {
            let is_larger = median(&mut marked) > 30.0 * median(&mut bare);
            return Some((if is_larger { mark } else { mark.other() }, true));
        }
        // 963 and 1.120 are neighbours only if the mark separates thousands.
        if bare.len() >= 3 && median(&mut marked) < 10.0 * median(&mut bare) {
            return Some((
                mark.other(),
                self.has_padding || shape.delimiter() == Split::COMMA && mark == Decimal::Comma,
            ));
        }
        match (mark, shape.delimiter()) {
            (_, Split::Byte(b';')) => bare.is_empty().then_some((mark, false)),
            (Decimal::Point, _) => Some((Decimal::Point, bare.is_empty() || !self.has_padding)),
            (Decimal::Comma, Split::COMMA) => Some((Decimal::Point, !bare.is_empty())),
            (Decimal::Comma, _) => None,
        }
    }
}

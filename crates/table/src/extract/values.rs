//! Collects one column's values, and settles its decimal mark.

use crate::cell::missing::{Missing, looks_like_code};
use crate::cell::number::{self, Marks};
use crate::rows::Split;
use crate::shape::{Column, Shape};
use crate::source::Origin;
use crate::{Decimal, Error, Place, Warning};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Problem {
    NotANumber,
    Infinite,
    WrongDecimal,
    AmbiguousDecimal,
    NotATime,
}

/// An error in a cell. Unlike an [`Error`], it can be copied to every series that it spoils.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub problem: Problem,
    pub place: Place,
    pub column: String,
    pub text: String,
}

impl From<Fault> for Error {
    fn from(
        Fault {
            problem,
            place,
            column,
            text,
        }: Fault,
    ) -> Self {
        match problem {
            Problem::NotANumber => Self::NotANumber {
                place,
                column,
                text,
            },
            Problem::Infinite => Self::Infinite {
                place,
                column,
                text,
            },
            Problem::WrongDecimal => Self::WrongDecimal {
                place,
                column,
                text,
            },
            Problem::AmbiguousDecimal => Self::AmbiguousDecimal {
                place,
                column,
                text,
            },
            Problem::NotATime => Self::NotATime {
                place,
                column,
                text,
            },
        }
    }
}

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
        }
    }

    /// Adds a value, which is NaN if the cell is missing or bad.
    pub(super) fn push(
        &mut self,
        text: &str,
        place: Place,
        missing: &Missing,
    ) -> Result<(), Problem> {
        let value = if missing.is_word(text) {
            Ok(f64::NAN)
        } else {
            self.parse(text, place)
        };
        self.read.values.push(value.unwrap_or(f64::NAN));
        value.map(drop)
    }

    fn parse(&mut self, text: &str, place: Place) -> Result<f64, Problem> {
        let number = number::parse(text).ok_or(Problem::NotANumber)?;
        if number.value.is_infinite() {
            return Err(Problem::Infinite);
        }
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
        if shape.origin != Origin::Text && is_uniform && mark == Decimal::Point && !self.has_padding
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
        // 963 and 1.120 are neighbours only if the mark separates thousands.
        if bare.len() >= 3 && median(&mut marked) < 10.0 * median(&mut bare) {
            return Some((
                mark.other(),
                self.has_padding || shape.body.split == Split::COMMA && mark == Decimal::Comma,
            ));
        }
        match (mark, shape.body.split) {
            (_, Split::Byte(b';')) => bare.is_empty().then_some((mark, false)),
            (Decimal::Point, _) => Some((Decimal::Point, bare.is_empty() || !self.has_padding)),
            (Decimal::Comma, Split::COMMA) => Some((Decimal::Point, !bare.is_empty())),
            (Decimal::Comma, _) => None,
        }
    }
}

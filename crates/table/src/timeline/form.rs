//! How the cells of a row make its label.

use std::fmt::Write;

use super::clock::Clock;
use crate::cell::number;
use crate::time::serial::DayCount;
use crate::time::{Calendar, month_named, write};
use crate::{DateOrder, Decimal};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// Names, in the order of the file.
    Text,
    Number(Decimal),
    Years(Decimal),
    /// Ticks since 1970, so many a second.
    Epoch(f64, Decimal),
    /// A date, perhaps with its hour or time of day in a second column.
    Date,
    /// A spreadsheet's count of days; `timed` if some have a fraction.
    Serial {
        timed: bool,
        decimal: Decimal,
        count: DayCount,
    },
    /// Six digits that are a day, a month and a short year, in some order.
    Packed,
    /// Year and quarter.
    Quarter,
    /// Year and month, and perhaps day, hour and minute.
    Parts,
}

impl Form {
    /// The clock that reads the labels, with the day first where the order is open.
    pub(crate) fn clock(self) -> Clock {
        match self {
            Self::Text => Clock::None,
            Self::Number(decimal) => Clock::Number {
                decimal,
                years: false,
            },
            Self::Years(decimal) => Clock::Number {
                decimal,
                years: true,
            },
            Self::Epoch(ticks, decimal) => Clock::Epoch {
                ticks,
                decimal,
                timed: None,
            },
            _ => Clock::Calendar(Calendar::new(DateOrder::DayFirst)),
        }
    }

    /// Whether the label of a single cell is its text.
    pub(crate) fn keeps_text(self) -> bool {
        matches!(
            self,
            Self::Text | Self::Number(_) | Self::Epoch(..) | Self::Date
        )
    }

    /// Writes the label of these cells into the empty `label`. None if they are not of this form.
    pub(crate) fn write<'a>(
        self,
        mut cells: impl Iterator<Item = &'a str>,
        label: &mut String,
    ) -> Option<()> {
        let first = cells.next()?;
        match self {
            Self::Text | Self::Number(_) | Self::Epoch(..) | Self::Date => {
                label.push_str(first);
                for cell in cells {
                    match whole(cell) {
                        Some(hour) => write!(label, " {hour:02}:00").ok()?,
                        None => label.extend([" ", cell]),
                    }
                }
            }
            Self::Years(_) => match self
                .clock()
                .time(first)
                .filter(|year| (100.0..10_000.0).contains(year))?
            {
                // 1871.0 and 1,871 are what a program made of 1871.
                year if year.fract() == 0.0 => write!(label, "{}", year as u32).ok()?,
                _ => label.push_str(first),
            },
            Self::Serial {
                timed,
                decimal,
                count,
            } => {
                // Spreadsheets count a 29 February 1900, so the count is regular only from March.
                let days = number::parse(first)?
                    .under(decimal)
                    .filter(|&days| days >= 61.0)?;
                // A serial number is written with too few digits to give the fraction of a second.
                let time = count.instant((days * 86_400.0).round() / 86_400.0);
                label.push_str(&write::instant(time, timed || time % write::DAY != 0)?);
            }
            Self::Packed => {
                let digits = first
                    .parse::<u32>()
                    .ok()
                    .filter(|_| matches!(first.len(), 5 | 6))?;
                write!(
                    label,
                    "{:02}/{:02}/{:02}",
                    digits / 10_000,
                    digits / 100 % 100,
                    digits % 100
                )
                .ok()?;
            }
            Self::Quarter => {
                write!(label, "{:04}Q{}", year(first)?, quarter(cells.next()?)?).ok()?
            }
            Self::Parts => {
                // A month 13 is written too, so that the row is known for one with an impossible date.
                let month = cells
                    .next()
                    .and_then(|cell| month(cell).or_else(|| whole(cell.trim_start_matches('M'))))?;
                let mark = if month > 12 { 'M' } else { '-' };
                write!(label, "{:04}{mark}{month:02}", year(first)?).ok()?;
                for (cell, mark) in cells.zip(['-', ' ', ':']) {
                    write!(label, "{mark}{:02}", whole(cell)?).ok()?;
                }
                if label.len() == "2014-02-25 07".len() {
                    label.push_str(":00");
                }
            }
        }
        Some(())
    }
}

pub(crate) fn whole(cell: &str) -> Option<u32> {
    let value = number::parse(cell)?.value;
    (value.fract() == 0.0 && (0.0..10_000.0).contains(&value)).then_some(value as u32)
}

pub(crate) fn year(cell: &str) -> Option<u32> {
    whole(cell).filter(|&year| year >= 1000)
}

/// `3` or `Q3`.
pub(crate) fn quarter(cell: &str) -> Option<u32> {
    whole(cell.trim_start_matches(['Q', 'q'])).filter(|quarter| (1..=4).contains(quarter))
}

/// `7`, `M07` or `July`.
pub(crate) fn month(cell: &str) -> Option<u32> {
    let number =
        whole(cell.strip_prefix('M').unwrap_or(cell)).filter(|month| (1..=12).contains(month));
    number.or_else(|| month_named(cell.trim_end_matches('.').as_bytes()))
}

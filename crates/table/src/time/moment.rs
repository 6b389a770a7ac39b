//! A stretch of time that one label names.

use jiff::ToSpan;
use jiff::civil::{Date, date};

/// Seconds in a day.
pub(crate) const DAY: f64 = 86_400.0;

pub(crate) const EPOCH: Date = date(1970, 1, 1);

/// How long a moment lasts: `1980` is a year, and `07:15` a minute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Length {
    Months(i8),
    Seconds(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moment {
    /// None for a bare time of day.
    pub date: Option<Date>,
    /// Seconds since midnight.
    pub seconds: f64,
    pub length: Length,
    /// Seconds east of Greenwich, if the text says.
    pub offset: Option<i32>,
    /// Whether the reading rests on the order of day and month.
    pub needs_order: bool,
    /// Whether the year had two digits.
    pub short_year: bool,
}

impl Moment {
    pub(super) fn new(date: Option<Date>, length: Length) -> Self {
        Self {
            date,
            seconds: 0.0,
            length,
            offset: None,
            needs_order: false,
            short_year: false,
        }
    }

    /// Seconds since 1970 on the label's own clock.
    pub(crate) fn start(&self) -> f64 {
        self.date.map_or(0.0, seconds_to) + self.seconds
    }

    /// The start of the next such moment.
    pub(crate) fn end(&self) -> f64 {
        match (self.length, self.date) {
            (Length::Seconds(seconds), _) => self.start() + seconds,
            (Length::Months(months), Some(date)) => {
                seconds_to(date.saturating_add(months.months()))
            }
            (Length::Months(_), None) => self.start() + DAY,
        }
    }

    /// Seconds since 1970 at Greenwich, if the offset is known.
    pub(crate) fn instant(&self) -> f64 {
        self.start() - f64::from(self.offset.unwrap_or(0))
    }
}

#[inline]
fn seconds_to(date: Date) -> f64 {
    date.duration_since(EPOCH).as_secs() as f64
}

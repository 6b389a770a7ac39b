//! How the text of a label turns into a time.

use crate::Decimal;
use crate::cell::number;
use crate::texts::Texts;
use crate::time::{Calendar, DAY, Moment, write};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Clock {
    /// The labels are only names.
    None,
    Number {
        decimal: Decimal,
        years: bool,
    },
    /// A count of so many ticks a second since 1970.
    Epoch {
        ticks: f64,
        decimal: Decimal,
        /// If it is to be shown as a date: whether with its time of day.
        timed: Option<bool>,
    },
    Calendar(Calendar),
}

/// The seconds since 1970 at a year with a fraction.
pub(crate) fn seconds_at_year(year: f64) -> f64 {
    (year - 1970.0) * (365.2425 * DAY)
}

impl Clock {
    /// A number that grows with the time of a label, and its seconds on the local clock if it is a date or a
    /// year. Names and bare times of day have neither.
    pub(crate) fn order_and_local_time(self, label: &str) -> (Option<f64>, Option<f64>) {
        match self {
            Self::Calendar(_) => self
                .moment(label)
                .filter(|moment| moment.date.is_some())
                .map(|moment| (moment.instant(), moment.start()))
                .unzip(),
            Self::Number { years, .. } => (
                self.time(label),
                self.time(label).filter(|_| years).map(seconds_at_year),
            ),
            Self::Epoch { .. } | Self::None => (self.time(label), self.time(label)),
        }
    }

    /// The label's number, or its seconds since 1970.
    pub(crate) fn time(self, label: &str) -> Option<f64> {
        match self {
            Self::None => None,
            Self::Number { decimal, .. } => number::parse(label)?
                .under(decimal)
                .filter(|time| time.is_finite()),
            Self::Epoch { ticks, decimal, .. } => Self::Number {
                decimal,
                years: false,
            }
            .time(label)
            .map(|time| time / ticks),
            Self::Calendar(calendar) => calendar.parse(label).map(|moment| moment.instant()),
        }
    }

    /// The label as a person is to see it.
    pub(crate) fn show(self, label: &str) -> String {
        let date = || match self {
            Self::Epoch {
                timed: Some(timed), ..
            } => write::instant(write::nanoseconds(self.time(label)?), timed),
            _ => None,
        };
        date().unwrap_or_else(|| label.into())
    }

    pub(crate) fn moment(self, label: &str) -> Option<Moment> {
        if let Self::Calendar(calendar) = self {
            calendar.parse(label)
        } else {
            None
        }
    }

    /// The times of all labels, if all have one.
    pub(crate) fn times(self, labels: &Texts) -> Option<Vec<f64>> {
        labels.iter().map(|label| self.time(label)).collect()
    }
}

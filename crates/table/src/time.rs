//! How times are spelled, and what their columns are called.

mod calendar;
mod moment;
pub(crate) mod names;
mod of_day;
mod tokens;

use std::fmt::Write;

use crate::DateOrder;

pub(crate) use calendar::Calendar;
pub(crate) use moment::{DAY, Length, Moment};
pub(crate) use tokens::month_named;

pub(crate) const ORDERS: [DateOrder; 3] = [
    DateOrder::DayFirst,
    DateOrder::MonthFirst,
    DateOrder::YearFirst,
];

/// How [`write_date_time`] ends at the start of a day.
pub(crate) const MIDNIGHT: &str = " 00:00:00";

/// Writes a year, month and day, and the milliseconds since midnight, in the order of ISO 8601.
pub(crate) fn write_date_time(text: &mut String, (year, month, day): (i32, i32, i32), millis: u32) {
    let seconds = millis / 1000;
    // Writing to a string cannot fail.
    let _ = write!(
        text,
        "{year:04}-{month:02}-{day:02} {:02}:{:02}:{:02}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    );
    if !millis.is_multiple_of(1000) {
        let _ = write!(text, ".{:03}", millis % 1000);
    }
}

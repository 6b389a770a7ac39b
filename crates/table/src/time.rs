//! How times are spelled, and what their columns are called.

mod calendar;
mod duration;
mod moment;
pub(crate) mod names;
mod of_day;
pub(crate) mod serial;
mod tokens;
pub(crate) mod write;

use crate::DateOrder;

pub(crate) use calendar::Calendar;
pub(crate) use duration::duration;
pub(crate) use moment::{DAY, EPOCH, Length, Moment};
pub(crate) use tokens::month_named;

pub(crate) const ORDERS: [DateOrder; 3] = [
    DateOrder::DayFirst,
    DateOrder::MonthFirst,
    DateOrder::YearFirst,
];

//! Collects the labels, and checks that they are times of one kind.

use crate::cell::is_impossible_date;
use crate::room::Room;
use crate::rows::Row;
use crate::texts::Texts;
use crate::time::{Calendar, DAY, ORDERS};
use crate::timeline::{Clock, Form, calendar_for};
use crate::{DateOrder, Error};

/// Labels in the order of the input.
pub(crate) struct Stamps {
    pub texts: Texts,
    pub clock: Clock,
    /// None if the labels are only names.
    pub times: Option<Vec<f64>>,
}

pub(super) struct Labeller<'a> {
    form: Form,
    columns: &'a [usize],
    /// Whether a label is the text of one cell, as opposed to `composed`.
    is_verbatim: bool,
    composed: String,
    /// The time of the row at hand, if its label is valid.
    time: Option<f64>,
    texts: Texts,
    times: Vec<f64>,
    dates: Dates,
}

/// What the dates so far have shown.
struct Dates {
    /// The orders of day and month that all of them allow.
    orders: Vec<DateOrder>,
    needs_order: bool,
    has_short_years: bool,
    /// False for bare times of day.
    have_days: Option<bool>,
}

impl Dates {
    fn admit(&mut self, label: &str) -> Option<f64> {
        // Among dates, a bare year is the end of a note such as "Source: Cobb, 1978".
        if label.len() == 4 && label.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let read = |order: &DateOrder| Calendar::new(*order).parse(label);
        let moment = self.orders.iter().find_map(read)?;
        let has_day = moment.date.is_some();
        (*self.have_days.get_or_insert(has_day) == has_day).then_some(())?;
        self.needs_order |= moment.needs_order;
        self.has_short_years |= moment.short_year;
        if moment.needs_order && self.orders.len() > 1 {
            self.orders.retain(|order| read(order).is_some());
        }
        Some(moment.instant())
    }
}

impl<'a> Labeller<'a> {
    pub(super) fn new(form: Form, columns: &'a [usize], order: Option<DateOrder>) -> Self {
        let orders = order.map_or_else(|| ORDERS.into(), |order| vec![order]);
        Self {
            form,
            columns,
            is_verbatim: columns.len() == 1 && form.keeps_text(),
            composed: String::new(),
            time: None,
            texts: Texts::default(),
            times: Vec::new(),
            dates: Dates {
                orders,
                needs_order: false,
                has_short_years: false,
                have_days: None,
            },
        }
    }

    /// Makes the label of a row, and says whether it is valid.
    pub(super) fn compose(&mut self, row: &Row<'_>) -> bool {
        let label = if self.is_verbatim {
            Some(row.cell(self.columns[0]))
        } else {
            self.composed.clear();
            let cells = self.columns.iter().map(|&index| row.cell(index));
            self.form
                .write(cells, &mut self.composed)
                .map(|()| self.composed.as_str())
        };
        self.time = label.and_then(|label| match self.form.clock() {
            Clock::None => Some(f64::NAN),
            Clock::Calendar(_) => self.dates.admit(label),
            clock => clock.time(label),
        });
        self.time.is_some()
    }

    /// Whether `row`, which must be the row last composed, is dated as the others are, but on a day that does not exist.
    pub(super) fn is_impossible(&self, row: &Row<'_>) -> bool {
        let label = if self.is_verbatim {
            row.cell(self.columns[0])
        } else {
            &self.composed
        };
        self.time.is_none()
            && matches!(self.form.clock(), Clock::Calendar(_))
            && is_impossible_date(label)
    }

    /// Keeps the label of `row`, which must be the row last composed. False if it is not valid.
    pub(super) fn keep(&mut self, row: &Row<'_>) -> Result<bool, Error> {
        if let Some(time) = self.time {
            self.texts.push(if self.is_verbatim {
                row.cell(self.columns[0])
            } else {
                &self.composed
            })?;
            self.times.make_room(1)?;
            self.times.push(time);
        }
        Ok(self.time.is_some())
    }

    /// The labels, and the order of day and month if they need one. Unix times are shown as dates if `as_dates`.
    pub(super) fn finish(self, as_dates: bool) -> Result<(Stamps, Option<DateOrder>), Error> {
        let Self {
            texts,
            times,
            dates,
            ..
        } = self;
        if !dates.needs_order && !dates.has_short_years {
            let mut clock = self.form.clock();
            if let Clock::Epoch { timed, .. } = &mut clock {
                *timed = as_dates.then(|| times.iter().any(|time| time % DAY != 0.0));
            }
            let times = (clock != Clock::None).then_some(times);
            return Ok((
                Stamps {
                    texts,
                    clock,
                    times,
                },
                None,
            ));
        }
        // The times so far rest on conventions that only all the labels together can settle.
        drop(times);
        let orders = if dates.needs_order {
            &dates.orders[..]
        } else {
            &dates.orders[..1]
        };
        let calendar = calendar_for(&texts, orders)?;
        let clock = Clock::Calendar(calendar);
        let times = clock.times(&texts);
        Ok((
            Stamps {
                texts,
                clock,
                times,
            },
            dates.needs_order.then_some(calendar.order),
        ))
    }
}

//! Collects the labels, and checks that they are times of one kind.

use crate::labels::Texts;
use crate::time::{Calendar, Clock, Form, Moment, ORDERS};
use crate::{DateOrder, Error};

pub(super) struct Labeller {
    form: Form,
    /// The label of the row at hand, and whether it is valid.
    label: String,
    is_valid: bool,
    texts: Texts,
    /// The orders of day and month that all dates so far allow.
    orders: Vec<DateOrder>,
    needs_order: bool,
    /// Whether the labels have a date, or are bare times of day.
    are_dated: Option<bool>,
}

impl Labeller {
    pub(super) fn new(form: Form, order: Option<DateOrder>) -> Self {
        let orders = order.map_or_else(|| ORDERS.into(), |order| vec![order]);
        Self {
            form,
            label: String::new(),
            is_valid: false,
            texts: Texts::default(),
            orders,
            needs_order: false,
            are_dated: None,
        }
    }

    /// Makes the label of a row from its cells, and says whether it is valid.
    pub(super) fn compose<'a>(&mut self, cells: impl Iterator<Item = &'a str>) -> bool {
        self.label.clear();
        self.is_valid = self.form.write(cells, &mut self.label).is_some()
            && match self.form.clock() {
                Clock::None => true,
                // Among dates, a bare year is the end of a note such as "Source: Cobb, 1978".
                Clock::Calendar(_) => self.label.parse::<u16>().is_err() && self.admit_date(),
                clock => clock.time(&self.label).is_some(),
            };
        self.is_valid
    }

    fn admit_date(&mut self) -> bool {
        let read = |order: &DateOrder| Calendar::new(*order).parse(&self.label);
        let is_alike = |moment: &Moment| {
            *self.are_dated.get_or_insert(moment.date.is_some()) == moment.date.is_some()
        };
        let Some(moment) = self.orders.iter().find_map(read).filter(is_alike) else {
            return false;
        };
        self.needs_order |= moment.needs_order;
        if moment.needs_order && self.orders.len() > 1 {
            self.orders.retain(|order| read(order).is_some());
        }
        true
    }

    /// Keeps the label last composed. False if it is not valid.
    pub(super) fn keep(&mut self) -> Result<bool, Error> {
        if self.is_valid {
            self.texts.push(&self.label)?;
        }
        Ok(self.is_valid)
    }

    /// The labels, their clock, and the order of day and month if they need one.
    pub(super) fn finish(self) -> Result<(Texts, Clock, Option<DateOrder>), Error> {
        let orders = if self.needs_order {
            &self.orders[..]
        } else {
            &self.orders[..1]
        };
        Ok(match self.form.clock() {
            Clock::Calendar(_) => {
                let calendar = Calendar::for_labels(&self.texts, orders)?;
                (
                    self.texts,
                    Clock::Calendar(calendar),
                    self.needs_order.then_some(calendar.order),
                )
            }
            clock => (self.texts, clock, None),
        })
    }
}

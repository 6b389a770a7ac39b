//! From a label as a person types it to rows.

use std::ops::Range;

use super::{Column, Labels};
use crate::cell::number;
use crate::time::{Calendar, Moment};
use crate::timeline::Clock;
use crate::wording::quote;
use crate::{DateOrder, Decimal};

/// Why a label was not found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// The text is not a label of the series, or lies outside its span.
    #[error("no row is labelled {}; the labels run from {} to {}", quote(.text), quote(.first), quote(.last))]
    #[non_exhaustive]
    Unknown {
        /// What was looked for.
        text: String,
        /// The first label.
        first: String,
        /// The last label.
        last: String,
    },
    /// The time lies between two rows.
    #[error("no row is labelled {}; the nearest labels are {} and {}", quote(.text), quote(.before), quote(.after))]
    #[non_exhaustive]
    Between {
        /// What was looked for.
        text: String,
        /// The label before it.
        before: String,
        /// The label after it.
        after: String,
    },
    /// Rows apart from each other have this label, and the labels are not times that could be sorted.
    #[error("several rows are labelled {}, so it does not name one place", quote(.0))]
    Repeated(String),
    /// A range ends before it begins.
    #[error("the range {} ends before it begins; put the earlier label first", quote(.0))]
    Backwards(String),
}

impl Labels {
    /// The rows that a person means by `text`: a label, its time in another spelling, a coarser time such
    /// as a year in a monthly series, or `FROM..TO`. The range is never empty.
    ///
    /// `FROM..TO` includes both ends. They need not be labels if they are times, and one may be left out.
    ///
    /// # Errors
    ///
    /// No row matches, rows apart from each other match, or the range runs backwards.
    pub fn find(&self, text: &str) -> Result<Range<usize>, LabelError> {
        let text = text.trim();
        let rows = match (self.locate(text), text.split_once("..")) {
            (Err(LabelError::Unknown { .. }), Some((from, to))) if text != ".." => {
                let end = |end: &str, open: usize| {
                    if end.is_empty() {
                        Ok(open..open)
                    } else {
                        self.locate(end)
                    }
                };
                let (from, to) = (end(from.trim(), 0)?, end(to.trim(), self.len)?);
                if to.end < from.start
                    || (to.end == from.start && !to.is_empty() && !from.is_empty())
                {
                    return Err(LabelError::Backwards(text.into()));
                }
                from.start..to.end
            }
            (rows, _) => rows?,
        };
        match rows.start {
            _ if !rows.is_empty() => Ok(rows),
            after if after == 0 || after >= self.len => Err(self.unknown(text)),
            after => Err(LabelError::Between {
                text: text.into(),
                before: self.label(after - 1),
                after: self.label(after),
            }),
        }
    }

    fn unknown(&self, text: &str) -> LabelError {
        LabelError::Unknown {
            text: text.into(),
            first: self.label(0),
            last: self.label(self.len.saturating_sub(1)),
        }
    }

    /// The rows of one label or time. If there are none, the empty range is where they would be.
    fn locate(&self, text: &str) -> Result<Range<usize>, LabelError> {
        let rows = match self.column.as_deref() {
            None => text
                .parse::<usize>()
                .ok()
                .map(|index| index.min(self.len)..index.saturating_add(1).min(self.len)),
            Some(column) if column.clock == Clock::None => column.rows_named(text)?,
            Some(column) => column.rows_at(text),
        };
        rows.ok_or_else(|| self.unknown(text))
    }
}

impl Column {
    fn rows_named(&self, text: &str) -> Result<Option<Range<usize>>, LabelError> {
        let is_exact = self.texts.iter().any(|label| label == text);
        let matches = |label: &str| {
            if is_exact {
                label == text
            } else {
                label.eq_ignore_ascii_case(text)
            }
        };
        let labels = self.texts.iter();
        let Some((first, last)) = labels
            .clone()
            .position(matches)
            .zip(labels.clone().rposition(matches))
        else {
            return Ok(None);
        };
        if labels.take(last).skip(first).all(matches) {
            Ok(Some(first..last + 1))
        } else {
            Err(LabelError::Repeated(text.into()))
        }
    }

    /// The number of rows at the start whose labels pass the test.
    fn count_while(&self, test: impl Fn(&str) -> bool) -> usize {
        let (mut low, mut high) = (0, self.texts.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.texts.get(middle).is_some_and(&test) {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }

    fn rows_between(&self, start: f64, end: f64) -> Range<usize> {
        let before = |limit: f64| {
            self.count_while(|label| self.clock.time(label).is_some_and(|time| time < limit))
        };
        before(start)..before(end)
    }

    fn rows_at(&self, text: &str) -> Option<Range<usize>> {
        let typed_number = || {
            number::parse(text).map(|number| number.under(Decimal::Point).unwrap_or(number.value))
        };
        let at = |time: f64| self.rows_between(time, time.next_up());
        let own = self
            .clock
            .time(text)
            .map(at)
            .filter(|rows| !rows.is_empty());
        let typed_date = || {
            Calendar::new(DateOrder::DayFirst)
                .parse(text)
                .filter(|moment| !moment.needs_order)
        };
        match self.clock {
            Clock::Calendar(_) => self.rows_during(text),
            Clock::Epoch { .. } => own.or_else(|| match typed_date() {
                Some(moment) => Some(self.rows_between(
                    moment.instant(),
                    moment.instant() + moment.end() - moment.start(),
                )),
                None => self.clock.time(text).map(at),
            }),
            Clock::Number { years: true, .. } => match typed_number() {
                Some(year) if year.fract() == 0.0 => Some(self.rows_between(year, year + 1.0)),
                Some(year) => own.or(Some(at(year))),
                None => typed_date().and_then(|moment| self.rows_in_years(moment)),
            },
            _ => own.or_else(|| typed_number().map(at)),
        }
    }

    /// The rows of a moment, where the labels are years with or without a fraction.
    fn rows_in_years(&self, moment: Moment) -> Option<Range<usize>> {
        let year = f64::from(moment.date?.year());
        let whole_year = self.rows_between(year, year + 1.0);
        // A fraction is written to a few digits and counts months as equal, so it may be some days early.
        let years = |seconds: f64| 1970.0 + seconds / (365.2425 * 86_400.0) - 0.015;
        Some(if whole_year.len() == 1 {
            whole_year
        } else {
            self.rows_between(years(moment.start()), years(moment.end()))
        })
    }

    /// The rows that begin during the moment, or else the row during which the moment begins.
    fn rows_during(&self, text: &str) -> Option<Range<usize>> {
        let moment = self.clock.moment(text)?;
        let first = self.clock.moment(self.texts.get(0)?)?;
        (moment.date.is_some() == first.date.is_some()).then_some(())?;
        // A time typed without a zone is on the clock of the labels, whatever their zone is at that time.
        let zoned = moment.offset.is_some() && first.offset.is_some();
        let span = |moment: Moment| {
            let shift = if zoned {
                moment.instant() - moment.start()
            } else {
                0.0
            };
            moment.start() + shift..moment.end() + shift
        };
        let wanted = span(moment);
        let label_span = |label: &str| self.clock.moment(label).map(span);
        // Half a microsecond absorbs the rounding of fractions of a second.
        let before = |limit: f64| {
            self.count_while(|label| {
                label_span(label).is_some_and(|span| span.start < limit - 5e-7)
            })
        };
        let rows = before(wanted.start)..before(wanted.end);
        let around = rows
            .start
            .checked_sub(1)
            .and_then(|row| label_span(self.texts.get(row)?));
        Some(
            match around.filter(|span| rows.is_empty() && span.end - 5e-7 > wanted.start) {
                Some(span) => before(span.start)..rows.start,
                None => rows,
            },
        )
    }
}

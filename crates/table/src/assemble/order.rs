//! Puts rows in time order, and judges their spacing.

use crate::extract::Stamps;
use crate::texts::Texts;
use crate::time::Length;
use crate::timeline::{Clock, Spacing};
use crate::{Labels, Warning};

pub(super) struct Ordered {
    pub labels: Labels,
    /// The rows of the input in time order, unless they were so already.
    pub rows: Option<Vec<u32>>,
    pub reversed: bool,
    /// The rows whose time another row has had.
    pub repeats: usize,
    pub warnings: Vec<Warning>,
}

impl Ordered {
    pub(super) fn new(labels: Option<Stamps>, len: usize) -> Self {
        let mut ordered = Self {
            labels: Labels::indices(len),
            rows: None,
            reversed: false,
            repeats: 0,
            warnings: Vec::new(),
        };
        if let Some(Stamps {
            texts,
            clock,
            times,
        }) = labels
        {
            ordered.labels = match times {
                Some(times) => ordered.arrange(texts, clock, times),
                None => Labels::new(texts, Clock::None, Vec::new(), Vec::new()),
            };
        }
        ordered
    }

    fn arrange(&mut self, mut texts: Texts, clock: Clock, mut times: Vec<f64>) -> Labels {
        let label = |texts: &Texts, row: usize| texts.get(row).unwrap_or_default().to_owned();
        let mut disorder = None;
        if !times.is_sorted() {
            let mut rows: Vec<u32> = (0..times.len() as u32).collect();
            let rises = times.last() >= times.first();
            disorder = times.windows(2).position(|pair| {
                if rises {
                    pair[1] < pair[0]
                } else {
                    pair[1] > pair[0]
                }
            });
            self.reversed = disorder.is_none();
            if self.reversed {
                rows.reverse();
            } else {
                rows.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize]));
            }
            times.sort_unstable_by(f64::total_cmp);
            self.rows = Some(rows);
        }
        self.repeats = times.windows(2).filter(|pair| pair[0] == pair[1]).count();
        if let Some(row) = disorder {
            let sorted = !self.may_come_round(&texts, clock);
            self.warnings.push(Warning::UnorderedTimes {
                label: label(&texts, row + 1),
                sorted,
            });
            if !sorted {
                self.rows = None;
                return Labels::new(texts, Clock::None, Vec::new(), Vec::new());
            }
        }
        if let Some(rows) = &self.rows {
            texts = texts.pick(rows);
        }
        if let Some(row) = times.windows(2).position(|pair| pair[0] == pair[1]) {
            self.warnings.push(Warning::RepeatedTimes {
                count: self.repeats,
                label: label(&texts, row),
            });
        }
        let spacing = Spacing::of(&times);
        if let Some((steps, row)) = spacing
            .as_ref()
            .filter(|spacing| !spacing.is_even())
            .map(|spacing| spacing.longest)
        {
            self.warnings.push(Warning::UnevenTimes {
                before: label(&texts, row.saturating_sub(1)),
                after: label(&texts, row),
                steps,
            });
        } else if let Some(count) = spacing
            .as_ref()
            .and_then(|spacing| spacing.absences(&times))
        {
            self.warnings.push(Warning::AbsentTimes { count });
        }
        let periods = spacing
            .map(|spacing| spacing.periods(clock, &times))
            .unwrap_or_default();
        Labels::new(texts, clock, periods, times)
    }

    /// Whether labels out of order may be a cycle, which sorting would scramble: hours of the day, numbers
    /// of months, two-digit years over more than a century, days such as Jan-15.
    fn may_come_round(&self, texts: &Texts, clock: Clock) -> bool {
        match (clock, texts.get(0).and_then(|text| clock.moment(text))) {
            (Clock::Number { years: false, .. }, _) => self.repeats > 0,
            (_, Some(first)) => {
                first.date.is_none()
                    || (first.short_year && (self.repeats > 0 || first.length == Length::Months(1)))
            }
            _ => false,
        }
    }
}

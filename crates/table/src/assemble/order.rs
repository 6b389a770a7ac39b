//! Puts rows in time order, and judges their spacing.

use super::summer::unfolded;
use crate::extract::Stamps;
use crate::texts::Texts;
use crate::time::Length;
use crate::timeline::{Clock, Spacing};
use crate::{Labels, Warning};

/// The rows of one group in time order.
pub(super) struct Ordered {
    /// None if the rows are labelled by their index.
    pub stamps: Option<Stamps>,
    pub len: usize,
    /// The rows of the input in time order, unless they were so already.
    pub rows: Option<Vec<u32>>,
    pub reversed: bool,
    /// The rows whose time another row has had.
    pub repeats: usize,
    pub warnings: Vec<Warning>,
}

fn label(texts: &Texts, clock: Clock, row: usize) -> String {
    clock.show(texts.get(row).unwrap_or_default())
}

impl Ordered {
    pub(super) fn new(stamps: Option<Stamps>, len: usize) -> Self {
        let mut ordered = Self {
            stamps: None,
            len,
            rows: None,
            reversed: false,
            repeats: 0,
            warnings: Vec::new(),
        };
        ordered.stamps = stamps.map(|stamps| match stamps {
            Stamps {
                texts,
                clock,
                times: Some(times),
            } => ordered.arrange(texts, clock, times),
            names => names,
        });
        ordered
    }

    fn arrange(&mut self, mut texts: Texts, clock: Clock, mut times: Vec<f64>) -> Stamps {
        let first = texts.get(0).and_then(|text| clock.moment(text));
        let is_local = first.is_some_and(|first| first.date.is_some() && first.offset.is_none());
        let is_in_order =
            |times: &[f64]| times.is_sorted() || (is_local && unfolded(times).is_some());
        let mut disorder = None;
        if !is_in_order(&times) {
            let mut rows: Vec<u32> = (0..times.len() as u32).collect();
            let backwards = Vec::from_iter(times.iter().rev().copied());
            self.reversed = is_in_order(&backwards);
            if self.reversed {
                rows.reverse();
                times = backwards;
            } else {
                let rises = times.last() >= times.first();
                disorder = times.windows(2).position(|pair| {
                    if rises {
                        pair[1] < pair[0]
                    } else {
                        pair[1] > pair[0]
                    }
                });
                rows.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize]));
                times.sort_unstable_by(f64::total_cmp);
            }
            self.rows = Some(rows);
        }
        self.repeats = times.windows(2).filter(|pair| pair[0] == pair[1]).count();
        if let Some(row) = disorder {
            let sorted = !self.may_come_round(&texts, clock);
            self.warnings.push(Warning::UnorderedTimes {
                label: label(&texts, clock, row + 1),
                sorted,
            });
            if !sorted {
                self.rows = None;
                return Stamps {
                    texts,
                    clock: Clock::None,
                    times: None,
                };
            }
        }
        if let Some(rows) = &self.rows {
            texts = texts.pick(rows);
        }
        if let Some(row) = times.windows(2).position(|pair| pair[0] == pair[1]) {
            self.warnings.push(Warning::RepeatedTimes {
                count: self.repeats,
                label: label(&texts, clock, row),
            });
        }
        if let Some(row) = times.windows(2).position(|pair| pair[0] > pair[1]) {
            self.warnings.push(Warning::ClocksPutBack {
                label: label(&texts, clock, row + 1),
            });
        }
        Stamps {
            texts,
            clock,
            times: Some(times),
        }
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

    /// Takes the labels, and adds a warning if they are spaced badly.
    pub(super) fn take_labels(&mut self) -> Labels {
        let (texts, clock, times) = match self.stamps.take() {
            None => return Labels::indices(self.len),
            Some(Stamps {
                texts, times: None, ..
            }) => return Labels::new(texts, Clock::None, Vec::new(), Vec::new()),
            Some(Stamps {
                texts,
                clock,
                times: Some(times),
            }) => (texts, clock, times),
        };
        let straightened = (!times.is_sorted()).then(|| unfolded(&times)).flatten();
        let steady = straightened.as_deref().unwrap_or(&times);
        let mut periods = Vec::new();
        if let Some(spacing) = Spacing::of(steady) {
            let (steps, row) = spacing.longest;
            self.warnings.extend(if spacing.is_even() {
                spacing
                    .absences(steady)
                    .map(|count| Warning::AbsentTimes { count })
            } else {
                Some(Warning::UnevenTimes {
                    before: label(&texts, clock, row.saturating_sub(1)),
                    after: label(&texts, clock, row),
                    steps,
                })
            });
            periods = spacing.periods(clock, steady);
        }
        Labels::new(texts, clock, periods, times)
    }
}

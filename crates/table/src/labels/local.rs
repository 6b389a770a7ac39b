//! The times of the rows as a clock on the wall shows them. Seasons follow that clock.

use crate::texts::Texts;

use crate::timeline::{Clock, seconds_at_year};

#[derive(Debug)]
pub(super) enum LocalTimes {
    Even { first: f64, step: f64 },
    Listed(Vec<f64>),
}

impl LocalTimes {
    /// From the `times` that `clock` reads in `texts`; `None` unless they are dates or years.
    pub(super) fn new(texts: &Texts, clock: Clock, mut times: Vec<f64>) -> Option<Self> {
        match clock {
            Clock::Number { years: true, .. } => times
                .iter_mut()
                .for_each(|year| *year = seconds_at_year(*year)),
            Clock::Epoch { .. } => {}
            Clock::Calendar(_) => {
                let first = clock
                    .moment(texts.get(0)?)
                    .filter(|first| first.date.is_some())?;
                if first.offset.is_some() {
                    let each = texts.iter().map(|text| Some(clock.moment(text)?.start()));
                    times = each.collect::<Option<_>>()?;
                }
            }
            Clock::None | Clock::Number { .. } => return None,
        }
        let (first, step) = (*times.first()?, times.get(1)? - times[0]);
        let even = Self::Even { first, step };
        let is_even = times
            .iter()
            .enumerate()
            .all(|(row, &time)| time == even.at(row));
        Some(if is_even { even } else { Self::Listed(times) })
    }

    pub(super) fn at(&self, row: usize) -> f64 {
        match self {
            Self::Even { first, step } => first + step * row as f64,
            Self::Listed(times) => times[row],
        }
    }
}

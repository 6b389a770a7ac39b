//! Which rows of a series an earlier run has seen. A row is known by its key: its time, or else its place in the input.

use std::collections::VecDeque;

use anyhow::ensure;
use serde::{Deserialize, Serialize};

/// So many of the last values are kept, to tell this series from another; and so many strays.
const RECENT: usize = 8;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Seen {
    has_times: bool,
    mark: Option<Mark>,
    /// Keys that leapt ahead of the rows after them, as a mistyped year does, with their values.
    strays: VecDeque<(f64, Option<f64>)>,
    /// Keys, with their values.
    recent: VecDeque<(f64, f64)>,
    #[serde(skip)]
    run: Run,
}

/// How far the rows have come. After the keys 1, 2, 5, 5, it has `latest` 5, `rows` 2 and `before` 2.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Mark {
    latest: f64,
    /// The rows since the first with that key, which is counted too.
    rows: usize,
    before: Option<f64>,
}

impl Mark {
    /// Whether `key` lies in a gap that only the last row has leapt over.
    fn was_leapt(&self, key: f64) -> bool {
        self.rows == 1 && key < self.latest && self.before.is_some_and(|before| key > before)
    }
}

/// How far this run has come.
#[derive(Clone, Debug, Default)]
struct Run {
    rows: usize,
    is_past_the_old: bool,
    /// The old rows before the latest key, and those from it on.
    earlier: usize,
    since_latest: usize,
    /// The recent values that came again as they were, and changed.
    same: usize,
    changed: usize,
}

#[derive(PartialEq)]
pub enum Age {
    Old,
    New,
    /// New, but with a time before the latest.
    Late,
}

fn remember<T>(items: &mut VecDeque<T>, item: T) {
    items.drain(..(items.len() + 1).saturating_sub(RECENT));
    items.push_back(item);
}

impl Seen {
    /// Takes note of a row. It fails if the row shows that this is another series.
    pub fn take(&mut self, order: Option<f64>, value: f64) -> anyhow::Result<Age> {
        let key = order.unwrap_or(self.run.rows as f64);
        self.run.rows += 1;
        if self
            .strays
            .contains(&(key, Some(value).filter(|value| !value.is_nan())))
        {
            return Ok(Age::Old);
        } else if !self.run.is_past_the_old {
            ensure!(
                self.mark.is_none() || self.has_times == order.is_some(),
                "only one of the two has times"
            );
            if self.is_old(key, value) {
                return Ok(Age::Old);
            }
            self.check(false)?;
            (self.has_times, self.run.is_past_the_old) = (order.is_some(), true);
        }
        if !value.is_nan() {
            remember(&mut self.recent, (key, value));
        }
        let age = if self.mark.is_some_and(|mark| key < mark.latest) {
            Age::Late
        } else {
            Age::New
        };
        self.mark = Some(match self.mark {
            Some(mark) if mark.was_leapt(key) => {
                let value = self
                    .recent
                    .iter()
                    .find(|recent| recent.0 == mark.latest)
                    .map(|recent| recent.1);
                remember(&mut self.strays, (mark.latest, value));
                Mark {
                    latest: key,
                    ..mark
                }
            }
            Some(mark) if key <= mark.latest => Mark {
                rows: mark.rows.saturating_add(1),
                ..mark
            },
            mark => Mark {
                latest: key,
                rows: 1,
                before: mark.map(|mark| mark.latest),
            },
        });
        Ok(age)
    }

    fn is_old(&mut self, key: f64, value: f64) -> bool {
        let Some(mark) = self.mark.filter(|mark| !mark.was_leapt(key)) else {
            return false;
        };
        let (run, is_recent) = (&mut self.run, self.recent.contains(&(key, value)));
        if key == mark.latest || run.since_latest > 0 {
            run.since_latest += 1;
        } else {
            run.earlier += 1;
        }
        // An input that begins at the latest key may begin after some of its rows, so only their values tell.
        let is_unknown = run.earlier == 0 && mark.rows < RECENT && !is_recent && !value.is_nan();
        if key > mark.latest || run.since_latest > mark.rows || is_unknown {
            return false;
        }
        // Rows that share a key may be more than are kept.
        if is_recent {
            run.same += 1;
        } else if self.recent.iter().filter(|recent| recent.0 == key).count() == 1
            && self.recent[0].0 != key
        {
            run.changed += 1;
        }
        true
    }

    /// Fails if the rows so far cannot be those of the earlier run. A few of its last values may have been revised.
    pub fn check(&self, has_ended: bool) -> anyhow::Result<()> {
        let run = &self.run;
        ensure!(
            run.changed < RECENT / 2 || run.changed <= run.same,
            "the rows that it has seen now have other values"
        );
        ensure!(
            !has_ended
                || self.has_times
                || run.rows == 0
                || self.mark.is_none_or(|mark| run.rows as f64 > mark.latest),
            "it has seen more rows than there are; rows without times must be given again from the first"
        );
        Ok(())
    }

    /// Whether this run has had a row of the series.
    pub fn is_met(&self) -> bool {
        self.run.rows > 0
    }
}

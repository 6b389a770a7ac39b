//! Which rows of a series an earlier run has seen. A row is known by its time, or else by its place in the input.

use std::collections::VecDeque;

use anyhow::ensure;
use serde::{Deserialize, Serialize};

/// So many of the last values are kept, to tell this series from another.
const RECENT: usize = 8;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Seen {
    has_times: bool,
    /// The latest time or place, and the number of rows from the first that had it on.
    latest: Option<(f64, usize)>,
    /// Times or places, with their values.
    recent: VecDeque<(f64, f64)>,
    #[serde(skip)]
    run: Run,
}

/// How far this run has come.
#[derive(Clone, Debug, Default)]
struct Run {
    rows: usize,
    is_past_the_old: bool,
    /// The old rows from the latest time on.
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

impl Seen {
    /// Takes note of a row. It fails if the row shows that this is another series.
    pub fn take(&mut self, order: Option<f64>, value: f64) -> anyhow::Result<Age> {
        let key = order.unwrap_or(self.run.rows as f64);
        self.run.rows += 1;
        if !self.run.is_past_the_old {
            ensure!(
                self.latest.is_none() || self.has_times == order.is_some(),
                "only one of the two has times"
            );
            if self.is_old(key, value) {
                return Ok(Age::Old);
            }
            self.check(false)?;
            (self.has_times, self.run.is_past_the_old) = (order.is_some(), true);
        }
        if !value.is_nan() {
            self.recent
                .drain(..(self.recent.len() + 1).saturating_sub(RECENT));
            self.recent.push_back((key, value));
        }
        let age = if self.latest.is_some_and(|(latest, _)| key < latest) {
            Age::Late
        } else {
            Age::New
        };
        self.latest = Some(
            self.latest
                .filter(|latest| key <= latest.0)
                .map_or((key, 1), |(latest, rows)| (latest, rows.saturating_add(1))),
        );
        Ok(age)
    }

    fn is_old(&mut self, key: f64, value: f64) -> bool {
        let Some((latest, rows)) = self.latest else {
            return false;
        };
        let run = &mut self.run;
        run.since_latest += usize::from(key == latest || run.since_latest > 0);
        if key > latest || run.since_latest > rows {
            return false;
        }
        // Rows that share a time may be more than are kept.
        if self.recent.contains(&(key, value)) {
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
                || self
                    .latest
                    .is_none_or(|(latest, _)| run.rows as f64 > latest),
            "it has seen more rows than there are; rows without times must be given again from the first"
        );
        Ok(())
    }

    /// Whether this run has had a row of the series.
    pub fn is_met(&self) -> bool {
        self.run.rows > 0
    }
}

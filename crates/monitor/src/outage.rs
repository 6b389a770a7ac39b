//! A series with a season or a trend that stays at one value, as a gauge that is off stays at 0. That is no new level
//! with the old season on it. So it alarms when it begins and when it ends, and nothing is learned from it.

use serde::{Deserialize, Serialize};

use crate::Alarm;
use crate::constants::{SHORTEST, TIED};
use crate::learned::Learned;
use crate::row::Row;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Outage {
    pub value: f64,
}

impl Outage {
    /// The outage and its alarm, if that is what the last of `rows` have shown. They are then taken out.
    pub fn begin(learned: &mut Learned, rows: &mut Vec<Row>) -> Option<(Self, Alarm)> {
        let last = *rows
            .last()
            .filter(|_| learned.structure.has_trend || !learned.structure.cycles.is_empty())?;
        let from = rows.iter().rposition(|row| row.value != last.value)? + 1;
        let earlier = rows[..from]
            .iter()
            .filter(|row| row.value == last.value)
            .count();
        (rows.len() - from >= SHORTEST && (earlier as f64) < TIED * from as f64).then_some(())?;
        let first = rows[from];
        rows.truncate(from);
        learned.recentre(rows);
        let alarm = Alarm {
            raised_at: last.index,
            index: first.index,
            level_before: learned.level(first.time, rows),
            level_after: last.value,
        };
        Some((Self { value: last.value }, alarm))
    }

    /// The alarm for its end at `row`. If the series is not back at its old level, a later alarm says so.
    pub fn end(self, learned: &Learned, rows: &[Row], row: &Row) -> Alarm {
        Alarm {
            raised_at: row.index,
            index: row.index,
            level_before: self.value,
            level_after: learned.level(row.time, rows),
        }
    }
}

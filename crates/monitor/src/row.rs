//! The observed values that a monitor keeps. A missing one leaves only a gap in the indices.

use serde::{Deserialize, Serialize};

type Stored = (usize, f64, f64, bool);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Row {
    pub index: usize,
    /// In seconds; or the index, if the series has no times.
    pub time: f64,
    pub value: f64,
    /// Whether it is left out of all learning.
    pub is_spike: bool,
}

impl From<Stored> for Row {
    fn from((index, time, value, is_spike): Stored) -> Self {
        Self {
            index,
            time,
            value,
            is_spike,
        }
    }
}

impl From<Row> for Stored {
    fn from(row: Row) -> Self {
        (row.index, row.time, row.value, row.is_spike)
    }
}

/// How many of `rows` come before `index`.
pub fn before(rows: &[Row], index: usize) -> usize {
    rows.partition_point(|row| row.index < index)
}

/// One of `numbers` for each row, with NaN in up to `longest` places of each gap; and the place of each row.
pub fn with_gaps(
    rows: &[Row],
    numbers: impl Iterator<Item = f64>,
    longest: usize,
) -> (Vec<f64>, Vec<usize>) {
    let (mut all, mut places, mut next) = (Vec::new(), Vec::with_capacity(rows.len()), None);
    for (row, number) in rows.iter().zip(numbers) {
        let gap = next.map_or(0, |next| row.index - next);
        all.resize(all.len() + gap.min(longest), f64::NAN);
        places.push(all.len());
        all.push(number);
        next = Some(row.index + 1);
    }
    (all, places)
}

//! The labels of a series' rows.

mod find;
mod local;

use std::sync::Arc;

use crate::texts::Texts;
use crate::timeline::Clock;

pub use find::LabelError;
use local::LocalTimes;

/// What [`Labels::position`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The row's index: there are no labels, or they are names or bare times of day.
    Index,
    /// The label's own number, such as a year.
    Number,
    /// Seconds since 1970-01-01 00:00 on the clock of the first label.
    Date,
}

/// The labels of a series' rows, in time order. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Labels {
    len: usize,
    column: Option<Arc<Column>>,
}

/// The time of a single row is read from its text again when asked for, which is seldom.
#[derive(Debug)]
struct Column {
    texts: Texts,
    clock: Clock,
    axis: Axis,
    /// The first label's seconds east of Greenwich.
    offset: f64,
    periods: Vec<usize>,
    local: Option<LocalTimes>,
    /// Where the clock is put back: the row, and the time of the row before it.
    turns: Vec<(usize, f64)>,
}

impl Labels {
    /// Labels that are the indices `0..len`.
    pub fn indices(len: usize) -> Self {
        Self { len, column: None }
    }

    /// The clock must read every text, as these `times`, which decrease only where it is put back.
    pub(crate) fn new(
        mut texts: Texts,
        clock: Clock,
        periods: Vec<usize>,
        times: Vec<f64>,
    ) -> Self {
        texts.shrink_to_fit();
        let first = texts.get(0).and_then(|text| clock.moment(text));
        let axis = match clock {
            Clock::Number { .. } => Axis::Number,
            Clock::Epoch { .. } => Axis::Date,
            Clock::Calendar(_) if first.is_some_and(|first| first.date.is_some()) => Axis::Date,
            _ => Axis::Index,
        };
        let offset = first.and_then(|first| first.offset).map_or(0.0, f64::from);
        Self {
            len: texts.len(),
            column: Some(Arc::new(Column {
                turns: (1..times.len())
                    .filter(|&row| times[row] < times[row - 1])
                    .map(|row| (row, times[row - 1]))
                    .collect(),
                local: LocalTimes::new(&texts, clock, times),
                texts,
                clock,
                axis,
                offset,
                periods,
            })),
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The label of a row: the input's own text, or else the index, as also past the last row.
    pub fn label(&self, index: usize) -> String {
        let text = self
            .column
            .as_ref()
            .and_then(|column| Some(column.clock.show(column.texts.get(index)?)));
        text.unwrap_or_else(|| index.to_string())
    }

    /// The clock of the labels and a row's own text, if there are labels.
    pub(crate) fn source(&self, index: usize) -> Option<(Clock, &str)> {
        let column = self.column.as_ref()?;
        Some((column.clock, column.texts.get(index)?))
    }

    /// What [`position`](Self::position) measures.
    pub fn axis(&self) -> Axis {
        self.column
            .as_ref()
            .map_or(Axis::Index, |column| column.axis)
    }

    /// Where a row lies on the axis of a plot. It never decreases with the index, and is NaN past the last row.
    pub fn position(&self, index: usize) -> f64 {
        let position = match &self.column {
            Some(column) if column.axis != Axis::Index => column
                .texts
                .get(index)
                .and_then(|text| column.clock.time(text))
                .map(|time| {
                    let turn = column.turns.iter().rfind(|(row, _)| *row <= index);
                    turn.map_or(time, |(_, latest)| time.max(*latest)) + column.offset
                }),
            _ => (index < self.len).then_some(index as f64),
        };
        position.unwrap_or(f64::NAN)
    }

    /// The time of each row in seconds on the labels' own clock, if they are dates or years. Where that
    /// clock is put back, the times go back too.
    pub fn local_times(&self) -> Option<impl Iterator<Item = f64> + '_> {
        let local = self.column.as_ref()?.local.as_ref()?;
        Some((0..self.len).map(|row| local.at(row)))
    }

    /// The seasonal periods, in rows and ascending, that the spacing of the times makes likely:
    /// 12 for months, 288 and 2016 for five minutes. The series may be shorter than they are.
    pub fn periods(&self) -> &[usize] {
        self.column.as_ref().map_or(&[], |column| &column.periods)
    }
}

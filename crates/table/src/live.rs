//! Reads a table as it arrives, and gives each row as soon as its line is complete.
//!
//! The first lines settle the layout, by the rules of [`read`]. Any input that is not one row to a line, oldest
//! first, is read to its end and then given row by row.
//!
//! This module is shared by the charn crates, and may change in any release.

mod feed;
mod lines;

use std::ops::ControlFlow::{self, Break, Continue};

use serde::{Deserialize, Serialize};

use crate::timeline::Clock;
use crate::{Columns, DateOrder, Decimal, Error, Options, Table, Time, Warning, read};
pub use feed::Piece;
use feed::{Arrival, Feed};
use lines::Outcome;

/// So many lines settle the layout as well as a whole file does. After the fewer, an error in it is final.
const AMPLE: usize = 2000;
const ENOUGH: usize = 30;

/// What the reader tells its host, which may end the reading by returning `Break`.
pub enum Event<'a> {
    /// Before any row.
    Begin {
        /// The columns of values.
        columns: &'a [String],
        /// The column of groups.
        by: Option<&'a str>,
        /// How to read more lines of the same table, if it is read line by line.
        layout: Option<Layout>,
    },
    /// A value.
    Row(Entry<'a>),
    /// A doubt about the table.
    Warning(&'a Warning),
    /// A line that was skipped, or a cell that counts as missing.
    Fault(&'a Error),
    /// The input cannot be read line by line, so no row comes before its end.
    Waiting,
    /// The last line has no end yet, and was left.
    Unfinished,
    /// All that has arrived is told.
    Pause,
}

/// What the first lines have shown. A few later ones may not show it again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Layout {
    pub(crate) time: Vec<String>,
    /// `dmy`, `mdy` or `ymd`, if the dates need one.
    pub(crate) date_order: Option<String>,
    pub(crate) decimal_comma: bool,
}

pub(crate) const ORDER_NAMES: [(DateOrder, &str); 3] = [
    (DateOrder::DayFirst, "dmy"),
    (DateOrder::MonthFirst, "mdy"),
    (DateOrder::YearFirst, "ymd"),
];

impl Layout {
    /// `options`, with this layout and these `columns` where they leave something open.
    pub fn settle(&self, columns: &[String], mut options: Options) -> Options {
        if options.columns == Columns::Auto {
            options.columns = Columns::Named(columns.into());
        }
        if options.time == Time::Auto {
            options.time = if self.time.is_empty() {
                Time::None
            } else {
                Time::Named(self.time.clone())
            };
        }
        let order = ORDER_NAMES
            .iter()
            .find(|pair| Some(pair.1) == self.date_order.as_deref());
        options.date_order = options.date_order.or(order.map(|pair| pair.0));
        options.decimal = options
            .decimal
            .or(self.decimal_comma.then_some(Decimal::Comma));
        options
    }
}

/// How an input comes.
#[derive(Clone, Copy)]
pub enum Supply {
    /// It is complete.
    File,
    /// It is a file that may be in the middle of a line, and will be read again.
    GrowingFile,
    /// It may never end. So many lines may be waited for, since they could raise no alarm.
    Pipe(usize),
}

/// One row of one series.
pub struct Entry<'a> {
    /// As [`Series::name`](crate::Series::name).
    pub series: &'a str,
    /// NaN if it is missing.
    pub value: f64,
    /// The label, if there are any.
    pub label: Option<String>,
    /// A number that grows with the time, if the labels tell it.
    pub order: Option<f64>,
    /// Seconds on the local clock, if the labels are dates or years.
    pub time: Option<f64>,
}

impl<'a> Entry<'a> {
    fn new(series: &'a str, value: f64, label: Option<(Clock, &str)>) -> Self {
        let (order, time) = label.map_or((None, None), |(clock, text)| {
            clock.order_and_local_time(text)
        });
        Self {
            series,
            value,
            label: label.map(|(clock, text)| clock.show(text)),
            order,
            time,
        }
    }
}

type Tell<'a> = &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>;

/// Tells the rows in `pieces`.
///
/// # Errors
///
/// As [`read`], but for a bad line among others.
pub fn follow(
    pieces: impl Iterator<Item = Piece>,
    options: &Options,
    supply: Supply,
    tell: Tell<'_>,
) -> Result<(), Error> {
    let mut feed = Feed::new(pieces, matches!(supply, Supply::GrowingFile));
    let patience = if let Supply::Pipe(lines) = supply {
        Some(lines)
    } else {
        None
    };
    loop {
        let arrival = feed.gather()?;
        let is_final = feed.has_ended() || feed.lines() >= AMPLE || feed.is_full();
        if !is_final
            && (arrival != Arrival::Idle
                || patience.is_none_or(|lines| feed.lines() < lines.max(1)))
        {
            continue;
        }
        let (can_wait, lines) = (patience.is_none() || feed.has_ended(), feed.lines());
        match lines::follow(&mut feed, options, can_wait, tell) {
            Outcome::Told(result) => return result,
            Outcome::Unsettled(_) if feed.was_stopped() => return Ok(()),
            Outcome::Unsettled(_) if !is_final && lines < options.skip.saturating_add(ENOUGH) => {}
            Outcome::Unsettled(error) if !can_wait => return Err(error),
            Outcome::Unsettled(_) | Outcome::NotLines => break,
        }
    }
    if patience.is_some() && !feed.has_ended() && tell(Event::Waiting).is_break() {
        return Ok(());
    }
    let table = read(&mut feed, options);
    if !feed.was_stopped() {
        _ = tell_table(&table?, tell);
    }
    Ok(())
}

fn tell_table(table: &Table, tell: Tell<'_>) -> ControlFlow<()> {
    /// A host gets a turn after so many rows.
    const STRETCH: usize = 10_000;
    tell(Event::Begin {
        columns: &table.summary.columns,
        by: table.summary.by.as_deref(),
        layout: None,
    })?;
    for warning in table
        .warnings
        .iter()
        .chain(table.series.iter().flat_map(|series| series.warnings()))
    {
        tell(Event::Warning(warning))?;
    }
    for series in &table.series {
        let values = match series.values() {
            Ok(values) => values,
            Err(error) if tell(Event::Fault(error)).is_break() => return Break(()),
            Err(_) => continue,
        };
        for (row, &value) in values.iter().enumerate() {
            tell(Event::Row(Entry::new(
                series.name(),
                value,
                series.labels().source(row),
            )))?;
            if (row + 1).is_multiple_of(STRETCH) {
                tell(Event::Pause)?;
            }
        }
    }
    Continue(())
}

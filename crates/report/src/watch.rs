//! A monitor for a series with labels, whose alarms are JSON and words.
//!
//! This module is not part of the public interface: it may change in any release. Its serialized forms are stored by
//! users, so later releases must read them.

use std::collections::VecDeque;
use std::fmt;

use charn_changepoint::vocabulary::{Spelling, Vocabulary};
use charn_monitor::{Monitor, Options};
use serde::{Deserialize, Serialize};

use crate::filter::{self, Direction, ShiftSize};
use crate::kit::escape;
use crate::kit::number::Precision;
use crate::{Error, Warning};

/// Labels that no alarm can name any more are dropped after every so many rows.
const SWEEP: usize = 1024;

/// The options of `charn monitor`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// The chance of a false alarm in a horizon.
    pub alpha: f64,
    /// The rows to learn from.
    pub history: usize,
    /// The rows that `alpha` speaks of.
    pub horizon: usize,
    /// Smaller shifts are taken in silence.
    pub min_shift: Option<ShiftSize>,
    /// So are those that go the other way.
    pub direction: Option<Direction>,
}

/// One series under watch.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Watch {
    labels: VecDeque<(usize, String)>,
    monitor: Monitor,
}

/// A line of the JSON of `charn monitor`. It displays as a sentence.
#[derive(Clone, Debug, Serialize)]
pub struct Alarm {
    name: String,
    alarm: Row,
    #[serde(flatten)]
    began: Row,
    level_before: f64,
    level_after: f64,
    shift: f64,
}

#[derive(Clone, Debug, Serialize)]
struct Row {
    index: usize,
    label: String,
    #[serde(skip)]
    words: String,
}

/// What a row has brought.
#[derive(Default)]
pub struct News {
    /// The alarm, unless the settings leave it out.
    pub alarm: Option<Box<Alarm>>,
    /// What to know about the history, at its last row.
    pub warnings: Vec<Warning>,
}

impl Watch {
    /// One that has seen no row yet. It fails if a setting is outside its range.
    pub fn new(settings: &Settings, spelling: Spelling) -> Result<Self, Error> {
        let words = Vocabulary::new(spelling);
        if let Some(fault) = settings.min_shift.and_then(|size| size.fault(&words)) {
            return Err(Error::options(fault));
        }
        let options = Options::default()
            .alpha(settings.alpha)
            .history(settings.history)
            .horizon(settings.horizon);
        let monitor = Monitor::new(options).map_err(|error| {
            Error::options(match error {
                charn_monitor::Error::Option { option, .. } => {
                    error.to_string().replacen(option, &words.option(option), 1)
                }
                other => other.to_string(),
            })
        })?;
        Ok(Self {
            labels: VecDeque::new(),
            monitor,
        })
    }

    /// The monitor itself.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// Takes a row of the series `name`. If it fails, nothing has changed.
    pub fn push(
        &mut self,
        name: &str,
        (value, label, time): (f64, Option<String>, Option<f64>),
        settings: &Settings,
        spelling: Spelling,
    ) -> Result<News, Error> {
        let (index, was_watching) = (self.monitor.rows(), self.monitor.is_watching());
        let pushed = match time {
            Some(time) => self.monitor.push_at(value, time),
            None => self.monitor.push(value),
        };
        let alarm = pushed.map_err(|error| Error::data(error.to_string()))?;
        self.labels.extend(
            label
                .filter(|_| !value.is_nan())
                .map(|label| (index, label)),
        );
        let label = |index: usize| {
            let at = self
                .labels
                .binary_search_by_key(&index, |pair| pair.0)
                .ok()?;
            Some(self.labels[at].1.clone())
        };
        let words = Vocabulary::labelled(spelling, &label);
        let row = |index: usize| Row {
            index,
            label: label(index).unwrap_or_else(|| index.to_string()),
            words: words.row(index),
        };
        let alarm = alarm.filter(|alarm| {
            filter::matters(
                settings.min_shift,
                settings.direction,
                alarm.level_before(),
                alarm.shift(),
            )
        });
        let notes = if was_watching {
            &[]
        } else {
            self.monitor.notes()
        };
        let news = News {
            alarm: alarm.map(|alarm| {
                Box::new(Alarm {
                    name: name.into(),
                    alarm: row(alarm.raised_at()),
                    began: row(alarm.index()),
                    level_before: alarm.level_before(),
                    level_after: alarm.level_after(),
                    shift: alarm.shift(),
                })
            }),
            warnings: notes
                .iter()
                .map(|note| Warning::new(note.kind(), note.message(&words)))
                .collect(),
        };
        if index.is_multiple_of(SWEEP) {
            let may_name = self.monitor.may_name();
            self.labels.retain(|pair| may_name(pair.0));
        }
        Ok(news)
    }
}

impl fmt::Display for Alarm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = Precision::digits(self.shift, 2);
        f.write_str(&escape::plain(&format!(
            "Alarm at {}: {} {} from {} to {} ({}) at {}.",
            self.alarm.words,
            self.name,
            if self.shift < 0.0 { "fell" } else { "rose" },
            precision.show(self.level_before),
            precision.show(self.level_after),
            precision.signed(self.shift),
            self.began.words,
        )))
    }
}

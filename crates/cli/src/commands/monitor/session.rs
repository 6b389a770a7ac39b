//! One run: rows go to their monitors, alarms to the output, and only then the state to its file.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use charn_report::kit::number::{count, list, percent, whole};
use charn_report::kit::{escape, json};
use charn_report::watch::{Alarm, Settings, Watch};
use charn_table::Limit;
use charn_table::live::{Entry, Event};

use super::Format;
use super::seen::{Age, Seen};
use super::state::{State, StateFile, Watched};
use crate::args::WORDING;
use crate::input::messages;
use crate::output;

/// Between saves a run waits at least this long, and so many times as long as the last one took.
const REST: Duration = Duration::from_secs(1);
const REST_FACTOR: u32 = 10;

/// After so many bad lines only the tenfold ones are told, so that they cannot bury the alarms.
const MOST_FAULTS: usize = 10;

pub struct Session {
    state: State,
    file: Option<StateFile>,
    format: Format,
    /// What a new series starts from.
    blank: Watch,
    /// The first so many series come from the state file.
    stored: usize,
    next_save: Instant,
    has_doubted: bool,
    counts: Counts,
}

#[derive(Default)]
struct Counts {
    old: usize,
    new: usize,
    unsaved: usize,
    late: usize,
    faults: usize,
    alarms: usize,
}

impl Session {
    pub fn new(
        settings: Settings,
        blank: Watch,
        stored: Option<State>,
        file: Option<StateFile>,
        format: Format,
    ) -> Self {
        let state = stored.unwrap_or_else(|| State::new(settings));
        Self {
            stored: state.series.len(),
            state,
            file,
            format,
            blank,
            next_save: Instant::now(),
            has_doubted: false,
            counts: Counts::default(),
        }
    }

    pub fn is_resumed(&self) -> bool {
        self.stored > 0
    }

    pub fn take(&mut self, event: Event<'_>) -> anyhow::Result<()> {
        match event {
            Event::Begin {
                columns,
                by,
                layout,
            } => {
                self.state.layout = layout;
                return self.begin(columns, by);
            }
            Event::Unfinished => output::warn(
                "the last line has no line ending, so it may be half written; it is left for the next run",
            ),
            Event::Row(entry) => return self.row(entry),
            Event::Pause if Instant::now() >= self.next_save && self.knows_the_input() => {
                return self.save();
            }
            Event::Pause
                if self.counts.new > 0
                    && !self.knows_the_input()
                    && !std::mem::replace(&mut self.has_doubted, true) =>
            {
                output::warn(
                    "no series of the state has come yet, and nothing is saved until one does",
                )
            }
            Event::Pause => {}
            Event::Warning(warning) => output::warn(&messages::warning(warning)),
            Event::Fault(error) => self.fault(&error.to_string()),
            Event::Waiting => output::warn(
                "this input cannot be read line by line, so no alarm comes before its end; for a live stream, give text or JSON Lines with the oldest row first, and no --absent",
            ),
        }
        Ok(())
    }

    fn begin(&mut self, columns: &[String], by: Option<&str>) -> anyhow::Result<()> {
        let state = &self.state;
        if self.is_resumed() && (state.columns != columns || state.by.as_deref() != by) {
            let groups = state
                .by
                .as_ref()
                .map_or_else(String::new, |by| format!(" by {by}"));
            return Err(self.of_other_series(format!(
                "it watches {}{groups}",
                list(state.columns.iter(), 5)
            )));
        }
        (self.state.columns, self.state.by) = (columns.into(), by.map(String::from));
        Ok(())
    }

    fn row(&mut self, entry: Entry<'_>) -> anyhow::Result<()> {
        let (name, all) = (entry.series, &mut self.state.series);
        let at = match all.get_index_of(name) {
            Some(at) => at,
            None if all.len() >= Limit::Series.max() => {
                return Err(charn_table::Error::TooLarge(Limit::Series).into());
            }
            None => {
                all.insert_full(
                    name.into(),
                    Watched {
                        seen: Seen::default(),
                        watch: self.blank.clone(),
                    },
                )
                .0
            }
        };
        let age = all[at]
            .seen
            .take(entry.order, entry.value)
            .map_err(|reason| self.of_other_series(format!("for {name}, {reason}")))?;
        if age == Age::Old {
            self.counts.old += 1;
            return Ok(());
        }
        self.counts.late += usize::from(age == Age::Late);
        if age == Age::Late && self.counts.late == 1 {
            let label = entry.label.as_deref().unwrap_or_default();
            output::warn(&format!(
                "{name}: the time goes back at {label}; rows are taken in the order in which they come"
            ));
        }
        let (settings, watch) = (&self.state.options, &mut self.state.series[at].watch);
        let news = match watch.push(
            name,
            (entry.value, entry.label, entry.time),
            settings,
            WORDING.spelling,
        ) {
            Ok(news) => news,
            Err(error) => {
                let missing = watch.push(
                    name,
                    (f64::NAN, None, entry.time),
                    settings,
                    WORDING.spelling,
                );
                let news = missing.map_err(|error| self.of_other_series(error))?;
                self.fault(&format!("{name}: {error}"));
                news
            }
        };
        (self.counts.new, self.counts.unsaved) = (self.counts.new + 1, self.counts.unsaved + 1);
        news.warnings
            .iter()
            .for_each(|warning| output::warn(&format!("{name}: {warning}")));
        news.alarm.map_or(Ok(()), |alarm| self.announce(&alarm))
    }

    /// It fails even if the reader has only left, since the state must not pass an alarm that nobody got.
    fn announce(&mut self, alarm: &Alarm) -> anyhow::Result<()> {
        self.counts.alarms += 1;
        let mut out = io::stdout().lock();
        let written = match self.format {
            Format::Text => writeln!(out, "{alarm}"),
            Format::Json => json::write_line(&mut out, alarm),
        };
        written
            .and_then(|()| out.flush())
            .context("cannot write an alarm to standard output")
    }

    fn fault(&mut self, cause: &str) {
        self.counts.faults += 1;
        let faults = self.counts.faults;
        if faults <= MOST_FAULTS {
            output::warn(&format!("{cause}; it is left out"));
        } else if faults == 10_usize.pow(faults.ilog10()) {
            output::warn(&format!(
                "{cause}; it is one of {} that are left out so far",
                whole(faults)
            ));
        }
    }

    /// Whether the input has shown that it belongs to the state. New groups may come, but not only new ones.
    fn knows_the_input(&self) -> bool {
        !self.is_resumed()
            || self
                .state
                .series
                .values()
                .take(self.stored)
                .any(|series| series.seen.is_met())
    }

    pub fn of_other_series(&self, reason: impl std::fmt::Display) -> anyhow::Error {
        self.file
            .as_ref()
            .map_or_else(|| anyhow!("{reason}"), |file| file.of_other_series(&reason))
    }

    fn save(&mut self) -> anyhow::Result<()> {
        if let Some(file) = self.file.as_ref().filter(|_| self.counts.unsaved > 0) {
            let start = Instant::now();
            file.save(&self.state)?;
            (self.counts.unsaved, self.next_save) =
                (0, Instant::now() + REST.max(REST_FACTOR * start.elapsed()));
        }
        Ok(())
    }

    /// Saves and sums up, and returns the number of alarms.
    pub fn finish(mut self, was_stopped: bool) -> anyhow::Result<usize> {
        if self.counts.new > 0 && !self.knows_the_input() {
            return Err(self.of_other_series(format!(
                "it watches {}",
                list(self.state.series.keys().take(self.stored), 5)
            )));
        }
        for (name, series) in &self.state.series {
            series
                .seen
                .check(!was_stopped)
                .map_err(|reason| self.of_other_series(format!("for {name}, {reason}")))?;
        }
        self.save()?;
        if self.counts.faults > MOST_FAULTS {
            output::warn(&format!(
                "{} bad lines or cells were left out in all",
                whole(self.counts.faults)
            ));
        }
        let learning = Vec::from_iter(
            self.state
                .series
                .iter()
                .filter(|pair| !pair.1.watch.monitor().is_watching())
                .map(|pair| pair.0),
        );
        if !learning.is_empty() {
            let history = self.state.options.history;
            output::warn(&format!(
                "{}: no row is watched yet, since the history of {history} rows is not complete; give more rows, or a shorter --history",
                list(learning.iter(), 3)
            ));
        } else if self.state.series.is_empty() && !was_stopped {
            return Err(anyhow!(
                "no row could be read; check --only, and the layout of the input"
            ));
        }
        if self.format == Format::Text {
            output::print(|out| writeln!(out, "{}", self.summary()))?;
        }
        Ok(self.counts.alarms)
    }

    fn summary(&self) -> String {
        let (
            Counts {
                old, new, alarms, ..
            },
            options,
        ) = (&self.counts, &self.state.options);
        let subject = match &Vec::from_iter(self.state.series.keys())[..] {
            [only] => escape::plain(only),
            all => format!("{} series", whole(all.len())),
        };
        format!(
            "{} in {} of {subject}{}.\nAfter a history of {}, a series has a {} chance of a false alarm in any {}.",
            if *alarms == 0 {
                "No alarm".into()
            } else {
                count(*alarms, "alarm")
            },
            count(*new, if self.is_resumed() { "new row" } else { "row" }),
            if *old > 0 {
                format!(" ({} seen before)", whole(*old))
            } else {
                String::new()
            },
            whole(options.history),
            percent(options.alpha),
            count(options.horizon, "row"),
        )
    }
}

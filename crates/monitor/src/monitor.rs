//! The entry point: it keeps the rows, and decides when to learn from them.

use serde::{Deserialize, Deserializer, Serialize, de};

use crate::constants::{
    COMMON_SPIKES, DOUBTFUL_ALPHA, FEW_VALUES, FEWEST, GROWTH, HISTORY_ALPHA, KEPT, KEPT_HISTORIES,
    SETTLED, SHORTEST, SUSPICIOUS,
};
use crate::learned::Learned;
use crate::outage::Outage;
use crate::row::{self, Row};
use crate::structure::{self, Found, Structure};
use crate::{Alarm, Error, Note, Options, bar};

/// The version of the stored form.
const VERSION: u32 = 1;

/// The square of a larger value or time would soon overflow.
const LARGEST: f64 = 1e100;

/// Watches one series. Its serialized form holds all that it knows.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Monitor(State);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct State {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    options: Options,
    /// The number of rows so far, and of those that have a value.
    rows: usize,
    values: usize,
    is_timed: bool,
    notes: Vec<Note>,
    /// The number of values when each thing was last done.
    last: Last,
    /// `None` during the history.
    learned: Option<Learned>,
    outage: Option<Outage>,
    kept: Vec<Row>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Last {
    structure: usize,
    noise: usize,
    alarm: usize,
}

impl Monitor {
    /// A monitor that has seen no row yet.
    ///
    /// # Errors
    /// If a setting is outside its range.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self(State {
            version: VERSION,
            options: options.checked()?,
            rows: 0,
            values: 0,
            is_timed: false,
            notes: Vec::new(),
            last: Last::default(),
            learned: None,
            outage: None,
            kept: Vec::new(),
        }))
    }

    /// Takes the next value of an evenly spaced series. NaN marks a missing one.
    ///
    /// # Errors
    /// If the value is beyond 1e100 in size, or earlier rows had times.
    pub fn push(&mut self, value: f64) -> Result<Option<Alarm>, Error> {
        self.0.push(value, None)
    }

    /// As [`push`](Self::push), with the row's time in seconds on the local clock, from any origin. Seasons then keep
    /// their phase, and a trend its slope, across absent rows.
    ///
    /// # Errors
    /// If the value or the time is beyond 1e100 in size, the time is NaN, or earlier rows had no times.
    pub fn push_at(&mut self, value: f64, time: f64) -> Result<Option<Alarm>, Error> {
        self.0.push(value, Some(time))
    }

    /// The number of rows so far, missing ones included.
    pub fn rows(&self) -> usize {
        self.0.rows
    }

    /// Whether the history is complete. It goes on until it has 10 values.
    pub fn is_watching(&self) -> bool {
        self.0.learned.is_some()
    }

    /// What to know about the history, once it is complete.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// A test of whether an alarm or a note may yet name a row, for a host that keeps their labels.
    #[doc(hidden)]
    pub fn may_name(&self) -> impl Fn(usize) -> bool + use<> {
        let first = self.0.kept.first().map_or(self.0.rows, |row| row.index);
        let old = Vec::from_iter(
            self.0
                .learned
                .iter()
                .flat_map(|learned| learned.scan.starts())
                .filter(|&start| start < first),
        );
        move |index| index >= first || old.contains(&index)
    }
}

impl State {
    fn push(&mut self, value: f64, time: Option<f64>) -> Result<Option<Alarm>, Error> {
        if value.abs() > LARGEST {
            return Err(Error::Value(value));
        } else if let Some(time) = time.filter(|time| time.is_nan() || time.abs() > LARGEST) {
            return Err(Error::Time(time));
        } else if self.rows > 0 && self.is_timed != time.is_some() {
            return Err(Error::MixedTimes);
        }
        let row = Row {
            index: self.rows,
            time: time.unwrap_or(self.rows as f64),
            value,
            is_spike: false,
        };
        (self.rows, self.is_timed) = (self.rows + 1, time.is_some());
        let is_stuck = self.outage.is_some_and(|outage| outage.value == value);
        let alarm = if value.is_nan() || is_stuck {
            None
        } else {
            self.take(row)
        };
        if self.learned.is_none() && self.rows >= self.options.history && self.values >= FEWEST {
            self.learn_history();
        }
        Ok(alarm)
    }

    fn take(&mut self, mut row: Row) -> Option<Alarm> {
        self.values += 1;
        let Some(learned) = &mut self.learned else {
            self.kept.push(row);
            return None;
        };
        let shift = learned.push(&mut row);
        self.kept.push(row);
        if let Some(outage) = self.outage.take() {
            return Some(outage.end(learned, &self.kept, &row));
        }
        let Some(shift) = shift else {
            self.keep_learning();
            return None;
        };
        if let Some((outage, alarm)) = Outage::begin(learned, &mut self.kept) {
            self.outage = Some(outage);
            return Some(alarm);
        }
        self.last.alarm = self.values;
        Some(learned.accept(shift, &mut self.kept))
    }

    fn learn_history(&mut self) {
        let Found {
            structure,
            spikes,
            wanders,
        } = structure::find(&self.kept, self.is_timed, HISTORY_ALPHA);
        spikes
            .into_iter()
            .for_each(|at| self.kept[at].is_spike = true);
        let learn = |structure: structure::Structure| {
            let (step, bend) = (
                structure.steps.last().copied(),
                structure.bends.last().copied(),
            );
            let (bar, since) = (bar::nominal(&self.options), step.max(bend).unwrap_or(0));
            (
                Learned::new(&self.kept, structure, bar, since, self.rows, None),
                step,
                bend,
            )
        };
        let first = learn(structure);
        // A doubtful step that is left in the noise passes for a long memory, which would hide the next one.
        let second = first
            .0
            .is_too_persistent_for(self.values)
            .then(|| learn(structure::find(&self.kept, self.is_timed, DOUBTFUL_ALPHA).structure))
            .filter(|second| !second.0.is_too_persistent_for(self.values));
        let wanders = wanders && second.is_none();
        let (learned, step, bend) = second.unwrap_or(first);
        let notes = [
            step.map(|index| Note::ChangeInHistory { index }),
            bend.map(|_| Note::BentTrend),
            self.kept
                .iter()
                .all(|row| row.value == self.kept[0].value)
                .then_some(Note::Constant),
            (self.values < FEW_VALUES).then_some(Note::ShortHistory {
                values: self.values,
            }),
            (wanders || learned.is_too_persistent_for(self.values)).then_some(Note::Persistent),
        ];
        self.notes = notes.into_iter().flatten().collect();
        self.last = Last {
            structure: self.values,
            noise: self.values,
            alarm: 0,
        };
        self.learned = Some(learned);
    }

    /// The most values that are learned from.
    fn most(&self) -> usize {
        KEPT.max(KEPT_HISTORIES.saturating_mul(self.options.history))
    }

    /// The new values after which it learns again. That costs time in proportion to the kept ones, so it waits until a
    /// good share of them is new.
    fn due(&self, learned: &Learned) -> usize {
        let (most, is_restless) = (self.most(), learned.structure.steps.len() >= SUSPICIOUS);
        if self.last.noise < most || is_restless {
            self.last.noise.min(most) / GROWTH
        } else {
            SETTLED * most
        }
    }

    fn keep_learning(&mut self) {
        let (most, due) = (
            self.most(),
            self.learned.as_ref().map(|learned| self.due(learned)),
        );
        let Some((learned, due)) = self.learned.as_mut().zip(due) else {
            return;
        };
        let (fresh, since_alarm) = (self.values - self.last.noise, self.values - self.last.alarm);
        let is_restless = learned.structure.steps.len() >= SUSPICIOUS;
        if self.kept.len() >= most.saturating_mul(2) {
            self.kept.drain(..most);
        }
        if fresh < due {
            // A new level rests on few values at first.
            if self.last.alarm > 0
                && (SHORTEST..most).contains(&since_alarm)
                && since_alarm.is_power_of_two()
            {
                learned.recentre(&self.kept);
            }
            return;
        }
        let first_fresh = self.kept.len().saturating_sub(fresh);
        forget_common_spikes(&mut self.kept[first_fresh..]);
        self.kept.drain(..self.kept.len().saturating_sub(most));
        let mut structure = learned.structure.clone();
        if self.values >= 2 * self.last.structure
            || (is_restless && self.last.alarm > self.last.structure)
        {
            structure = revised(structure, &self.kept, self.is_timed, learned.since);
            self.last.structure = self.values;
        }
        let is_kept = |&index: &usize| row::before(&self.kept, index) > 0;
        structure.steps.retain(is_kept);
        structure.bends.retain(is_kept);
        *learned = learned.relearn(&self.kept, structure);
        self.last.noise = self.values;
    }

    /// Whether its parts agree, as they do in any state that was not damaged.
    fn is_sound(&self) -> bool {
        let Last {
            structure,
            noise,
            alarm,
        } = self.last;
        let is_usable = |row: &Row| {
            row.index < self.rows && row.value.abs() <= LARGEST && row.time.abs() <= LARGEST
        };
        self.options.checked().is_ok()
            && self.rows < usize::MAX / 4
            && self.values <= self.rows
            && structure.max(noise).max(alarm) <= self.values
            && self.kept.is_sorted_by(|a, b| a.index < b.index)
            && self.kept.iter().all(is_usable)
            && match &self.learned {
                Some(learned) => {
                    !self.kept.is_empty()
                        && learned.since.max(learned.watched_from) <= self.rows
                        && learned.baseline.suits(&learned.structure)
                }
                None => self.kept.len() == self.values,
            }
    }
}

/// What happens often is a part of the noise.
fn forget_common_spikes(rows: &mut [Row]) {
    let spikes = rows.iter().filter(|row| row.is_spike).count();
    if spikes >= SHORTEST && spikes as f64 > COMMON_SPIKES * rows.len() as f64 {
        rows.iter_mut().for_each(|row| row.is_spike = false);
    }
}

/// The structure that `rows` now show. The present level, which is scanned from the row `since`, keeps its `old` start:
/// a later change is for the scan to announce, and must not be taken in silence.
fn revised(old: Structure, rows: &[Row], is_timed: bool, since: usize) -> Structure {
    let mut new = structure::find(rows, is_timed, HISTORY_ALPHA).structure;
    let start = old.steps.last().copied();
    new.steps
        .retain(|&step| step + SHORTEST < start.unwrap_or(since));
    new.steps.extend(start);
    new
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(de::Error::custom(format!(
            "the monitor was stored in version {other}, and this release reads version {VERSION}"
        ))),
    }
}

impl<'de> Deserialize<'de> for Monitor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let state = State::deserialize(deserializer)?;
        state.is_sound().then_some(Self(state)).ok_or_else(|| {
            de::Error::custom("the parts of the stored monitor contradict each other")
        })
    }
}

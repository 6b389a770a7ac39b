//! What was learned from the kept rows, and how a new row looks beside it.

use charn_model::engine::summary;
use serde::{Deserialize, Serialize};

use crate::Alarm;
use crate::bar::Bar;
use crate::baseline::{self, Baseline, Fitted, Line};
use crate::constants::{FEW_MEMORIES, JUMP_CAUTION, SHORTEST, WARM_UP};
use crate::filter::Score;
use crate::noise::Noise;
use crate::row::{self, Row};
use crate::scan::Scan;
use crate::structure::Structure;
use crate::tracker::Tracker;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Learned {
    pub structure: Structure,
    pub baseline: Baseline,
    noise: Noise,
    bar: Bar,
    tracker: Tracker,
    pub scan: Scan,
    /// The first row of the scan, and the first at which a shift may begin.
    pub since: usize,
    pub watched_from: usize,
}

/// A shift that has become clear. Its sizes are in the unit of the noise.
pub enum Shift {
    Jump { index: usize, size: f64 },
    Weak { index: usize, levels: [f64; 2] },
}

impl Learned {
    /// Learns the baseline and the noise from `rows`, and scans them from the row `since`. The noise owes nothing to a
    /// shift at the `suspect` row.
    pub fn new(
        rows: &[Row],
        structure: Structure,
        nominal: f64,
        since: usize,
        watched_from: usize,
        suspect: Option<usize>,
    ) -> Self {
        let Fitted {
            baseline,
            deviations,
            ..
        } = baseline::fit(rows, &structure);
        let unshifted = suspect.map(|index| {
            let steps = [&structure.steps[..], &[index]].concat();
            baseline::fit(
                rows,
                &Structure {
                    steps,
                    ..structure.clone()
                },
            )
            .deviations
        });
        let noise = Noise::fit(
            rows,
            unshifted.as_ref().unwrap_or(&deviations),
            baseline.line.at(baseline.line.time),
        );
        let (tracker, scores) = track(rows, &deviations, &noise);
        let quiet = unshifted.map(|deviations| track(rows, &deviations, &noise).1);
        let bar = Bar::new(
            nominal,
            &Vec::from_iter(quiet.as_ref().unwrap_or(&scores).iter().flatten().copied()),
            &noise,
        );

        let mut learned = Self {
            structure,
            baseline,
            noise,
            bar,
            tracker,
            scan: Scan::default(),
            since,
            watched_from,
        };
        learned.rescan(rows, &scores);
        learned
    }

    /// As [`new`](Self::new), with what has stayed the same. A scan that reaches back beyond `rows` goes on if
    /// the level that it was measured against can.
    pub fn relearn(&self, rows: &[Row], structure: Structure) -> Self {
        let since = structure
            .bends
            .last()
            .map_or(self.since, |&bend| bend.max(self.since));
        let suspect = self
            .scan
            .best(&self.bar, self.bar.suspicion)
            .map(|split| split.index);
        let mut new = Self::new(
            rows,
            structure,
            self.bar.nominal,
            since,
            self.watched_from,
            suspect,
        );
        let (old, now) = (&self.structure, &new.structure);
        if since < rows[0].index
            && !old.has_trend
            && !now.has_trend
            && old.transform == now.transform
        {
            let factor = new.noise.numbers.unit / self.noise.numbers.unit;
            (new.scan, new.baseline.line) = (self.scan.in_unit(factor), self.baseline.line);
            new.noise.numbers.centre = self.noise.numbers.centre / factor;
        }
        new
    }

    /// Estimates the baseline again, under the same noise. Returns the line before the last step.
    pub fn recentre(&mut self, rows: &[Row]) -> Option<Line> {
        let fitted = baseline::fit(rows, &self.structure);
        let from = row::before(rows, self.since).saturating_sub(WARM_UP);
        let (tracker, scores) = track(&rows[from..], &fitted.deviations[from..], &self.noise);
        (self.baseline, self.tracker) = (fitted.baseline, tracker);
        self.rescan(&rows[from..], &scores);
        fitted.previous
    }

    fn rescan(&mut self, rows: &[Row], scores: &[Option<Score>]) {
        self.scan = Scan::default();
        for (row, score) in rows.iter().zip(scores).skip(row::before(rows, self.since)) {
            score.iter().for_each(|&score| self.add(row, score));
        }
    }

    fn add(&mut self, row: &Row, score: Score) {
        let time = if self.structure.has_trend {
            row.time - self.baseline.line.time
        } else {
            0.0
        };
        self.scan
            .push(row.index, score, time, row.index >= self.watched_from);
    }

    /// Takes a new row, and marks it if it may be a spike.
    pub fn push(&mut self, row: &mut Row) -> Option<Shift> {
        let deviation = self.baseline.deviation(&self.structure, row)?;
        match self.tracker.push(row.index, deviation, &self.noise) {
            Some(score) => self.add(row, score),
            None => row.is_spike = true,
        }
        let jump = self
            .tracker
            .jump(&self.noise)
            .filter(|jump| jump.evidence > JUMP_CAUTION * self.bar.nominal);
        // The last values of the history were too few for the detector to tell from a spike.
        match jump
            .filter(|jump| jump.index >= self.since && jump.index + SHORTEST >= self.watched_from)
        {
            Some(jump) => Some(Shift::Jump {
                index: jump.index,
                size: jump.size,
            }),
            None => self.scan.best(&self.bar, 1.0).map(|split| Shift::Weak {
                index: split.index,
                levels: split.levels,
            }),
        }
    }

    /// The level at a time, in the data's units.
    pub fn level(&self, time: f64, rows: &[Row]) -> f64 {
        self.structure
            .transform
            .undo(self.baseline.line.at(time), self.variance(rows))
    }

    /// Whether so many values are too few to show how far the noise wanders.
    pub fn is_too_persistent_for(&self, values: usize) -> bool {
        self.noise.loading() < 0.5 && values as f64 * self.noise.loading() < FEW_MEMORIES
    }

    /// Takes the new level after a `shift` that the last of `rows` has made clear.
    ///
    /// The new scan begins after that row. The values that raised the alarm were chosen for lying far out, and beside
    /// them the following ones would look like a second shift.
    pub fn accept(&mut self, shift: Shift, rows: &mut [Row]) -> Alarm {
        let (Shift::Jump { index, .. } | Shift::Weak { index, .. }) = shift;
        let (from, raised_at) = (
            row::before(rows, index).min(rows.len() - 1),
            rows[rows.len() - 1].index,
        );
        let (time, unit, old) = (rows[from].time, self.noise.numbers.unit, self.baseline.line);
        let variance = self.variance(&rows[..from]);
        self.clear_spikes(&mut rows[from..]);
        self.structure.steps.retain(|&step| step < index);
        self.structure.bends.retain(|&bend| bend < index);
        self.structure.steps.push(index);
        self.since = raised_at + 1;
        let previous = self.recentre(rows);
        let after = self.baseline.line.at(time);
        let [before, after] = match shift {
            // A series that wanders was not at its mean when it jumped.
            Shift::Jump { size, .. } if self.is_too_persistent_for(rows.len()) => {
                [after - unit * size, after]
            }
            // The rows before an old start may be gone, or nearly, but their sums are not.
            Shift::Weak { levels, .. } if from < WARM_UP && rows[0].index > self.watched_from => {
                levels.map(|level| old.at(time) + unit * level)
            }
            _ => [previous.unwrap_or(old).at(time), after],
        };
        let (transform, later) = (self.structure.transform, &rows[from..]);
        Alarm {
            raised_at,
            index,
            level_before: transform.undo(before, variance),
            level_after: if 2 * later
                .iter()
                .filter(|row| transform.admits(row.value))
                .count()
                > later.len()
            {
                transform.undo(after, self.variance(later))
            } else {
                summary::median(&mut Vec::from_iter(later.iter().map(|row| row.value)))
            },
        }
    }

    /// The variance of the last of `rows` around the baseline, from their successive differences.
    fn variance(&self, rows: &[Row]) -> f64 {
        let last = rows
            .iter()
            .rev()
            .filter(|row| !row.is_spike)
            .take(10 * WARM_UP);
        let deviations =
            Vec::from_iter(last.filter_map(|row| self.baseline.deviation(&self.structure, row)));
        deviations
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).powi(2))
            .sum::<f64>()
            / (2 * deviations.len().max(2) - 2) as f64
    }

    /// Values that were far from the old level are no spikes if they are near the new one.
    fn clear_spikes(&self, rows: &mut [Row]) {
        let deviation = |row: &Row| self.baseline.deviation(&self.structure, row);
        let size = summary::median(&mut Vec::from_iter(rows.iter().filter_map(deviation)));
        let near = (self.noise.numbers.far * self.noise.numbers.unit).max(size.abs());
        for row in rows {
            row.is_spike &= deviation(row).is_some_and(|own| (own - size).abs() > near);
        }
    }
}

/// Runs a new tracker over `rows`, and gives the score of each that has one.
fn track(rows: &[Row], deviations: &[f64], noise: &Noise) -> (Tracker, Vec<Option<Score>>) {
    let mut tracker = Tracker::new(noise, rows.first().map_or(0, |row| row.index));
    let score = |(row, &deviation): (&Row, &f64)| {
        (!deviation.is_nan()).then(|| tracker.push(row.index, deviation, noise))?
    };
    let scores = rows.iter().zip(deviations).map(score).collect();
    (tracker, scores)
}

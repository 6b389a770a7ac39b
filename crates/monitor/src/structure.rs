//! The form of a series apart from its noise: scale, cycles, trend and changes. The detector finds it.

use charn_changepoint::shared::{self, CYCLES, Scale};
use charn_changepoint::{Detection, Detector, Kind, Options, Trend, Warning};
use serde::{Deserialize, Serialize};

use crate::constants::FEW_VALUES;
use crate::row::{self, Row};

/// The scale on which the values are modelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Transform {
    #[default]
    None,
    /// The logarithm. A value that has none counts as the floor, far below all that were learned from.
    Log { floor: f64 },
    /// The root of counts of this unit.
    Root { unit: f64 },
}

impl Transform {
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::None => value,
            Self::Log { floor } => Scale::Log.apply(value.max(floor)),
            Self::Root { unit } => Scale::Root(unit).apply(value.max(0.0)),
        }
    }

    /// Whether nothing is lost of `value`.
    pub fn admits(self, value: f64) -> bool {
        match self {
            Self::None => true,
            Self::Log { floor } => value >= floor,
            Self::Root { .. } => value >= 0.0,
        }
    }

    /// A `level` in the data's units. That of counts is their mean, which needs the `variance` around it.
    pub fn undo(self, level: f64, variance: f64) -> f64 {
        match self {
            Self::None => level,
            Self::Log { .. } => Scale::Log.undo(level),
            Self::Root { unit } => (Scale::Root(unit).undo(level) + unit * variance).max(0.0),
        }
    }
}

/// A period, cut into bins of about a row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cycle {
    /// In the units of the times.
    pub period: f64,
    pub bins: usize,
    /// A time at the centre of the first bin.
    origin: f64,
}

impl Cycle {
    /// Of about `period`, for rows that are `step` apart.
    fn new(period: f64, step: f64, is_timed: bool, origin: f64) -> Self {
        /// Rows fall at all phases of a period that is not whole.
        const FEWEST_LOOSE_BINS: f64 = 24.0;
        let of_calendar = CYCLES
            .into_iter()
            .find(|cycle| is_timed && (period / cycle - 1.0).abs() < 0.005);
        let rows = period / step;
        let is_whole = (rows - rows.round()).abs() < 0.02 && rows > 1.5;
        Self {
            period: of_calendar.unwrap_or(if is_whole {
                rows.round() * step
            } else {
                period
            }),
            bins: if is_whole {
                rows.round()
            } else {
                rows.round().max(FEWEST_LOOSE_BINS)
            } as usize,
            origin,
        }
    }

    pub fn bin(&self, time: f64) -> usize {
        let turns = (time - self.origin) / self.period;
        ((turns - turns.floor()) * self.bins as f64 + 0.5) as usize % self.bins
    }

    /// Whether the profile of `longer` holds this cycle too, as a week does a day.
    fn is_within(&self, longer: &Self) -> bool {
        let times = longer.period / self.period;
        times > 1.5 && (times - times.round()).abs() < 1e-6
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Structure {
    pub transform: Transform,
    pub cycles: Vec<Cycle>,
    pub has_trend: bool,
    /// The rows at which the trend takes a new slope, and those at which a new level begins; both in order.
    pub bends: Vec<usize>,
    pub steps: Vec<usize>,
}

/// What the detector made of some rows.
#[derive(Default)]
pub struct Found {
    pub structure: Structure,
    /// Places among the rows.
    pub spikes: Vec<usize>,
    pub wanders: bool,
}

/// Rows that the detector refuses have no structure.
pub fn find(rows: &[Row], is_timed: bool, alpha: f64) -> Found {
    // With times, the detector sees the gaps by itself.
    let longest_gap = if is_timed { 0 } else { rows.len() };
    let (values, places) = row::with_gaps(rows, rows.iter().map(|row| row.value), longest_gap);
    let options = Options::default().alpha(alpha).look_for(&[Kind::Level]);
    let detection = Detector::new(options).and_then(|detector| match is_timed {
        true => detector.detect_at(&values, rows.iter().map(|row| row.time)),
        false => detector.detect(&values),
    });
    let Ok(detection) = detection else {
        return Found::default();
    };
    let place = |at: usize| {
        places
            .partition_point(|&place| place < at)
            .min(rows.len() - 1)
    };
    let starts = detection
        .changes()
        .iter()
        .map(|change| change.ramp().map_or(change.index(), |ramp| *ramp.end()));
    // A last stretch that is too short gives no slope to continue.
    let bends = bends(&detection)
        .into_iter()
        .map(place)
        .filter(|at| at + FEW_VALUES / 2 <= rows.len());
    Found {
        structure: Structure {
            transform: transform(&detection, rows),
            cycles: cycles(&detection, is_timed, rows[rows.len() - 1].time),
            has_trend: detection.trend().is_some(),
            bends: bends.map(|at| rows[at].index).collect(),
            steps: starts.map(|at| rows[place(at)].index).collect(),
        },
        spikes: detection.outliers().iter().map(|&at| place(at)).collect(),
        wanders: detection.warnings().contains(&Warning::NearRandomWalk),
    }
}

fn transform(detection: &Detection, rows: &[Row]) -> Transform {
    match shared::scale(detection) {
        Scale::Own => Transform::None,
        Scale::Log => {
            let least = rows
                .iter()
                .map(|row| row.value)
                .fold(f64::INFINITY, f64::min);
            Transform::Log {
                floor: (1e-3 * least).max(f64::MIN_POSITIVE),
            }
        }
        Scale::Root(unit) => Transform::Root { unit },
    }
}

/// A curve is followed by a straight line for each of its quarters.
fn bends(detection: &Detection) -> Vec<usize> {
    match detection.trend() {
        Some(trend) if trend.shape() == Trend::Curved => {
            (1..4).map(|part| part * detection.rows() / 4).collect()
        }
        Some(trend) => trend.bends().to_vec(),
        None => Vec::new(),
    }
}

fn cycles(detection: &Detection, is_timed: bool, origin: f64) -> Vec<Cycle> {
    let cycle = |cycle: &charn_changepoint::Cycle| match is_timed {
        true => Some(Cycle::new(
            cycle.seconds()?,
            detection.row_seconds()?,
            true,
            origin,
        )),
        false => Some(Cycle::new(cycle.period(), 1.0, false, origin)),
    };
    let all = Vec::from_iter(detection.cycles().iter().filter_map(cycle));
    all.iter()
        .filter(|cycle| !all.iter().any(|longer| cycle.is_within(longer)))
        .copied()
        .collect()
}

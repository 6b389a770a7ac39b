//! How the detector came to its answer: the readings that it compared, and its tests.

use charn_changepoint::{Calibration, Candidate, Detection, Fate, TestKind, Trend};
use charn_table::Labels;
use serde::Serialize;

use crate::model::TrendShape;
use crate::place::Place;

#[derive(Clone, Debug, Serialize)]
pub struct Explanation {
    /// The chosen one first.
    pub readings: Vec<Reading>,
    /// The one that decided first.
    pub tests: Vec<Test>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Reading {
    pub changes: Vec<Place>,
    pub trend: Option<TrendShape>,
    pub periods: Vec<f64>,
    pub slow_component: bool,
    pub mean: String,
    pub scale: String,
    pub noise: String,
    pub score: f64,
    pub outcome: &'static str,
}

#[derive(Clone, Debug, Serialize)]
pub struct Test {
    pub kind: &'static str,
    pub statistic: f64,
    pub p_value: f64,
    pub share: f64,
    pub calibration: &'static str,
    pub draws: Option<usize>,
}

impl Explanation {
    pub fn new(detection: &Detection, labels: &Labels) -> Self {
        let reading = |candidate| Reading::new(candidate, labels);
        Self {
            readings: detection.candidates().iter().map(reading).collect(),
            tests: detection.tests().iter().map(Test::new).collect(),
        }
    }
}

impl Reading {
    fn new(candidate: &Candidate, labels: &Labels) -> Self {
        let [mean, scale, noise] = candidate.families().map(String::from);
        Self {
            changes: Place::all(candidate.changes(), labels),
            trend: (candidate.trend() != Trend::None).then(|| TrendShape::of(candidate.trend())),
            periods: candidate.periods().to_vec(),
            slow_component: candidate.has_slow_component(),
            mean,
            scale,
            noise,
            score: candidate.score(),
            outcome: match candidate.fate() {
                Fate::Chosen => "chosen",
                Fate::NotSignificant => "not_significant",
                Fate::Refuted => "refuted",
                Fate::Overruled => "overruled",
                _ => "outscored",
            },
        }
    }
}

impl Test {
    fn new(test: &charn_changepoint::Test) -> Self {
        let (calibration, draws) = match test.calibration() {
            Calibration::Bootstrap { draws, .. } => ("bootstrap", Some(draws)),
            Calibration::Simulated => ("simulated", None),
            Calibration::Shift => ("shift", None),
            Calibration::Drift => ("drift", None),
            _ => ("tail", None),
        };
        Self {
            kind: match test.kind() {
                TestKind::Scan => "scan",

                _ => "joint",
            },
            statistic: test.statistic(),
            p_value: test.p_value(),
            share: test.share(),
            calibration,
            draws,
        }
    }
}

//! The tables of an explanation, and how to read them.

use super::words::Note;
use crate::explanation::{Explanation, Reading, Test};
use crate::kit::number::{list, p_value, percent, whole};
use crate::kit::table::Align::{Left, Right};
use crate::kit::table::Table;
use crate::model::TrendShape;

/// More changes than this are counted, not named.
const MOST_NAMED: usize = 2;

/// Each table with its heading. A constant series has none.
pub fn tables(explanation: &Explanation) -> Vec<(&'static str, Table)> {
    if explanation.readings.is_empty() {
        return Vec::new();
    }
    vec![
        ("Readings compared", readings(&explanation.readings)),
        ("Tests", tests(&explanation.tests)),
    ]
}

pub fn key() -> Vec<Note> {
    vec![
        (
            "Score",
            "Misfit plus a charge for each part, less that of the chosen reading. Lower is better. Scores \
             choose between a steady series and one that drifts, each with its best moves; the tests decide \
             whether the level changes. A reading has each change at its likeliest place, and the answer \
             at the median of all places, so the two can differ."
                .into(),
        ),
        (
            "Tests",
            "Each has a share of alpha. The p-value of the series is the smallest p-value over its share, \
             which is the first row's."
                .into(),
        ),
    ]
}

fn readings(readings: &[Reading]) -> Table {
    let mut table = Table::new(&[
        ("Changes", Left),
        ("Trend", Left),
        ("Cycles", Left),
        ("Mean, scale, noise", Left),
        ("Score", Right),
        ("Outcome", Left),
    ]);
    for reading in readings {
        let changes = match reading.changes.len() {
            0 => "none".into(),
            1..=MOST_NAMED => list(reading.changes.iter().map(|place| &place.label), MOST_NAMED),
            count => format!("{} changes", whole(count)),
        };
        let trend = match reading.trend {
            None => "none",
            Some(TrendShape::Linear) => "straight",
            Some(TrendShape::Curved) => "curved",
            Some(TrendShape::Bent) => "bent",
            Some(TrendShape::MovingAverage) => "moving average",
        };
        let periods = reading
            .periods
            .iter()
            .map(|period| ((period * 10.0).round() / 10.0).to_string());
        table.push([
            changes,
            match (reading.slow_component, reading.trend) {
                (false, _) => trend.into(),
                (true, None) => "slow".into(),
                (true, Some(_)) => format!("{trend}, slow"),
            },
            Vec::from_iter(periods).join(", "),
            format!("{}, {}, {}", reading.mean, reading.scale, reading.noise),
            format!("{:.1}", reading.score),
            reading.outcome.replace('_', " "),
        ]);
    }
    table
}

fn tests(tests: &[Test]) -> Table {
    let mut table = Table::new(&[
        ("Test for", Left),
        ("Statistic", Right),
        ("p-value", Right),
        ("Share", Right),
        ("p-value from", Left),
    ]);
    for test in tests {
        let kind = match test.kind {
            "scan" => "one change",

            _ => "any number",
        };
        let source = match (test.calibration, test.draws) {
            (_, Some(draws)) => &format!("a bootstrap of {draws} draws"),
            ("simulated", _) => "simulated series with no change",
            ("shift", _) => "the clearest shift's t-test, times the share",
            ("drift", _) => "none: the drift changes, not the level",
            _ => "a tail approximation",
        };
        table.push([
            kind.into(),
            format!("{:.1}", test.statistic),
            p_value(test.p_value),
            percent(test.share),
            source.into(),
        ]);
    }
    table
}

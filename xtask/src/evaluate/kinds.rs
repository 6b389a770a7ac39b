//! Changes of slope, spread and memory: false alarms, right answers and coverage.

use anyhow::Result;
use charn_changepoint::{Detection, Detector, Kind, Options};

use super::{
    measure::{Signal, Trial, share},
    processes::{CORE, MISFIT, Process},
    table::Table,
};

const KINDS: [Kind; 3] = [Kind::Slope, Kind::Spread, Kind::Memory];
const LENGTH: usize = 500;
/// Where each change lies, and how near it must be reported.
const PLACE: usize = 180;
const TOLERANCE: usize = 50;

fn detect(kinds: &[Kind], values: &[f64]) -> Result<Detection> {
    Ok(Detector::new(Options::default().look_for(kinds))?.detect(values)?)
}

/// Noise of this `process` with a change of one `kind`.
fn changed(kind: Kind, process: &Process, mut values: Vec<f64>) -> Vec<f64> {
    for t in PLACE..values.len() {
        values[t] = match kind {
            Kind::Slope => values[t] + 0.015 * process.long_run_sd * (t - PLACE) as f64,
            Kind::Spread => 2.0 * values[t],
            _ => values[t] - 0.6 * values[t - 1],
        };
    }
    values
}

/// False alarms of each kind when it is named, and with no option.
pub fn quiet(trial: Trial) -> Result<Table> {
    let mut table = Table::new(
        "Noise",
        &["Slope", "Spread", "Memory", "Any kind, by default"],
    );
    let others = [
        "random walk",
        "AR 0.95",
        "ARMA 0.9, -0.7",
        "Poisson 0.3",
        "rare bursts",
        "lognormal",
        "Cauchy",
    ];
    for process in CORE.iter().chain(
        MISFIT
            .iter()
            .filter(|process| others.contains(&process.name)),
    ) {
        let alarms = trial.run(process, &Signal::none(LENGTH), |values| {
            let options = KINDS.iter().map(std::slice::from_ref).chain([&[][..]]);
            let alarm = |found: Detection| found.changes().len() + found.other_changes().len() > 0;
            options
                .map(|kinds| detect(kinds, &values).map(alarm))
                .collect::<Result<Vec<bool>>>()
        })?;
        table.push(
            process.name,
            (0..=KINDS.len())
                .map(|j| share(&alarms, |alarms| alarms[j]))
                .collect(),
        );
    }
    Ok(table)
}

/// For each kind: the share of right answers when it is named, the coverage of the place, and how often it
/// passes for another kind by default.
pub fn changes(trial: Trial) -> Result<Table> {
    let titles = KINDS.map(|kind| {
        ["right", "covered", "other kind"].map(|what| format!("{}, {what}", kind.name()))
    });
    let mut table = Table::new(
        "Noise",
        &Vec::from_iter(titles.iter().flatten().map(String::as_str)),
    );
    for process in &CORE {
        let mut row = Vec::new();
        for kind in KINDS {
            let results = trial.run(process, &Signal::none(LENGTH), |values| {
                let values = changed(kind, process, values);
                let (named, default) = (detect(&[kind], &values)?, detect(&[], &values)?);
                let is_mistaken = !default.changes().is_empty()
                    || default
                        .other_changes()
                        .iter()
                        .any(|change| change.kind() != kind);
                Ok((named.other_changes().to_vec(), is_mistaken))
            })?;
            let alone = Vec::from_iter(
                results
                    .iter()
                    .filter(|result| result.0.len() == 1)
                    .map(|result| &result.0[0]),
            );
            row.extend([
                share(&results, |result| matches!(&result.0[..], [only] if only.index().abs_diff(PLACE) <= TOLERANCE)),
                share(&alone, |change| change.index_interval().contains(&PLACE)),
                share(&results, |result| result.1),
            ]);
        }
        table.push(process.name, row);
    }
    Ok(table.with_means())
}

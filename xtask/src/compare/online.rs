//! The monitor beside the online peers. They get the series standardized by its history.

use anyhow::Result;
use charn_benches::csv;
use charn_monitor::Alarm;
use charn_simulate::{Random, replicate};

use super::{
    bench::{Bench, Row, best_time},
    command::peak_memory,
    inputs::gaussian,
    peers::Timing,
};
use crate::evaluate::monitor::{HISTORY, HORIZON, QUIET, alarms, median_delay, shifted};
use crate::evaluate::{CORE, Table};

const PEERS: [&str; 2] = ["FOCuS", "Page-Hinkley"];
const TIMED: usize = 200_000;

/// The series of each process and size of shift.
const EACH: usize = 40;

fn peer(bench: &Bench<'_>, name: &str, all: &[Vec<f64>]) -> Result<Timing> {
    let sizes = [HISTORY, all[0].len()].map(|size| size.to_string());
    bench.peers.script(
        include_str!("online.py"),
        &[name, &sizes[0], &sizes[1]],
        &all.concat(),
    )
}

pub fn speed(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for process in [CORE[0], CORE[9]] {
        let values = [(process.draw)(TIMED, &mut Random::new(1))?];
        let mut ours = best_time(|| alarms(&values[0], HISTORY, None).map(|_| Vec::new()))?;
        ours.seconds /= TIMED as f64;
        let work = format!("Monitor, one of {TIMED} values, {}", process.name);
        rows.extend(
            PEERS.map(|name| Row::new(&work, ours.clone(), name, peer(bench, name, &values))),
        );
    }
    Ok(rows)
}

/// Means over the core processes. A peer that could not run is left out.
pub fn quality(bench: &Bench<'_>) -> Result<Table> {
    let cells = [0.0, 0.5, 1.0]
        .into_iter()
        .flat_map(|size| CORE.map(|process| (process, size)));
    let all = cells
        .flat_map(|(process, size)| replicate(1, EACH, |random| shifted(&process, size, random)));
    let (all, length) = (all.collect::<Result<Vec<_>>>()?, HISTORY + HORIZON);
    let first = |values: &Vec<f64>| {
        Ok(alarms(values, HISTORY, None)?
            .first()
            .map_or(length, Alarm::raised_at))
    };
    let ours = ("charn", all.iter().map(first).collect::<Result<Vec<_>>>()?);
    let theirs = PEERS
        .into_iter()
        .filter_map(|name| Some((name, peer(bench, name, &all).ok()?.changes)));
    let mut table = Table::new("Monitor", &["False alarm", "Delay, 0.5", "Delay, 1"]).digits(2);
    for (name, firsts) in [ours].into_iter().chain(theirs) {
        let (quiet, moved) = firsts.split_at(EACH * CORE.len());
        let delay = |firsts: &[usize]| {
            let medians = firsts
                .chunks(EACH)
                .map(|rows| median_delay(rows.iter().copied().map(Some), HISTORY + QUIET));
            // Where nearly every series alarms before the shift, there is no delay to measure.
            let is_measured = firsts
                .chunks(EACH)
                .map(|rows| rows.iter().filter(|&&row| row >= HISTORY + QUIET).count() >= EACH / 4);
            let measured = Vec::from_iter(
                medians
                    .zip(is_measured)
                    .filter_map(|(median, is)| is.then_some(median)),
            );
            measured.iter().sum::<f64>() / measured.len() as f64
        };
        let false_alarms =
            quiet.iter().filter(|&&row| row < length).count() as f64 / quiet.len() as f64;
        table.push(
            name,
            [false_alarms]
                .into_iter()
                .chain(moved.chunks(quiet.len()).map(delay))
                .collect(),
        );
    }
    Ok(table)
}

/// A sentence on the command's peak memory.
pub fn memory(bench: &Bench<'_>) -> Result<String> {
    let peak = |n: usize| -> Result<String> {
        let file = bench.write("long.csv", &csv(&gaussian(n, 10)?))?;
        let peak = peak_memory(bench.charn.monitor(&file))?;
        std::fs::remove_file(file)?;
        Ok(peak.map_or("an unknown size".into(), |bytes| {
            format!("{:.1} MB", bytes as f64 / 1e6)
        }))
    };
    Ok(format!(
        "The memory of `charn monitor` peaks at {} for a million values, and {} for ten million.",
        peak(1_000_000)?,
        peak(10_000_000)?
    ))
}

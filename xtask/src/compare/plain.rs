//! The comparisons on plain noise with steps, each a few rows of the table.

use std::process::Command;

use anyhow::Result;
use charn_benches::{csv, real::PLAIN};
use charn_changepoint::Detector;
use charn_simulate::replicate;

use super::{
    bench::{Bench, Row, best_time, on_one_thread},
    command::output,
    inputs::{gaussian, plain_detector, table},
};
use crate::evaluate::CORE;

pub fn in_memory(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let (plain, mut rows) = (plain_detector()?, Vec::new());
    let default = Detector::default();
    for (n, changes) in [(100_000, 0), (100_000, 10), (1_000_000, 0), (1_000_000, 10)] {
        let series = [gaussian(n, changes)?];
        let mut jobs = vec![
            ("Model given", &plain, "fastcpd"),
            ("Model given", &plain, "FPOP"),
        ];
        jobs.extend((n == 1_000_000).then_some(("Default", &default, "FPOP")));
        for (name, detector, against) in jobs {
            let (work, theirs) = (
                format!("{name}, n = {n}, {changes} changes"),
                bench.peers.python(against, &series[0]),
            );
            rows.push(Row {
                work,
                ours: on_one_thread(detector, &series)?,
                against: against.into(),
                theirs,
                comparable: true,
            });
        }
    }
    Ok(rows)
}

pub fn whole_command(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let series = gaussian(100_000, 10)?;
    let file = bench.write("ten.csv", &csv(&series))?;
    let (ours, theirs) = (
        best_time(|| bench.charn.detect(&file, 1))?,
        bench.peers.python("KernelCPD", &series),
    );
    Ok(vec![Row {
        work: "Default, whole command, n = 100000, 10 changes".to_owned(),
        ours,
        against: "KernelCPD".into(),
        theirs,
        comparable: true,
    }])
}

/// `each` series of 500 values and no change from every core process of the evaluation.
pub fn short(each: usize) -> Result<Vec<Vec<f64>>> {
    CORE.iter()
        .flat_map(|process| replicate(1, each, |random| (process.draw)(500, random)))
        .collect()
}

pub fn short_series(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let (series, work) = (
        short(50)?,
        "Default, n = 500, mean over ten kinds of noise".to_owned(),
    );
    let (ours, theirs) = (
        on_one_thread(&Detector::default(), &series)?,
        bench.peers.strucchange(&series),
    );
    Ok(vec![Row {
        work,
        ours,
        against: "OLS-CUSUM with HAC errors".into(),
        theirs,
        comparable: false,
    }])
}

pub fn growth(_: &Bench<'_>) -> Result<Vec<Row>> {
    type Make = fn(usize) -> Result<Vec<f64>>;
    let cases: [(&str, Make); 5] = [
        ("no change", |n| gaussian(n, 0)),
        ("10 changes", |n| gaussian(n, 10)),
        ("a change every 200", |n| gaussian(n, n / 200 - 1)),
        ("a trend", |n| {
            Ok(gaussian(n, 0)?
                .iter()
                .enumerate()
                .map(|(t, x)| x + 5.0 * t as f64 / n as f64)
                .collect())
        }),
        ("a constant", |n| Ok(vec![1.0; n])),
    ];
    let row = |(name, make): (&str, Make)| {
        let time = |n: usize| on_one_thread(&Detector::default(), &[make(n)?]);
        Ok(Row {
            work: format!("Default, n = 100000, {name}"),
            ours: time(100_000)?,
            against: "itself, n = 1000000".into(),
            theirs: time(1_000_000),
            comparable: false,
        })
    };
    cases.into_iter().map(row).collect()
}

pub fn threads(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let file = bench.write("many.csv", &table(&PLAIN, &short(100)?)?)?;
    let detect = |threads: usize| bench.charn.detect(&file, threads);
    let simulate = |threads: usize| {
        let mut command = Command::new(std::env::current_exe()?);
        command
            .args([
                "simulate",
                "--reps",
                "200",
                "--threads",
                &threads.to_string(),
                "--out",
            ])
            .arg(bench.scratch.join("experiments"));
        output(&mut command).map(|_| Vec::new())
    };
    let row = |work: &str, run: &dyn Fn(usize) -> Result<Vec<usize>>| {
        Ok(Row {
            work: work.to_owned(),
            ours: best_time(|| run(2))?,
            against: "itself, one thread".into(),
            theirs: best_time(|| run(1)),
            comparable: false,
        })
    };
    [
        row("Two threads, 1000 series of 500", &detect),
        row("Two threads, `simulate --reps 200`", &simulate),
    ]
    .into_iter()
    .collect()
}

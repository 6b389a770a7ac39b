//! The comparisons, each a few rows of one table.

use std::{
    fmt,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use anyhow::Result;
use charn_changepoint::{Change, Detector};

use charn_simulate::replicate;

use super::{
    command::{Charn, output},
    inputs::{csv, gaussian, plain_detector},
    peers::{Peers, Timing},
};
use crate::evaluate::CORE;

/// Two detectors agree if their changes lie this near each other.
const TOLERANCE: usize = 20;

pub struct Bench<'a> {
    pub peers: Peers,
    pub charn: Charn,
    pub scratch: &'a Path,
}

pub struct Row {
    work: String,
    ours: Timing,
    against: &'static str,
    theirs: Result<Timing>,
    /// Whether both sides looked for the same changes.
    comparable: bool,
}

type Part = fn(&Bench<'_>) -> Result<Vec<Row>>;
pub const PARTS: [Part; 5] = [in_memory, whole_command, short_series, growth, threads];

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = |seconds: f64| {
            format!(
                "{:.*} ms",
                usize::from(seconds < 0.1) + usize::from(seconds < 0.01),
                1e3 * seconds
            )
        };
        write!(
            f,
            "| {} | {} | {} | ",
            self.work,
            time(self.ours.seconds),
            self.against
        )?;
        let theirs = match &self.theirs {
            Ok(theirs) => theirs,
            Err(error) => return write!(f, "not run: {error:#} | | |"),
        };
        let (a, b) = (&self.ours.changes, &theirs.changes);
        let same = a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= TOLERANCE);
        let verdict = match (self.comparable, same) {
            (false, _) => String::new(),
            (true, true) => "yes".to_owned(),
            (true, false) => format!("no: {} and {}", a.len(), b.len()),
        };
        write!(
            f,
            "{} | {:.1} | {verdict} |",
            time(theirs.seconds),
            theirs.seconds / self.ours.seconds
        )
    }
}

/// The best of up to 7 runs, or of those that fit in 3 seconds, as for the peers.
fn best_time(mut run: impl FnMut() -> Result<Vec<usize>>) -> Result<Timing> {
    let (mut best, begun) = (
        Timing {
            seconds: f64::INFINITY,
            changes: Vec::new(),
        },
        Instant::now(),
    );
    for _ in 0..7 {
        let start = Instant::now();
        best.changes = run()?;
        best.seconds = best.seconds.min(start.elapsed().as_secs_f64());
        if begun.elapsed().as_secs() >= 3 {
            break;
        }
    }
    Ok(best)
}

/// The time for each of `all` on one thread, with the changes of the last.
fn on_one_thread(detector: &Detector, all: &[Vec<f64>]) -> Result<Timing> {
    let run = || {
        all.iter().try_fold(Vec::new(), |_, values| {
            Ok(detector
                .detect(values)?
                .changes()
                .iter()
                .map(Change::index)
                .collect())
        })
    };
    let timing = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()?
        .install(|| best_time(run))?;
    Ok(Timing {
        seconds: timing.seconds / all.len() as f64,
        ..timing
    })
}

fn in_memory(bench: &Bench<'_>) -> Result<Vec<Row>> {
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
                against,
                theirs,
                comparable: true,
            });
        }
    }
    Ok(rows)
}

fn whole_command(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let series = gaussian(100_000, 10)?;
    let file = bench.write("ten.csv", &csv(&series))?;
    let (ours, theirs) = (
        best_time(|| bench.charn.detect(&file, 1))?,
        bench.peers.python("KernelCPD", &series),
    );
    Ok(vec![Row {
        work: "Default, whole command, n = 100000, 10 changes".to_owned(),
        ours,
        against: "KernelCPD",
        theirs,
        comparable: true,
    }])
}

/// `each` series of 500 values and no change from every core process of the evaluation.
fn short(each: usize) -> Result<Vec<Vec<f64>>> {
    CORE.iter()
        .flat_map(|process| replicate(1, each, |random| (process.draw)(500, random)))
        .collect()
}

fn short_series(bench: &Bench<'_>) -> Result<Vec<Row>> {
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
        against: "OLS-CUSUM with HAC errors",
        theirs,
        comparable: false,
    }])
}

fn growth(_: &Bench<'_>) -> Result<Vec<Row>> {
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
            against: "itself, n = 1000000",
            theirs: time(1_000_000),
            comparable: false,
        })
    };
    cases.into_iter().map(row).collect()
}

fn threads(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let series = short(100)?;
    let line = |cell: &dyn Fn(usize) -> String| {
        (0..series.len()).map(cell).collect::<Vec<_>>().join(",") + "\n"
    };
    let rows: String = (0..500)
        .map(|t| line(&|j| format!("{:.5}", series[j][t])))
        .collect();
    let file = bench.write("many.csv", &(line(&|j| format!("s{j}")) + &rows))?;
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
            against: "itself, one thread",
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

impl Bench<'_> {
    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        std::fs::write(self.scratch.join(name), text)?;
        Ok(self.scratch.join(name))
    }

    /// A sentence on the command's peak memory.
    pub fn memory(&self) -> Result<String> {
        const N: usize = 10_000_000;
        let file = self.write("long.csv", &csv(&gaussian(N, 10)?))?;
        let peak = self.charn.peak_memory(&file)?;
        std::fs::remove_file(file)?;
        Ok(match peak {
            Some(bytes) => format!(
                "At {N} points the command's memory peaks at {} bytes a point.",
                bytes / N as u64
            ),
            None => "Peak memory was not measured, since this system has no /proc.".to_owned(),
        })
    }
}

//! Each study is one table.

use std::f64::consts::TAU;

use anyhow::Result;
use charn_baselines::{Baseline, Method};
use charn_changepoint::{Change, Detector};

use super::{
    measure::{Signal, Trial, by_default, share},
    processes::{AR5, CORE, GAUSSIAN, MISFIT},
    table::Table,
};

const TEETH: [(usize, f64); 9] = [
    (100, -1.5),
    (200, 1.5),
    (300, -1.5),
    (400, 1.5),
    (500, -1.5),
    (600, 1.5),
    (700, -1.5),
    (800, 1.5),
    (900, -1.5),
];
const SIGNALS: [Signal<'static>; 5] = [
    Signal::none(500),
    Signal::none(60),
    Signal {
        n: 500,
        steps: &[(300, 0.3)],
        tolerance: 50,
    },
    Signal {
        n: 1000,
        steps: &[(200, 0.5), (500, -0.5), (750, 0.5)],
        tolerance: 50,
    },
    Signal {
        n: 1000,
        steps: &TEETH,
        tolerance: 20,
    },
];
const SIGNAL_TITLES: [&str; 5] = [
    "False alarms, n = 500",
    "False alarms, n = 60",
    "F1, weak",
    "F1, three",
    "F1, teeth",
];

/// Every signal on every core process. The last column is the share of `three` and `teeth` series
/// with more changes than steps.
fn on_core(trial: Trial, find: impl Fn(Vec<f64>) -> Result<Vec<usize>> + Sync) -> Result<Table> {
    let mut table = Table::new("Noise", &[&SIGNAL_TITLES[..], &["Extra changes"]].concat());
    for process in &CORE {
        let (mut row, mut extra) = (Vec::new(), 0.0);
        for signal in &SIGNALS {
            let found = trial.run(process, signal, &find)?;
            row.push(signal.score(&found));
            extra += if signal.steps.len() > 1 {
                0.5 * signal.too_many(&found)
            } else {
                0.0
            };
        }
        table.push(process.name, [row, vec![extra]].concat());
    }
    Ok(table)
}

pub fn core(trial: Trial) -> Result<Table> {
    Ok(on_core(trial, by_default)?.with_means())
}

pub fn baselines(trial: Trial) -> Result<Table> {
    let mut table = Table::new("Method", &[&SIGNAL_TITLES[..], &["Extra changes"]].concat());
    for method in [
        Method::Scusum,
        Method::Rcusum,
        Method::Wbs,
        Method::Not,
        Method::Id,
    ] {
        let find = |values: Vec<f64>| Ok(Baseline::new(method).detect(&values)?.changes().to_vec());
        table.push(&method.name().to_uppercase(), on_core(trial, find)?.means());
    }
    Ok(table)
}

pub fn misfit(trial: Trial) -> Result<Table> {
    let mut table = Table::new(
        "Process",
        &[
            "False alarms, n = 300",
            "False alarms, n = 2,000",
            "F1, n = 300",
            "Given a trend, n = 300",
        ],
    );
    let signals = [
        Signal::none(300),
        Signal::none(2000),
        Signal {
            n: 300,
            steps: &[(180, 0.8)],
            tolerance: 20,
        },
    ];
    for process in &MISFIT {
        let scores = signals
            .iter()
            .map(|signal| Ok(signal.score(&trial.run(process, signal, by_default)?)));
        let mut row = scores.collect::<Result<Vec<f64>>>()?;
        let trends = trial.run(process, &signals[0], |values| {
            Ok(Detector::default().detect(&values)?.trend().is_some())
        })?;
        row.push(share(&trends, |&has_trend| has_trend));
        table.push(process.name, row);
    }
    Ok(table)
}

pub fn structure(trial: Trial) -> Result<Table> {
    const N: usize = 400;
    type Shape = fn(f64) -> f64;
    // Of the share `x` of the series that has passed, in long-run standard deviations.
    let shapes: [(&str, Shape); 11] = [
        ("none", |_| 0.0),
        ("line rising 0.7", |x| 0.7 * x),
        ("line rising 1.5", |x| 1.5 * x),
        ("line rising 3", |x| 3.0 * x),
        ("line rising 100", |x| 100.0 * x),
        ("parabola", |x| 16.0 * (x - 0.4).powi(2)),
        ("exponential growth", |x| (3.5 * x).exp()),
        ("bent line", |x| 8.0 * (x - 0.4).max(0.0)),
        ("season of 12 rows", |x| {
            2.0 * (TAU * x * N as f64 / 12.0).sin()
        }),
        ("on and off every 24 rows", |x| {
            if (x * N as f64).round() as usize % 24 < 9 {
                3.0
            } else {
                0.0
            }
        }),
        ("4.3 waves and a line", |x| {
            1.5 * (TAU * 4.3 * x).sin() + 2.0 * x
        }),
    ];
    let mut table = Table::new(
        "Structure",
        &[
            "False alarms, Gaussian",
            "False alarms, AR 0.5",
            "F1, Gaussian",
            "F1, AR 0.5",
        ],
    );
    for (name, shape) in shapes {
        let mut row = Vec::new();
        for signal in [
            Signal::none(N),
            Signal {
                n: N,
                steps: &[(260, 2.0)],
                tolerance: 10,
            },
        ] {
            for process in [GAUSSIAN, AR5] {
                let shaped = |(t, value): (usize, f64)| {
                    value + process.long_run_sd * shape(t as f64 / N as f64)
                };
                let found = trial.run(&process, &signal, |values| {
                    by_default(values.into_iter().enumerate().map(shaped).collect())
                })?;
                row.push(signal.score(&found));
            }
        }
        table.push(name, row);
    }
    Ok(table)
}

/// The share of series with no change whose p-value is at most each level.
pub fn levels(trial: Trial) -> Result<Table> {
    const LEVELS: [f64; 4] = [0.001, 0.01, 0.05, 0.2];
    let mut table = Table::new(
        "Series",
        &["p <= 0.001", "p <= 0.01", "p <= 0.05", "p <= 0.2"],
    )
    .digits(4);
    let core = [10, 20, 60, 200, 500, 5000].map(|n| ("Ten kinds of noise", &CORE[..], n));
    let misfit = [60, 300].map(|n| ("Outside the model", &MISFIT[..], n));
    for (name, processes, n) in core.into_iter().chain(misfit) {
        let mut p_values = Vec::new();
        for process in processes {
            p_values.extend(trial.run(process, &Signal::none(n), |values| {
                Ok(Detector::default().detect(&values)?.p_value())
            })?);
        }
        table.push(
            &format!("{name}, n = {n}"),
            LEVELS.map(|level| share(&p_values, |&p| p <= level)).into(),
        );
    }
    Ok(table)
}

pub fn coverage(trial: Trial) -> Result<Table> {
    const AT: usize = 300;
    let titles = [
        "Location, shift 0.4",
        "Shift, shift 0.4",
        "Location, shift 0.8",
        "Shift, shift 0.8",
        "Power at `detectable_shift`",
    ];
    let (mut table, detector) = (Table::new("Noise", &titles), Detector::default());
    for process in &CORE {
        let mut row = Vec::new();
        for size in [0.4, 0.8] {
            let nearest = |values: Vec<f64>| {
                Ok(detector
                    .detect(&values)?
                    .changes()
                    .iter()
                    .min_by_key(|change| change.index().abs_diff(AT))
                    .cloned())
            };
            let found: Vec<Change> = trial
                .run(
                    process,
                    &Signal {
                        n: 500,
                        steps: &[(AT, size)],
                        tolerance: 0,
                    },
                    nearest,
                )?
                .into_iter()
                .flatten()
                .collect();
            row.push(share(&found, |change| {
                change.index_interval().contains(&AT)
            }));
            row.push(share(&found, |change| {
                change
                    .shift_interval()
                    .contains(&(size * process.long_run_sd))
            }));
        }
        let mut shifts = trial.run(process, &Signal::none(500), |values| {
            Ok(detector.detect(&values)?.detectable_shift())
        })?;
        shifts.sort_by(f64::total_cmp);
        let steps = [(250, shifts[shifts.len() / 2] / process.long_run_sd)];
        row.push(share(
            &trial.run(
                process,
                &Signal {
                    n: 500,
                    steps: &steps,
                    tolerance: 0,
                },
                by_default,
            )?,
            |found| !found.is_empty(),
        ));
        table.push(process.name, row);
    }
    Ok(table.with_means())
}

//! Steps that are hard to tell from something else.

use std::f64::consts::TAU;

use anyhow::Result;

use super::{
    measure::{Signal, Trial, by_default, share},
    processes::{AR5, GAUSSIAN},
    table::Table,
};

struct Case {
    name: &'static str,
    n: usize,
    steps: Vec<usize>,
    tolerance: usize,
    /// The value in a row, from the number of steps so far and noise in long-run standard deviations.
    value: fn(row: f64, steps: f64, noise: f64) -> f64,
}

fn cases() -> Vec<Case> {
    let case = |name, n, steps: &[usize], tolerance, value| Case {
        name,
        n,
        steps: steps.to_vec(),
        tolerance,
        value,
    };
    let every = |rows: usize, n: usize| Vec::from_iter((rows..n).step_by(rows));
    let uneven = Vec::from_iter((1..20).map(|j| 50 * j + j * j * 7 % 23));
    vec![
        case("a step of 1.5 in 40 values", 40, &[24], 4, |_, k, e| {
            1.5 * k + e
        }),
        case(
            "a pulse of 1.5 for 25 rows",
            300,
            &[140, 165],
            8,
            |_, k, e| 1.5 * (k % 2.0) + e,
        ),
        case(
            "steps of 2 every 30 rows",
            300,
            &every(30, 300),
            8,
            |_, k, e| 2.0 * (k % 2.0) + e,
        ),
        case(
            "steps of 2 about every 50 rows",
            1000,
            &uneven,
            12,
            |_, k, e| 2.0 * (k % 2.0) + e,
        ),
        case(
            "steps of 0.7 every 100 rows",
            1000,
            &every(100, 1000),
            30,
            |_, k, e| 0.7 * (k % 2.0) + e,
        ),
        case(
            "jumps of 20 that a drift undoes",
            600,
            &[70, 160, 240, 350, 430, 520],
            0,
            |t, k, e| 20.0 * k - 0.22 * t + e,
        ),
        case(
            "a step of 2 where the sd triples",
            200,
            &[120],
            5,
            |_, k, e| 2.0 * k + (1.0 + 2.0 * k) * e,
        ),
        case(
            "counts that begin after zeros",
            200,
            &[100],
            2,
            |_, k, e| k * (2.0 + 1.4 * e).round().max(0.0),
        ),
        case("the same in 40 values", 40, &[20], 2, |_, k, e| {
            k * (3.0 + 1.7 * e).round().max(0.0)
        }),
        case(
            "a week whose unit grows tenfold",
            120,
            &[70],
            0,
            |t, k, e| (1.0 + 9.0 * k) * (1.0 + 0.06 * (TAU * t / 7.0).sin() + 0.01 * e),
        ),
        case(
            "no step, and a season that grows",
            240,
            &[],
            0,
            |t, _, e| (20.0 + 0.2 * t) * (1.0 + 0.3 * (TAU * t / 12.0).sin()) + e,
        ),
    ]
}

/// The share of series that get each step once, and no other change.
pub fn hard(trial: Trial) -> Result<Table> {
    let mut table = Table::new("Series", &["Right, Gaussian", "Right, AR 0.5"]);
    for case in cases() {
        let mut row = Vec::new();
        for process in [GAUSSIAN, AR5] {
            let shaped = |(t, noise): (usize, f64)| {
                let steps = case.steps.partition_point(|&at| at <= t);
                (case.value)(t as f64, steps as f64, noise / process.long_run_sd)
            };
            let found = trial.run(&process, &Signal::none(case.n), |values| {
                by_default(values.into_iter().enumerate().map(shaped).collect())
            })?;
            row.push(share(&found, |changes| {
                changes.len() == case.steps.len()
                    && changes
                        .iter()
                        .zip(&case.steps)
                        .all(|(a, b)| a.abs_diff(*b) <= case.tolerance)
            }));
        }
        table.push(case.name, row);
    }
    Ok(table)
}

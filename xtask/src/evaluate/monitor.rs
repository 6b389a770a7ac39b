//! The monitor's false alarms and delays.

use anyhow::Result;
use charn_benches::draws::{self, DAY, HOUR};
use charn_model::engine::summary;
use charn_monitor::{Alarm, Monitor, Options};
use charn_simulate::{Random, replicate};

use super::processes::{MISFIT, Process};
use super::{CORE, Table, Trial};

pub const HISTORY: usize = 200;
pub const HORIZON: usize = 1000;
/// A shift comes after so many watched rows.
pub const QUIET: usize = 400;

/// The alarms for `values`, whose rows are `step` seconds apart if they have times.
pub fn alarms(values: &[f64], history: usize, step: Option<f64>) -> Result<Vec<Alarm>> {
    let (mut monitor, mut alarms) = (
        Monitor::new(Options::default().history(history))?,
        Vec::new(),
    );
    for (row, &value) in values.iter().enumerate() {
        alarms.extend(match step {
            Some(step) => monitor.push_at(value, row as f64 * step)?,
            None => monitor.push(value)?,
        });
    }
    Ok(alarms)
}

/// The history and the watched rows of `process`, with a shift of so many long-run standard deviations.
pub fn shifted(process: &Process, size: f64, random: &mut Random) -> Result<Vec<f64>> {
    let mut values = (process.draw)(HISTORY + HORIZON, random)?;
    values[HISTORY + QUIET..]
        .iter_mut()
        .for_each(|x| *x += size * process.long_run_sd);
    Ok(values)
}

/// The median of the rows from a shift `at` to the first alarm, among the series with none before it. One that
/// never alarms counts as the latest.
pub fn median_delay(firsts: impl Iterator<Item = Option<usize>>, at: usize) -> f64 {
    let delay = |first: Option<usize>| {
        first.map_or(Some(f64::INFINITY), |row| Some(row.checked_sub(at)? as f64))
    };
    summary::median(&mut Vec::from_iter(firsts.filter_map(delay)))
}

fn first(alarms: &[Alarm]) -> Option<usize> {
    alarms.first().map(Alarm::raised_at)
}

fn share(all: &[Vec<Alarm>], test: impl Fn(&[Alarm]) -> bool) -> f64 {
    all.iter().filter(|alarms| test(alarms)).count() as f64 / all.len() as f64
}

fn each(
    trial: Trial,
    run: impl Fn(&mut Random) -> Result<Vec<Alarm>> + Sync,
) -> Result<Vec<Vec<Alarm>>> {
    replicate(trial.seed, trial.reps, run).into_iter().collect()
}

pub fn core(trial: Trial) -> Result<Table> {
    let titles = [
        "False alarm",
        "In each of ten horizons",
        "Delay, 0.5",
        "Delay, 1",
        "Delay, 3",
        "Second alarm, 1",
    ];
    let mut table = Table::new("Noise", &titles);
    for process in &CORE {
        let of = |size: f64| {
            each(trial, |random| {
                alarms(&shifted(process, size, random)?, HISTORY, None)
            })
        };
        let delay = |all: &[Vec<Alarm>]| {
            median_delay(all.iter().map(|alarms| first(alarms)), HISTORY + QUIET)
        };
        let few = Trial {
            reps: trial.reps.div_ceil(5),
            ..trial
        };
        let long = each(few, |random| {
            alarms(
                &(process.draw)(HISTORY + 10 * HORIZON, random)?,
                HISTORY,
                None,
            )
        })?;
        let within = |k: usize| {
            share(&long, |alarms| {
                alarms
                    .iter()
                    .any(|alarm| (alarm.raised_at() - HISTORY) / HORIZON == k)
            })
        };
        let one = of(1.0)?;
        let twice = share(&one, |alarms| {
            alarms
                .iter()
                .filter(|alarm| alarm.raised_at() >= HISTORY + QUIET)
                .count()
                > 1
        });
        let quiet = share(&of(0.0)?, |alarms| !alarms.is_empty());
        table.push(
            process.name,
            vec![
                quiet,
                (0..10).map(within).sum::<f64>() / 10.0,
                delay(&of(0.5)?),
                delay(&one),
                delay(&of(3.0)?),
                twice,
            ],
        );
    }
    Ok(table.with_means())
}

/// A name, the rows of history, the seconds between rows, a way to draw, and what a shift does to a value.
type Scene = (
    &'static str,
    usize,
    Option<f64>,
    fn(&[f64], &mut Random) -> Vec<f64>,
    fn(f64) -> f64,
);

const SCENES: [Scene; 13] = [
    ("a history of 30, +1", 30, None, draws::plain, |x| x + 1.0),
    ("hourly load, +15%", 504, Some(HOUR), draws::load, |x| {
        1.15 * x
    }),
    ("office hours, +15%", 504, Some(HOUR), draws::office, |x| {
        1.15 * x
    }),
    (
        "office hours without times, +15%",
        504,
        None,
        |rows, r| draws::office(&Vec::from_iter(rows.iter().map(|row| row * HOUR)), r),
        |x| 1.15 * x,
    ),
    ("daily sales, +15%", 1095, Some(DAY), draws::sales, |x| {
        1.15 * x
    }),
    ("a weekly pattern, +2%", HISTORY, None, draws::weekly, |x| {
        1.02 * x
    }),
    (
        "a line, +1.5",
        HISTORY,
        None,
        |rows, r| rows.iter().map(|row| 0.02 * row + r.normal()).collect(),
        |x| x + 1.5,
    ),
    (
        "a faint line, +1.5",
        HISTORY,
        None,
        |rows, r| rows.iter().map(|row| 0.002 * row + r.normal()).collect(),
        |x| x + 1.5,
    ),
    (
        "a step in the history, +1",
        HISTORY,
        None,
        |rows, r| {
            rows.iter()
                .map(|&row| 2.0 * f64::from(row > 120.0) + r.normal())
                .collect()
        },
        |x| x + 1.0,
    ),
    (
        "a spread that triples, +3",
        HISTORY,
        None,
        |rows, r| {
            rows.iter()
                .map(|&row| (1.0 + 2.0 * f64::from(row > 400.0)) * r.normal())
                .collect()
        },
        |x| x + 3.0,
    ),
    (
        "spikes of three rows, +1",
        HISTORY,
        None,
        |rows, r| {
            rows.iter()
                .map(|&row| 30.0 * f64::from(row % 331.0 > 327.0) + r.normal())
                .collect()
        },
        |x| x + 1.0,
    ),
    ("long memory, +2", HISTORY, None, draws::long_memory, |x| {
        x + 2.0
    }),
    ("storms, +15", HISTORY, None, draws::storms, |x| x + 15.0),
];

pub fn hard(trial: Trial) -> Result<Table> {
    let mut table = Table::new("Series, and its shift", &["False alarm", "Delay"]);
    let mut add = |name: &str,
                   history: usize,
                   run: &(dyn Fn(bool, &mut Random) -> Result<Vec<Alarm>> + Sync)|
     -> Result<()> {
        let (quiet, moved) = (
            each(trial, |random| run(false, random))?,
            each(trial, |random| run(true, random))?,
        );
        let delay = median_delay(moved.iter().map(|alarms| first(alarms)), history + QUIET);
        table.push(
            name,
            vec![share(&quiet, |alarms| !alarms.is_empty()), delay],
        );
        Ok(())
    };
    for (name, history, step, draw, raise) in SCENES {
        let times =
            Vec::from_iter((0..history + HORIZON).map(|row| row as f64 * step.unwrap_or(1.0)));
        add(name, history, &|moves, random| {
            let mut values = draw(&times, random);
            values[history + QUIET..]
                .iter_mut()
                .filter(|_| moves)
                .for_each(|x| *x = raise(*x));
            alarms(&values, history, step)
        })?;
    }
    for process in &MISFIT {
        let run = |moves: bool, random: &mut Random| {
            alarms(&shifted(process, f64::from(moves), random)?, HISTORY, None)
        };
        add(&format!("{}, +1 long-run sd", process.name), HISTORY, &run)?;
    }
    Ok(table)
}

//! The comparisons on series that take the slow paths. charn is timed as a whole command, on one thread.

use anyhow::Result;
use charn_benches::real::{Kind, LONG, PLAIN, SCENES};
use charn_simulate::replicate;

use super::{
    bench::{Bench, Row, best_time},
    inputs::table,
    peers::Timing,
};

const MILLION: usize = 1_000_000;

/// The series in a file of one scene.
const COPIES: usize = 100;

/// The time for each of `count` series of a kind.
fn time(bench: &Bench<'_>, kind: &Kind, n: usize, steps: usize, count: usize) -> Result<Timing> {
    let series = replicate(1, count, |random| kind.series(n, steps, random));
    let file = bench.write("real.csv", &table(kind, &series)?)?;
    let timing = best_time(|| bench.charn.detect(&file, 1))?;
    Ok(Timing {
        seconds: timing.seconds / count as f64,
        ..timing
    })
}

pub fn long(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let (plain, mut rows) = (time(bench, &PLAIN, MILLION, 10, 1)?, Vec::new());
    for (kind, steps) in LONG.iter().flat_map(|kind| [(kind, 0), (kind, 10)]) {
        let (short, long) = (
            time(bench, kind, MILLION / 10, steps, 1)?,
            time(bench, kind, MILLION, steps, 1)?,
        );
        let against = format!("{}, {steps} steps, n = {MILLION}", kind.name);
        rows.push(Row::new(
            "Plain noise, 10 steps, n = 1000000",
            plain.clone(),
            &against,
            Ok(long.clone()),
        ));
        rows.push(Row::new(
            "The same kind, n = 100000",
            short,
            &against,
            Ok(long),
        ));
    }
    Ok(rows)
}

pub fn scenes(bench: &Bench<'_>) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (kind, n, steps) in &SCENES {
        let (ours, name) = (
            time(bench, kind, *n, *steps, COPIES)?,
            format!("{}, n = {n}", kind.name),
        );
        rows.push(Row::new(
            &format!("Plain noise, n = {n}"),
            time(bench, &PLAIN, *n, 0, COPIES)?,
            &name,
            Ok(ours.clone()),
        ));
        if let Some(step) = kind.step.filter(|_| *steps > 0) {
            // Rbeast takes one period: the week of daily rows, and the day of finer ones.
            let peer = if step < 86_400.0 {
                "Rbeast:24"
            } else {
                "Rbeast:7"
            };
            let series = replicate(1, 1, |random| kind.series(*n, *steps, random));
            rows.push(Row::new(
                &format!("Default, {name}"),
                ours,
                "Rbeast",
                bench.peers.python(peer, &series[0]),
            ));
        }
    }
    Ok(rows)
}

//! The Python package beside the Rust calls that it makes, and its rates on Dask and Spark.

use anyhow::Result;
use charn_report::{Analysis, Detail, Input, Series};
use serde::Deserialize;

use super::bench::{Bench, Row, best_time};
use super::{peers::Timing, plain::short};

const MANY: usize = 10_000;
const CALLS: usize = 500;

#[derive(Deserialize)]
struct Seconds {
    call: f64,
    many: f64,
    dask: f64,
    spark: f64,
}

/// The rows, and a sentence on each engine.
pub fn compare(bench: &Bench<'_>) -> Result<(Vec<Row>, String)> {
    bench.peers.install_charn("pandas,dask,spark")?;
    let (all, analysis) = (short(MANY / 10)?, Analysis::default());
    let run = |input: Input| Ok(analysis.run(&input, Detail::Numbers).map(|_| Vec::new())?);
    let series = |values: &Vec<f64>| Series::new("y", values.clone());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let calls = || {
        all.iter()
            .step_by(MANY / CALLS)
            .try_fold(Vec::new(), |_, values| run(series(values)?.into()))
    };
    let (call, many) = (
        pool.install(|| best_time(calls))?,
        best_time(|| run(all.iter().map(series).collect::<Result<_, _>>()?))?,
    );
    let python: Seconds = bench.peers.script(
        include_str!("python.py"),
        &[&MANY.to_string(), &CALLS.to_string()],
        &all.concat(),
    )?;
    let timing = |seconds: f64| Timing {
        seconds,
        changes: Vec::new(),
    };
    let rows = vec![
        Row::new(
            "Rust, a series of 500",
            timing(call.seconds / CALLS as f64),
            "`charn.detect`",
            Ok(timing(python.call)),
        ),
        Row::new(
            "Rust, 10000 series of 500, all cores",
            many,
            "`charn.detect_many`",
            Ok(timing(python.many)),
        ),
    ];
    let sentence = |(name, seconds): (&str, f64)| {
        let rate = MANY as f64 / seconds / rayon::current_num_threads() as f64;
        format!(
            "{name} analyses {rate:.0} series a second for each core, so a hundred million in an hour would take {:.0} cores.",
            1e8 / 3600.0 / rate
        )
    };
    Ok((
        rows,
        [("Dask", python.dask), ("Spark", python.spark)]
            .map(sentence)
            .join("\n"),
    ))
}

//! What is timed.

use std::{fmt::Write, sync::Arc};

use anyhow::Result;
use charn_benches::real::Kind;
use charn_changepoint::{Detector, Options, Period, Trend};
use charn_model::{Model, Random, Specification};
use charn_simulate::Simulation;
use jiff::{SignedDuration, civil::DateTime};

const MONDAY: DateTime = DateTime::constant(2021, 1, 4, 0, 0, 0, 0);

/// Standard Gaussian noise, whose level goes up and down by 1.5 at evenly spaced places.
pub fn gaussian(n: usize, changes: usize) -> Result<Vec<f64>> {
    let (at, shifts): (Vec<usize>, Vec<f64>) = (1..=changes)
        .map(|j| (j * n / (changes + 1), [-1.5, 1.5][j % 2]))
        .unzip();
    let simulation = Simulation::new(Model::default(), n)?.shifts(&at, &shifts)?;
    Ok(simulation.sample(&mut Random::new(1))?.into_values())
}

/// The detector for the peers' own job: independent Gaussian noise, no trend and no cycle.
pub fn plain_detector() -> Result<Detector> {
    let plain = Model::default();
    let model = Specification::default()
        .mean(Arc::clone(plain.mean()))
        .scale(Arc::clone(plain.scale()))
        .noise(Arc::clone(plain.noise()));
    Ok(Detector::new(
        Options::default()
            .model(model)
            .trend(Trend::None)
            .period(Period::None),
    )?)
}

/// Series of one `kind` as a CSV file, with a column of times and one for each series.
pub fn table(kind: &Kind, series: &[Vec<f64>]) -> Result<String> {
    let mut text = String::from("time");
    (0..series.len()).try_for_each(|column| write!(text, ",s{column}"))?;
    for (row, time) in kind.times(series[0].len()).into_iter().enumerate() {
        match kind.step {
            Some(_) => write!(
                text,
                "\n{}",
                MONDAY.checked_add(SignedDuration::from_secs_f64(time))?
            )?,
            None => write!(text, "\n{row}")?,
        }
        series
            .iter()
            .try_for_each(|values| write!(text, ",{:.5}", values[row]))?;
    }
    Ok(text + "\n")
}

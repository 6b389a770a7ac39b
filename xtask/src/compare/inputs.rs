//! What is timed.

use std::sync::Arc;

use anyhow::Result;
use charn_changepoint::{Detector, Options, Period, Trend};
use charn_model::{Model, Random, Specification};
use charn_simulate::Simulation;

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

/// The series as a CSV file with a column of times.
pub fn csv(values: &[f64]) -> String {
    let rows: String = (0..)
        .zip(values)
        .map(|(t, value)| format!("{t},{value:.5}\n"))
        .collect();
    format!("time,value\n{rows}")
}

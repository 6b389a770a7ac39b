//! The series and settings that the benchmarks share with each other, and with `xtask`.

pub mod draws;
pub mod real;

use std::{error::Error, sync::Arc};

use charn_changepoint::{Options, Period, Trend};
use charn_model::{
    Model, Random, Specification,
    mean::Ar,
    noise::{Gaussian, Student},
    scale::Garch,
};
use charn_simulate::Simulation;

/// The result of building a series or a setting.
pub type Built<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// `n` values of `model`, whose level goes up and down by `shift` at `changes` evenly spaced places.
///
/// # Errors
/// If the changes do not fit in the series.
pub fn steps(model: Model, n: usize, changes: usize, shift: f64) -> Built<Vec<f64>> {
    let at: Vec<usize> = (1..=changes).map(|j| j * n / (changes + 1)).collect();
    let shifts: Vec<f64> = (0..changes)
        .map(|j| if j % 2 == 0 { shift } else { -shift })
        .collect();
    Ok(Simulation::new(model, n)?
        .shifts(&at, &shifts)?
        .sample(&mut Random::new(1))?
        .into_values())
}

/// AR(1) with GARCH shocks and Student noise: a series that needs the whole model.
///
/// # Errors
/// Never, for these parameters.
pub fn rich_model() -> Built<Model> {
    Ok(Model::new(
        Ar::new(&[0.5])?,
        Garch::new(0.05, &[0.1], 0.85)?,
        Student::new(6.0)?,
    ))
}

/// The job of a least-squares detector: independent Gaussian noise, no trend and no cycle.
///
/// # Errors
/// Never, for these parameters.
pub fn plain_options() -> Built<Options> {
    let model = Specification::default()
        .mean(Arc::new(Ar::constant()))
        .scale(Arc::new(Garch::constant(1.0)?));
    Ok(Options::default()
        .model(model.noise(Arc::new(Gaussian)))
        .trend(Trend::None)
        .period(Period::None))
}

/// The series as a CSV file with a column of times.
pub fn csv(values: &[f64]) -> String {
    let rows = values
        .iter()
        .enumerate()
        .map(|(t, value)| format!("{t},{value:.5}\n"));
    std::iter::once("time,value\n".to_owned())
        .chain(rows)
        .collect()
}

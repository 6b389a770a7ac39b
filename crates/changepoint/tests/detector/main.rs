//! The detector from outside. Expected values are what was planted, unless a test says otherwise.

mod calendar;
mod calibration;
mod invariance;
mod kinds;
mod laws;
mod moves;
mod options;
mod own_families;
mod scales;
mod shapes;
mod structure;
mod untidy;

use charn_changepoint::{Change, Detection, Detector, Options};
use charn_model::{Model, Noise, Random, mean::Ar, noise::Gaussian, scale::Garch};
use charn_simulate::{Simulation, replicate};

fn path(rho: &[f64], noise: impl Noise + 'static, n: usize, random: &mut Random) -> Vec<f64> {
    let model = Model::new(Ar::new(rho).unwrap(), Garch::constant(1.0).unwrap(), noise);
    Simulation::new(model, n)
        .unwrap()
        .sample(random)
        .unwrap()
        .into_values()
}

/// A Gaussian autoregression plus `signal`.
fn noisy(rho: &[f64], n: usize, random: &mut Random, signal: impl Fn(usize) -> f64) -> Vec<f64> {
    path(rho, Gaussian, n, random)
        .iter()
        .enumerate()
        .map(|(t, x)| x + signal(t))
        .collect()
}

fn step(t: usize, at: usize, shift: f64) -> f64 {
    if t >= at { shift } else { 0.0 }
}

fn detect(series: &[f64]) -> Detection {
    Detector::default().detect(series).unwrap()
}

fn near(found: f64, expected: f64, tolerance: f64) -> bool {
    (found - expected).abs() <= tolerance
}

fn detect_with(options: Options, series: &[f64]) -> Detection {
    Detector::new(options).unwrap().detect(series).unwrap()
}

fn indices(detection: &Detection) -> Vec<usize> {
    detection.changes().iter().map(Change::index).collect()
}

/// Whether the changes are exactly the `planted` ones, each within `tolerance`.
fn finds(detection: &Detection, planted: &[usize], tolerance: usize) -> bool {
    let found = indices(detection);
    found.len() == planted.len()
        && found
            .iter()
            .zip(planted)
            .all(|(a, b)| a.abs_diff(*b) <= tolerance)
}

fn warns(detection: &Detection, kind: &str) -> bool {
    detection
        .warnings()
        .iter()
        .any(|warning| warning.kind() == kind)
}

/// The share of `count` seeded trials that succeed.
fn rate(count: usize, trial: impl Fn(&mut Random) -> bool + Sync) -> f64 {
    replicate(7, count, trial)
        .iter()
        .filter(|&&hit| hit)
        .count() as f64
        / count as f64
}

/// A calibrated detector errs in one series in twenty, so most of twenty trials must succeed.
#[track_caller]
fn mostly(trial: impl Fn(&mut Random) -> bool + Sync) {
    let share = rate(20, trial);
    assert!(share >= 0.8, "only {share} of the trials succeeded");
}

//! The families, the estimators and the diagnostics, through the public interface.

mod diagnostics;
mod estimation;
mod families;
mod noise;
mod own_families;
mod selection;

use charn_model::{Model, Past, Random};

/// An AR(1) series with ARCH(1) logistic shocks, from Park and Miller's generator, so that other
/// software can draw the same one. The expected values in these tests were computed on it.
fn reference_series(n: usize) -> Vec<f64> {
    let (mut state, mut value, mut shock) = (1_u64, 0.0, 0.0_f64);
    let next = |_| {
        state = state * 16_807 % 2_147_483_647;
        let uniform = state as f64 / 2_147_483_647.0;
        shock = (0.6 + 0.3 * shock * shock).sqrt() * 0.55 * (uniform / (1.0 - uniform)).ln();
        value = 1.0 + 0.5 * value + shock;
        value
    };
    (0..n).map(next).collect()
}

/// A path of `model` with no intercept.
fn path(model: &Model, n: usize, seed: u64) -> Vec<f64> {
    let (mut values, mut shocks, mut variance) = (Vec::new(), Vec::new(), 1.0);
    let mut random = Random::new(seed);
    for _ in 0..n {
        let past = Past::new(&values).with_shocks(&shocks, variance);
        variance = model.scale().variance(&past);
        let shock = variance.sqrt() * model.noise().sample(&mut random);
        values.push(model.mean().predict(&past) + shock);
        shocks.push(shock);
    }
    values
}

#[track_caller]
fn assert_close(got: impl IntoIterator<Item = f64>, expected: &[f64], relative: f64) {
    let got: Vec<f64> = got.into_iter().collect();
    let near = got
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= relative * b.abs());
    assert!(
        near && got.len() == expected.len(),
        "{got:?} against {expected:?}"
    );
}

//! A change of slope. The score is the value itself, and the null hypothesis a straight line.

use super::{Noise, Recipe, Regression};

/// Beside a random walk, a bend is a change of drift. Growth that has a memory of its own, as an economy's
/// has, is no change either.
pub const RECIPE: Recipe = Recipe {
    shortest_segment: 5,
    bends: true,
    // Without it, a random walk gives a false alarm in a twelfth of series.
    caution: 0.15,
    shortest_block: 1,
    steady: |_| {},
    noises: &[
        Noise::WHITE,
        Noise::lagged(0.2),
        Noise::lagged(0.4),
        Noise::lagged(0.6),
        Noise::lagged(0.75),
        Noise::lagged(0.87),
        Noise::spells(0.75, 0.3),
        Noise::spells(0.75, 1.5),
        Noise::walk(0.02, 0.0),
        Noise::walk(0.1, 0.0),
        Noise::walk(0.5, 0.0),
        Noise::walk(3.0, 0.0),
        Noise::walk(100.0, 0.0),
        Noise::walk(100.0, 0.3),
        Noise::walk(100.0, 0.55),
        Noise::walk(100.0, 0.75),
        Noise::walk(1.0, 0.6),
    ],
};

/// The slope of each segment, from a regression whose last columns are so many `bends`.
pub fn slopes(regression: &Regression, bends: usize) -> Vec<f64> {
    let coefficients = regression.coefficients();
    let moves = coefficients[1..2]
        .iter()
        .chain(&coefficients[coefficients.len() - bends..]);
    let add = |slope: &mut f64, by: &f64| {
        *slope += by;
        Some(*slope)
    };
    moves.scan(0.0, add).collect()
}

//! A lasting change of spread. Calm and wild spells are the null hypothesis.

use charn_model::engine::vector;

use super::{Noise, Recipe};

/// A block counts as at least this share as wild as the average one, since tied values have no spread.
const CALMEST: f64 = 0.05;

pub const RECIPE: Recipe = Recipe {
    shortest_segment: 15,
    bends: false,
    // Without it, GARCH noise gives a false alarm in a sixth of series.
    caution: 1.0,
    shortest_block: 3,
    steady: logarithms,
    noises: &[
        Noise::WHITE,
        Noise::lagged(0.2),
        Noise::lagged(0.45),
        Noise::spells(0.7, 0.2),
        Noise::spells(0.7, 0.6),
        Noise::spells(0.7, 2.0),
        Noise::spells(0.88, 0.2),
        Noise::spells(0.88, 0.6),
        Noise::spells(0.88, 2.0),
        Noise::spells(0.96, 0.6),
        Noise::spells(0.96, 4.0),
    ],
};

/// `phi(e) * e` for Laplace's density, which loses little under light tails or heavy ones.
pub fn score(shock: f64) -> f64 {
    shock.abs()
}

/// The standard deviation of `deviations`, about zero.
pub fn size(deviations: &[f64]) -> f64 {
    (vector::dot(deviations, deviations) / deviations.len() as f64).sqrt()
}

fn logarithms(means: &mut [f64]) {
    let floor = CALMEST * vector::sum(means) / means.len() as f64;
    means
        .iter_mut()
        .for_each(|mean| *mean = (*mean + floor).max(f64::MIN_POSITIVE).ln());
}

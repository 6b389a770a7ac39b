//! A change of memory: of the coefficients of the autoregression.

use std::ops::Range;

use charn_model::engine::vector;
use nalgebra::{DMatrix, DVector};

use super::{Noise, Recipe};

/// Scores are cut at so many standard deviations, so that two wild values in a row are no change.
const LARGEST: f64 = 2.5;
/// So is the deviation. Otherwise the scores of a sticky stretch are wilder than the rest, and seem to change.
const FARTHEST: f64 = 1.25;
/// The lagged deviation forgets at least this fast, which keeps it steady in a series that wanders.
const MOST_KEPT: f64 = 0.8;

pub const RECIPE: Recipe = Recipe {
    shortest_segment: 25,
    bends: false,
    caution: 0.0,
    shortest_block: 1,
    steady: |_| {},
    noises: &[Noise::WHITE, Noise::lagged(0.15)],
};

/// Turns the level's standardized `scores` into those of the memory: each times the deviation before it.
/// That is built from the same scores and the `sum` of the lags, so a change of spread does not move it.
pub fn score_in_place(scores: &mut [f64], sum: f64) {
    let (kept, mut deviation) = (sum.clamp(-MOST_KEPT, MOST_KEPT), 0.0_f64);
    for score in scores {
        let shock = score.clamp(-LARGEST, LARGEST);
        (*score, deviation) = (
            shock * deviation.clamp(-FARTHEST, FARTHEST),
            kept * deviation + shock,
        );
    }
}

/// The least-squares coefficients of this many lags of `deviations`; zeros if they are undetermined.
pub fn lags(deviations: &[f64], order: usize) -> Vec<f64> {
    let order = order.min(deviations.len() / 5).max(1);
    let lagged = |lag: usize| &deviations[order - lag..deviations.len() - lag];
    let gram = DMatrix::from_fn(order, order, |i, j| {
        vector::dot(lagged(i + 1), lagged(j + 1))
    });
    let along = DVector::from_fn(order, |i, _| vector::dot(lagged(i + 1), lagged(0)));
    gram.cholesky()
        .map_or(vec![0.0; order], |gram| gram.solve(&along).data.into())
}

/// What these `lags` leave of the deviation at `t`.
pub fn shock(deviations: &[f64], t: usize, lags: &[f64]) -> f64 {
    let past = deviations[..t].iter().rev().zip(lags);
    deviations[t] - past.map(|(x, rho)| x * rho).sum::<f64>()
}

/// The shocks in `part` under so many lags of its own.
pub fn own_shocks(
    deviations: &[f64],
    part: Range<usize>,
    order: usize,
) -> impl Iterator<Item = f64> {
    let lags = lags(&deviations[part.clone()], order);
    part.map(move |t| shock(deviations, t, &lags))
}

#[cfg(test)]
mod tests {
    /// The sequence obeys `u[t] = 0.5 u[t-1] - 0.3 u[t-2]` exactly.
    #[test]
    fn lags_recover_a_recursion() {
        let mut values = vec![1.0, 2.0];
        (2..12).for_each(|t| values.push(0.5 * values[t - 1] - 0.3 * values[t - 2]));
        let lags = super::lags(&values, 2);
        assert!((lags[0] - 0.5).abs() < 1e-9 && (lags[1] + 0.3).abs() < 1e-9);
        assert!(super::shock(&values, 7, &lags).abs() < 1e-9);
    }
}

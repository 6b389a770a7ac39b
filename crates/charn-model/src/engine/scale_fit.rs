//! Estimates the conditional scale, given the shocks and the shape of the noise.

use std::sync::Arc;

use super::{
    VARIANCE_FLOOR, sample,
    scoring::{self, Problem},
    summary, vector,
};
use crate::{Noise, Scale, scale::Garch};

/// A family whose score test stays below this could not pay for its parameters.
const WORTH_FITTING: f64 = 2.0;

struct ScaleProblem<'a> {
    scale: &'a dyn Scale,
    noise: &'a dyn Noise,
    values: &'a [f64],
    shocks: &'a [f64],
    residuals: Vec<f64>,
}

impl Problem for ScaleProblem<'_> {
    fn path(&self, parameters: &[f64], out: &mut [f64]) -> Option<()> {
        self.scale
            .with_parameters(parameters)
            .ok()?
            .variances(self.values, self.shocks, out);
        Some(())
    }

    fn log_likelihood(&mut self, path: &[f64]) -> f64 {
        sample::log_likelihood(self.noise, self.shocks, path, &mut self.residuals)
    }

    /// The last likelihood was that of `path`, so `residuals` belongs to it.
    fn linearize(&mut self, path: &[f64], scores: &mut [f64], weights: &mut [f64]) {
        log_scale_scores(self.noise, &self.residuals, scores);
        // 2 for Gaussian noise, less for heavier tails; outliers must not inflate it.
        let information = (vector::dot(scores, scores) / scores.len() as f64).clamp(0.5, 3.0);
        for ((score, weight), variance) in scores.iter_mut().zip(weights).zip(path) {
            let half_inverse = 0.5 / variance.max(VARIANCE_FLOOR);
            *score *= half_inverse;
            *weight = information * half_inverse * half_inverse;
        }
    }
}

/// `phi(z) * z - 1`.
fn log_scale_scores(noise: &dyn Noise, residuals: &[f64], out: &mut [f64]) {
    out.copy_from_slice(residuals);
    if noise.scores(out).is_ok() {
        out.iter_mut()
            .zip(residuals)
            .for_each(|(score, z)| *score = *score * z - 1.0);
    }
}

/// The best member of the family of `scale`, found from it.
pub(super) fn refit(
    scale: &Arc<dyn Scale>,
    noise: &dyn Noise,
    values: &[f64],
    shocks: &[f64],
) -> Arc<dyn Scale> {
    let residuals = vec![0.0; shocks.len()];
    let mut problem = ScaleProblem {
        scale: scale.as_ref(),
        noise,
        values,
        shocks,
        residuals,
    };
    let fitted = scoring::ascend(&mut problem, &scale.parameters(), shocks.len());
    scale
        .with_parameters(&fitted)
        .unwrap_or_else(|_| Arc::clone(scale))
}

/// Starting points for ARCH and GARCH, each only if the `residuals` of a constant `variance`
/// hint at it.
pub(super) fn clustering_starts(
    noise: &dyn Noise,
    residuals: &[f64],
    variance: f64,
) -> Vec<Arc<dyn Scale>> {
    let mut sizes = vec![0.0; residuals.len()];
    log_scale_scores(noise, residuals, &mut sizes);
    let Some((mean, sd)) = summary::mean_and_sd(&sizes) else {
        return Vec::new();
    };
    sizes
        .iter_mut()
        .for_each(|size| *size = (*size - mean) / sd);
    let evidence = |memory: f64| {
        let (mut average, mut product, mut square) = (0.0, 0.0, 0.0);
        for size in &sizes {
            product += average * size;
            square += average * average;
            average = memory * average + size;
        }
        product / square.sqrt()
    };
    // Heavy tails make the variance much larger than a typical squared shock.
    let share = (noise.information().unwrap_or(1.0) / 2.0).max(1.0);
    let arch = (evidence(0.0) > WORTH_FITTING).then(|| Garch::arch(0.7 * variance, &[0.3 * share]));
    let garch =
        (evidence(0.85) > WORTH_FITTING).then(|| Garch::new(0.08 * variance, &[0.12 * share], 0.8));
    arch.into_iter()
        .chain(garch)
        .flatten()
        .map(|scale| Arc::new(scale) as Arc<dyn Scale>)
        .collect()
}

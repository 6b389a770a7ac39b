//! Estimates the shape of a noise that has no estimator of its own.

use std::sync::Arc;

use super::{
    scoring::{self, Problem},
    vector,
};
use crate::{Noise, Parameter};

/// Its parameters are those of the noise, then the log of a scale: tails and scale move together.
/// Its path is the log density of each residual.
struct Shape<'a> {
    noise: &'a dyn Noise,
    residuals: &'a [f64],
}

impl Problem for Shape<'_> {
    fn path(&self, parameters: &[f64], out: &mut [f64]) -> Option<()> {
        let (log_scale, own) = parameters.split_last()?;
        let (noise, inverse) = (self.noise.with_parameters(own).ok()?, (-log_scale).exp());
        for (out, residual) in out.iter_mut().zip(self.residuals) {
            *out = noise.log_density(residual * inverse) - log_scale;
        }
        noise.information().ok().map(drop)
    }

    fn log_likelihood(&mut self, path: &[f64]) -> f64 {
        vector::sum(path)
    }

    /// With these, the outer product of the gradients stands in for the information.
    fn linearize(&mut self, _path: &[f64], scores: &mut [f64], weights: &mut [f64]) {
        scores.fill(1.0);
        weights.fill(1.0);
    }
}

/// The member of the family of `noise` that fits the shape of `residuals` best.
pub(super) fn refit(noise: &Arc<dyn Noise>, residuals: &[f64]) -> Arc<dyn Noise> {
    let mut parameters = noise.parameters();
    if parameters.is_empty() {
        return Arc::clone(noise);
    }
    parameters.push(Parameter::new("log scale", 0.0));
    let mut problem = Shape {
        noise: noise.as_ref(),
        residuals,
    };
    let values = scoring::ascend(&mut problem, &parameters, residuals.len());
    noise
        .with_parameters(&values[..values.len() - 1])
        .unwrap_or_else(|_| Arc::clone(noise))
}

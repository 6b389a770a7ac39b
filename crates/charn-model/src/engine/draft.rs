//! Estimates one part of a model at a time, given the other two.

use std::sync::Arc;

use super::{
    Filter, Sample, Selector, VARIANCE_FLOOR, mean_fit::Working, sample, scale_fit, shape_fit,
    vector,
};
use crate::{Model, Noise, Scale, noise::Adapted, scale::Garch};

/// A model under construction, with what it leaves of the sample.
#[derive(Clone)]
pub(super) struct Draft<'a> {
    sample: &'a Sample<'a>,
    pub model: Model,
    /// The mean of the shocks that the given level leaves. It is taken out of them.
    intercept: f64,
    pub shocks: Vec<f64>,
    pub variances: Vec<f64>,
    pub residuals: Vec<f64>,
    /// Without the mean's Jacobian, so comparable only between scales and noises.
    log_likelihood: f64,
}

impl<'a> Draft<'a> {
    pub fn new(sample: &'a Sample<'a>) -> Self {
        let (shocks, residuals) = (sample.values.to_vec(), sample.values.to_vec());
        let variances = vec![1.0; shocks.len()];
        Self {
            sample,
            model: Model::default(),
            intercept: 0.0,
            shocks,
            variances,
            residuals,
            log_likelihood: 0.0,
        }
    }

    /// `model` as it is.
    pub fn of(model: &Model, sample: &'a Sample<'a>) -> Self {
        let mut fit = Self {
            model: model.clone(),
            ..Self::new(sample)
        };
        fit.update_shocks();
        fit
    }

    /// The BIC.
    pub fn criterion(&self) -> f64 {
        Selector::penalty(&self.model, self.shocks.len()) - 2.0 * self.log_likelihood
    }

    pub fn keep_better(&mut self, other: Self) {
        if other.criterion() < self.criterion() {
            *self = other;
        }
    }

    pub fn update_shocks(&mut self) {
        let filter = Filter::new(&self.model.mean, self.sample.values, self.sample.gaps);
        self.sample.shocks(&filter, &mut self.shocks);
        self.shocks
            .iter_mut()
            .for_each(|shock| *shock -= self.intercept);
        self.update_scale();
    }

    pub fn update_scale(&mut self) {
        self.model
            .scale
            .variances(self.sample.values, &self.shocks, &mut self.variances);
        let noise = self.model.noise.as_ref();
        self.log_likelihood =
            sample::log_likelihood(noise, &self.shocks, &self.variances, &mut self.residuals);
    }

    /// One step of reweighted least squares; with `most`, the order is chosen up to it.
    pub fn refit_mean(&mut self, most: Option<usize>) {
        let n = self.shocks.len();
        let (mut targets, mut weights) = (vec![0.0; n], vec![0.0; n]);
        sample::scores_and_weights(
            self.model.noise.as_ref(),
            &self.residuals,
            &mut targets,
            &mut weights,
        );
        for t in 0..n {
            let variance = self.variances[t].max(VARIANCE_FLOOR);
            targets[t] =
                self.sample.values[t] - self.shocks[t] + variance.sqrt() * targets[t] / weights[t];
            weights[t] /= variance;
        }
        let working = Working {
            sample: self.sample,
            targets: &targets,
            weights: &weights,
        };
        (self.model.mean, self.intercept) = match most {
            // A low order is confirmed on the rows that the longest had to leave out.
            Some(most) => working.autoregression(working.best_order(working.best_order(most))),
            None => working.refit(&self.model.mean),
        };
        self.update_shocks();
    }

    pub fn reset_scale(&mut self) {
        let variance = vector::dot(&self.shocks, &self.shocks) / self.shocks.len() as f64;
        self.model.scale = Arc::new(
            Garch::constant(variance.max(VARIANCE_FLOOR)).unwrap_or_else(|_| Garch::unit()),
        );
        self.update_scale();
    }

    pub fn refit_scale_and_noise(&mut self) {
        if !self.model.scale.is_constant() {
            *self = self.with_scale(&self.model.scale);
        }
        *self = self.with_noise(&self.model.noise);
    }

    pub fn with_scale(&self, start: &Arc<dyn Scale>) -> Self {
        let mut fit = self.clone();
        fit.model.scale = scale_fit::refit(
            start,
            fit.model.noise.as_ref(),
            fit.sample.values,
            &fit.shocks,
        );
        fit.update_scale();
        fit
    }

    /// The fit with the family of `start`, whose shape moves together with the overall scale.
    pub fn with_noise(&self, start: &Arc<dyn Noise>) -> Self {
        if let Some(adapted) = start.adapt(&self.residuals) {
            return self.with_adapted(adapted);
        }
        let mut fit = self.clone();
        fit.model.noise = shape_fit::refit(start, &self.residuals);
        fit.with_scale(&fit.model.scale)
    }

    /// The fit with a noise that has been fitted to its residuals.
    pub fn with_adapted(&self, adapted: Adapted) -> Self {
        let mut fit = self.clone();
        fit.model.noise = adapted.noise;
        fit.model.scale = fit
            .model
            .scale
            .times(adapted.scale.powi(2))
            .unwrap_or(fit.model.scale);
        let precision = self
            .variances
            .iter()
            .map(|v| v.max(VARIANCE_FLOOR).recip())
            .sum::<f64>();
        let offset = adapted.location * (self.shocks.len() as f64 / precision).sqrt();
        fit.intercept += offset;
        fit.shocks.iter_mut().for_each(|shock| *shock -= offset);
        fit.update_scale();
        fit
    }
}

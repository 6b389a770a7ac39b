//! Chooses and estimates the three parts of a model in turn, each given the other two.

use std::sync::Arc;

use super::{
    Filter, Sample, VARIANCE_FLOOR, mean_fit::Working, sample, scale_fit, variance_breaks, vector,
};
use crate::{
    Error, Model, Noise, Scale, Specification,
    noise::{Gaussian, Student},
    scale::Garch,
};

/// The longest autoregression tried; it reaches past a year of months.
const MAX_ORDER: usize = 13;
const VALUES_PER_LAG: usize = 12;
/// Shorter series cannot tell families of scale or skewed noise apart.
const MIN_FOR_RICH_MODELS: usize = 40;

/// Fits the families of a [`Specification`].
#[derive(Clone, Debug)]
pub struct Selector {
    specification: Specification,
}

impl Selector {
    /// Fails if the given noise has no score.
    pub fn new(specification: &Specification) -> Result<Self, Error> {
        specification
            .noise
            .as_ref()
            .map(|noise| noise.information())
            .transpose()?;
        Ok(Self {
            specification: specification.clone(),
        })
    }

    /// The values that a given mean needs beyond those that any model does.
    pub fn extra_values(&self) -> usize {
        self.specification
            .mean
            .as_ref()
            .map_or(0, |mean| 3 * mean.order())
    }

    /// Whether the noise was given as Gaussian, so that no value counts as an outlier.
    pub fn trusts_every_value(&self) -> bool {
        self.specification
            .noise
            .as_ref()
            .is_some_and(|noise| noise.name() == Gaussian.name())
    }

    /// Whether the values were declared independent.
    pub fn is_independent(&self) -> bool {
        self.specification
            .mean
            .as_ref()
            .is_some_and(|mean| mean.order() == 0)
    }

    /// Whether the mean was given, so that its order is not in doubt.
    pub fn has_mean(&self) -> bool {
        self.specification.mean.is_some()
    }

    /// Uses Gaussian noise unless another was given. No density describes heavily tied data, and
    /// a Gaussian one at least estimates their mean.
    #[must_use]
    pub fn preferring_gaussian(mut self) -> Self {
        self.specification
            .noise
            .get_or_insert_with(|| Arc::new(Gaussian));
        self
    }

    /// Uses a constant scale unless another was given.
    #[must_use]
    pub fn preferring_constant_scale(mut self) -> Self {
        if !self.specification.piecewise {
            self.specification
                .scale
                .get_or_insert_with(|| Arc::new(Garch::unit()));
        }
        self
    }

    /// The selector with this scale; `None` if the specification has its own.
    pub fn with_scale(&self, scale: Arc<dyn Scale>) -> Option<Self> {
        let specification = &self.specification;
        specification.scale.is_none().then(|| Self {
            specification: specification.clone().scale(scale),
        })
    }

    /// The BIC's charge for `model` on `n` values. The position of a break costs extra.
    pub fn penalty(model: &Model, n: usize) -> f64 {
        (model.parameters().len() as f64 + 1.5 * model.scale.breaks().len() as f64)
            * (n as f64).ln()
    }

    /// The model with the best BIC.
    pub fn select(&self, sample: &Sample<'_>) -> Model {
        if let Some(model) = self.in_closed_form(sample) {
            return model;
        }
        self.on_enough_of(sample, self.specification.piecewise, |sample, thinned| {
            let mut fit = Fit::new(sample);
            self.choose_mean(&mut fit);
            fit.reset_scale();
            self.choose_noise(&mut fit);
            if self.choose_scale(&mut fit, thinned) {
                self.choose_noise(&mut fit);
            }
            let weighted =
                !fit.model.scale.is_constant() || fit.model.noise.name() != Gaussian.name();
            if weighted && !self.is_independent() {
                self.choose_mean(&mut fit);
            }
            if weighted {
                fit.refit_scale_and_noise();
            }
            fit.model
        })
    }

    /// The families of `model`, estimated again from its parameters.
    pub fn refit(&self, model: &Model, sample: &Sample<'_>) -> Model {
        self.on_enough_of(sample, !model.scale.breaks().is_empty(), |sample, _| {
            let mut fit = Fit::new(sample);
            fit.model = model.clone();
            fit.update_shocks();
            fit.refit_mean(None);
            fit.refit_scale_and_noise();
            fit.model
        })
    }

    /// Independent Gaussian noise of constant variance leaves only that variance to estimate.
    fn in_closed_form(&self, sample: &Sample<'_>) -> Option<Model> {
        let Specification {
            mean: Some(mean),
            scale: Some(scale),
            ..
        } = &self.specification
        else {
            return None;
        };
        if !(self.trusts_every_value()
            && mean.parameters().is_empty()
            && mean.order() == 0
            && scale.is_constant())
        {
            return None;
        }
        let variance = vector::dot(sample.values, sample.values) / sample.values.len() as f64;
        Some(Model::from_shared(
            Arc::clone(mean),
            Arc::new(Garch::constant(variance.max(VARIANCE_FLOOR)).ok()?),
            Arc::new(Gaussian),
        ))
    }

    /// A scale with breaks needs the whole sample.
    fn on_enough_of(
        &self,
        sample: &Sample<'_>,
        whole: bool,
        fit: impl Fn(&Sample<'_>, bool) -> Model,
    ) -> Model {
        let given_breaks = self
            .specification
            .scale
            .as_ref()
            .is_some_and(|scale| !scale.breaks().is_empty());
        if whole || given_breaks {
            fit(sample, false)
        } else {
            sample.with_blocks(fit)
        }
    }

    fn choose_mean(&self, fit: &mut Fit<'_>) {
        let Some(given) = &self.specification.mean else {
            return fit.refit_mean(Some(
                (fit.shocks.len() / VALUES_PER_LAG).clamp(1, MAX_ORDER),
            ));
        };
        if fit.model.mean.name() != given.name() {
            fit.model.mean = Arc::clone(given);
            fit.update_shocks();
        }
        fit.refit_mean(None);
    }

    fn choose_noise(&self, fit: &mut Fit<'_>) {
        let start = fit.clone();
        if let Some(given) = &self.specification.noise {
            *fit = start.with_noise(if fit.model.noise.name() == given.name() {
                &fit.model.noise
            } else {
                given
            });
            return;
        }
        *fit = start.with_noise(&(Arc::new(Gaussian) as Arc<dyn Noise>));
        if fit.variances[0] <= VARIANCE_FLOOR {
            return;
        }
        let (heavy, lopsided) = shape_evidence(&fit.residuals);
        let lopsided = (lopsided || heavy) && fit.shocks.len() >= MIN_FOR_RICH_MODELS;
        let gaussian = fit.clone();
        let mut base = &gaussian;
        let student = Student::new(6.0)
            .ok()
            .filter(|_| heavy)
            .map(|noise| base.with_noise(&(Arc::new(noise) as _)));
        let mut df = 20.0;
        if let Some(student) = &student {
            (base, df) = (student, student.model.noise.parameters()[0].value());
            fit.keep_better(student.clone());
        }
        if let Some(noise) = Student::skewed(df, 0.0).ok().filter(|_| lopsided) {
            fit.keep_better(base.with_noise(&(Arc::new(noise) as _)));
        }
    }

    /// Returns whether the scale is other than constant.
    fn choose_scale(&self, fit: &mut Fit<'_>, thinned: bool) -> bool {
        let (start, variance) = (fit.clone(), fit.variances[0]);
        let pieces = || {
            variance_breaks::propose(&start.shocks, variance).map(|p| Arc::new(p) as Arc<dyn Scale>)
        };
        let given = match &self.specification.scale {
            Some(scale) if scale.is_constant() => return false,
            Some(scale) => Some(Arc::clone(scale)),
            None if self.specification.piecewise => pieces(),
            None if start.shocks.len() < MIN_FOR_RICH_MODELS => None,
            None => {
                let mut starts = scale_fit::clustering_starts(
                    start.model.noise.as_ref(),
                    &start.residuals,
                    variance,
                );
                starts.extend(if thinned { None } else { pieces() });
                starts
                    .iter()
                    .for_each(|scale| fit.keep_better(start.with_scale(scale)));
                None
            }
        };
        if let Some(scale) = given {
            *fit = start.with_scale(&scale);
        }
        !fit.model.scale.is_constant()
    }
}

/// Whether the kurtosis and the skewness of standardized `residuals` are two standard errors from
/// a Gaussian's. Short of that, a richer family could not pay for its parameters.
fn shape_evidence(residuals: &[f64]) -> (bool, bool) {
    let n = residuals.len() as f64;
    let squares: Vec<f64> = residuals.iter().map(|z| z * z).collect();
    let variance = vector::sum(&squares) / n;
    let kurtosis = vector::dot(&squares, &squares) / n / (variance * variance);
    let skewness = vector::dot(&squares, residuals) / n / variance.powf(1.5);
    (
        kurtosis - 3.0 > 1.5 * (24.0 / n).sqrt(),
        skewness.abs() > 2.0 * (6.0 / n).sqrt(),
    )
}

/// A model under construction, with what it leaves of the sample.
#[derive(Clone)]
struct Fit<'a> {
    sample: &'a Sample<'a>,
    model: Model,
    /// The mean of the shocks that the given level leaves. It is taken out of them.
    intercept: f64,
    shocks: Vec<f64>,
    variances: Vec<f64>,
    residuals: Vec<f64>,
    /// Without the mean's Jacobian, so comparable only between scales and noises.
    log_likelihood: f64,
}

impl<'a> Fit<'a> {
    fn new(sample: &'a Sample<'a>) -> Self {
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

    fn keep_better(&mut self, other: Self) {
        let criterion =
            |fit: &Self| Selector::penalty(&fit.model, fit.shocks.len()) - 2.0 * fit.log_likelihood;
        if criterion(&other) < criterion(self) {
            *self = other;
        }
    }

    fn update_shocks(&mut self) {
        let filter = Filter::new(&self.model.mean, self.sample.values, self.sample.gaps);
        self.sample.shocks(&filter, &mut self.shocks);
        self.shocks
            .iter_mut()
            .for_each(|shock| *shock -= self.intercept);
        self.update_scale();
    }

    fn update_scale(&mut self) {
        self.model
            .scale
            .variances(self.sample.values, &self.shocks, &mut self.variances);
        let noise = self.model.noise.as_ref();
        self.log_likelihood =
            sample::log_likelihood(noise, &self.shocks, &self.variances, &mut self.residuals);
    }

    /// One step of reweighted least squares; with `most`, the order is chosen up to it.
    fn refit_mean(&mut self, most: Option<usize>) {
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

    fn reset_scale(&mut self) {
        let variance = vector::dot(&self.shocks, &self.shocks) / self.shocks.len() as f64;
        self.model.scale = Arc::new(
            Garch::constant(variance.max(VARIANCE_FLOOR)).unwrap_or_else(|_| Garch::unit()),
        );
        self.update_scale();
    }

    fn refit_scale_and_noise(&mut self) {
        if !self.model.scale.is_constant() {
            *self = self.with_scale(&self.model.scale);
        }
        *self = self.with_noise(&self.model.noise);
    }

    fn with_scale(&self, start: &Arc<dyn Scale>) -> Self {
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
    fn with_noise(&self, start: &Arc<dyn Noise>) -> Self {
        let mut fit = self.clone();
        let Some(adapted) = start.adapt(&self.residuals) else {
            fit.model.noise = Arc::clone(start);
            return fit.with_scale(&fit.model.scale);
        };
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

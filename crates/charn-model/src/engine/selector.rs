//! Chooses the three parts of a model by BIC, each given the other two.

use std::{borrow::Cow, sync::Arc};

use super::{
    Filter, Gaps, Sample, VARIANCE_FLOOR, draft::Draft, memory, scale_fit, variance_breaks, vector,
};
use crate::{
    Error, Model, Noise, Past, Scale, Specification,
    mean::Ar,
    noise::{Gaussian, Student, two_modes::TwoModes},
    scale::Garch,
};

/// The longest autoregression tried; it reaches past a year of months.
const MAX_ORDER: usize = 13;
const VALUES_PER_LAG: usize = 12;
/// Shorter series cannot tell families of scale or skewed noise apart.
const MIN_FOR_RICH_MODELS: usize = 40;

/// The parts are estimated in turn again, so many times at most, while that gains more than this.
const MOST_ROUNDS: usize = 10;
const UNSETTLED: f64 = 8.0;

/// Fits the families of a [`Specification`].
#[derive(Clone, Debug)]
pub struct Selector {
    specification: Specification,
    most_lags: usize,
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
            most_lags: MAX_ORDER,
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

    /// Whether the scale was declared constant.
    pub fn is_steady(&self) -> bool {
        self.specification
            .scale
            .as_ref()
            .is_some_and(|scale| scale.is_constant())
    }

    /// Whether the scale or the noise was given. They describe the values on their own scale.
    pub fn has_spread(&self) -> bool {
        let given = &self.specification;
        given.scale.is_some() || given.noise.is_some() || given.piecewise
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

    /// Chooses no more lags than these, which must be at least 1.
    #[must_use]
    pub fn with_most_lags(self, most_lags: usize) -> Self {
        Self { most_lags, ..self }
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

    /// For `n` observed values with these `gaps`: the breaks of a given scale count missing rows too.
    #[must_use]
    pub fn on_indices(mut self, gaps: &Gaps, n: usize) -> Self {
        self.specification.scale = self
            .specification
            .scale
            .map(|scale| gaps.on_indices(&scale, n));
        self
    }

    /// The selector with this scale; `None` if the specification has its own.
    pub fn with_scale(&self, scale: Arc<dyn Scale>) -> Option<Self> {
        let specification = &self.specification;
        specification.scale.is_none().then(|| Self {
            specification: specification.clone().scale(scale),
            ..*self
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
        let whole = self.specification.piecewise
            || self
                .specification
                .scale
                .as_ref()
                .is_some_and(|scale| !scale.breaks().is_empty());
        if whole || !sample.is_long() {
            return self.choose(sample);
        }
        let model = sample.with_blocks(|blocks| self.choose(blocks));
        // Calm and wild spells show in blocks. Breaks may not, and where they do their places are wrong.
        if self.specification.scale.is_some() || model.scale.order() > 0 {
            return model;
        }
        let steady = if model.scale.is_constant() {
            model
        } else {
            self.steady(sample)
        };
        self.or_piecewise(steady, sample)
    }

    fn steady(&self, sample: &Sample<'_>) -> Model {
        self.clone().preferring_constant_scale().select(sample)
    }

    /// Chooses each part in turn.
    fn choose(&self, sample: &Sample<'_>) -> Model {
        let mut fit = Draft::new(sample);
        self.choose_mean(&mut fit);
        fit.reset_scale();
        self.choose_noise(&mut fit);
        if self.choose_scale(&mut fit) {
            self.choose_noise(&mut fit);
        }
        let weighted = !fit.model.scale.is_constant() || fit.model.noise.name() != Gaussian.name();
        let mut before = fit.criterion();
        if weighted && !self.is_independent() {
            self.choose_mean(&mut fit);
        }
        // Under very heavy tails the lags are far from those of least squares, and get there step by step.
        for _ in 0..if weighted { MOST_ROUNDS } else { 0 } {
            fit.refit_scale_and_noise();
            if fit.model.mean.order() == 0 || fit.criterion() > before - UNSETTLED {
                break;
            }
            before = fit.criterion();
            fit.refit_mean(None);
        }
        fit.model
    }

    /// The better of `model`, which was fitted to blocks of a long sample, and one with the breaks of
    /// variance that only the whole sample shows. Given those, the noise is chosen again.
    fn or_piecewise(&self, model: Model, sample: &Sample<'_>) -> Model {
        let n = sample.values.len();
        let mut shocks = Cow::from(sample.values);
        if model.mean.order() > 0 {
            shocks = Cow::from(memory::zeros(n));
            sample.shocks(
                &Filter::new(&model.mean, sample.values, sample.gaps),
                shocks.to_mut(),
            );
        }
        let Some(pieces) = variance_breaks::propose(&shocks, 1.0) else {
            return model;
        };
        let mut even = memory::zeros(n);
        pieces.variances(&[], &[], &mut even);
        vector::inverse_roots(&mut even, f64::MIN_POSITIVE);
        vector::multiply(&mut even, &shocks);
        drop(shocks);
        // The lags stay those of the sample. In a quiet piece, a tiny error of the level would pass for more.
        let of_shocks = Self {
            specification: self.specification.clone().mean(Arc::new(Ar::constant())),
            ..*self
        };
        let steady = of_shocks.steady(&Sample::new(&even, &Gaps::default(), &[]));
        drop(even);
        let Some(scale) = pieces.times(steady.scale.variance(&Past::new(&[]))) else {
            return model;
        };
        let piecewise = Model {
            mean: Arc::clone(&model.mean),
            scale,
            noise: steady.noise,
        };
        if Draft::of(&piecewise, sample).criterion() < Draft::of(&model, sample).criterion() {
            piecewise
        } else {
            model
        }
    }

    /// The families of `model`, estimated again from its parameters.
    pub fn refit(&self, model: &Model, sample: &Sample<'_>) -> Model {
        let refit = |sample: &Sample<'_>| {
            let mut fit = Draft::of(model, sample);
            fit.refit_mean(None);
            fit.refit_scale_and_noise();
            fit.model
        };
        // A scale with breaks needs the whole sample.
        if sample.is_long() && model.scale.breaks().is_empty() {
            sample.with_blocks(refit)
        } else {
            refit(sample)
        }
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

    fn choose_mean(&self, fit: &mut Draft<'_>) {
        let Some(given) = &self.specification.mean else {
            return fit.refit_mean(Some(
                (fit.shocks.len() / VALUES_PER_LAG).clamp(1, self.most_lags),
            ));
        };
        if fit.model.mean.name() != given.name() {
            fit.model.mean = Arc::clone(given);
            fit.update_shocks();
        }
        fit.refit_mean(None);
    }

    fn choose_noise(&self, fit: &mut Draft<'_>) {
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
        let Hints {
            heavy,
            lopsided,
            split,
        } = Hints::of(&fit.residuals);
        let is_long = fit.shocks.len() >= MIN_FOR_RICH_MODELS;
        let (lopsided, gaussian) = ((lopsided || heavy) && is_long, fit.clone());
        if let Some(modes) = (split && is_long)
            .then(|| TwoModes::fitted(&fit.residuals))
            .flatten()
        {
            fit.keep_better(gaussian.with_adapted(modes));
        }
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
    fn choose_scale(&self, fit: &mut Draft<'_>) -> bool {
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
                starts.extend(pieces());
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

/// How residuals depart from a Gaussian's moments. Without its hint, a richer family could not pay for
/// its parameters.
struct Hints {
    heavy: bool,
    lopsided: bool,
    split: bool,
}

impl Hints {
    fn of(residuals: &[f64]) -> Self {
        let n = residuals.len() as f64;
        let squares: Vec<f64> = residuals.iter().map(|z| z * z).collect();
        let variance = vector::sum(&squares) / n;
        let kurtosis = vector::dot(&squares, &squares) / n / (variance * variance);
        let skewness = vector::dot(&squares, residuals) / n / variance.powf(1.5);
        Self {
            heavy: kurtosis - 3.0 > 1.5 * (24.0 / n).sqrt(),
            lopsided: skewness.abs() > 2.0 * (6.0 / n).sqrt(),
            // The difference is 3 for a Gaussian, and 1 for any two points (Pearson).
            split: kurtosis - skewness * skewness < 2.2,
        }
    }
}

//! An explanation of a series, with the scores that it leaves.

mod cells;
mod evaluate;
mod explanation;
mod merge;
mod posterior;
mod shape;

use std::{cell::OnceCell, ops::Range, sync::Arc};

use charn_model::{
    Model,
    engine::{Filter, Sample, memory, summary, vector},
    noise::Gaussian,
};

pub(crate) use cells::Cells;
pub(crate) use explanation::{Explanation, Step};
pub(crate) use merge::Merge;
pub(crate) use posterior::Posterior;

use crate::{Trend, problem::Problem};

/// A gain in log-likelihood too small to affect any decision.
const TOLERANCE: f64 = 0.05;

/// What the scores' own autocorrelation says about the model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dependence {
    /// The lags that the scores call for; at least the model's.
    pub order: usize,
    /// How much the model understates the variance of a sum of scores; at least 1.
    pub inflation: f64,
    /// The squared relative error of `1 - sum(rho)`.
    pub uncertainty: f64,
    /// How much lower the BIC would be with a slowly fading memory, as of an ARMA(1,1), in place of the lags.
    pub slack: f64,
}

impl Dependence {
    pub const NONE: Self = Self {
        order: 0,
        inflation: 1.0,
        uncertainty: 0.0,
        slack: 0.0,
    };
}

/// The working state of one analysis. After every method the arrays belong to the explanation.
///
/// Scores and weights refer to the intercept. A row whose lags are not all observed responds to
/// the level more or less than the others; its score and weight are scaled to match.
pub(crate) struct Fit<'a> {
    pub problem: &'a Problem<'a>,
    pub explanation: Explanation,
    pub filter: Filter,
    /// The series less levels, trend and cycles.
    pub deviations: Vec<f64>,
    /// `eps[t]`.
    pub residuals: Vec<f64>,
    /// `s[t]`.
    pub scores: Vec<f64>,
    /// `w[t]`.
    pub weights: Vec<f64>,
    /// `I`.
    pub information: f64,
    /// Each irregular row, and the factor on its score.
    irregular: Vec<(usize, f64)>,
    /// The sums of the scores and of the weights in each stretch of rows.
    totals: Vec<(f64, f64)>,
    /// What the scores' own autocorrelation says, once it has been asked for.
    pub dependence: OnceCell<Dependence>,
}

impl<'a> Fit<'a> {
    /// A state that is not yet evaluated: [`load`](Self::load) or [`restart`](Self::restart) it.
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let n = problem.series.len();
        let [deviations, residuals, scores, weights] = [(); 4].map(|()| memory::zeros(n));
        let (explanation, filter) = (
            Explanation::blank(problem),
            Filter::linear(&[], n, &problem.series.gaps),
        );
        Self {
            problem,
            explanation,
            filter,
            deviations,
            residuals,
            scores,
            weights,
            information: 1.0,
            irregular: Vec::new(),
            totals: Vec::new(),
            dependence: OnceCell::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.deviations.len()
    }

    /// Returns to an earlier explanation.
    pub fn load(&mut self, explanation: &Explanation) {
        if self.explanation.version != explanation.version {
            self.explanation = explanation.clone();
            self.deviate();
            self.score();
            self.explanation.version = explanation.version;
        }
    }

    /// Starts from `explanation` with these steps, at the segments' centres, and fits all the rest.
    /// With a `trend`, that is first chosen as if the noise were independent.
    pub fn restart(&mut self, explanation: &Explanation, steps: Vec<Step>, trend: Trend) {
        self.explanation = Explanation {
            levels: vec![0.0; steps.len() + 1],
            steps,
            ..explanation.clone()
        };
        (self.explanation.model, self.explanation.regimes) = (Model::default(), false);
        self.centre_segments(0..self.explanation.levels.len());
        if trend != Trend::None {
            self.score();
            self.choose_trend(trend);
        }
        // A model that was fitted to poor levels has taken their errors for autocorrelation.
        if self.fit_model(true, true) > 5.0 + self.explanation.levels.len() as f64 {
            self.refit(true);
        }
    }

    /// Replaces the steps and fits the levels, under the same model.
    pub fn set_steps(&mut self, steps: Vec<Step>) {
        let old = self.explanation.clone();
        self.explanation.levels = vec![0.0; steps.len() + 1];
        self.explanation.steps = steps;
        let mut fresh = Vec::new();
        for j in 0..self.explanation.levels.len() {
            let segment = self.explanation.segment(j);
            let before = old.segment_at(segment.start.midpoint(segment.end));
            // A segment that only moved its ends a little keeps its level.
            let shared = crate::problem::overlap(&segment, &old.segment(before)).len();
            if 10 * shared >= 9 * segment.len().max(old.segment(before).len()) {
                self.explanation.levels[j] = old.levels[before];
            } else {
                fresh.push(j);
            }
        }
        if let Some(scale) = self.explanation.scale_by_segment().filter(|_| old.regimes) {
            self.explanation.model =
                Model::from_shared(old.model.mean().clone(), scale, old.model.noise().clone());
        } else {
            self.explanation.regimes = false;
        }
        self.centre_segments(fresh.iter().copied());
        let fresh = !fresh.is_empty();
        self.score();
        self.fit_levels(fresh);
    }

    /// Estimates the cycles, then the model, then the levels. The families are chosen anew if `select`.
    pub fn refit(&mut self, select: bool) {
        self.fit_model(select, false);
    }

    /// Refits with a variance for each segment and Gaussian noise, which draws outliers into the
    /// wilder segment. Returns whether the options and the segments allow it.
    pub fn start_regimes(&mut self) -> bool {
        let selector = &self.problem.selector;
        let Some(scale) = self
            .explanation
            .scale_by_segment()
            .filter(|scale| selector.with_scale(scale.clone()).is_some())
        else {
            return false;
        };
        let model = &mut self.explanation.model;
        *model = Model::from_shared(model.mean().clone(), scale, Arc::new(Gaussian));
        self.explanation.regimes = true;
        self.refit(false);
        true
    }

    /// Chooses the model anew, with a scale that does not follow the steps.
    pub fn reselect(&mut self) {
        self.explanation.regimes = false;
        self.refit(true);
    }

    /// Returns what the levels then gained in log-likelihood.
    fn fit_model(&mut self, select: bool, fresh: bool) -> f64 {
        let problem = self.problem;
        if !self.explanation.waves.is_empty() {
            let spread = summary::location_and_spread(&self.deviations)
                .filter(|_| !problem.series.is_tied());
            let limit = spread.map_or(f64::INFINITY, |(_, spread)| 5.0 * spread);
            for wave in &mut self.explanation.waves {
                wave.absorb(&mut self.deviations, &problem.series.gaps, limit);
            }
        }
        let gradual = self.explanation.gradual_shifts();
        let sample = Sample::new(&self.deviations, &problem.series.gaps, &gradual);
        let by_segment = self
            .explanation
            .regimes
            .then(|| self.explanation.scale_by_segment())
            .flatten();
        let by_segment = by_segment.and_then(|scale| problem.selector.with_scale(scale));
        self.explanation.regimes = by_segment.is_some();
        let (model, selector) = (
            &mut self.explanation.model,
            by_segment.as_ref().unwrap_or(&problem.selector),
        );
        *model = if select {
            selector.select(&sample)
        } else {
            selector.refit(model, &sample)
        };
        self.score();
        let before = self.explanation.log_likelihood;
        self.fit_levels(fresh);
        self.explanation.log_likelihood - before
    }

    /// Scoring steps for the levels and the trend. A bounded score ignores a jump that is badly
    /// fitted, so the first step for `fresh` levels takes every jump at face value.
    fn fit_levels(&mut self, fresh: bool) {
        for round in 0..6 {
            let update = Cells::new(self, fresh && round == 0).update();
            // The levels of a short series are cheap to get exactly.
            if update.gain < TOLERANCE && (round > 0 || update.gain < 1e-6 || self.len() > 10_000) {
                break;
            }
            let (before, best) = (self.explanation.clone(), self.explanation.log_likelihood);
            self.explanation
                .apply(&update.levels, &update.coefficients, 1.0);
            self.deviate();
            self.score();
            if self.explanation.log_likelihood < best - 1.0 && !(fresh && round == 0) {
                self.explanation = before;
                self.explanation
                    .apply(&update.levels, &update.coefficients, 0.3);
                self.deviate();
                self.score();
            }
            // A step on a quadratic likelihood gains what it promised, and then none is left.
            let surprise = self.explanation.log_likelihood - best - update.gain;
            if surprise.abs() < TOLERANCE
                && update.gain.is_finite()
                && !(fresh && self.filter.order() > 0)
            {
                break;
            }
        }
    }

    /// Chooses the terms of the trend among those that `allowed` admits. Returns whether they changed.
    pub fn choose_trend(&mut self, allowed: Trend) -> bool {
        let cells = Cells::with_steps(self, &self.explanation.steps);
        let terms = shape::choose(&cells, allowed, self.problem.log_n()).0;
        if terms == self.explanation.trend.terms {
            return false;
        }
        let update = cells.replace_trend(&terms);
        self.explanation.trend.coefficients = vec![0.0; terms.len()];
        self.explanation.trend.terms = terms;
        self.explanation
            .apply(&update.levels, &update.coefficients, 1.0);
        self.deviate();
        self.score();
        true
    }

    /// What the best trend would gain beyond its charge, were the steps these and the model fixed.
    pub fn trend_advantage(&self, steps: &[Step]) -> f64 {
        shape::choose(
            &Cells::with_steps(self, steps),
            Trend::Auto,
            0.7 * self.problem.log_n(),
        )
        .1
    }

    /// The noncentrality of all steps found, given the known ones.
    pub fn explained(&self) -> f64 {
        let (explanation, sums) = (&self.explanation, |j: usize| {
            self.sums(self.explanation.segment(j)).1
        });
        let segments: Vec<usize> = (0..explanation.levels.len()).collect();
        let spread = |group: &[usize]| {
            let mean = group
                .iter()
                .map(|&j| sums(j) * explanation.levels[j])
                .sum::<f64>()
                / group.iter().map(|&j| sums(j)).sum::<f64>();
            group
                .iter()
                .map(|&j| sums(j) * (explanation.levels[j] - mean).powi(2))
                .sum::<f64>()
        };
        explanation.loading.powi(2)
            * segments
                .chunk_by(|&j, _| !explanation.steps[j].known)
                .map(spread)
                .sum::<f64>()
    }

    /// Sets the levels of `segments`, which are 0, to the means of their values with outliers drawn in.
    fn centre_segments(&mut self, segments: impl Iterator<Item = usize>) {
        let (series, bare) = (
            &self.problem.series,
            self.explanation.trend.is_none() && self.explanation.waves.is_empty(),
        );
        let plain = series.is_tied() || self.problem.selector.trusts_every_value();
        if !bare {
            self.deviate();
        }
        for j in segments {
            let part = &(if bare {
                &series.values
            } else {
                &self.deviations
            })[self.explanation.segment(j)];
            let mut some: Vec<f64> = part
                .iter()
                .step_by(part.len().div_ceil(64) | 1)
                .copied()
                .collect();
            let median = summary::median(&mut some);
            some.iter_mut().for_each(|x| *x = (*x - median).abs());
            let limit = if plain {
                f64::INFINITY
            } else {
                4.0 * summary::median(&mut some)
            };
            self.explanation.levels[j] =
                median + vector::clipped_sum(part, median, limit) / part.len() as f64;
        }
        self.deviate();
    }

    /// How far the residual at `t` falls when the intercept rises by 1.
    #[inline]
    pub fn reach(&self, t: usize) -> f64 {
        (self.weights[t] / self.information).sqrt()
    }

    /// How strongly row `t` feels a jump just before it, relative to how it feels the intercept.
    pub fn jump_factor(&self, t: usize) -> f64 {
        self.irregular
            .binary_search_by_key(&t, |row| row.0)
            .map_or(1.0, |at| self.filter.shrink(t) / self.irregular[at].1)
    }

    /// For each row from `at` to at most `end` that feels an abrupt jump of 1 at `at`: how much
    /// further its residual falls than after a gradual one.
    pub fn jump_effects(&self, at: usize, end: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        (at..end)
            .zip(self.filter.overshoot())
            .map(|(t, extra)| (t, extra * self.jump_factor(t) * self.reach(t)))
    }

    /// `I / V^2`: the weights without the factors of the irregular rows.
    pub fn plain_weights(&self, rows: Range<usize>) -> Vec<f64> {
        let mut weights = self.weights[rows.clone()].to_vec();
        let irregular = &self.irregular[self.irregular.partition_point(|row| row.0 < rows.start)..];
        irregular
            .iter()
            .take_while(|row| row.0 < rows.end)
            .for_each(|&(t, factor)| weights[t - rows.start] /= factor * factor);
        weights
    }
}

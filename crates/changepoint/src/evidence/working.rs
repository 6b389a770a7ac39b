//! The series that the scan tests: the standardized scores, put through the fitted autoregression.
//!
//! For a Gaussian model that gives the series back; for any other it gives a series with the same
//! persistence and tame noise. It is tested as an autoregression with a possible jump in its
//! intercept, with more lags than the model has if the scores call for them. So the test holds its
//! level where the model is only roughly right.

use std::borrow::Cow;

use charn_model::engine::{autoregression, linear::Nested, vector};

use super::{
    layout::{Design, Layout},
    regression::Regression,
};
use crate::{
    fit::{Dependence, Fit},
    structure::Term,
};

/// The charge for a lag here. It is below the BIC's, since a missed lag costs false alarms and a
/// needless one only a little power.
const LAG_CHARGE: f64 = 3.0;
const MOST_LAGS: usize = 24;
/// The rates at which a slow memory is tried.
const FADING: [f64; 5] = [0.3, 0.5, 0.65, 0.8, 0.9];

pub(super) struct Working<'a> {
    fit: &'a Fit<'a>,
    series: Cow<'a, [f64]>,
    /// The variance of its shocks, if the model is right.
    variance: f64,
    /// The square root of each row's weight, unless all are equal.
    roots: Option<Vec<f64>>,
}

impl<'a> Working<'a> {
    pub fn new(fit: &'a Fit<'a>) -> Self {
        let coefficients = fit.filter.coefficients();
        let order = coefficients.len();
        let uniform = fit.explanation.model.scale().is_constant()
            && fit.filter.irregular().all(|row| row.0 < order);
        let roots = (!uniform).then(|| {
            fit.weights
                .iter()
                .map(|weight| weight.sqrt())
                .collect::<Vec<f64>>()
        });
        let (mut series, variance) = match &roots {
            Some(roots) => (
                fit.scores
                    .iter()
                    .zip(roots)
                    .map(|(score, root)| score / root)
                    .collect(),
                1.0,
            ),
            None => (Cow::from(&fit.scores), fit.weights[order]),
        };
        if order > 0 {
            // The first values have no lags: they enter at their own size, in units of a shock.
            let (series, scale) = (series.to_mut(), fit.reach(order) * variance.sqrt());
            let limit = 4.0 * (variance * autoregression::autocovariances(coefficients)[0]).sqrt();
            (0..order).for_each(|t| series[t] = (fit.deviations[t] * scale).max(-limit).min(limit));
            autoregression::colour(series, coefficients);
        }
        Self {
            fit,
            series,
            variance,
            roots,
        }
    }

    pub fn layout(&self, start: usize, fineness: Option<usize>) -> Layout<'_> {
        let (problem, explanation) = (self.fit.problem, &self.fit.explanation);
        let position = |index: usize| explanation.trend.position(problem.series.row(index) as f64);
        let steps = explanation.steps.iter().map(|step| step.at).collect();
        // A curve that is a little too stiff leaves waves that look like steps, so it gets more freedom.
        let mut terms = explanation.trend.terms.clone();
        let degree = terms
            .iter()
            .filter(|term| matches!(term, Term::Power(_)))
            .count() as i32;
        terms.extend((terms.len() > 1).then_some(Term::Power(degree + 1)));
        let design = Design {
            space: &problem.space,
            steps,
            terms: &terms,
            position: &position,
        };
        design.layout(self.roots.as_deref(), start, fineness)
    }

    pub fn regress(&self, order: usize, fineness: Option<usize>) -> (Layout<'_>, Regression) {
        let (layout, mut regression) = (self.layout(order, fineness), Regression::default());
        regression.fit(&layout, &self.series, order);

        regression.squares = regression.squares.max(self.noiseless());
        (layout, regression)
    }

    /// Below this sum of squares the variance is at its floor, and the residuals are rounding errors.
    fn noiseless(&self) -> f64 {
        0.01 * self.variance * self.series.len() as f64
    }

    fn dependence(&self) -> Dependence {
        let (own, n) = (self.fit.filter.order(), self.series.len());
        let least = if self.fit.problem.selector.has_mean() {
            own
        } else {
            own.max(1)
        };
        let most = if self.fit.problem.selector.has_mean() {
            own
        } else {
            (n / 20)
                .min((1.8 * (n as f64).cbrt()) as usize)
                .min(MOST_LAGS)
                .max(least)
        };
        let (
            layout,
            Regression {
                mut system,
                squares,
                freedom,
                ..
            },
        ) = self.regress(most, None);
        if squares <= self.noiseless() {
            return Dependence {
                order: own,
                ..Dependence::NONE
            };
        }
        let gain = |order: usize| {
            system.rotated()[layout.terms..layout.terms + order]
                .iter()
                .map(|x| x * x)
                .sum::<f64>()
        };
        let net = |order: &usize| gain(*order) * freedom / squares - LAG_CHARGE * *order as f64;
        let chosen = (least..=most)
            .max_by(|a, b| net(a).total_cmp(&net(b)))
            .unwrap_or(least);
        let fading = FADING
            .map(|decay| fading_gain(&system, layout.terms, most, decay))
            .into_iter()
            .fold(0.0, f64::max);
        let ratio =
            n as f64 * ((squares + gain(most) - gain(own)) / (squares + gain(most) - fading)).ln();
        let slack = if most > 2 && !self.fit.problem.selector.has_mean() {
            (ratio - (2.0 - own as f64) * (n as f64).ln()).max(0.0)
        } else {
            0.0
        };
        // Coefficients that go on past the first usually go on past the last that shows, and small
        // positive ones add up.
        let order = match chosen {
            _ if slack > 0.0 => most,
            0 | 1 => chosen,
            _ if system.rotated()[layout.terms + chosen - 1] > 0.0 => (2 * chosen + 1).min(most),
            _ => (chosen + 1).min(most),
        };
        let variance = (squares + gain(most) - gain(order)) / (freedom + (most - order) as f64);
        system.truncate(layout.terms + order);
        let loading = (1.0 - lag_coefficients(&system, &layout).iter().sum::<f64>()).max(1e-9);
        let uncertainty =
            variance * system.variance(|k| f64::from(k >= layout.terms)) / (loading * loading);
        // Near a unit root both loadings are near 0, and their ratio is noise.
        let ratio = if uncertainty < 0.1 {
            self.fit.explanation.loading / loading
        } else {
            1.0
        };
        Dependence {
            order,
            slack,
            inflation: (variance / self.variance * ratio * ratio).max(1.0),
            uncertainty,
        }
    }
}

/// What one regressor gains that sums `lags` lags with weights that fall by `decay`.
fn fading_gain(system: &Nested, first: usize, lags: usize, decay: f64) -> f64 {
    let mut direction = vec![0.0; lags];
    for lag in 0..lags {
        let ((row, inverse), weight) = (system.row(first + lag), decay.powi(lag as i32));
        vector::add_scaled(&mut direction, weight, &row[first..]);
        direction[lag] += if inverse > 0.0 { weight / inverse } else { 0.0 };
    }
    vector::dot(&direction, &system.rotated()[first..]).powi(2)
        / vector::dot(&direction, &direction)
}

pub(super) fn lag_coefficients(system: &Nested, layout: &Layout<'_>) -> Vec<f64> {
    system.coefficients().split_off(layout.terms)
}

impl Dependence {
    pub fn of(fit: &Fit<'_>) -> Self {
        *fit.dependence.get_or_init(|| {
            if fit.problem.is_plain() {
                Self::NONE
            } else {
                Working::new(fit).dependence()
            }
        })
    }
}

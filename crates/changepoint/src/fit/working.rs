//! The series that the scan tests: the standardized scores, put through the fitted autoregression.
//!
//! For a Gaussian model that gives the series back; for any other it gives a series with the same
//! persistence and tame noise. It is tested as an autoregression with a possible jump in its
//! intercept, with more lags than the model has if the scores call for them. So the test holds its
//! level where the model is only roughly right.

use std::borrow::Cow;

use charn_model::engine::{autoregression, linear::Nested};

use super::Fit;
use crate::{
    reading::Term,
    regression::{Design, Layout, Regression},
};

pub(crate) struct Working<'a, 'p> {
    fit: &'a Fit<'p>,
    series: Cow<'a, [f64]>,
    /// The variance of its shocks, if the model is right.
    pub(super) variance: f64,
    /// The square root of each row's weight, unless all are equal.
    roots: Option<Vec<f64>>,
}

impl<'a, 'p> Working<'a, 'p> {
    pub fn new(fit: &'a Fit<'p>) -> Self {
        let coefficients = fit.rows().filter.coefficients();
        let order = coefficients.len();
        let uniform = fit.reading().model.scale().is_constant()
            && fit.rows().filter.irregular().all(|row| row.0 < order);
        let roots = (!uniform).then(|| {
            fit.rows()
                .weights
                .iter()
                .map(|weight| weight.sqrt())
                .collect::<Vec<f64>>()
        });
        let (mut series, variance) = match &roots {
            Some(roots) => (
                fit.rows()
                    .scores
                    .iter()
                    .zip(roots)
                    .map(|(score, root)| score / root)
                    .collect(),
                1.0,
            ),
            None => (Cow::from(&fit.rows().scores), fit.rows().weights[order]),
        };
        if order > 0 {
            // The first values have no lags: they enter at their own size, in units of a shock.
            let (series, scale) = (series.to_mut(), fit.rows().reach(order) * variance.sqrt());
            let limit = 4.0 * (variance * autoregression::autocovariances(coefficients)[0]).sqrt();
            (0..order).for_each(|t| {
                series[t] = (fit.rows().deviations[t] * scale).max(-limit).min(limit)
            });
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
        let (problem, reading) = (self.fit.problem(), self.fit.reading());
        let position = |index: usize| reading.trend.position(problem.series.row(index) as f64);
        let steps = reading.steps.iter().map(|step| step.at).collect();
        // A curve that is a little too stiff leaves waves that look like steps, so it gets more freedom.
        let mut terms = reading.trend.terms.clone();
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
    pub(super) fn noiseless(&self) -> f64 {
        0.01 * self.variance * self.series.len() as f64
    }
}

pub(crate) fn lag_coefficients(system: &Nested, layout: &Layout<'_>) -> Vec<f64> {
    system.coefficients().split_off(layout.terms)
}

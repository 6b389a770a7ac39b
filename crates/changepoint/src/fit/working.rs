//! The series that the scan tests: the standardized scores, put through the fitted autoregression.
//!
//! For a Gaussian model that gives the series back; for any other it gives a series with the same
//! persistence and tame noise. It is tested as an autoregression with a possible jump in its
//! intercept, with more lags than the model has if the scores call for them. So the test holds its
//! level where the model is only roughly right.

use charn_model::engine::{autoregression, linear::Nested};

use super::Fit;
use crate::{
    prepare::Array,
    reading::Term,
    regression::{Design, Layout, Regression},
};

pub(crate) struct Working<'a, 'p> {
    fit: &'a Fit<'p>,
    /// `None` if the scores serve as they are.
    own: Option<Array>,
    /// The variance of its shocks, if the model is right.
    pub(super) variance: f64,
    /// The square root of each row's weight, unless all are equal.
    roots: Option<Array>,
}

impl<'a, 'p> Working<'a, 'p> {
    pub fn new(fit: &'a Fit<'p>) -> Self {
        let coefficients = fit.rows().filter.coefficients();
        let order = coefficients.len();
        let uniform = fit.reading().model.scale().is_constant()
            && fit.rows().filter.irregular().all(|row| row.0 < order);
        let (rows, series) = (fit.rows(), fit.problem().series);
        let roots = (!uniform).then(|| {
            let mut roots = series.array();
            roots
                .iter_mut()
                .zip(&*rows.weights)
                .for_each(|(root, weight)| *root = weight.sqrt());
            roots
        });
        let variance = if uniform { rows.weights[order] } else { 1.0 };
        let own = (!uniform || order > 0).then(|| {
            let mut own = series.array();
            own.copy_from_slice(&rows.scores);
            own.iter_mut()
                .zip(roots.as_deref().unwrap_or_default())
                .for_each(|(score, root)| *score /= root);
            // The first values have no lags: they enter at their own size, in units of a shock.
            let scale = rows.reach(order) * variance.sqrt();
            let limit = 4.0 * (variance * autoregression::autocovariances(coefficients)[0]).sqrt();
            (0..order).for_each(|t| own[t] = (rows.deviations[t] * scale).max(-limit).min(limit));
            autoregression::colour(&mut own, coefficients);
            own
        });
        Self {
            fit,
            own,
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
        terms.extend(reading.wave_terms());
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
        regression.fit(
            &layout,
            self.own.as_deref().unwrap_or(&self.fit.rows().scores),
            order,
        );

        regression.squares = regression.squares.max(self.noiseless());
        (layout, regression)
    }

    /// Below this sum of squares the variance is at its floor, and the residuals are rounding errors.
    pub(super) fn noiseless(&self) -> f64 {
        0.01 * self.variance * self.fit.problem().len() as f64
    }
}

pub(crate) fn lag_coefficients(system: &Nested, layout: &Layout<'_>) -> Vec<f64> {
    system.coefficients().split_off(layout.terms)
}

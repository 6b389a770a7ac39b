//! Estimates the conditional mean, given a score and a weight for each row.

use std::sync::Arc;

use super::{
    Sample, VARIANCE_FLOOR,
    linear::Nested,
    scoring::{self, Problem},
    vector,
};
use crate::{Mean, Past, mean::Ar};

/// A weighted least-squares problem: predict `targets` from the past of the sample.
pub(super) struct Working<'a> {
    pub sample: &'a Sample<'a>,
    pub targets: &'a [f64],
    pub weights: &'a [f64],
}

impl Working<'_> {
    /// The order of autoregression, up to `most`, with the best BIC.
    pub fn best_order(&self, most: usize) -> usize {
        let n = self.targets.len();
        let mut usable = vec![0.0; n];
        // Frequent gaps leave few rows with many lags. One lag is tried on almost any.
        let enough = |order: usize| if order == 1 { 6.0 } else { 0.5 * n as f64 };
        let Some(most) = (1..=most).rev().find(|&order| {
            self.sample.usable(order, &mut usable);
            vector::sum(&usable) >= enough(order)
        }) else {
            return 0;
        };
        let rows = vector::sum(&usable);
        // What is left below the floor of the variance is rounding error.
        let floor = VARIANCE_FLOOR * vector::dot(&usable, self.weights);
        let (system, total) = self.regress(most, usable);
        let mut rest = total;
        let criteria = system.rotated().iter().enumerate().map(|(order, gain)| {
            rest -= gain * gain;
            (
                order,
                rows * rest.max(floor).ln() + order as f64 * (n as f64).ln(),
            )
        });
        criteria
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |best| best.0)
    }

    /// The autoregression of this order, and its intercept.
    pub fn autoregression(&self, order: usize) -> (Arc<dyn Mean>, f64) {
        let mut usable = vec![0.0; self.targets.len()];
        self.sample.usable(order, &mut usable);
        let solution = self.regress(order, usable).0.coefficients();
        (
            Arc::new(Ar::new(&solution[1..]).unwrap_or_else(|_| Ar::constant())),
            solution[0],
        )
    }

    /// The regression on a constant and `order` lags, and the targets' weighted sum of squares.
    fn regress(&self, order: usize, mut weights: Vec<f64>) -> (Nested, f64) {
        vector::multiply(&mut weights, self.weights);
        let (weights, targets) = (&weights[order..], &self.targets[order..]);
        let lagged = |lag: usize| &self.sample.values[order - lag..];
        let mut system = Nested::default();
        system.push(|_| vector::sum(weights), vector::dot(weights, targets));
        for lag in 1..=order {
            let product = |other: usize| match other {
                0 => vector::dot(weights, lagged(lag)),
                _ => vector::dot3(weights, lagged(lag), lagged(other)),
            };
            system.push(product, vector::dot3(weights, lagged(lag), targets));
        }
        (system, vector::dot3(weights, targets, targets))
    }

    /// The best member of the family of `mean`, and its intercept.
    pub fn refit(&self, mean: &Arc<dyn Mean>) -> (Arc<dyn Mean>, f64) {
        let mut parameters = mean.parameters();
        // A linear family whose parameters are its coefficients needs no iteration.
        if mean
            .linear()
            .is_some_and(|linear| linear == crate::parameter::values(&parameters))
        {
            let (fitted, intercept) = self.autoregression(mean.order());
            return (
                mean.with_parameters(fitted.linear().unwrap_or(&[]))
                    .unwrap_or(fitted),
                intercept,
            );
        }
        let mut weights = vec![0.0; self.targets.len()];
        self.sample.usable(mean.order(), &mut weights);
        vector::multiply(&mut weights, self.weights);
        parameters.push(crate::Parameter::new("intercept", 0.0));
        let mut problem = Nonlinear {
            mean: mean.as_ref(),
            working: Working {
                weights: &weights,
                ..*self
            },
        };
        let mut values = scoring::ascend(&mut problem, &parameters, weights.len());
        let intercept = values.pop().unwrap_or(0.0);
        (
            mean.with_parameters(&values)
                .unwrap_or_else(|_| Arc::clone(mean)),
            intercept,
        )
    }
}

/// Its parameters are those of the mean, then the intercept.
struct Nonlinear<'a> {
    mean: &'a dyn Mean,
    working: Working<'a>,
}

impl Problem for Nonlinear<'_> {
    fn path(&self, parameters: &[f64], out: &mut [f64]) -> Option<()> {
        let (intercept, own) = parameters.split_last()?;
        let mean = self.mean.with_parameters(own).ok()?;
        for (t, prediction) in out.iter_mut().enumerate() {
            *prediction = intercept + mean.predict(&Past::new(&self.working.sample.values[..t]));
        }
        Some(())
    }

    fn log_likelihood(&mut self, path: &[f64]) -> f64 {
        let Working {
            targets, weights, ..
        } = self.working;
        -0.5 * (0..path.len())
            .map(|t| weights[t] * (targets[t] - path[t]).powi(2))
            .sum::<f64>()
    }

    fn linearize(&mut self, path: &[f64], scores: &mut [f64], weights: &mut [f64]) {
        weights.copy_from_slice(self.working.weights);
        (0..path.len()).for_each(|t| scores[t] = weights[t] * (self.working.targets[t] - path[t]));
    }
}

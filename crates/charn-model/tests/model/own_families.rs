//! A mean, a scale and a noise that the crate does not have.

use std::{f64::consts::PI, sync::Arc};

use charn_model::{
    Error, Mean, Model, Noise, Parameter, Past, Random, Scale, Specification, fit::Estimator,
};

use crate::path;

/// One slope below 0 and another above.
#[derive(Debug)]
struct Threshold([f64; 2]);

impl Mean for Threshold {
    fn name(&self) -> String {
        "threshold".into()
    }
    fn order(&self) -> usize {
        1
    }
    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::new("below", self.0[0]),
            Parameter::new("above", self.0[1]),
        ]
    }
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Mean>, Error> {
        Ok(Arc::new(Self([values[0], values[1]])))
    }
    fn predict(&self, past: &Past<'_>) -> f64 {
        self.0[usize::from(past.value(1) > 0.0)] * past.value(1)
    }
}

/// `V = base + slope * |X[t-1]|`.
#[derive(Debug)]
struct Absolute([f64; 2]);

impl Scale for Absolute {
    fn name(&self) -> String {
        "absolute".into()
    }
    fn order(&self) -> usize {
        1
    }
    fn parameters(&self) -> Vec<Parameter> {
        let base = Parameter::new("base", self.0[0]).within(1e-100, f64::INFINITY);
        vec![
            base.with_unit_power(1),
            Parameter::new("slope", self.0[1]).within(0.0, 1.0),
        ]
    }
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error> {
        Ok(Arc::new(Self([values[0], values[1]])))
    }
    fn variance(&self, past: &Past<'_>) -> f64 {
        (self.0[0] + self.0[1] * past.value(1).abs()).powi(2)
    }
}

#[derive(Debug)]
struct Logistic;

const RATE: f64 = PI / 1.732_050_807_568_877;

impl Noise for Logistic {
    fn name(&self) -> String {
        "logistic".into()
    }
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }
    fn with_parameters(&self, _values: &[f64]) -> Result<Arc<dyn Noise>, Error> {
        Ok(Arc::new(Self))
    }
    fn log_density(&self, x: f64) -> f64 {
        (0.25 * RATE).ln() - 2.0 * (0.5 * RATE * x).cosh().ln()
    }
    fn score(&self, x: f64) -> Result<f64, Error> {
        Ok(RATE * (0.5 * RATE * x).tanh())
    }
    fn information(&self) -> Result<f64, Error> {
        Ok(RATE * RATE / 3.0)
    }
    fn sample(&self, random: &mut Random) -> f64 {
        (1.0 / random.uniform() - 1.0).ln() / RATE
    }
}

#[test]
fn they_are_estimated_like_any_other() {
    let series = path(
        &Model::new(Threshold([-0.3, 0.6]), Absolute([50.0, 0.3]), Logistic),
        4000,
        1,
    );
    let specification = Specification::default()
        .mean(Arc::new(Threshold([0.0, 0.0])))
        .scale(Arc::new(Absolute([1.0, 0.1])))
        .noise(Arc::new(Logistic));
    let fit = Estimator::new(specification).fit(&series).unwrap();
    assert!(fit.converged() && fit.levels().is_none());
    for (estimate, (truth, most)) in fit.estimates().iter().zip([
        (0.0, 3.0),
        (-0.3, 0.07),
        (0.6, 0.05),
        (50.0, 2.0),
        (0.3, 0.03),
    ]) {
        let error = estimate.standard_error().unwrap();
        assert!(
            (estimate.value() - truth).abs() < 3.0 * error && error < most,
            "{estimate:?}"
        );
    }
}

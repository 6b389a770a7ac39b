use std::sync::Arc;

use super::scaled;
use crate::{Error, Parameter, Past, Scale, parameter};

/// Threshold ARCH: `V^2 = omega + sum(a[i] * shock[t-i]^2)`, where `a` is `positive` after a
/// positive shock and `negative` after a negative one.
#[derive(Clone, Debug, PartialEq)]
pub struct Tarch {
    omega: f64,
    positive: Vec<f64>,
    negative: Vec<f64>,
}

impl Tarch {
    /// The scale with these coefficients of lags 1, 2, ...
    ///
    /// # Errors
    /// Unless `omega` is positive, the lists are equally long, and their entries are at least 0.
    pub fn new(omega: f64, positive: &[f64], negative: &[f64]) -> Result<Self, Error> {
        Error::check_length(
            "coefficients for negative shocks",
            positive.len(),
            negative.len(),
        )?;
        let scale = Self {
            omega,
            positive: positive.to_vec(),
            negative: negative.to_vec(),
        };
        parameter::check_all(&scale.parameters())?;
        Ok(scale)
    }
}

impl Scale for Tarch {
    fn name(&self) -> String {
        format!("TARCH({})", self.order())
    }

    fn order(&self) -> usize {
        self.positive.len()
    }

    fn parameters(&self) -> Vec<Parameter> {
        std::iter::once(Parameter::variance("omega", self.omega))
            .chain(Parameter::numbered(
                "positive",
                &self.positive,
                Parameter::non_negative,
            ))
            .chain(Parameter::numbered(
                "negative",
                &self.negative,
                Parameter::non_negative,
            ))
            .collect()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error> {
        let q = self.order();
        Error::check_length("TARCH parameters", 1 + 2 * q, values.len())?;
        Ok(Arc::new(Self::new(
            values[0],
            &values[1..=q],
            &values[q + 1..],
        )?))
    }

    fn variance(&self, past: &Past<'_>) -> f64 {
        let lags = self.positive.iter().zip(&self.negative).enumerate();
        lags.fold(self.omega, |sum, (i, (positive, negative))| {
            let shock = past.shock(i + 1);
            sum + if shock > 0.0 { positive } else { negative } * shock * shock
        })
    }

    fn times(&self, factor: f64) -> Option<Arc<dyn Scale>> {
        let (positive, negative) = (
            scaled(&self.positive, factor),
            scaled(&self.negative, factor),
        );
        Some(Arc::new(
            Self::new(self.omega * factor, &positive, &negative).ok()?,
        ))
    }

    /// The condition for symmetric noise.
    fn is_stationary(&self) -> Option<bool> {
        Some(self.positive.iter().chain(&self.negative).sum::<f64>() < 2.0)
    }
}

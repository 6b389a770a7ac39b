use std::sync::Arc;

use crate::{Error, Mean, Parameter, Past, engine::autoregression, parameter};

/// The exponential autoregression, whose coefficients depend on the size of `X[t-1]`.
#[derive(Clone, Debug, PartialEq)]
pub struct ExpAr {
    linear: Vec<f64>,
    local: Vec<f64>,
    decay: f64,
    printed: bool,
}

impl ExpAr {
    /// The usual form: `T = sum((linear[i] + local[i] * exp(-decay * X[t-1]^2)) * X[t-i])`.
    ///
    /// # Errors
    /// If the two lists differ in length, a value is not finite, or `decay` is negative.
    pub fn new(linear: &[f64], local: &[f64], decay: f64) -> Result<Self, Error> {
        Self::build(linear, local, decay, false)
    }

    /// The form printed in the paper's simulation model, with one more factor `X[t-1]`:
    /// `T = (rho1 + rho2 * X[t-1] * exp(-rho3 * X[t-1]^2)) * X[t-1]`.
    ///
    /// # Errors
    /// If a value is not finite, or `rho3` is negative.
    pub fn as_printed(rho1: f64, rho2: f64, rho3: f64) -> Result<Self, Error> {
        Self::build(&[rho1], &[rho2], rho3, true)
    }

    fn build(linear: &[f64], local: &[f64], decay: f64, printed: bool) -> Result<Self, Error> {
        Error::check_length("local EXPAR coefficients", linear.len(), local.len())?;
        let mean = Self {
            linear: linear.to_vec(),
            local: local.to_vec(),
            decay,
            printed,
        };
        parameter::check_all(&mean.parameters())?;
        Ok(mean)
    }
}

impl Mean for ExpAr {
    fn name(&self) -> String {
        format!(
            "EXPAR({}){}",
            self.order(),
            if self.printed { " as printed" } else { "" }
        )
    }

    fn order(&self) -> usize {
        self.linear.len()
    }

    fn parameters(&self) -> Vec<Parameter> {
        let local = Parameter::numbered("local", &self.local, Parameter::new);
        Parameter::numbered("ar", &self.linear, Parameter::new)
            .chain(local.map(|parameter| parameter.with_unit_power(-i32::from(self.printed))))
            .chain([Parameter::non_negative("decay", self.decay).with_unit_power(-2)])
            .collect()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Mean>, Error> {
        let p = self.order();
        Error::check_length("EXPAR parameters", 2 * p + 1, values.len())?;
        Ok(Arc::new(Self::build(
            &values[..p],
            &values[p..2 * p],
            values[2 * p],
            self.printed,
        )?))
    }

    fn predict(&self, past: &Past<'_>) -> f64 {
        let last = past.value(1);
        let bump = (-self.decay * last * last).exp() * if self.printed { last } else { 1.0 };
        let terms = self.linear.iter().zip(&self.local).enumerate();
        terms
            .map(|(i, (linear, local))| (linear + local * bump) * past.value(i + 1))
            .sum()
    }

    /// Far from zero only the linear part acts, so it decides.
    fn is_stationary(&self) -> Option<bool> {
        let far: Vec<f64> = match (self.decay > 0.0, self.printed) {
            (true, _) => self.linear.clone(),
            (false, false) => self
                .linear
                .iter()
                .zip(&self.local)
                .map(|(a, b)| a + b)
                .collect(),
            (false, true) if self.local.iter().all(|&b| b == 0.0) => self.linear.clone(),
            (false, true) => return Some(false),
        };
        Some(autoregression::partial_correlations(&far).is_some())
    }
}

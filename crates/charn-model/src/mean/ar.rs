use std::sync::Arc;

use crate::{Error, Mean, Parameter, Past, engine::autoregression, parameter};

/// The autoregression `T = sum(rho[i] * X[t-i])`. Order 0 is the constant mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Ar {
    pub(crate) coefficients: Vec<f64>,
}

impl Ar {
    /// The autoregression with these coefficients of lags 1, 2, ...
    ///
    /// # Errors
    /// If a coefficient is not finite.
    pub fn new(coefficients: &[f64]) -> Result<Self, Error> {
        let mean = Self {
            coefficients: coefficients.to_vec(),
        };
        parameter::check_all(&mean.parameters())?;
        Ok(mean)
    }

    /// The mean that ignores the past: `T = 0`, so that the level is `gamma`.
    pub fn constant() -> Self {
        Self {
            coefficients: Vec::new(),
        }
    }
}

impl Mean for Ar {
    fn name(&self) -> String {
        match self.order() {
            0 => "constant".to_owned(),
            order => format!("AR({order})"),
        }
    }

    fn order(&self) -> usize {
        self.coefficients.len()
    }

    fn parameters(&self) -> Vec<Parameter> {
        Parameter::numbered("ar", &self.coefficients, Parameter::new).collect()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Mean>, Error> {
        Error::check_length("AR coefficients", self.order(), values.len())?;
        Ok(Arc::new(Self::new(values)?))
    }

    fn predict(&self, past: &Past<'_>) -> f64 {
        self.coefficients
            .iter()
            .enumerate()
            .map(|(i, rho)| rho * past.value(i + 1))
            .sum()
    }

    fn linear(&self) -> Option<&[f64]> {
        Some(&self.coefficients)
    }

    fn is_stationary(&self) -> Option<bool> {
        Some(autoregression::partial_correlations(&self.coefficients).is_some())
    }
}

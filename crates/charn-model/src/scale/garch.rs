use std::sync::Arc;

use super::{early_variance, scaled};
use crate::{Error, Parameter, Past, Scale, parameter};

/// `V^2 = omega + sum(alpha[i] * shock[t-i]^2) + beta * V[t-1]^2`, with the constant scale and
/// ARCH(q) as special cases.
#[derive(Clone, Debug, PartialEq)]
pub struct Garch {
    omega: f64,
    alpha: Vec<f64>,
    beta: Option<f64>,
}

impl Garch {
    /// GARCH with one lag of the variance.
    ///
    /// # Errors
    /// Unless `omega` is positive, each `alpha` is at least 0, and `beta` is between 0 and 1.
    pub fn new(omega: f64, alpha: &[f64], beta: f64) -> Result<Self, Error> {
        Self::build(omega, alpha, Some(beta))
    }

    /// ARCH(q): no lag of the variance.
    ///
    /// # Errors
    /// Unless `omega` is positive and each `alpha` is at least 0.
    pub fn arch(omega: f64, alpha: &[f64]) -> Result<Self, Error> {
        Self::build(omega, alpha, None)
    }

    /// The scale that ignores the past.
    ///
    /// # Errors
    /// Unless `variance` is positive and finite.
    pub fn constant(variance: f64) -> Result<Self, Error> {
        Self::build(variance, &[], None)
    }

    pub(crate) fn unit() -> Self {
        Self {
            omega: 1.0,
            alpha: Vec::new(),
            beta: None,
        }
    }

    fn build(omega: f64, alpha: &[f64], beta: Option<f64>) -> Result<Self, Error> {
        let scale = Self {
            omega,
            alpha: alpha.to_vec(),
            beta,
        };
        parameter::check_all(&scale.parameters())?;
        Ok(scale)
    }
}

impl Scale for Garch {
    fn name(&self) -> String {
        match (self.alpha.len(), self.beta) {
            (0, None) => "constant".to_owned(),
            (q, None) => format!("ARCH({q})"),
            (q, Some(_)) => format!("GARCH(1,{q})"),
        }
    }

    fn order(&self) -> usize {
        self.alpha.len().max(usize::from(self.beta.is_some()))
    }

    fn parameters(&self) -> Vec<Parameter> {
        let first = if self.order() == 0 {
            "variance"
        } else {
            "omega"
        };
        std::iter::once(Parameter::variance(first, self.omega))
            .chain(Parameter::numbered(
                "alpha",
                &self.alpha,
                Parameter::non_negative,
            ))
            .chain(
                self.beta
                    .map(|beta| Parameter::new("beta", beta).within(0.0, 1.0)),
            )
            .collect()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error> {
        let q = self.alpha.len();
        Error::check_length(
            "scale parameters",
            1 + q + usize::from(self.beta.is_some()),
            values.len(),
        )?;
        Ok(Arc::new(Self::build(
            values[0],
            &values[1..=q],
            values.get(q + 1).copied(),
        )?))
    }

    fn variance(&self, past: &Past<'_>) -> f64 {
        let lags = self.alpha.iter().enumerate();
        let arch = lags.fold(self.omega, |sum, (i, alpha)| {
            sum + alpha * past.shock(i + 1).powi(2)
        });
        self.beta.map_or(arch, |beta| arch + beta * past.variance())
    }

    fn variances(&self, _values: &[f64], shocks: &[f64], out: &mut [f64]) {
        out.fill(self.omega);
        if self.order() == 0 {
            return;
        }
        let early = early_variance(shocks);
        for (i, alpha) in self.alpha.iter().enumerate() {
            let (head, rest) = out.split_at_mut((i + 1).min(out.len()));
            head.iter_mut()
                .for_each(|variance| *variance += alpha * early);
            rest.iter_mut()
                .zip(shocks)
                .for_each(|(variance, shock)| *variance += alpha * (shock * shock));
        }
        if let Some(beta) = self.beta {
            // Two rows a step halve the chain of dependent operations.
            let mut previous = early;
            let (pairs, rest) = out.as_chunks_mut::<2>();
            for [first, second] in pairs {
                *second = (*second + beta * *first) + beta * beta * previous;
                *first += beta * previous;
                previous = *second;
            }
            rest.iter_mut().for_each(|last| *last += beta * previous);
        }
    }

    fn times(&self, factor: f64) -> Option<Arc<dyn Scale>> {
        Some(Arc::new(
            Self::build(self.omega * factor, &scaled(&self.alpha, factor), self.beta).ok()?,
        ))
    }

    fn is_constant(&self) -> bool {
        self.order() == 0
    }

    fn is_stationary(&self) -> Option<bool> {
        Some(self.alpha.iter().sum::<f64>() + self.beta.unwrap_or(0.0) < 1.0)
    }
}

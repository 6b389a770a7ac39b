use std::sync::Arc;

use crate::{Error, Parameter, Past, Scale, parameter};

/// The scale of the paper's simulation model:
/// `V^2 = theta1 + theta2 * X[t-1]^2 * exp(-theta3 * X[t-1]^2)`.
#[derive(Clone, Debug, PartialEq)]
pub struct ExpArch {
    theta: [f64; 3],
}

impl ExpArch {
    /// The scale with these parameters.
    ///
    /// # Errors
    /// Unless `theta1` is positive and the others are at least 0.
    pub fn new(theta1: f64, theta2: f64, theta3: f64) -> Result<Self, Error> {
        let scale = Self {
            theta: [theta1, theta2, theta3],
        };
        parameter::check_all(&scale.parameters())?;
        Ok(scale)
    }
}

impl Scale for ExpArch {
    fn name(&self) -> String {
        "exponential ARCH(1)".to_owned()
    }

    fn order(&self) -> usize {
        1
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::variance("theta1", self.theta[0]),
            Parameter::non_negative("theta2", self.theta[1]),
            Parameter::non_negative("theta3", self.theta[2]).with_unit_power(-2),
        ]
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error> {
        Error::check_length("exponential ARCH parameters", 3, values.len())?;
        Ok(Arc::new(Self::new(values[0], values[1], values[2])?))
    }

    fn variance(&self, past: &Past<'_>) -> f64 {
        let square = past.value(1).powi(2);
        self.theta[0] + self.theta[1] * square * (-self.theta[2] * square).exp()
    }

    fn times(&self, factor: f64) -> Option<Arc<dyn Scale>> {
        Some(Arc::new(
            Self::new(
                self.theta[0] * factor,
                self.theta[1] * factor,
                self.theta[2],
            )
            .ok()?,
        ))
    }

    fn is_stationary(&self) -> Option<bool> {
        Some(self.theta[2] > 0.0 || self.theta[1] < 1.0)
    }
}

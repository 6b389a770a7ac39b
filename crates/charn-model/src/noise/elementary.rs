//! The families without a shape parameter.

use std::{
    f64::consts::{LN_2, SQRT_2},
    sync::Arc,
};

use rand_distr::Exp1;
use statrs::consts::LN_SQRT_2PI;

use super::Adapted;
use crate::{Error, Noise, Parameter, Random, engine::vector};

/// The methods of [`Noise`] that only say "no parameters".
macro_rules! fixed_shape {
    ($name:literal) => {
        fn name(&self) -> String {
            $name.to_owned()
        }

        fn parameters(&self) -> Vec<Parameter> {
            Vec::new()
        }

        fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Noise>, Error> {
            Error::check_length("noise parameters", 0, values.len())?;
            Ok(Arc::new(*self))
        }
    };
}

/// Standard Gaussian noise: `phi(x) = x` and `I = 1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gaussian;

impl Noise for Gaussian {
    fixed_shape!("Gaussian");

    fn log_density(&self, x: f64) -> f64 {
        -0.5 * x * x - LN_SQRT_2PI
    }

    fn score(&self, x: f64) -> Result<f64, Error> {
        Ok(x)
    }

    fn information(&self) -> Result<f64, Error> {
        Ok(1.0)
    }

    fn sample(&self, random: &mut Random) -> f64 {
        random.normal()
    }

    fn log_likelihood(&self, values: &[f64]) -> f64 {
        -0.5 * vector::dot(values, values) - LN_SQRT_2PI * values.len() as f64
    }

    fn scores(&self, _values: &mut [f64]) -> Result<(), Error> {
        Ok(())
    }

    fn adapt(&self, residuals: &[f64]) -> Option<Adapted> {
        let n = residuals.len() as f64;
        let mean = vector::sum(residuals) / n;
        let variance = vector::dot(residuals, residuals) / n - mean * mean;
        (variance > 0.0).then(|| Adapted::new(Arc::new(Self), mean, variance.sqrt()))
    }
}

/// Laplace noise: `phi(x) = sqrt(2) * sign(x)` and `I = 2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Laplace;

impl Noise for Laplace {
    fixed_shape!("Laplace");

    fn log_density(&self, x: f64) -> f64 {
        -SQRT_2 * x.abs() - 0.5 * LN_2
    }

    fn score(&self, x: f64) -> Result<f64, Error> {
        Ok(if x == 0.0 { 0.0 } else { SQRT_2.copysign(x) })
    }

    fn information(&self) -> Result<f64, Error> {
        Ok(2.0)
    }

    fn sample(&self, random: &mut Random) -> f64 {
        (random.draw(Exp1) - random.draw(Exp1)) / SQRT_2
    }
}

/// Standardized exponential noise, which is the same for every rate. It can be simulated, but it
/// has no score: test it with a [`Kernel`](super::Kernel).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Exponential;

impl Noise for Exponential {
    fixed_shape!("exponential");

    fn log_density(&self, x: f64) -> f64 {
        if x < -1.0 {
            f64::NEG_INFINITY
        } else {
            -x - 1.0
        }
    }

    fn score(&self, _x: f64) -> Result<f64, Error> {
        self.information()
    }

    fn information(&self) -> Result<f64, Error> {
        Err(Error::no_score(
            self.name(),
            "its density jumps at its lower end; use the kernel estimate instead",
        ))
    }

    fn sample(&self, random: &mut Random) -> f64 {
        random.draw(Exp1) - 1.0
    }

    fn mode(&self) -> f64 {
        -1.0
    }
}

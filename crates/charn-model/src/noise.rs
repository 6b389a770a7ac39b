//! Families for the density `f` of the noise. Each has mean 0 and variance 1.

mod elementary;
mod kernel;
mod student;
mod student_fit;
pub(crate) mod two_modes;

use std::{fmt::Debug, sync::Arc};

pub use elementary::{Exponential, Gaussian, Laplace};
pub use kernel::{Bandwidth, Kernel};
pub use student::Student;

use crate::{Error, Parameter, Random};

/// The distribution of the independent noise `eps`.
pub trait Noise: Debug + Send + Sync {
    /// A short name, such as `Student`.
    fn name(&self) -> String;

    /// The parameters of the shape, if any.
    fn parameters(&self) -> Vec<Parameter>;

    /// The member of the same family with other parameters, in the order of
    /// [`parameters`](Self::parameters).
    ///
    /// # Errors
    /// If the values are too few or too many, or describe no member of the family.
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Noise>, Error>;

    /// `log f(x)`.
    fn log_density(&self, x: f64) -> f64;

    /// The score `phi(x) = -f'(x) / f(x)`.
    ///
    /// # Errors
    /// [`Error::NoScore`] if the density is not regular enough to have one.
    fn score(&self, x: f64) -> Result<f64, Error>;

    /// The Fisher information `I = E[phi^2]`.
    ///
    /// # Errors
    /// [`Error::NoScore`] if the density is not regular enough to have one.
    fn information(&self) -> Result<f64, Error>;

    /// One random draw.
    fn sample(&self, random: &mut Random) -> f64;

    /// The sum of the log densities of `values`. Override it only for speed.
    fn log_likelihood(&self, values: &[f64]) -> f64 {
        values.iter().map(|&x| self.log_density(x)).sum()
    }

    /// Replaces each value by its score. Override it only for speed.
    ///
    /// # Errors
    /// As [`score`](Self::score).
    fn scores(&self, values: &mut [f64]) -> Result<(), Error> {
        values
            .iter_mut()
            .try_for_each(|x| self.score(*x).map(|score| *x = score))
    }

    /// Where the density peaks.
    fn mode(&self) -> f64 {
        0.0
    }

    /// The member of the family that fits standardized `residuals` best, if the family has
    /// an estimator of its own. Otherwise a general, slower one moves its [`parameters`](Self::parameters).
    fn adapt(&self, _residuals: &[f64]) -> Option<Adapted> {
        None
    }
}

/// A fit of the form `residual = location + scale * noise`.
#[derive(Clone, Debug)]
pub struct Adapted {
    pub(crate) noise: Arc<dyn Noise>,
    pub(crate) location: f64,
    pub(crate) scale: f64,
}

impl Adapted {
    /// The fit with these three parts.
    pub fn new(noise: Arc<dyn Noise>, location: f64, scale: f64) -> Self {
        Self {
            noise,
            location,
            scale,
        }
    }

    /// The fitted shape.
    pub fn noise(&self) -> &Arc<dyn Noise> {
        &self.noise
    }

    /// The fitted mean of the residuals.
    pub fn location(&self) -> f64 {
        self.location
    }

    /// The fitted standard deviation of the residuals.
    pub fn scale(&self) -> f64 {
        self.scale
    }
}

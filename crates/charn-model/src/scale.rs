//! Families for the conditional scale `V`.

mod exp_arch;
mod garch;
mod piecewise;
mod tarch;

use std::{fmt::Debug, sync::Arc};

pub use exp_arch::ExpArch;
pub use garch::Garch;
pub use piecewise::Piecewise;
pub use tarch::Tarch;

use crate::{Error, Parameter, Past, engine::summary};

/// The conditional scale `V(past)`, given by its square.
pub trait Scale: Debug + Send + Sync {
    /// A short name, such as `ARCH(1)`.
    fn name(&self) -> String;

    /// The largest lag that [`variance`](Self::variance) reads.
    fn order(&self) -> usize;

    /// The parameters to estimate: the paper's `theta`.
    fn parameters(&self) -> Vec<Parameter>;

    /// The member of the same family with other parameters, in the order of
    /// [`parameters`](Self::parameters).
    ///
    /// # Errors
    /// If the values are too few or too many, or describe no member of the family.
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error>;

    /// `V(past)^2`, which must be positive.
    fn variance(&self, past: &Past<'_>) -> f64;

    /// Writes the variance of every observation of a series to `out`. Override it only for speed.
    fn variances(&self, values: &[f64], shocks: &[f64], out: &mut [f64]) {
        let mut previous = early_variance(shocks);
        let early_shock = previous.sqrt();
        for (t, variance) in out
            .iter_mut()
            .enumerate()
            .take(values.len().min(shocks.len()))
        {
            let past = Past::new(&values[..t]).with_shocks(&shocks[..t], previous);
            previous = self.variance(&past.with_early_shock(early_shock));
            *variance = previous;
        }
    }

    /// The member whose variances are `factor` times as large, if the family has one.
    /// It lets an estimator move the scale and the noise's tails together.
    fn times(&self, _factor: f64) -> Option<Arc<dyn Scale>> {
        None
    }

    /// Whether the variance is the same for every observation.
    fn is_constant(&self) -> bool {
        false
    }

    /// The indices at which the scale switches to other parameters; most families have none.
    fn breaks(&self) -> &[usize] {
        &[]
    }

    /// Whether the shocks have a finite stationary variance, if the family can tell.
    fn is_stationary(&self) -> Option<bool> {
        None
    }
}

/// Stands in for the unobserved squared shocks and variances before the series.
fn early_variance(shocks: &[f64]) -> f64 {
    const EARLY: usize = 32;
    let mut sizes = [0.0; EARLY];
    let count = shocks.len().min(EARLY);
    sizes
        .iter_mut()
        .zip(shocks)
        .for_each(|(size, shock)| *size = shock.abs());
    (summary::MAD_TO_SD * summary::median(&mut sizes[..count])).powi(2)
}

fn scaled(values: &[f64], factor: f64) -> Vec<f64> {
    values.iter().map(|value| value * factor).collect()
}

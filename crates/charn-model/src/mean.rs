//! Families for the conditional mean `T`.

mod ar;
mod expar;

use std::{fmt::Debug, sync::Arc};

pub use ar::Ar;
pub use expar::ExpAr;

use crate::{Error, Parameter, Past};

/// The conditional mean `T(past)`, without the intercept `gamma`.
pub trait Mean: Debug + Send + Sync {
    /// A short name, such as `AR(2)`.
    fn name(&self) -> String;

    /// The largest lag that [`predict`](Self::predict) reads.
    fn order(&self) -> usize;

    /// The parameters to estimate: the paper's `rho`.
    fn parameters(&self) -> Vec<Parameter>;

    /// The member of the same family with other parameters, in the order of
    /// [`parameters`](Self::parameters).
    ///
    /// # Errors
    /// If the values are too few or too many, or describe no member of the family.
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Mean>, Error>;

    /// `T(past)`. Only [`Past::value`] and [`Past::time`] are meaningful here.
    fn predict(&self, past: &Past<'_>) -> f64;

    /// The coefficients of lags 1, 2, ..., if the mean is linear in them.
    fn linear(&self) -> Option<&[f64]> {
        None
    }

    /// Whether the mean pulls a path back to a stationary regime, if the family can tell.
    fn is_stationary(&self) -> Option<bool> {
        None
    }
}

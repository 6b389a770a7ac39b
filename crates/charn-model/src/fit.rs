//! Joint estimation of a model and the locations of its segments, with standard errors.
//!
//! An [`Estimator`] holds the choices, and returns a [`Fit`].

mod ascent;
mod covariance;
mod equations;
mod estimator;
mod noise_scores;
mod problem;
mod restarts;
mod result;
mod start;

#[doc(hidden)]
pub use covariance::Projection;
pub use estimator::{Estimator, Jump, Method};
pub use result::{Estimate, Fit};

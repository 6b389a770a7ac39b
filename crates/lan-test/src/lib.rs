#![doc = include_str!("../README.md")]

mod comparison;
mod contrast;
#[doc(hidden)]
pub mod directions;
mod error;
mod likelihood;
mod outcome;
mod plan;
mod power;
mod projected;
mod scores;
#[doc(hidden)]
pub mod sums;

pub use comparison::{Comparison, Shift};
pub use contrast::{Contrast, Direction};
pub use error::Error;
pub use likelihood::log_likelihood_ratio;
pub use outcome::Outcome;
pub use plan::Plan;
pub use power::local_power;
pub use projected::ProjectedScores;
pub use scores::Scores;
#[doc(hidden)]
pub use scores::score_in_place;

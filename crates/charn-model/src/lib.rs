#![doc = include_str!("../README.md")]

pub mod diagnostics;
#[doc(hidden)]
pub mod engine;
mod error;
pub mod fit;
pub mod mean;
mod model;
pub mod noise;
mod parameter;
mod past;
mod random;
pub mod scale;
mod segments;
mod specification;

pub use error::Error;
pub use mean::Mean;
pub use model::{Model, Residuals};
pub use noise::Noise;
pub use parameter::Parameter;
pub use past::Past;
pub use random::Random;
pub use scale::Scale;
pub use segments::Segments;
pub use specification::Specification;

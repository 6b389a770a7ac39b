#![doc = include_str!("../README.md")]

mod course;
mod error;
mod path;
mod replicate;
mod simulation;

pub use charn_model::Random;
pub use error::Error;
pub use path::Path;
pub use replicate::{replicate, replicate_with};
pub use simulation::Simulation;

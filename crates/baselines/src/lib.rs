#![doc = include_str!("../README.md")]

mod baseline;
mod contrast;
mod cusum;
mod detection;
mod error;
mod id;
mod intervals;
mod limit;
mod method;
mod moments;
mod not;
mod schwarz;
mod series;
mod triangle;
mod wbs;

pub use baseline::{Baseline, Selection};
pub use detection::{Detection, Test};
pub use error::Error;
pub use method::Method;

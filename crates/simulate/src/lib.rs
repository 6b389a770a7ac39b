#![doc = include_str!("../README.md")]

mod replicate;

pub use charn_model::Random;
pub use replicate::{replicate, replicate_with};

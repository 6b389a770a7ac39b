#![doc = include_str!("../README.md")]

mod power;
mod scores;

pub use power::local_power;
#[doc(hidden)]
pub use scores::score_in_place;

#![doc = include_str!("../README.md")]

mod analysis;
mod baseline;
mod detection;
mod detector;
mod error;
mod evidence;
mod fit;
mod options;
pub mod paper;
mod problem;
mod report;
mod search;
mod series;
mod strategy;
mod structure;
mod warning;

pub use detection::{Change, Cycle, Detection, Evidence, FittedTrend, Segment};
pub use detector::Detector;
pub use error::Error;
pub use options::{Options, Period, Rule, Strategy, Trend};
pub use warning::Warning;

#![doc = include_str!("../README.md")]

mod constants;
mod decide;
mod detection;
mod detector;
mod error;
mod evidence;
mod fit;
mod fourier;
mod frame;
mod kind;
mod locate;
mod measure;
mod moves;
mod options;
mod ordinary;
mod others;
pub mod paper;
mod prepare;
mod progress;
mod reading;
mod regression;
mod report;
mod search;
mod season;
#[doc(hidden)]
pub mod shared;
#[doc(hidden)]
pub mod vocabulary;
mod warning;

pub use detection::{
    Calibration, Candidate, Change, Cycle, Detection, Evidence, Fate, FittedTrend, Habit,
    OtherChange, Segment, Test, TestKind, Transformed, ValueKind,
};
pub use detector::Detector;
pub use error::Error;
#[doc(hidden)]
pub use evidence::short;
pub use kind::Kind;
pub use options::{Options, Period, Rule, Strategy, Transform, Trend};
#[doc(hidden)]
pub use progress::Progress;
pub use warning::Warning;

#![doc = include_str!("../README.md")]

// Data flows one way: `analysis` takes an `input` and `options`, and makes a `study` of one `finding`
// for each series; `show` writes the study out, with the tools in `kit`.
mod adjust;
mod analysis;
mod checks;
mod error;
mod explanation;
mod filter;
mod finding;
#[doc(hidden)]
pub mod host;
mod input;
#[doc(hidden)]
pub mod kit;
mod model;
mod options;
mod other;
mod picture;
mod place;
mod show;
mod study;
mod warning;
#[doc(hidden)]
pub mod watch;

pub use adjust::{benjamini_hochberg, holm};
pub use analysis::Analysis;
pub use charn_baselines::Method;
pub use charn_changepoint::{Kind, Period, Strategy, Transform, Trend};
pub use charn_model::Specification;
pub use charn_table::Series;
pub use error::{Error, ErrorKind};
pub use filter::{Direction, ShiftSize};
pub use finding::{Change, Finding, Segment};
pub use input::Input;
pub use options::{Detail, Options, Rule};
pub use other::OtherChange;
pub use study::Study;
pub use warning::Warning;

//! How surprising a change is: the scan for one more change, and the strength of those found.

mod bootstrap;
mod layout;
mod local;
mod regression;
mod scan;
mod standing;
mod tail;
mod tilt;
mod working;

pub(crate) use local::Local;
pub(crate) use scan::Scan;
pub(crate) use standing::{Standing, wandering};
pub(crate) use tail::Tail;

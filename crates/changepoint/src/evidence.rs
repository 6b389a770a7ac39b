//! How surprising a change is: the scan for one more change, the strength of those found, and the
//! comparison of whole readings. Nothing here changes a fit.

mod bootstrap;
mod local;
mod merge;
mod scan;
mod standing;
mod strength;
mod tail;
mod tilt;

pub(crate) use local::Local;
pub(crate) use merge::jumps;
pub(crate) use scan::Scan;
pub(crate) use standing::{Rated, Standing, p_value_in_pairs, wandering};
pub(crate) use strength::{statistics, strength};
use tail::Tail;

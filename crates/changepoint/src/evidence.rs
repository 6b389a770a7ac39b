//! How surprising a change is: the scan for one more change, the strength of those found, and the
//! comparison of whole readings. Nothing here changes a fit.

mod bootstrap;
mod jump;
mod local;
mod merge;
mod regular;
mod scan;
mod shift;
pub mod short;
mod standing;
mod strength;
mod tail;
mod tilt;

pub(crate) use bootstrap::Purpose;
pub(crate) use jump::jumps;
pub(crate) use local::{Local, own_p_values};

pub(crate) use regular::{regular_charge, traced_wave};
pub(crate) use scan::Scan;
pub(crate) use shift::{Shift, shifts};
pub(crate) use standing::{Rated, Standing, charge_for_places, joint_test, with_a_shift};
pub(crate) use strength::{noncentrality, statistics, strength};
pub(crate) use tail::Tail;
pub use tail::discreteness;

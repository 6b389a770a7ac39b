//! The paper's test: the scan for one more step in the scores of a fit, and the evidence for each step that it
//! has. Nothing here changes a fit.

mod bootstrap;

mod local;

mod scan;
mod shift;
pub mod short;

mod tail;
pub(crate) mod tilt;

pub(crate) use bootstrap::Purpose;
pub(crate) use local::{Local, own_p_values, statistics};
pub(crate) use scan::Scan;
pub(crate) use shift::{Shift, shifts};
pub(crate) use tail::Tail;
pub use tail::discreteness;

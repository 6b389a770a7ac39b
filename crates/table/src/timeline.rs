//! From cells to labels, from labels to times, and the spacing of those times.

mod clock;
mod conventions;
pub(crate) mod form;
mod spacing;

pub(crate) use clock::{Clock, seconds_at_year};
pub(crate) use conventions::calendar_for;
pub(crate) use form::Form;
pub(crate) use spacing::Spacing;

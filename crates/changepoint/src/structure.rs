//! What moves the level other than steps: a trend, and cycles.

mod curve;
mod find;
mod spectrum;
mod wave;

pub(crate) use curve::{Curve, MAX_BENDS, MAX_DEGREE, Term};
pub(crate) use find::find_wave;
pub(crate) use wave::Wave;

//! Changes of slope, spread and memory: the test in other directions than the level's.
//!
//! Each direction turns the series into one score for each value, whose mean moves if that kind of change
//! happens. All else is shared: the scores are averaged in [`Blocks`], and a [`Regression`] gives the
//! evidence for changes at any places. It allows for the swings that the scores have with no change, so a
//! direction lists the noises that they may be.
//!
//! This module is shared with `charn-changepoint`, and is not part of the public interface.

mod blocks;
pub mod memory;
mod noise;
mod regression;
pub mod slope;
pub mod spread;

pub use blocks::Blocks;
use noise::Noise;
pub use regression::Regression;

/// What sets a direction apart, beside its scores.
#[derive(Debug)]
pub struct Recipe {
    /// The fewest values in a segment.
    pub shortest_segment: usize,
    /// Whether the scores follow a line that bends at a change. Otherwise they step.
    pub bends: bool,
    /// How much more evidence a change needs, as a share, if the scores are not white beside it. A change
    /// can then take the credit for the largest swing.
    caution: f64,
    /// The fewest values in a block.
    shortest_block: usize,
    /// Turns the means of the blocks into numbers whose noise has one size in all segments.
    steady: fn(&mut [f64]),
    /// What those may be with no change. The first is white noise.
    noises: &'static [Noise],
}

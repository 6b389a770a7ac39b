//! The joint search: the changes that maximize the estimated noncentrality, and so the estimated
//! local power.
//!
//! With `S` and `W` the sums of the scores and weights in a segment, the noncentrality is
//! `sum(S^2 / W) - sum(S)^2 / sum(W)`. Nothing here knows which model the scores came from.

mod envelope;

mod partition;
mod screen;
mod sums;

pub(crate) use partition::exactly;
use partition::penalized;
pub(crate) use screen::candidates;
pub(crate) use sums::Sums;

use crate::prepare::Space;

/// The changes whose noncentrality most exceeds `penalty` for each.
pub(crate) fn best_changes(sums: &Sums<'_>, space: &Space, penalty: f64) -> Vec<usize> {
    penalized(sums, space, &candidates(sums, space, penalty), penalty)
}

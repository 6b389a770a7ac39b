//! The random intervals of WBS and NOT.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// `count` intervals `start..end`, each between two different observations drawn uniformly from
/// `length`, both included.
pub(crate) fn draw(
    length: usize,
    count: usize,
    seed: u64,
) -> impl ExactSizeIterator<Item = (usize, usize)> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(move |_| {
        let (one, other) = (rng.random_range(0..length), rng.random_range(0..length - 1));
        let other = other + usize::from(other >= one);
        (one.min(other), one.max(other) + 1)
    })
}

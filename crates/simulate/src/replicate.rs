//! Parallel replications whose results do not depend on the number of threads.

use std::ops::Range;

use charn_model::Random;
use rayon::prelude::*;

/// Runs `count` replications on rayon's current thread pool, each on its own stream of `seed`, and
/// returns their results in order.
pub fn replicate<T: Send>(
    seed: u64,
    count: usize,
    run: impl Fn(&mut Random) -> T + Sync,
) -> Vec<T> {
    replicate_with(seed, 0..count, || (), |(), random| run(random))
}

/// As [`replicate`], for the replications numbered `range`, with scratch space from `scratch` that
/// is reused between them. A result must not depend on what an earlier one left there.
pub fn replicate_with<S, T: Send>(
    seed: u64,
    range: Range<usize>,
    scratch: impl Fn() -> S + Sync,
    run: impl Fn(&mut S, &mut Random) -> T + Sync,
) -> Vec<T> {
    let one = |space: &mut S, index: usize| run(space, &mut Random::stream(seed, index as u64));
    range.into_par_iter().map_init(&scratch, one).collect()
}

//! Proposes a piecewise constant scale, by binary segmentation of the shocks' sizes.

use std::ops::Range;

use crate::scale::Piecewise;

/// The fewest values that a variance is estimated from.
const MIN_PIECE: usize = 12;
/// A scale that changes more often is better described by GARCH.
const MAX_BREAKS: usize = 6;
/// One outlier must not make a piece: sizes are capped at this many times their mean.
const CAP: f64 = 8.0;
/// Nor may exact zeros: sizes are at least this share of the cap.
const FLOOR: f64 = 1e-4;
const MOST_SUMS: usize = 16_384;

/// The proposal for `shocks` whose overall `variance` is given; `None` if no break shows.
pub(super) fn propose(shocks: &[f64], variance: f64) -> Option<Piecewise> {
    let n = shocks.len();
    let overall = mean_magnitude(shocks);
    let sums = Sizes::new(shocks, CAP * overall);
    let mut edges = vec![0, n];
    while edges.len() < MAX_BREAKS + 2 {
        let splits = edges
            .windows(2)
            .filter_map(|piece| sums.best_split(piece[0]..piece[1]));
        match splits.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((at, gain)) if gain > (n as f64).ln() => {
                edges.insert(edges.partition_point(|&e| e < at), at)
            }
            _ => break,
        }
    }
    // A first split between two breaks misses both, and may be needless once they are found.
    let mut j = 1;
    while j + 1 < edges.len() {
        match sums.best_split(edges[j - 1]..edges[j + 1]) {
            Some((at, gain)) if gain > (n as f64).ln() => (edges[j], j) = (at, j + 1),
            _ => drop(edges.remove(j)),
        }
    }
    let relative =
        |piece: &[usize]| (mean_magnitude(&shocks[piece[0]..piece[1]]) / overall).max(FLOOR);
    if edges.len() == 2 {
        return None;
    }
    let variances: Vec<f64> = edges
        .windows(2)
        .map(|piece| variance * relative(piece).powi(2))
        .collect();
    Piecewise::new(&edges[1..edges.len() - 1], &variances).ok()
}

fn mean_magnitude(shocks: &[f64]) -> f64 {
    clamped_sizes(shocks, 0.0, f64::INFINITY) / shocks.len() as f64
}

/// The sum of the sizes of `shocks`, each kept between `floor` and `cap`.
fn clamped_sizes(shocks: &[f64], floor: f64, cap: f64) -> f64 {
    // Separate sums let the compiler use vector instructions.
    let size = |shock: &f64| shock.abs().max(floor).min(cap);
    let (blocks, rest) = shocks.as_chunks::<4>();
    let sums = blocks.iter().fold([0.0; 4], |sums, block| {
        std::array::from_fn(|i| sums[i] + size(&block[i]))
    });
    sums.iter().sum::<f64>() + rest.iter().map(size).sum::<f64>()
}

/// Running sums of the capped sizes of the shocks. Those of a long series are stored only for blocks.
struct Sizes<'a> {
    shocks: &'a [f64],
    cap: f64,
    block: usize,
    sums: Vec<f64>,
}

impl<'a> Sizes<'a> {
    fn new(shocks: &'a [f64], cap: f64) -> Self {
        let block = shocks.len().div_ceil(MOST_SUMS).max(1);
        let mut sizes = Self {
            shocks,
            cap,
            block,
            sums: vec![0.0],
        };
        for (i, part) in shocks.chunks_exact(block).enumerate() {
            sizes.sums.push(sizes.sums[i] + sizes.sum(part));
        }
        sizes
    }

    fn sum(&self, part: &[f64]) -> f64 {
        clamped_sizes(part, FLOOR * self.cap, self.cap)
    }

    fn before(&self, index: usize) -> f64 {
        let blocks = index / self.block;
        self.sums[blocks] + self.sum(&self.shocks[blocks * self.block..index])
    }

    /// The best split and twice its gain in a Laplace log-likelihood, found on ever finer grids.
    fn best_split(&self, range: Range<usize>) -> Option<(usize, f64)> {
        let (start, end) = (self.before(range.start), self.before(range.end));
        let cost = |sum: f64, count: usize| 2.0 * count as f64 * (sum / count as f64).ln();
        let whole = cost(end - start, range.len());
        let gain = |at: usize| {
            let here = self.before(at);
            (
                at,
                whole - cost(here - start, at - range.start) - cost(end - here, range.end - at),
            )
        };
        let (first, last) = (range.start + MIN_PIECE, range.end.checked_sub(MIN_PIECE)?);
        let (mut places, mut step) = (first..=last, (range.len() / 64).max(1));
        loop {
            let best = places
                .step_by(step)
                .map(gain)
                .max_by(|a, b| a.1.total_cmp(&b.1))?;
            if step == 1 {
                return Some(best);
            }
            places = best.0.saturating_sub(2 * step).max(first)..=(best.0 + 2 * step).min(last);
            step = step.div_ceil(64);
        }
    }
}

//! Proposes a piecewise constant scale, by binary segmentation of the shocks' sizes.

use std::ops::Range;

use crate::scale::Piecewise;

/// The fewest values that a variance is estimated from.
const MIN_PIECE: usize = 12;
/// A scale that changes more often is better described by GARCH.
const MAX_BREAKS: usize = 6;
/// One outlier must not make a piece: sizes are capped at this many times their mean.
const CAP: f64 = 8.0;

/// The proposal for `shocks` whose overall `variance` is given; `None` if no break shows.
pub(super) fn propose(shocks: &[f64], variance: f64) -> Option<Piecewise> {
    let n = shocks.len();
    let overall = mean_magnitude(shocks);
    let cap = CAP * overall;
    let mut sums = Vec::with_capacity(n + 1);
    sums.push(0.0);
    shocks
        .iter()
        .for_each(|shock| sums.push(sums[sums.len() - 1] + shock.abs().clamp(1e-4 * cap, cap)));
    let mut edges = vec![0, n];
    while edges.len() < MAX_BREAKS + 2 {
        let splits = edges
            .windows(2)
            .filter_map(|piece| best_split(&sums, piece[0]..piece[1]));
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
        match best_split(&sums, edges[j - 1]..edges[j + 1]) {
            Some((at, gain)) if gain > (n as f64).ln() => (edges[j], j) = (at, j + 1),
            _ => drop(edges.remove(j)),
        }
    }
    let relative =
        |piece: &[usize]| (mean_magnitude(&shocks[piece[0]..piece[1]]) / overall).max(1e-4);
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
    shocks.iter().map(|shock| shock.abs()).sum::<f64>() / shocks.len() as f64
}

fn mean_size(sums: &[f64], range: Range<usize>) -> f64 {
    (sums[range.end] - sums[range.start]) / range.len() as f64
}

/// The best split and twice its gain in a Laplace log-likelihood, found on a grid and then near
/// the grid's best point.
fn best_split(sums: &[f64], range: Range<usize>) -> Option<(usize, f64)> {
    let cost = |part: Range<usize>| 2.0 * part.len() as f64 * mean_size(sums, part).ln();
    let whole = cost(range.clone());
    let (first, last) = (range.start + MIN_PIECE, range.end.checked_sub(MIN_PIECE)?);
    let best = |from: usize, to: usize, step: usize| {
        let gains = (from..=to)
            .step_by(step)
            .map(|at| (at, whole - cost(range.start..at) - cost(at..range.end)));
        gains.max_by(|a, b| a.1.total_cmp(&b.1))
    };
    let step = (range.len() / 64).max(1);
    let rough = best(first, last, step)?.0;
    best(
        rough.saturating_sub(2 * step).max(first),
        (rough + 2 * step).min(last),
        1,
    )
}

//! The indices worth trying as changes: all of a short series, and the peaks of a multiscale scan
//! of a long one.

use std::borrow::Cow;

use lan_test::sums::Sum;
use multiversion::multiversion;

use super::{
    Sums,
    sums::{BLOCK, contrast},
};
use crate::prepare::Space;

/// Up to this length every index is a candidate, so that the search is exact.
const EXHAUSTIVE: usize = 400;
/// A change that pays its penalty shows at least about this share of it in some window, although
/// the windows are a power of two wide and not centred on it.
const VISIBLE: f64 = 0.35;

/// The edges scanned at a time, so that their contrasts stay in the cache.
const CHUNK: usize = 2048;

/// The sorted candidates for changes whose noncentrality reaches `penalty`.
pub(crate) fn candidates(sums: &Sums<'_>, space: &Space, penalty: f64) -> Vec<usize> {
    let (n, blocks) = (sums.len(), sums.len() / BLOCK);
    if !space.areas.is_empty() {
        return space
            .areas
            .iter()
            .flat_map(|area| area.start..area.end.min(n))
            .collect();
    }
    // The windows cannot see segments shorter than a block.
    if n <= EXHAUSTIVE || space.gap < BLOCK {
        return (1..n).collect();
    }
    let ends = 4 * BLOCK;
    let mut found: Vec<usize> = (1..ends).chain(n - ends..n).collect();
    let (scores, weights) = sums.blocks.columns();
    let (mut scores, mut weights) = (Cow::from(scores), Cow::from(weights));
    let (mut stride, mut contrasts) = (1, Vec::new());
    while scores.len() > 2 {
        let edge = |i: usize| (i * stride * BLOCK).min(n);
        for start in (0..scores.len()).step_by(CHUNK) {
            // Three more edges on each side give every peak of the chunk its true neighbours.
            let edges = start.saturating_sub(3)..scores.len().min(start + CHUNK + 3);
            scan(
                &scores[edges.clone()],
                &weights[edges.clone()],
                &mut contrasts,
            );
            for (own, &here) in contrasts
                .iter()
                .enumerate()
                .filter(|peak| *peak.1 > VISIBLE * penalty)
            {
                let (i, near) = (
                    edges.start + own,
                    &contrasts[own.saturating_sub(1)..contrasts.len().min(own + 2)],
                );
                if (start..start + CHUNK).contains(&i) && near.iter().all(|&other| here >= other) {
                    found.push(sharpen(
                        sums,
                        edge(i.saturating_sub(2)),
                        edge(i),
                        edge(i + 2),
                        stride * BLOCK,
                    ));
                }
            }
        }
        for prefix in [&mut scores, &mut weights] {
            *prefix = Cow::from(halved(prefix));
        }
        stride = (2 * stride).min(blocks);
    }
    // The best change may lie nearer to a boundary than the gap allows.
    let open = space
        .between_known()
        .map(|part| space.between(part.start, part.end));
    found.extend(open.flat_map(|range| [range.start, range.end.saturating_sub(1)]));
    found.sort_unstable();
    found.dedup();
    // So may the two ends of an excursion, to each other.
    let close = found
        .windows(2)
        .filter(|pair| pair[1] - pair[0] < space.gap && pair[0] >= ends && pair[1] < n - ends);
    let stretched: Vec<usize> = close
        .flat_map(|pair| [pair[1].saturating_sub(space.gap), pair[0] + space.gap])
        .collect();
    found.extend(stretched);
    found.sort_unstable();
    found.dedup();
    found
}

/// Every other prefix sum, and the last.
fn halved(prefix: &[f64]) -> Vec<f64> {
    let (pairs, rest) = prefix.as_chunks::<2>();
    let mut kept = Vec::with_capacity(pairs.len() + 1);
    kept.extend(pairs.iter().map(|pair| pair[0]));
    kept.extend(rest.first().or(prefix.last()));
    kept
}

/// The contrast at each edge between the two blocks before it and the two after it.
#[multiversion(targets("x86_64+avx2"))]
fn scan(scores: &[f64], weights: &[f64], out: &mut Vec<f64>) {
    let last = scores.len() - 1;
    let at = |i: usize| Sum {
        score: scores[i],
        weight: weights[i],
    };
    out.clear();
    out.resize(last + 1, 0.0);
    for i in [1, last - 1] {
        out[i] = contrast(at(i.saturating_sub(2)), at(i), at((i + 2).min(last)));
    }
    for (out, (s, w)) in out[2..]
        .iter_mut()
        .zip(scores.windows(5).zip(weights.windows(5)))
    {
        let at = |i: usize| Sum {
            score: s[i],
            weight: w[i],
        };
        *out = contrast(at(0), at(2), at(4));
    }
}

/// The best split of `left..right` near `at`, on ever finer grids.
fn sharpen(sums: &Sums<'_>, left: usize, mut at: usize, right: usize, mut step: usize) -> usize {
    let (before, after) = (sums.before(left), sums.before(right));
    while step > 1 {
        let reach = step;
        step = (step / 4).max(1);
        let (mut next, end, mut best) =
            (at.saturating_sub(reach), (at + reach + 1).min(right), 0.0);
        while next < end {
            let here = if next > left {
                contrast(before, sums.before(next), after)
            } else {
                0.0
            };
            if here > best {
                (at, best) = (next, here);
            }
            next += step;
        }
    }
    at
}

#[cfg(test)]
mod tests {
    use charn_model::Random;

    use super::*;
    use crate::search::penalized;

    /// The reference is the search over every index, which equals brute force.
    #[test]
    fn screening_keeps_the_changes_of_the_full_search() {
        let (n, mut random) = (5003, Random::new(1));
        let space = Space {
            len: n,
            gap: 5,
            end_gap: 5,
            first: 0,
            known: vec![],
            areas: vec![],
        };
        let all: Vec<usize> = (1..n).collect();
        for _ in 0..30 {
            let level = |t: usize| {
                [
                    (700, 0.5),
                    (2001, -4.0),
                    (2008, 4.0),
                    (3333, -1.0),
                    (4990, 30.0),
                ]
                .iter()
                .filter(|c| t >= c.0)
                .map(|c| c.1)
                .sum::<f64>()
            };
            let values: Vec<f64> = (0..n).map(|t| level(t) + random.normal()).collect();
            let sums = Sums::of_values(&values);
            let value = |changes: Vec<usize>| {
                let edges = [&[0][..], &changes, &[n]].concat();
                edges
                    .windows(2)
                    .map(|e| {
                        values[e[0]..e[1]].iter().sum::<f64>().powi(2) / (e[1] - e[0]) as f64 - 18.0
                    })
                    .sum::<f64>()
            };
            let (screened, full) = (
                penalized(&sums, &space, &candidates(&sums, &space, 18.0), 18.0),
                penalized(&sums, &space, &all, 18.0),
            );
            assert_eq!(screened.len(), full.len());
            assert!(value(full) - value(screened) < 6.0);
        }
    }

    #[test]
    fn the_vector_scan_equals_the_scalar_formula() {
        let mut random = Random::new(2);
        let values: Vec<f64> = (0..400).map(|_| random.normal()).collect();
        let (sums, mut out) = (Sums::of_values(&values), Vec::new());
        let (scores, weights) = sums.blocks.columns();
        scan(scores, weights, &mut out);
        let mean = |from: usize| values[from..from + 8].iter().sum::<f64>() / 8.0;
        for (i, got) in out.iter().enumerate().take(99).skip(2) {
            assert!((got - 4.0 * (mean(4 * i) - mean(4 * i - 8)).powi(2)).abs() < 1e-10);
        }
    }
}

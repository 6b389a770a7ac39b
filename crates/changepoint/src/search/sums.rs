//! What the search knows of a series: the sums of its scores and weights up to any index.

use std::ops::Range;

use lan_test::sums::{Prefix, Sum};

/// Prefix sums are stored for every block of this many rows, which quarters their memory.
pub(super) const BLOCK: usize = 4;
/// The sums of `s[t] + w[t] * level[t]` and of `w[t]`, up to any index.
pub(crate) struct Sums<'a> {
    rows: Terms<'a>,
    pub(super) blocks: Prefix,
}

struct Terms<'a> {
    scores: &'a [f64],
    /// `None` for weights of 1.
    weights: Option<&'a [f64]>,
    /// Where each level ends, and its size.
    levels: Vec<(usize, f64)>,
}

impl<'a> Sums<'a> {
    /// For independent values of unit variance.
    pub fn of_values(values: &'a [f64]) -> Self {
        Self::new(values, None, vec![(values.len(), 0.0)])
    }

    /// For scores that were taken beside `levels`, which are put back. Each is given by its end and size.
    pub fn new(scores: &'a [f64], weights: Option<&'a [f64]>, levels: Vec<(usize, f64)>) -> Self {
        let rows = Terms {
            scores,
            weights,
            levels,
        };
        Self {
            blocks: rows.by_block(),
            rows,
        }
    }

    pub fn len(&self) -> usize {
        self.rows.scores.len()
    }

    /// The sums over the rows before `index`.
    pub fn before(&self, index: usize) -> Sum {
        self.blocks.before(index / BLOCK) + self.rows.sum(index / BLOCK * BLOCK..index)
    }

    /// The noncentrality of a change `at` between two boundaries.
    pub fn contrast(&self, left: usize, at: usize, right: usize) -> f64 {
        contrast(self.before(left), self.before(at), self.before(right))
    }
}

impl Terms<'_> {
    fn by_block(&self) -> Prefix {
        let blocks = self.scores.len() / BLOCK;
        let [mut scores, mut weights]: [Vec<f64>; 2] =
            [(); 2].map(|()| Vec::with_capacity(blocks + 1));
        let add = |block: &[f64; BLOCK]| (block[0] + block[1]) + (block[2] + block[3]);
        for &(end, level) in &self.levels {
            let whole = scores.len()..(end / BLOCK).max(scores.len());
            match self.weights {
                Some(own) => weights.extend(own.as_chunks().0[whole.clone()].iter().map(add)),
                None => weights.resize(whole.end, BLOCK as f64),
            }
            let own = self.scores.as_chunks().0[whole.clone()]
                .iter()
                .zip(&weights[whole.start..]);
            scores.extend(own.map(|(block, weight)| add(block) + weight * level));
            // The block in which the level ends.
            if whole.end < blocks && whole.end * BLOCK < end {
                let sum = self.sum(whole.end * BLOCK..(whole.end + 1) * BLOCK);
                scores.push(sum.score);
                weights.push(sum.weight);
            }
        }
        Prefix::new(scores, weights)
    }

    fn sum(&self, rows: Range<usize>) -> Sum {
        if rows.is_empty() {
            return Sum::default();
        }
        let mut segment = self.levels.partition_point(|level| level.0 <= rows.start);
        rows.fold(Sum::default(), |sum, t| {
            segment += usize::from(self.levels[segment].0 <= t);
            let weight = self.weights.map_or(1.0, |weights| weights[t]);
            sum + Sum {
                score: self.scores[t] + weight * self.levels[segment].1,
                weight,
            }
        })
    }
}

/// The noncentrality of a split, from the running sums at its three indices.
#[inline(always)]
pub(super) fn contrast(left: Sum, at: Sum, right: Sum) -> f64 {
    (at - left).contrast(right - at)
}

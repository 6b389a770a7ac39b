//! Prefix sums of the working scores and weights.

use std::ops::Range;

/// Prefix sums are stored for every block of this many rows, which quarters their memory.
pub(super) const BLOCK: usize = 4;
/// The sums of `s[t] + w[t] * level[t]` and of `w[t]`, up to any index.
pub(crate) struct Sums<'a> {
    scores: &'a [f64],
    /// `None` for weights of 1.
    weights: Option<&'a [f64]>,
    /// Where each level ends, and its size.
    levels: Vec<(usize, f64)>,
    pub(super) block_scores: Vec<f64>,
    pub(super) block_weights: Vec<f64>,
}

impl<'a> Sums<'a> {
    /// For independent values of unit variance, or for values times their `weights`.
    pub fn of_values(values: &'a [f64], weights: Option<&'a [f64]>) -> Self {
        Self::new(values, weights, vec![(values.len(), 0.0)])
    }

    /// For scores that were taken beside `levels`, which are put back.
    pub fn new(scores: &'a [f64], weights: Option<&'a [f64]>, levels: Vec<(usize, f64)>) -> Self {
        let blocks = scores.len() / BLOCK;
        let [mut block_scores, mut block_weights]: [Vec<f64>; 2] =
            [(); 2].map(|()| Vec::with_capacity(blocks + 1));
        let mut sums = Self {
            scores,
            weights,
            levels,
            block_scores: Vec::new(),
            block_weights: Vec::new(),
        };
        let mut total = (0.0, 0.0);
        let add = |block: &[f64; BLOCK]| (block[0] + block[1]) + (block[2] + block[3]);
        let (score_blocks, weight_blocks) = (
            scores.as_chunks().0,
            weights.map(|weights| weights.as_chunks().0),
        );
        for &(end, level) in &sums.levels {
            let whole = block_scores.len()..(end / BLOCK).max(block_scores.len());
            let first = whole.start;
            match weight_blocks {
                Some(blocks) => block_weights.extend(blocks[whole.clone()].iter().map(add)),
                None => block_weights.resize(whole.end, BLOCK as f64),
            }
            block_scores.extend(
                score_blocks[whole.clone()]
                    .iter()
                    .zip(&block_weights[first..])
                    .map(|(block, weight)| add(block) + weight * level),
            );
            if whole.end < blocks && whole.end * BLOCK < end {
                let (score, weight) = sums.of_rows(whole.end * BLOCK..(whole.end + 1) * BLOCK);
                block_scores.push(score);
                block_weights.push(weight);
            }
        }
        for (score, weight) in block_scores.iter_mut().zip(&mut block_weights) {
            (*score, *weight, total) = (total.0, total.1, (total.0 + *score, total.1 + *weight));
        }
        block_scores.push(total.0);
        block_weights.push(total.1);
        (sums.block_scores, sums.block_weights) = (block_scores, block_weights);
        sums
    }

    fn of_rows(&self, rows: Range<usize>) -> (f64, f64) {
        let mut segment = if rows.is_empty() {
            0
        } else {
            self.levels.partition_point(|level| level.0 <= rows.start)
        };
        rows.fold((0.0, 0.0), |(score, weight), t| {
            segment += usize::from(self.levels[segment].0 <= t);
            let own = self.weights.map_or(1.0, |weights| weights[t]);
            (
                score + self.scores[t] + own * self.levels[segment].1,
                weight + own,
            )
        })
    }

    pub fn len(&self) -> usize {
        self.scores.len()
    }

    /// The two sums over the rows before `index`.
    pub fn before(&self, index: usize) -> (f64, f64) {
        let (block, rest) = (index / BLOCK, self.of_rows(index / BLOCK * BLOCK..index));
        (
            self.block_scores[block] + rest.0,
            self.block_weights[block] + rest.1,
        )
    }

    /// The noncentrality of a change `at` between two boundaries.
    pub fn contrast(&self, left: usize, at: usize, right: usize) -> f64 {
        contrast(self.before(left), self.before(at), self.before(right))
    }
}

/// The noncentrality of a split, from the prefix sums at its three indices.
#[inline(always)]
pub(super) fn contrast(left: (f64, f64), at: (f64, f64), right: (f64, f64)) -> f64 {
    let (before, after) = (at.1 - left.1, right.1 - at.1);
    let difference = (right.0 - at.0) * before - (at.0 - left.0) * after;
    difference * difference / (before * after * (before + after))
}

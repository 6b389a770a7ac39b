//! The scores of a direction, averaged in blocks, and what a change does to those means.

use std::ops::Range;

use charn_model::engine::vector;

use super::Recipe;

/// There is a block for so many values, within these limits.
const VALUES_PER_BLOCK: usize = 50;
const BLOCKS: (usize, usize) = (100, 400);

/// A *column* has one number for each block.
#[derive(Debug)]
pub struct Blocks<'a> {
    pub recipe: &'static Recipe,
    /// The indices that the blocks cover.
    pub window: Range<usize>,
    /// The values in each block. The last also has those that are left over.
    pub size: usize,
    pub(super) means: Vec<f64>,
    /// The time of each value, and the mean time of each block. Only a direction that bends has them.
    times: &'a [f64],
    pub(super) middles: Vec<f64>,
}

impl<'a> Blocks<'a> {
    /// Of the `scores` in `window`. If the recipe bends, `times` has one for each score.
    pub fn new(
        recipe: &'static Recipe,
        scores: &[f64],
        times: &'a [f64],
        window: Range<usize>,
    ) -> Self {
        let most = (window.len() / VALUES_PER_BLOCK).clamp(BLOCKS.0, BLOCKS.1);
        let size = window.len().div_ceil(most).max(recipe.shortest_block);
        let mut blocks = Self {
            recipe,
            window,
            size,
            means: Vec::new(),
            times,
            middles: Vec::new(),
        };
        let mean = |part: &[f64]| vector::sum(part) / part.len() as f64;
        blocks.means = blocks.column(|rows| mean(&scores[rows]));
        (recipe.steady)(&mut blocks.means);
        if recipe.bends {
            blocks.middles = blocks.column(|rows| mean(&times[rows]));
        }
        blocks
    }

    pub fn count(&self) -> usize {
        self.window.len() / self.size
    }

    /// The column with this `height` for the indices of each block.
    pub fn column(&self, height: impl Fn(Range<usize>) -> f64) -> Vec<f64> {
        let count = self.count();
        (0..count)
            .map(|block| height(self.rows(block, count)))
            .collect()
    }

    fn rows(&self, block: usize, count: usize) -> Range<usize> {
        let start = self.window.start + block * self.size;
        start..if block + 1 == count {
            self.window.end
        } else {
            start + self.size
        }
    }

    /// The column of a step of 1 at this index.
    pub fn step(&self, at: usize) -> Vec<f64> {
        self.column(|rows| (rows.end - at.clamp(rows.start, rows.end)) as f64 / rows.len() as f64)
    }

    /// The column of a power of the time, which runs from -1 to 1 for it.
    pub fn power(&self, degree: i32) -> Vec<f64> {
        let (first, last) = vector::extremes(&self.middles);
        self.middles
            .iter()
            .map(|time| (2.0 * (time - first) / (last - first) - 1.0).powi(degree))
            .collect()
    }

    /// The column of a change of 1 in this direction.
    pub fn change(&self, at: usize) -> Vec<f64> {
        if !self.recipe.bends {
            return self.step(at);
        }
        let (knot, count) = (self.times[at], self.count());
        let height = |(block, middle): (usize, &f64)| match self.rows(block, count) {
            rows if rows.end <= at => 0.0,
            rows if rows.start >= at => middle - knot,
            rows => {
                self.times[at..rows.end]
                    .iter()
                    .map(|time| time - knot)
                    .sum::<f64>()
                    / rows.len() as f64
            }
        };
        self.middles.iter().enumerate().map(height).collect()
    }
}

//! Cuts a series into blocks whose ends are the locations that a scan tries.

use std::ops::Range;

use charn_model::engine::vector::dot;

use crate::{constants::END_WEIGHT, prepare::Space, reading::Term};

/// What a location must show beyond the threshold, with `left` and `right` values on its sides.
pub(crate) fn end_handicap(left: usize, right: usize) -> f64 {
    let (left, right) = (left as f64, right as f64);
    -END_WEIGHT * (4.0 * left * right / (left + right).powi(2)).ln()
}

/// How many locations a scan tries on its way to the nearer boundary. At 48 their statistics
/// correlate by over 0.98, so the ones between add nothing.
pub(crate) const FINE: usize = 48;
/// Enough to measure how a scan's null distribution departs from its limit.
pub(crate) const COARSE: usize = 5;
/// A series with very many segments is not cut finer than this.
const MOST_BLOCKS: usize = 16_384;
/// Where no location is tried, blocks are only as short as a trend needs.
const TREND_BLOCKS: usize = 64;

pub(crate) struct Block {
    pub rows: Range<usize>,
    pub weight: f64,
    /// The handicap of the location at its end, if that is tried.
    pub handicap: Option<f64>,
}

pub(crate) struct Layout<'a> {
    /// The square root of each row's weight, unless all are 1.
    pub roots: Option<&'a [f64]>,
    pub blocks: Vec<Block>,
    /// The blocks of each segment, and its weight.
    pub segments: Vec<(Range<usize>, f64)>,
    /// The value of each term of the trend, block after block.
    pub trend: Vec<f64>,
    pub terms: usize,
}

/// What a layout is made for.
pub(crate) struct Design<'a> {
    pub space: &'a Space,
    /// The steps that the null hypothesis already has.
    pub steps: Vec<usize>,
    pub terms: &'a [Term],
    /// The position, from -1 to 1, of an index.
    pub position: &'a dyn Fn(usize) -> f64,
}

impl Design<'_> {
    /// The layout of the rows from `start` on. Without a `fineness`, it serves only to regress.
    pub fn layout<'a>(
        &self,
        roots: Option<&'a [f64]>,
        start: usize,
        fineness: Option<usize>,
    ) -> Layout<'a> {
        let n = self.space.len;
        let longest = if self.terms.is_empty() {
            n
        } else {
            n.div_ceil(TREND_BLOCKS)
        };
        let mut layout = Layout {
            roots,
            blocks: Vec::new(),
            segments: Vec::new(),
            trend: Vec::new(),
            terms: self.terms.len(),
        };
        for (&left, &right) in [0]
            .iter()
            .chain(&self.steps)
            .zip(self.steps.iter().chain([&n]))
        {
            let (first, mut next) = (layout.blocks.len(), left.max(start));
            let mut reach = |to: usize, handicap: Option<f64>| {
                while next < to {
                    let end = to.min(next + longest);
                    layout.push(self, next..end, handicap.filter(|_| end == to));
                    next = end;
                }
            };
            let share = -2.0 * ((right - left) as f64 / n as f64).ln();
            for range in if fineness.is_some() {
                self.space.open(left, right)
            } else {
                Vec::new()
            } {
                let mut at = range.start.max(start + 2);
                while at < range.end {
                    let open = self.space.areas.is_empty();
                    reach(
                        at,
                        Some(if open {
                            share + end_handicap(at - left, right - at)
                        } else {
                            0.0
                        }),
                    );
                    let room = (at - left).min(right - at).min(range.len());
                    at += (room / fineness.unwrap_or(1))
                        .max(range.len().min(n / MOST_BLOCKS) / 2)
                        .max(1);
                }
            }
            reach(right, None);
            let weight: f64 = layout.blocks[first..]
                .iter()
                .map(|block| block.weight)
                .sum();
            if first < layout.blocks.len() {
                layout.segments.push((first..layout.blocks.len(), weight));
            }
        }
        layout
    }
}

impl Layout<'_> {
    fn push(&mut self, design: &Design<'_>, rows: Range<usize>, handicap: Option<f64>) {
        if !design.terms.is_empty() {
            let position = 0.5 * ((design.position)(rows.start) + (design.position)(rows.end - 1));
            self.trend
                .extend(design.terms.iter().map(|term| term.at(position)));
        }
        let weight = self.roots.map_or(rows.len() as f64, |roots| {
            dot(&roots[rows.clone()], &roots[rows.start..])
        });
        self.blocks.push(Block {
            rows,
            weight,
            handicap,
        });
    }
}

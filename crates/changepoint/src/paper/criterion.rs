//! The paper's estimate of `varpi^2`, and the locations where it may be tried.

use std::ops::Range;

use lan_test::sums::Prefix;
use ndarray::ArrayView1;

use super::Error;

/// Where changes may lie.
pub(super) struct Layout {
    pub(super) length: usize,
    pub(super) history: usize,
    pub(super) gap: usize,
    pub(super) circular: bool,
    /// Sorted.
    pub(super) known: Vec<usize>,
}

impl Layout {
    /// The stretch between known changes that holds the observation `index`.
    pub(super) fn block(&self, index: usize) -> Range<usize> {
        let place = self.known.partition_point(|&known| known <= index);
        let start = place.checked_sub(1).map_or(0, |before| self.known[before]);
        start..self.known.get(place).copied().unwrap_or(self.length)
    }

    /// Whether a change may lie at `index`.
    pub(super) fn allows(&self, index: usize) -> bool {
        let block = self.block(index);
        (self.history..self.length).contains(&index)
            && (block.start == 0 || index - block.start >= self.gap)
            && (block.end - index >= self.gap || self.circular && block.end == self.length)
    }
}

pub(super) struct Criterion {
    pub(super) layout: Layout,
    /// Its scores are the observations less the first, so that an offset costs no precision.
    prefix: Prefix,
}

impl Criterion {
    pub(super) fn new(
        series: ArrayView1<'_, f64>,
        weights: ArrayView1<'_, f64>,
        layout: Layout,
    ) -> Result<Self, Error> {
        if series.len() != weights.len() {
            return Err(Error::Lengths {
                series: series.len(),
                weights: weights.len(),
            });
        }
        let prefix = Prefix::new(
            series.iter().map(|x| x - series[0]).collect(),
            weights.to_vec(),
        );
        let is_sound = |t: usize| {
            let so_far = prefix.before(t + 1);
            so_far.score.is_finite() && so_far.weight.is_finite() && weights[t] > 0.0
        };
        match (0..series.len()).find(|&t| !is_sound(t)) {
            Some(t) => Err(Error::Value(t)),
            None => Ok(Self { layout, prefix }),
        }
    }

    pub(super) fn mean(&self, start: usize, end: usize) -> f64 {
        self.prefix.of(start..end).score / (end - start) as f64
    }

    pub(super) fn weight(&self, start: usize, end: usize) -> f64 {
        self.prefix.of(start..end).weight
    }

    /// What a change at `index` adds to `varpi^2`, between boundaries at `start` and `end`.
    ///
    /// A known change is a boundary too, and adds nothing itself.
    pub(super) fn term(&self, start: usize, index: usize, end: usize) -> f64 {
        let block = self.layout.block(index);
        let (start, end) = (start.max(block.start), end.min(block.end));
        if !self.layout.circular || end < self.layout.length {
            return self.weight(index, end)
                * (self.mean(index, end) - self.mean(start, index)).powi(2);
        }
        // The last two segments form a circle, on which a short last one runs on into the other.
        let borrowed = self
            .layout
            .gap
            .saturating_sub(end - index)
            .min((index - start) / 2);
        let seam = start + borrowed;
        let arc = self.prefix.of(index..end) + self.prefix.of(start..seam);
        let mean = arc.score / (end - index + borrowed) as f64;
        arc.weight * (mean - self.mean(seam, index)).powi(2)
    }

    /// `varpi` for sorted `changes`.
    pub(super) fn varpi(&self, changes: &[usize]) -> f64 {
        let bounds = [&[0], changes, &[self.layout.length]].concat();
        let terms = bounds
            .array_windows()
            .map(|&[start, index, end]| self.term(start, index, end));
        terms.fold(0.0, |sum, term| sum + term).sqrt()
    }

    /// The first of `candidates` with the largest term between `start` and `end`, and its `varpi`.
    pub(super) fn best(
        &self,
        start: usize,
        candidates: impl Iterator<Item = usize>,
        end: usize,
    ) -> Option<(usize, f64)> {
        let terms = candidates.map(|index| (index, self.term(start, index, end)));
        first_largest(terms).map(|(index, term)| (index, term.sqrt()))
    }
}

/// The first item with the largest value.
pub(super) fn first_largest<T>(items: impl Iterator<Item = (T, f64)>) -> Option<(T, f64)> {
    items.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

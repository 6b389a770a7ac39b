//! The exact joint search of S2, by dynamic programming over pairs of boundaries.
//!
//! A change's term depends on the boundaries on both sides of it. So the state is the last two
//! changes, and its value is the best sum of the terms of all changes but the last.

use std::ops::Range;

use super::Error;
use super::criterion::{Criterion, first_largest};

/// The most states in all layers: 16 bytes each, so 800 MB.
const MOST_STATES: usize = 50_000_000;
/// The most transitions in one layer: about ten seconds of work.
const MOST_TRANSITIONS: u64 = 10_000_000_000;

/// The states in which one candidate is the last change.
#[derive(Default)]
struct Row {
    /// The candidate that is the change before last in the first state; the others follow.
    first: usize,
    /// Each state's value, and its place in the row of the change before last.
    states: Vec<(f64, usize)>,
}

/// A search that places one more change at each step, at most one in an area.
pub(super) struct Joint<'a> {
    criterion: &'a Criterion,
    /// The start of the series, which stands before the first change, then every candidate.
    locations: Vec<usize>,
    /// Where each area begins in `locations`, then where the last one ends.
    areas: Vec<usize>,
    /// How many areas may stay without a change before the last change.
    slack: usize,
    /// For each number of changes from 1, a row for each location.
    layers: Vec<Vec<Row>>,
    states: usize,
}

impl<'a> Joint<'a> {
    /// `fewest` is the smallest number of changes whose answer must be exact.
    pub(super) fn new(criterion: &'a Criterion, candidates: &[Vec<usize>], fewest: usize) -> Self {
        let (mut locations, mut areas) = (vec![0], vec![1]);
        for area in candidates {
            locations.extend(area);
            areas.push(locations.len());
        }
        let slack = candidates.len().saturating_sub(fewest);
        Self {
            criterion,
            locations,
            areas,
            slack,
            layers: Vec::new(),
            states: 0,
        }
    }

    /// The best locations of one more change than at the last call, if they fit.
    pub(super) fn advance(&mut self) -> Result<Option<Vec<usize>>, Error> {
        let lasts = self.reach(self.layers.len());
        let spans: Vec<Range<usize>> = lasts.clone().map(|last| self.before(last)).collect();
        self.afford(&spans)?;
        let mut layer: Vec<Row> = self.locations.iter().map(|_| Row::default()).collect();
        for (row, span) in layer[lasts.clone()].iter_mut().zip(spans) {
            *row = Row {
                first: span.start,
                states: vec![(0.0, 0); span.len()],
            };
        }
        if let Some(previous) = self.layers.last() {
            for (middle, row) in previous
                .iter()
                .enumerate()
                .take(self.reach(self.layers.len() - 1).end)
            {
                self.extend(middle, row, lasts.clone(), &mut layer);
            }
        }
        self.layers.push(layer);
        Ok(self.finish())
    }

    /// The candidates that can be the change after `placed` others.
    fn reach(&self, placed: usize) -> Range<usize> {
        let begin = |area: usize| self.areas[area.min(self.areas.len() - 1)];
        begin(placed)..begin(placed + self.slack + 1)
    }

    /// The candidates that can come just before `last` in the layer being built.
    fn before(&self, last: usize) -> Range<usize> {
        let Some(placed) = self.layers.len().checked_sub(1) else {
            return 0..1;
        };
        let own_area = self.areas[self.areas.partition_point(|&begin| begin <= last) - 1];
        let (location, gap) = (self.locations[last], self.criterion.layout.gap);
        let far_enough =
            self.locations[..own_area].partition_point(|other| location - other >= gap);
        let reach = self.reach(placed);
        reach.start..far_enough.min(reach.end)
    }

    fn afford(&mut self, spans: &[Range<usize>]) -> Result<(), Error> {
        let states: usize = spans.iter().map(Range::len).sum();
        self.states += states + 2 * self.locations.len();
        let rows = self.layers.last().into_iter().flatten();
        let widest = rows.map(|row| row.states.len()).max().unwrap_or(0);
        let too_large =
            self.states > MOST_STATES || states as u64 * widest as u64 > MOST_TRANSITIONS;
        if too_large && !self.layers.is_empty() {
            Err(Error::TooLarge)
        } else {
            Ok(())
        }
    }

    /// Fills the new layer's states whose change before last is `middle`.
    ///
    /// This is `Criterion::term` with the means before `middle` computed once.
    fn extend(&self, middle: usize, row: &Row, lasts: Range<usize>, layer: &mut [Row]) {
        let (criterion, index) = (self.criterion, self.locations[middle]);
        let block = criterion.layout.block(index);
        let starts = self.locations[row.first..].iter().take(row.states.len());
        let means: Vec<f64> = starts
            .map(|&start| criterion.mean(start.max(block.start), index))
            .collect();
        for last in lasts {
            let Row { first, states } = &mut layer[last];
            let Some(state) = middle
                .checked_sub(*first)
                .and_then(|place| states.get_mut(place))
            else {
                continue;
            };
            let end = self.locations[last].min(block.end);
            let (weight, mean) = (criterion.weight(index, end), criterion.mean(index, end));
            *state = (f64::NEG_INFINITY, 0);
            for (place, (earlier, before)) in row.states.iter().zip(&means).enumerate() {
                let value = earlier.0 + weight * (mean - before) * (mean - before);
                if value > state.0 {
                    *state = (value, place);
                }
            }
        }
    }

    /// Adds the last change's term, and traces the best state back.
    fn finish(&self) -> Option<Vec<usize>> {
        let end = self.criterion.layout.length;
        let totals = self
            .layers
            .last()?
            .iter()
            .enumerate()
            .flat_map(|(last, row)| {
                let states = row
                    .states
                    .iter()
                    .enumerate()
                    .filter(|(_, state)| state.0 >= 0.0);
                states.map(move |(place, state)| {
                    let start = self.locations[row.first + place];
                    (
                        (last, place),
                        state.0 + self.criterion.term(start, self.locations[last], end),
                    )
                })
            });
        let ((mut last, mut place), _) = first_largest(totals)?;
        let mut changes = Vec::new();
        for layer in self.layers.iter().rev() {
            changes.push(self.locations[last]);
            (last, place) = (layer[last].first + place, layer[last].states[place].1);
        }
        changes.reverse();
        Some(changes)
    }
}

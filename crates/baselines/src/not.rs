//! Narrowest-over-threshold (Baranowski, Chen and Fryzlewicz 2019).

use std::{cmp::Reverse, ops::Range};

use crate::contrast::{Contrasts, Split};
use crate::{schwarz, series::Series};

pub(crate) const INTERVALS: usize = 10_000;
const USUAL_MOST_CHANGES: usize = 25;

/// The solution with the lowest Schwarz criterion, as the threshold falls from the largest
/// contrast until the changes are too many.
pub(crate) fn detect(
    series: &Series,
    contrasts: &Contrasts,
    intervals: impl Iterator<Item = (usize, usize)>,
) -> Vec<usize> {
    let n = series.values().len();
    let most = schwarz::most_changes(n, USUAL_MOST_CHANGES);
    let mut drawn: Vec<Split> = intervals
        .filter_map(|(start, end)| contrasts.best(start, end, 0.0))
        .collect();
    drawn.sort_unstable_by_key(|split| Reverse(split.gain.to_bits()));

    let mut fit = Fit::default();
    let mut best = (Vec::new(), fit.criterion(series, &[]));
    let mut passing = Passing::default();
    for split in drawn {
        if !passing.admit(split) {
            continue;
        }
        let changes = passing.changes();
        if changes.len() > most {
            break;
        }
        let value = fit.criterion(series, &changes);
        if value < best.1 {
            best = (changes, value);
        }
    }
    best.0
}

/// The intervals over the threshold that contain no other such interval, narrowest first.
///
/// The others can never be the narrowest in a segment, at this threshold or any lower one.
#[derive(Default)]
struct Passing(Vec<Split>);

impl Passing {
    /// Adds an interval, and says whether it can affect the solution.
    fn admit(&mut self, new: Split) -> bool {
        let holds =
            |outer: &Split, inner: &Split| outer.start <= inner.start && inner.end <= outer.end;
        let width = |split: &Split| split.end - split.start;
        if self.0.iter().any(|old| holds(&new, old)) {
            return false;
        }
        self.0.retain(|old| !holds(old, &new));
        let place = self.0.partition_point(|old| width(old) <= width(&new));
        self.0.insert(place, new);
        true
    }

    /// The recursion's result: narrowest first, each interval that no earlier split has cut.
    fn changes(&self) -> Vec<usize> {
        let mut changes: Vec<usize> = Vec::with_capacity(self.0.len());
        for split in &self.0 {
            let place = changes.partition_point(|&change| change <= split.start);
            if changes.get(place).is_none_or(|&next| next >= split.end) {
                changes.insert(place, split.index);
            }
        }
        changes
    }
}

/// The sums of squares of the last solution's segments, most of which the next one shares.
#[derive(Default)]
struct Fit(Vec<(Range<usize>, f64)>);

impl Fit {
    fn criterion(&mut self, series: &Series, changes: &[usize]) -> f64 {
        let mut old = std::mem::take(&mut self.0).into_iter().peekable();
        self.0.extend(series.segments(changes).map(|segment| {
            while old
                .next_if(|(known, _)| known.start < segment.start)
                .is_some()
            {}
            old.next_if(|(known, _)| *known == segment)
                .unwrap_or_else(|| (segment.clone(), series.squares(segment)))
        }));
        let n = series.values().len();
        let squares = self.0.iter().map(|(_, squares)| squares).sum();
        schwarz::criterion(n, squares, changes.len(), (n as f64).ln())
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::intervals;

    /// The recursion as published. Among equal widths, the first listed wins.
    fn recurse(passing: &[Split], start: usize, end: usize) -> Vec<usize> {
        let inside = passing
            .iter()
            .filter(|split| start <= split.start && split.end <= end);
        let Some(&Split { index, .. }) = inside.min_by_key(|split| split.end - split.start) else {
            return Vec::new();
        };
        [
            recurse(passing, start, index),
            vec![index],
            recurse(passing, index, end),
        ]
        .concat()
    }

    #[test]
    fn the_path_equals_the_recursion_at_every_threshold() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        for seed in 0..10 {
            let values: Vec<f64> = (0..80).map(|_| rng.random()).collect();
            let contrasts = Contrasts::new(&values);
            let mut drawn: Vec<Split> = intervals::draw(80, 300, seed)
                .filter_map(|(start, end)| contrasts.best(start, end, 0.0))
                .collect();
            drawn.sort_by(|a, b| b.gain.total_cmp(&a.gain));
            let mut passing = Passing::default();
            for (rank, &split) in drawn.iter().enumerate() {
                passing.admit(split);
                assert_eq!(passing.changes(), recurse(&drawn[..=rank], 0, 80));
            }
        }
    }
}

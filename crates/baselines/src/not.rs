//! Narrowest-over-threshold (Baranowski, Chen and Fryzlewicz 2019).

use std::{cmp::Reverse, ops::Range};

use crate::contrast::{Contrasts, Rated, Split};
use crate::{schwarz, series::Series, triangle::Triangle};

pub(crate) const INTERVALS: usize = 10_000;
const USUAL_MOST_CHANGES: usize = 25;

/// The solution with the lowest Schwarz criterion, as the threshold falls from the largest
/// contrast until the changes are too many.
pub(crate) fn detect(
    series: &Series,
    contrasts: &Contrasts,
    intervals: impl ExactSizeIterator<Item = (usize, usize)>,
) -> Vec<usize> {
    let n = series.values().len();
    let most = schwarz::most_changes(n, USUAL_MOST_CHANGES);
    let mut drawn = contrasts.rate(intervals, 0.0);
    if Triangle::pays(n, drawn.len()) {
        drop_outshone(&mut drawn, n);
    }
    // Equal gains keep the order of the draws, so that the line above changes no result.
    drawn.sort_by_key(|rated| Reverse(rated.gain.to_bits()));

    let mut fit = Fit::default();
    let mut best = (Vec::new(), fit.criterion(series, &[]));
    let mut passing = Passing::default();
    for Rated { start, end, .. } in drawn {
        if passing.lies_within(start, end) {
            continue;
        }
        let Some(split) = contrasts.best(start, end, 0.0) else {
            continue;
        };
        passing.admit(split);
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

/// Drops the intervals that hold a stronger one: that one passes first, and is narrower.
fn drop_outshone(drawn: &mut Vec<Rated>, n: usize) {
    let mut strongest = Triangle::zeros(n);
    drawn
        .iter()
        .for_each(|rated| strongest.set(rated.start, rated.end, rated.gain));
    strongest.spread_outwards();
    drawn.retain(|rated| rated.gain >= strongest.get(rated.start, rated.end));
}

/// The intervals over the threshold that contain no other such interval, narrowest first.
///
/// The others can never be the narrowest in a segment, at this threshold or any lower one.
#[derive(Default)]
struct Passing(Vec<Split>);

impl Passing {
    fn lies_within(&self, start: usize, end: usize) -> bool {
        self.0
            .iter()
            .any(|old| start <= old.start && old.end <= end)
    }

    /// Adds an interval that contains none of the others.
    fn admit(&mut self, new: Split) {
        let width = |split: &Split| split.end - split.start;
        self.0
            .retain(|old| new.start < old.start || old.end < new.end);
        let place = self.0.partition_point(|old| width(old) <= width(&new));
        self.0.insert(place, new);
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
    fn the_choice_equals_that_of_the_recursion_at_every_threshold() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        // Few draws are rated one by one, and many all together.
        for (seed, draws) in (0..30).zip([150, 600].into_iter().cycle()) {
            let values: Vec<f64> = (0..80)
                .map(|t| (f64::from(t) / 4.0).sin() + rng.random::<f64>())
                .collect();
            let series = Series::new(values.as_slice().into()).unwrap();
            let contrasts = Contrasts::new(series.values());
            let mut drawn: Vec<Split> = intervals::draw(80, draws, seed)
                .filter_map(|(start, end)| contrasts.best(start, end, 0.0))
                .collect();
            drawn.sort_by(|a, b| b.gain.total_cmp(&a.gain));
            let path = (0..=drawn.len()).map(|count| recurse(&drawn[..count], 0, 80));
            let criterion = |changes: &[usize]| Fit::default().criterion(&series, changes);
            let expected = path
                .take_while(|changes| changes.len() <= USUAL_MOST_CHANGES)
                .min_by(|a, b| criterion(a).total_cmp(&criterion(b)));
            assert_eq!(
                Some(detect(
                    &series,
                    &contrasts,
                    intervals::draw(80, draws, seed)
                )),
                expected
            );
        }
    }
}

//! Wild binary segmentation (Fryzlewicz 2014).

use std::collections::BinaryHeap;

use crate::contrast::{Contrasts, Rated};
use crate::{Selection, schwarz, series::Series};

pub(crate) const INTERVALS: usize = 5_000;
/// The threshold, in units of `sigma * sqrt(2 log n)`.
const THRESHOLD: f64 = 1.3;
const USUAL_MOST_CHANGES: usize = 50;

pub(crate) fn detect(
    series: &Series,
    contrasts: &Contrasts,
    intervals: impl ExactSizeIterator<Item = (usize, usize)>,
    selection: Selection,
) -> Vec<usize> {
    let n = series.values().len();
    match selection {
        Selection::Schwarz => {
            let most = schwarz::most_changes(n, USUAL_MOST_CHANGES);
            schwarz::prune(series, contrasts, &path(contrasts, n, intervals, 0.0, most))
        }
        Selection::Threshold => {
            let floor = THRESHOLD.powi(2) * series.squared_threshold();
            let path = path(contrasts, n, intervals, floor, n);
            let mut changes: Vec<usize> = path.iter().map(|split| split[1]).collect();
            changes.sort_unstable();
            changes
        }
    }
}

/// Up to `most` splits `[start, index, end]` with a gain above `floor`, in the order in which a
/// falling threshold admits them.
///
/// The segment being split competes with the random intervals inside it, so the recursion goes
/// on where none is left.
fn path(
    contrasts: &Contrasts,
    n: usize,
    intervals: impl ExactSizeIterator<Item = (usize, usize)>,
    floor: f64,
    most: usize,
) -> Vec<[usize; 3]> {
    let mut drawn = contrasts.rate(intervals, floor);
    // A segment waits with its best gain, whose bits sort as it does because it is positive, and
    // with the stretch of `drawn` that lies inside it.
    let waiting = |start: usize, end: usize, first: usize, inside: &[Rated]| {
        let strongest = inside.iter().max_by_key(|rated| rated.gain.to_bits());
        let rivals = strongest
            .map(|rated| (rated.start, rated.end))
            .into_iter()
            .chain([(start, end)]);
        let splits = rivals.filter_map(|(start, end)| contrasts.best(start, end, floor));
        let best = splits.max_by_key(|split| split.gain.to_bits())?;
        Some((
            best.gain.to_bits(),
            [start, best.index, end],
            first,
            inside.len(),
        ))
    };
    let mut queue = BinaryHeap::from_iter(waiting(0, n, 0, &drawn));
    let mut path = Vec::new();
    while path.len() < most
        && let Some((_, [start, index, end], first, count)) = queue.pop()
    {
        path.push([start, index, end]);
        let inside = &mut drawn[first..first + count];
        let left = bring_forward(inside, |rated| rated.end <= index);
        let right = bring_forward(&mut inside[left..], |rated| rated.start >= index);
        queue.extend(waiting(start, index, first, &inside[..left]));
        queue.extend(waiting(
            index,
            end,
            first + left,
            &inside[left..left + right],
        ));
    }
    path
}

/// Moves the `wanted` intervals to the front, and counts them.
fn bring_forward(intervals: &mut [Rated], wanted: impl Fn(&Rated) -> bool) -> usize {
    let mut count = 0;
    for place in 0..intervals.len() {
        // Swapping every time is quicker than a branch that cannot be predicted.
        let keep = wanted(&intervals[place]);
        intervals.swap(count, place);
        count += usize::from(keep);
    }
    count
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::intervals;

    /// The recursion as published, with the segment among the intervals.
    fn recurse(
        contrasts: &Contrasts,
        drawn: &[(usize, usize)],
        start: usize,
        end: usize,
    ) -> Vec<usize> {
        let inside = drawn
            .iter()
            .copied()
            .filter(|&(from, to)| start <= from && to <= end);
        let splits = inside
            .chain([(start, end)])
            .filter_map(|(from, to)| contrasts.best(from, to, 0.2));
        let Some(index) = splits
            .max_by(|a, b| a.gain.total_cmp(&b.gain))
            .map(|split| split.index)
        else {
            return Vec::new();
        };
        [
            recurse(contrasts, drawn, start, index),
            vec![index],
            recurse(contrasts, drawn, index, end),
        ]
        .concat()
    }

    #[test]
    fn the_path_equals_the_recursion() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
        for (seed, draws) in (0..20).zip([100, 2000].into_iter().cycle()) {
            let contrasts = Contrasts::new(&Vec::from_iter((0..120).map(|_| rng.random::<f64>())));
            let drawn: Vec<_> = intervals::draw(120, draws, seed).collect();
            let path = path(&contrasts, 120, drawn.iter().copied(), 0.2, 120);
            let mut changes: Vec<usize> = path.iter().map(|split| split[1]).collect();
            changes.sort_unstable();
            assert!(changes.len() > 3);
            assert_eq!(changes, recurse(&contrasts, &drawn, 0, 120));
        }
    }
}

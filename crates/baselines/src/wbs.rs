//! Wild binary segmentation (Fryzlewicz 2014).

use std::collections::BinaryHeap;

use crate::contrast::{Contrasts, Split};
use crate::{Selection, schwarz, series::Series};

pub(crate) const INTERVALS: usize = 5_000;
/// The threshold, in units of `sigma * sqrt(2 log n)`.
const THRESHOLD: f64 = 1.3;
const USUAL_MOST_CHANGES: usize = 50;

pub(crate) fn detect(
    series: &Series,
    contrasts: &Contrasts,
    intervals: impl Iterator<Item = (usize, usize)>,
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
    intervals: impl Iterator<Item = (usize, usize)>,
    floor: f64,
    most: usize,
) -> Vec<[usize; 3]> {
    // A segment waits with its best gain, whose bits sort as it does because it is positive.
    let waiting = |start: usize, end: usize, inside: &[Split], members: Vec<usize>| {
        let drawn = members.iter().map(|&member| inside[member]);
        let best = drawn
            .chain(contrasts.best(start, end, floor))
            .max_by_key(|s| s.gain.to_bits())?;
        Some((best.gain.to_bits(), [start, best.index, end], members))
    };
    let drawn: Vec<Split> = intervals
        .filter_map(|(start, end)| contrasts.best(start, end, floor))
        .collect();
    let mut queue = BinaryHeap::from_iter(waiting(0, n, &drawn, (0..drawn.len()).collect()));
    let mut path = Vec::new();
    while path.len() < most
        && let Some((_, [start, index, end], mut left)) = queue.pop()
    {
        path.push([start, index, end]);
        let right = left
            .iter()
            .copied()
            .filter(|&member| drawn[member].start >= index)
            .collect();
        left.retain(|&member| drawn[member].end <= index);
        queue.extend(waiting(start, index, &drawn, left));
        queue.extend(waiting(index, end, &drawn, right));
    }
    path
}

//! Isolate-detect (Anastasiou and Fryzlewicz 2022).

use crate::{Selection, contrast::Contrasts, schwarz, series::Series};

/// Points by which the intervals grow.
const STEP: usize = 3;
/// With more changes than this, the hybrid keeps the threshold's answer.
const MANY: usize = 100;
/// The hybrid's second pass overestimates, with a lower threshold and longer steps, then prunes.
const SECOND_THRESHOLD: f64 = 0.9;
const SECOND_STEP: usize = 10;
const USUAL_MOST_CHANGES: usize = 200;

pub(crate) fn detect(series: &Series, contrasts: &Contrasts, selection: Selection) -> Vec<usize> {
    let n = series.values().len();
    let floor = series.squared_threshold();
    let changes = isolate(contrasts, n, floor, STEP);
    if selection == Selection::Threshold || changes.len() > MANY {
        return changes;
    }
    let candidates = isolate(contrasts, n, SECOND_THRESHOLD.powi(2) * floor, SECOND_STEP);
    let mut path = path(contrasts, n, &candidates);
    path.truncate(schwarz::most_changes(n, USUAL_MOST_CHANGES));
    schwarz::prune(series, contrasts, &path)
}

/// The sorted changes that intervals growing from either end isolate.
fn isolate(contrasts: &Contrasts, n: usize, floor: f64, step: usize) -> Vec<usize> {
    let (mut start, mut end) = (0, n);
    // How far the intervals from each end have grown. An end that has not moved keeps its
    // progress, since its shorter intervals are known to hold nothing.
    let (mut from_left, mut from_right) = (0, 0);
    let mut changes = Vec::new();
    loop {
        let left_turn = from_left <= from_right;
        let grown = if left_turn {
            &mut from_left
        } else {
            &mut from_right
        };
        *grown += step;
        let width = (*grown).min(end - start);
        let whole = width == end - start;
        let first = if left_turn { start } else { end - width };
        match contrasts.best(first, first + width, floor) {
            Some(split) => {
                changes.push(split.index);
                *grown = 0;
                *(if left_turn { &mut start } else { &mut end }) = split.index;
            }
            None if whole => break,
            None => {}
        }
    }
    changes.sort_unstable();
    changes
}

/// The candidates as `[start, index, end]`, most important first: the one with the least
/// contrast between its neighbours is dropped, again and again.
fn path(contrasts: &Contrasts, n: usize, candidates: &[usize]) -> Vec<[usize; 3]> {
    let mut bounds = [&[0], candidates, &[n]].concat();
    let mut path = Vec::new();
    while let Some((place, &split)) = bounds
        .array_windows()
        .enumerate()
        .min_by_key(|&(_, &[start, index, end])| contrasts.gain(start, index, end).to_bits())
    {
        path.push(split);
        bounds.remove(place + 1);
    }
    path.reverse();
    path
}

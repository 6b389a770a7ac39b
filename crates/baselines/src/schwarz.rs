//! The choice of the number of changes by a Schwarz criterion.

use crate::{contrast::Contrasts, series::Series};

/// The exponent of `log n` in the strengthened criterion of Fryzlewicz (2014).
const STRENGTH: f64 = 1.01;

/// The most changes that a criterion may choose among `n` observations.
///
/// A limit is needed because the criterion falls without bound as the fit becomes exact. It is
/// `usual` up to 1,000 observations and grows in proportion beyond, and it always leaves three
/// observations for each change.
pub(crate) fn most_changes(n: usize, usual: usize) -> usize {
    usual.max(n.saturating_mul(usual) / 1000).min(n / 3)
}

/// `n/2 log(RSS / n) + changes * penalty`
pub(crate) fn criterion(n: usize, squares: f64, changes: usize, penalty: f64) -> f64 {
    let variance = (squares / n as f64).max(f64::MIN_POSITIVE);
    n as f64 / 2.0 * variance.ln() + changes as f64 * penalty
}

/// The first few changes of `path` that minimize the strengthened criterion, sorted.
///
/// `path` lists each change with the ends of the segment it splits, as `[start, index, end]`.
pub(crate) fn prune(series: &Series, contrasts: &Contrasts, path: &[[usize; 3]]) -> Vec<usize> {
    let first = |count: usize| {
        let mut changes: Vec<usize> = path[..count].iter().map(|split| split[1]).collect();
        changes.sort_unstable();
        changes
    };
    let n = series.values().len();
    let penalty = (n as f64).ln().powf(STRENGTH);
    // Adding gains to the finest fit avoids the cancellation of subtracting them from the coarsest.
    let mut squares: f64 = series
        .segments(&first(path.len()))
        .map(|s| series.squares(s))
        .sum();
    let mut best = (path.len(), criterion(n, squares, path.len(), penalty));
    for (count, &[start, index, end]) in path.iter().enumerate().rev() {
        squares += contrasts.gain(start, index, end);
        let value = criterion(n, squares, count, penalty);
        if value <= best.1 {
            best = (count, value);
        }
    }
    first(best.0)
}

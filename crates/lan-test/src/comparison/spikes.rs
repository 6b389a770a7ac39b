//! Isolated spikes, such as a mistyped value.
//!
//! Heavy-tailed noise copes with a spike where it happens, but not as a lag of the next rows: there
//! it would pull the autoregression to 0, and so make the series seem more informative than it is.

use charn_model::{Segments, engine::summary};
use ndarray::ArrayView1;

/// A spike is further than this from its neighbours, in robust standard deviations of a step:
/// about 10 of independent noise.
const FAR: f64 = 7.0;
/// The neighbours on each side.
const REACH: usize = 2;
/// One value in this many can be a spike; more are part of the noise.
const RARE: usize = 50;

/// The rows of the spikes, in order. Each segment is looked at alone, so a shift is no spike.
pub(super) fn find(series: ArrayView1<'_, f64>, segments: &Segments) -> Vec<usize> {
    let observed = |rows: std::ops::Range<usize>| rows.filter(|&t| series[t].is_finite()).collect();
    let groups: Vec<Vec<usize>> = segments.ranges().map(observed).collect();
    let pairs = groups.iter().flat_map(|rows| rows.windows(2));
    let steps: Vec<f64> = pairs
        .map(|pair| series[pair[1]] - series[pair[0]])
        .collect();
    let Some((drift, spread)) = summary::location_and_spread(&steps) else {
        return Vec::new();
    };
    let limit = FAR * spread + REACH as f64 * drift.abs();
    let mut spikes = Vec::new();
    for rows in groups.iter().filter(|rows| rows.len() > 2 * REACH) {
        for (i, &row) in rows.iter().enumerate() {
            let first = i.saturating_sub(REACH).min(rows.len() - 2 * REACH - 1);
            let mut window: [f64; 2 * REACH + 1] = std::array::from_fn(|k| series[rows[first + k]]);
            let distance = (series[row] - summary::median(&mut window)).abs();
            if distance > limit {
                spikes.push((distance, row));
            }
        }
    }
    spikes.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut rows: Vec<usize> = spikes
        .iter()
        .take(1 + steps.len() / RARE)
        .map(|spike| spike.1)
        .collect();
    rows.sort_unstable();
    rows
}

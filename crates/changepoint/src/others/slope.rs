//! Changes of slope, in what the levels, cycles and surges leave of the series.

use lan_test::directions::{Regression, slope};

use super::Scores;
use crate::fit::Fit;

pub(super) fn scores<'a>(fit: &'a Fit<'a>) -> Scores<'a> {
    let series = fit.problem().series;
    let mut times = series.array();
    times
        .iter_mut()
        .zip(series.each_row())
        .for_each(|(time, row)| *time = series.clock.tick(row));
    Scores {
        fit,
        recipe: &slope::RECIPE,
        values: fit.deviations_with_curves(),
        times: Some(times),
        follow_the_level: true,
    }
}

/// The slope of each segment.
pub(super) fn sizes(scores: &Scores<'_>, at: &[usize]) -> Vec<f64> {
    if at.is_empty() {
        return Vec::new();
    }
    let blocks = scores.blocks(0..scores.values.len());
    let null = Regression::new(&blocks, &scores.allowed(&blocks));
    slope::slopes(&null.with(at.iter().map(|&at| blocks.change(at))), at.len())
}

//! Changes that lie outside the areas that were to be searched.

use std::ops::Range;

use super::{decide, starts::eager_steps};
use crate::{
    Rule,
    constants::{REFERENCE_LEVEL, SURELY},
    locate::{self, Pick},
    prepare::{Problem, overlap},
    reading::{Reading, Wave},
};

/// The changes that an open search finds, and that surely lie in no area. Left out of the model
/// they would pass for autocorrelation, and hide a change in an area or stand in for one.
pub(crate) fn outside_areas(problem: &Problem<'_>, lines: &[Wave]) -> Vec<usize> {
    let areas = &problem.space.areas;
    if areas.is_empty() || problem.options.rule != Rule::Calibrated {
        return Vec::new();
    }
    let open = problem.without_areas();
    let is_outside =
        |places: Range<usize>| areas.iter().all(|area| overlap(area, &places).is_empty());
    // The quickest search finds too many changes, so if it finds none outside, none there matters.
    let rough = eager_steps(&open, &Reading::blank(&open, &[]), 1, 1.0);
    if !rough
        .iter()
        .any(|step| !step.known && is_outside(step.at..step.at + 1))
    {
        return Vec::new();
    }
    let fit = decide(&open, lines, REFERENCE_LEVEL).fit;
    let posteriors = locate::places(&fit, Pick::Mode, fit.dependence().inflation).1;
    fit.reading()
        .found()
        .zip(posteriors)
        .filter(|(_, posterior)| {
            is_outside(posterior.quantile(SURELY)..posterior.quantile(1.0 - SURELY) + 1)
        })
        .map(|(j, _)| fit.reading().steps[j].middle())
        .collect()
}

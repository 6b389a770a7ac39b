//! Adds and removes changes by their significance beside the others.

use super::settle::{MOST_ROUNDS, weakest, with_best_variance};
use crate::{
    Trend,
    evidence::{Local, Scan, statistics},
    fit::{
        Fit,
        estimate::{self, Families},
    },
    locate::at_modes,
    prepare::FURTHER_SHARE,
    reading::{Step, with_room},
};

/// Adds changes while the scan finds one. Also returns the p-value of the last that it added.
pub(super) fn with_further(mut fit: Fit<'_>, allowed: Trend) -> (Fit<'_>, Option<f64>) {
    let share = FURTHER_SHARE * fit.problem().scan_share();
    let (level, mut last) = (share * fit.problem().alpha(), None);
    for _ in 0..MOST_ROUNDS {
        let scan = Scan::new(&fit, level, true);
        let peaks: Vec<usize> = scan
            .peaks(&fit, scan.threshold)
            .iter()
            .map(|peak| peak.at)
            .collect();
        if peaks.is_empty() || scan.p_value > level {
            break;
        }
        let before = fit.clone();
        let Some((more, added)) = with_added(fit, &peaks, allowed) else {
            return (before, last);
        };
        fit = without_insignificant(more, &added);
        last = Some(scan.p_value / share);
        if fit.reading().count() <= before.reading().count() {
            break;
        }
    }
    (fit, last)
}

/// The fit with further steps near `indices`, and where they came to lie; `None` if none of them
/// leads to a new level.
pub(super) fn with_added<'a>(
    fit: Fit<'a>,
    indices: &[usize],
    allowed: Trend,
) -> Option<(Fit<'a>, Vec<usize>)> {
    let steps = with_room(
        &fit.problem().space,
        fit.reading().steps.clone(),
        indices.iter().copied().map(Step::new),
    );
    let numbers: Vec<usize> = (0..steps.len())
        .filter(|&j| indices.binary_search(&steps[j].at).is_ok())
        .collect();
    let fit = estimate::with_trend(at_modes(estimate::with_steps(fit, steps)), allowed);
    let fit = with_best_variance(estimate::with_free_scale(fit));
    let places = numbers.iter().map(|&j| fit.reading().steps[j].at).collect();
    numbers
        .iter()
        .any(|&j| fit.settles(j))
        .then_some((fit, places))
}

/// Without the steps that are not significant beside the others, except those at `spared` and
/// the last one left.
pub(super) fn without_insignificant<'a>(mut fit: Fit<'a>, spared: &[usize]) -> Fit<'a> {
    let problem = fit.problem();
    let is_spared = |step: &Step| step.known || spared.binary_search(&step.at).is_ok();
    let mut spared: Vec<bool> = fit.reading().steps.iter().map(is_spared).collect();
    for _ in 0..4 * MOST_ROUNDS {
        let count = fit.reading().count();
        if count < 2 {
            break;
        }
        let statistics = statistics(&fit, fit.dependence());
        let surprise = |j: usize| {
            if spared[j] || statistics[j] > 4.0 * problem.penalty() {
                f64::INFINITY
            } else {
                -Local::of_step(&fit, j, count)
                    .p_value(fit.reading().steps[j].at, statistics[j])
                    .ln()
            }
        };
        let surprises: Vec<f64> = (0..statistics.len()).map(surprise).collect();
        let mut doomed = weakest(&surprises, -problem.alpha().ln());
        let Some(first) = doomed.iter().position(|&doomed| doomed) else {
            break;
        };
        doomed[first] = doomed.iter().filter(|&&doomed| doomed).count() < count;
        let steps = fit.reading().steps_where(|j| !doomed[j]);
        fit = estimate::again(at_modes(estimate::with_steps(fit, steps)), Families::Choose);
        spared = spared
            .iter()
            .zip(&doomed)
            .filter(|pair| !pair.1)
            .map(|pair| *pair.0)
            .collect();
    }
    fit
}

//! Adds and removes changes by their significance beside the others.

use super::variance::with_best_variance;
use crate::{
    constants::{FURTHER_SHARE, MOST_ROUNDS, RAMP_CHARGE, REFINING, SETTLING},
    evidence::{Purpose, Scan, own_p_values, shifts},
    fit::{
        Fit,
        estimate::{self, Families},
    },
    locate::at_modes,
    moves::weakest,
    reading::{Move, with_room},
    search,
};

/// Adds changes while the scan finds one that is significant beside the others.
pub(super) fn with_further(mut fit: Fit<'_>, level: f64) -> Fit<'_> {
    let of_scan = FURTHER_SHARE * fit.problem().scan_share() * level;
    for _ in 0..MOST_ROUNDS {
        let (scan, problem) = (Scan::new(&fit, Purpose::Decide(of_scan)), fit.problem());
        // The partition sees the changes that are undone again, which the scan does not.
        let mut peaks =
            search::best_changes(&fit.sums(), &problem.space, REFINING * problem.penalty());
        if peaks.len() <= fit.reading().count() + 1 {
            peaks.clear();
        }
        if scan.p_value <= of_scan {
            peaks.extend(
                scan.peaks(&fit, scan.threshold(of_scan))
                    .iter()
                    .map(|peak| peak.at),
            );
        }
        if peaks.is_empty() {
            break;
        }
        let before = fit.reading().count();
        fit = without_insignificant(with_added(fit, &peaks), level);
        if fit.reading().count() <= before {
            break;
        }
    }
    fit
}

/// The fit with further steps near `indices`.
pub(crate) fn with_added<'a>(fit: Fit<'a>, indices: &[usize]) -> Fit<'a> {
    let steps = with_room(
        &fit.problem().space,
        fit.reading().steps.clone(),
        indices.iter().copied().map(Move::step),
    );
    let fit = at_modes(estimate::with_steps(fit, steps));
    with_best_variance(estimate::with_free_scale(fit))
}

/// Without the steps that are not significant beside the others, except the last one left.
pub(super) fn without_insignificant(mut fit: Fit<'_>, level: f64) -> Fit<'_> {
    while fit.reading().count() > 1 {
        let (reading, shifts) = (fit.reading(), shifts(&fit));
        let margin = |(j, own): (usize, f64)| match reading.is_found(j) {
            true => (level / own.max(shifts[j].p_value())).ln(),
            false => f64::INFINITY,
        };
        let mut doomed = weakest(&Vec::from_iter(
            own_p_values(&fit).into_iter().enumerate().map(margin),
        ));
        doomed.truncate(reading.count() - 1);
        if doomed.is_empty() {
            break;
        }
        let steps = reading.steps_where(|j| doomed.binary_search(&j).is_err());
        fit = estimate::again(at_modes(estimate::with_steps(fit, steps)), Families::Choose);
    }
    fit
}

/// Whether the interval of every shift that was found leaves out zero.
pub(crate) fn every_shift_is_clear(fit: &Fit<'_>, level: f64) -> bool {
    let shifts = shifts(fit);
    fit.reading().found().all(|j| shifts[j].p_value() <= level)
}

/// With each step at its most likely place, and no ramp that the noise's own memory would draw after a jump of
/// the intercept.
pub(super) fn refined(fit: Fit<'_>) -> Fit<'_> {
    let mut fit = at_modes(fit);
    for j in Vec::from_iter(fit.reading().found()) {
        let (mut steps, memory) = (
            fit.reading().steps.clone(),
            fit.problem().len() as f64 / fit.memories(),
        );
        if steps[j].is_ramp() && steps[j].width as f64 <= 2.0 * SETTLING * memory {
            steps[j] = Move::new(steps[j].at, 1, crate::reading::Shape::Gradual);
            let rival = at_modes(estimate::with_steps(fit.clone(), steps));
            if rival.cost() < fit.cost() + RAMP_CHARGE {
                fit = rival;
            }
        }
    }
    with_best_variance(estimate::improved(fit))
}

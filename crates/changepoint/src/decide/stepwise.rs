//! Adds and removes changes by their significance beside the others.

use super::{prune::weakest, ramps::with_ramps, variance::with_best_variance};
use crate::{
    Trend,
    constants::{FURTHER_SHARE, MOST_ROUNDS},
    evidence::{Purpose, Scan, own_p_values, shifts},
    fit::{
        Fit,
        estimate::{self, Families},
    },
    locate::at_modes,
    reading::{Step, with_room},
};

/// Adds changes while the scan finds one that is significant beside the others.
pub(super) fn with_further(mut fit: Fit<'_>, allowed: Trend, level: f64) -> Fit<'_> {
    let of_scan = FURTHER_SHARE * fit.problem().scan_share() * level;
    for _ in 0..MOST_ROUNDS {
        let scan = Scan::new(&fit, Purpose::Decide(of_scan));
        if scan.p_value > of_scan {
            break;
        }
        let peaks: Vec<usize> = scan
            .peaks(&fit, scan.threshold(of_scan))
            .iter()
            .map(|peak| peak.at)
            .collect();
        let before = fit.reading().count();
        fit = without_insignificant(with_added(fit, &peaks, allowed), level);
        if fit.reading().count() <= before {
            break;
        }
    }
    fit
}

/// The fit with further steps near `indices`.
pub(crate) fn with_added<'a>(fit: Fit<'a>, indices: &[usize], allowed: Trend) -> Fit<'a> {
    let steps = with_room(
        &fit.problem().space,
        fit.reading().steps.clone(),
        indices.iter().copied().map(Step::new),
    );
    let fit = estimate::with_trend(at_modes(estimate::with_steps(fit, steps)), allowed);
    with_best_variance(with_ramps(estimate::with_free_scale(fit)))
}

/// Without the steps that are not significant beside the others, except the last one left.
pub(super) fn without_insignificant(mut fit: Fit<'_>, level: f64) -> Fit<'_> {
    while fit.reading().count() > 1 {
        let (reading, shifts) = (fit.reading(), shifts(&fit));
        let surprise = |(j, own): (usize, f64)| {
            if reading.is_found(j) {
                -own.max(shifts[j].p_value()).ln()
            } else {
                f64::INFINITY
            }
        };
        let surprises: Vec<f64> = own_p_values(&fit)
            .into_iter()
            .enumerate()
            .map(surprise)
            .collect();
        let mut doomed = weakest(&surprises, -level.ln());
        let Some(first) = doomed.iter().position(|&doomed| doomed) else {
            break;
        };
        // The first stays if all would go.
        doomed[first] = doomed.iter().filter(|&&doomed| doomed).count() < reading.count();
        let steps = reading.steps_where(|j| !doomed[j]);
        fit = estimate::again(at_modes(estimate::with_steps(fit, steps)), Families::Choose);
    }
    fit
}

/// Whether the interval of every shift that was found leaves out zero.
pub(crate) fn every_shift_is_clear(fit: &Fit<'_>, level: f64) -> bool {
    let shifts = shifts(fit);
    fit.reading().found().all(|j| shifts[j].p_value() <= level)
}

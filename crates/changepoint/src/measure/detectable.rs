//! The smallest shift that a series would show.

use crate::{
    constants::SCAN_BONUS,
    evidence::{Local, Scan},
    fit::{Cells, Fit},
};

/// `Phi^-1(0.8)`.
const POWER_QUANTILE: f64 = 0.841_621_233_572_914_3;

/// The smallest shift, in standard units, that would be found with 80% power in the middle of the
/// widest stretch that is searched. `scan` is the one that found no change, with its threshold.
pub(super) fn detectable_shift(fit: &Fit<'_>, scan: Option<(&Scan, f64)>) -> f64 {
    let dependence = fit.dependence();
    let (problem, space) = (fit.problem(), &fit.problem().space);
    let open = space.between_known().flat_map(|part| {
        let ranges = space.open(part.start, part.end);
        ranges.into_iter().map(move |range| (part.clone(), range))
    });
    let Some((window, range)) = open.max_by_key(|(_, range)| range.len()) else {
        return 0.0;
    };
    let at = range.start.midpoint(range.end - 1);
    let steps = fit.reading().steps_with(&[at]);
    let j = steps.partition_point(|step| step.at < at);

    let variance = Cells::with_steps(fit, &steps).shift_variances()[j].1 * dependence.inflation;

    let local = Local::new(problem, window, at, 1);
    let of_scan = scan.and_then(|(scan, threshold)| {
        let nearest = scan
            .points
            .iter()
            .min_by_key(|point| point.at.abs_diff(at))?;
        Some(threshold + nearest.handicap)
    });
    let threshold = of_scan.unwrap_or_else(|| local.boundary(problem.options.alpha)(at));
    let bonus = SCAN_BONUS
        * (4.0 * range.len() as f64 / space.len as f64)
            .min(1.0)
            .sqrt();
    let needed = ((threshold - bonus).max(0.5 * threshold).sqrt() + POWER_QUANTILE).powi(2);
    // The lags would absorb part of the shift; this inverts that loss.
    let doubt = (needed * dependence.uncertainty).min(50.0);
    let absorbed = if doubt > 1e-9 {
        doubt.exp_m1() / doubt
    } else {
        1.0
    };
    let lasting = (variance * needed * absorbed).sqrt();
    // In a persistent series the jump itself shows first.
    let rows = fit.rows();
    let mean_weight = rows.sums(rows.filter.order()..space.len).weight / space.len as f64;
    let jump_weight = mean_weight * rows.filter.overshoot().map(|x| x * x).sum::<f64>();
    lasting.min(((3.0 * problem.penalty()).sqrt() + POWER_QUANTILE) / jump_weight.abs().sqrt())
}

//! The strength of the changes in a reading, each given its neighbours.

use std::ops::RangeInclusive;

use super::{
    merge::{merge, pooled},
    tilt,
};
use crate::fit::{Cells, Dependence, Fit};

/// The noncentrality of `steps` under the present model, less what chance gives.
pub(crate) fn strength(fit: &Fit<'_>, steps: RangeInclusive<usize>, dependence: Dependence) -> f64 {
    let merge = merge(fit, steps.clone());
    let handicap = merge.jumps.handicap(steps.clone().count(), fit.problem());
    bounded(
        fit,
        steps,
        (merge.total - handicap) / (dependence.inflation * merge.excess),
    )
}

/// The noncentrality of all the steps found, given the known ones.
pub(crate) fn noncentrality(fit: &Fit<'_>) -> f64 {
    let (reading, levels) = (fit.reading(), &fit.reading().levels);
    let weight = |j: usize| fit.rows().sums(reading.segment(j)).weight;
    let spread = |group: &[usize]| {
        let weights: Vec<f64> = group.iter().map(|&j| weight(j)).collect();
        pooled(&weights, &levels[group[0]..][..group.len()]).1
    };
    let segments: Vec<usize> = (0..levels.len()).collect();
    let between_known = segments.chunk_by(|&j, _| reading.is_found(j));
    fit.loading().powi(2) * between_known.map(spread).sum::<f64>()
}

/// The statistic of each step given all others; infinite for a known one.
pub(crate) fn statistics(fit: &Fit<'_>, dependence: Dependence) -> Vec<f64> {
    let variances = fit
        .reading()
        .has_curve()
        .then(|| Cells::new(fit).shift_variances());
    let apart = |j: usize| {
        variances
            .as_ref()
            .map_or(1.0, |variances| variances[j].0 / variances[j].1)
    };
    let own = |j: usize| {
        if fit.reading().steps[j].known {
            f64::INFINITY
        } else {
            statistic(fit, j, dependence, apart(j))
        }
    };
    (0..fit.reading().steps.len()).map(own).collect()
}

/// The statistic of step `j` once the curves and the autocorrelation may adapt to its absence.
/// `apart` is the share of its information that the curves leave.
fn statistic(fit: &Fit<'_>, j: usize, dependence: Dependence, apart: f64) -> f64 {
    let merge = merge(fit, j..=j);
    let scale = dependence.inflation * merge.excess;
    let lasting = (merge.total - merge.jumps.loss) * apart / scale;
    // Without the step the lags would take its place, the better the less is known of them.
    let doubt = lasting * dependence.uncertainty;
    let lasting = if doubt > 1e-9 {
        lasting * doubt.ln_1p() / doubt
    } else {
        lasting
    };
    bounded(
        fit,
        j..=j,
        lasting + (merge.jumps.loss - merge.jumps.handicap(1, fit.problem())) / scale,
    )
}

fn bounded(fit: &Fit<'_>, steps: RangeInclusive<usize>, statistic: f64) -> f64 {
    if !fit.problem().series.is_tied() {
        return statistic;
    }
    let edges: Vec<usize> = (*steps.start()..=steps.end() + 2)
        .map(|j| fit.reading().edge(j))
        .collect();
    tilt::bound(fit, &edges).map_or(statistic, |bound| statistic.min(bound))
}

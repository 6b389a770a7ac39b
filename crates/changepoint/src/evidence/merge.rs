//! What the likelihood loses when neighbouring segments share one level.

use std::ops::{Range, RangeInclusive};

use charn_model::engine::{VARIANCE_FLOOR, vector};

use super::jump::{Jumps, jumps};
use crate::fit::Fit;

/// Segments this long, with a noncentrality this large, leave no doubt for an exact sum to settle.
const SURE_LENGTH: usize = 40;
const SURE_NONCENTRALITY: f64 = 150.0;

/// The evidence for some consecutive steps, as twice a log-likelihood ratio under a fixed model.
pub(crate) struct Merge {
    pub total: f64,
    /// Its loss is a part of the total.
    pub jumps: Jumps,
    /// How much more the scores vary here than the model says; at least 1.
    pub excess: f64,
}

/// The loss from removing `steps`. The jumps at either end are left free, and the values on a ramp are
/// left out.
pub(crate) fn merge(fit: &Fit<'_>, steps: RangeInclusive<usize>) -> Merge {
    let reading = fit.reading();
    let (first, last) = steps.clone().into_inner();
    let mut parts: Vec<Range<usize>> = (first..=last + 1).map(|j| reading.plateau(j)).collect();
    if first > 0 {
        parts[0].start = (parts[0].start + fit.rows().filter.order()).min(parts[0].end - 1);
    }
    let levels = &reading.levels[first..=last + 1];
    let weights: Vec<f64> = parts
        .iter()
        .map(|part| fit.rows().sums(part.clone()).weight)
        .collect();
    let (common, spread) = pooled(&weights, levels);
    let quadratic = spread * fit.loading().powi(2);

    let has_ramp = steps.clone().any(|j| reading.steps[j].ramp.is_some());
    let is_sure =
        quadratic > SURE_NONCENTRALITY && parts.iter().all(|part| part.len() >= SURE_LENGTH);
    let mut jumps = jumps(fit, steps);
    let exact = |common: f64| exact_loss(fit, &parts, levels, &jumps.moves, common);
    let total = if reading.has_two_modes() && !has_ramp {
        // The mean of two levels can suit neither, where one of them suits both.
        levels
            .iter()
            .copied()
            .map(exact)
            .fold(exact(common), f64::min)
    } else if is_sure || has_ramp {
        quadratic + jumps.loss
    } else {
        exact(common)
    };
    let excess = excess_variance(fit, parts[0].start..parts[parts.len() - 1].end);
    let total = total.max(0.0);
    jumps.loss = jumps.loss.min(total);
    Merge {
        total,
        jumps,
        excess,
    }
}

/// The weighted mean of `levels`, and their weighted sum of squares about it.
pub(super) fn pooled(weights: &[f64], levels: &[f64]) -> (f64, f64) {
    let common = vector::dot(weights, levels) / vector::sum(weights);
    let squares = weights
        .iter()
        .zip(levels)
        .map(|(weight, level)| weight * (level - common).powi(2));
    (common, squares.sum())
}

/// How much more the scores in `rows` vary than the model says; 1 if that is within two standard errors.
fn excess_variance(fit: &Fit<'_>, rows: Range<usize>) -> f64 {
    let scores = &fit.rows().scores[rows.clone()];
    let ratio = vector::dot(scores, scores) / fit.rows().sums(rows).weight;
    if ratio > 1.0 + 2.0 * (2.0 / scores.len() as f64).sqrt() {
        ratio
    } else {
        1.0
    }
}

/// The loss if all `parts` had the `common` level.
fn exact_loss(
    fit: &Fit<'_>,
    parts: &[Range<usize>],
    levels: &[f64],
    jumps: &[(usize, f64)],
    common: f64,
) -> f64 {
    let window = parts[0].start..parts[parts.len() - 1].end;
    let present = local_likelihood(
        fit,
        window.clone(),
        fit.rows().residuals[window.clone()].to_vec(),
    );

    let mut residuals = Vec::with_capacity(window.len());
    for (part, level) in parts.iter().zip(levels) {
        let offset = (level - common) * fit.loading() / fit.rows().information.sqrt();
        let rows = fit.rows().residuals[part.clone()]
            .iter()
            .zip(&fit.rows().weights[part.clone()]);
        residuals.extend(rows.map(|(residual, weight)| residual + offset * weight.sqrt()));
    }
    jumps
        .iter()
        .for_each(|&(t, jump)| residuals[t - window.start] += jump);
    2.0 * (present - local_likelihood(fit, window.clone(), residuals))
}

/// The log-likelihood of `residuals` in `window`, up to a constant. A scale that follows the
/// shocks follows these: a burst that a step explains may be explained as volatility too.
fn local_likelihood(fit: &Fit<'_>, window: Range<usize>, mut residuals: Vec<f64>) -> f64 {
    let model = &fit.reading().model;
    if model.scale().order() == 0 {
        return model.noise().log_likelihood(&residuals);
    }
    let mut inverse_scales = fit.rows().plain_weights(window.clone());
    residuals
        .iter_mut()
        .zip(&inverse_scales)
        .for_each(|(x, weight)| *x *= (fit.rows().information / weight).sqrt());
    model.scale().variances(
        &fit.rows().deviations[window],
        &residuals,
        &mut inverse_scales,
    );
    vector::inverse_roots(&mut inverse_scales, VARIANCE_FLOOR);
    vector::multiply(&mut residuals, &inverse_scales);
    model.noise().log_likelihood(&residuals) + vector::sum_of_logs(&inverse_scales, |x| x)
}

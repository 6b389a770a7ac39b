//! What the likelihood loses when neighbouring segments share one level.

use std::ops::{Range, RangeInclusive};

use charn_model::engine::{VARIANCE_FLOOR, vector};

use crate::fit::Fit;

/// Segments this long, with a noncentrality this large, leave no doubt for an exact sum to settle.
const SURE_LENGTH: usize = 40;
const SURE_NONCENTRALITY: f64 = 150.0;

/// The evidence for some consecutive steps, as twice a log-likelihood ratio under a fixed model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Merge {
    pub total: f64,
    /// The part that the first rows after the jumps give.
    pub of_jumps: f64,
    /// What that part would be under Gaussian noise.
    pub squared_jumps: f64,
    /// How much more the scores vary here than the model says; at least 1.
    pub excess: f64,
}

/// The loss from removing `steps`. The jumps at either end are left free.
pub(crate) fn merge(fit: &Fit<'_>, steps: RangeInclusive<usize>) -> Merge {
    let reading = fit.reading();
    let (first, last) = steps.clone().into_inner();
    let mut parts: Vec<Range<usize>> = (first..=last + 1).map(|j| reading.segment(j)).collect();
    if first > 0 {
        parts[0].start = (parts[0].start + fit.rows().filter.order()).min(parts[0].end - 1);
    }
    let levels = &reading.levels[first..=last + 1];
    let weights: Vec<f64> = parts
        .iter()
        .map(|part| fit.rows().sums(part.clone()).weight)
        .collect();
    let common = vector::dot(&weights, levels) / vector::sum(&weights);
    let spread: f64 = weights
        .iter()
        .zip(levels)
        .map(|(weight, level)| weight * (level - common).powi(2))
        .sum();
    let quadratic = spread * fit.loading().powi(2);

    let (
        jumps,
        Merge {
            of_jumps,
            squared_jumps,
            ..
        },
    ) = jumps(fit, steps);
    let total =
        if quadratic > SURE_NONCENTRALITY && parts.iter().all(|part| part.len() >= SURE_LENGTH) {
            quadratic + of_jumps
        } else {
            exact_loss(fit, &parts, levels, &jumps, common)
        };
    let excess = excess_variance(fit, parts[0].start..parts[parts.len() - 1].end);
    let total = total.max(0.0);
    Merge {
        total,
        of_jumps: of_jumps.min(total),
        squared_jumps,
        excess,
    }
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

/// How far each residual would rise were `steps` gradual, and the loss from that alone.
pub(crate) fn jumps(fit: &Fit<'_>, steps: RangeInclusive<usize>) -> (Vec<(usize, f64)>, Merge) {
    let (reading, noise) = (fit.reading(), fit.reading().model.noise());
    let (mut jumps, mut loss, mut squared_jumps) = (Vec::new(), 0.0, 0.0);
    for j in steps.filter(|&j| !reading.steps[j].gradual) {
        for (t, effect) in fit
            .rows()
            .jump_effects(reading.steps[j].at, reading.edge(j + 2))
        {
            let (residual, jump) = (fit.rows().residuals[t], effect * reading.shift(j));
            loss += 2.0 * (noise.log_density(residual) - noise.log_density(residual + jump));
            squared_jumps += jump * jump * fit.rows().information;
            jumps.push((t, jump));
        }
    }
    (
        jumps,
        Merge {
            total: loss.max(0.0),
            of_jumps: loss.max(0.0),
            squared_jumps,
            excess: 1.0,
        },
    )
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

//! A bound on the evidence in a series that mostly repeats one value.
//!
//! There the Gaussian likelihood is far too sure of short segments. The likelihood ratio of the
//! values' own distribution, tilted exponentially to each segment's mean, is not.

use std::f64::consts::SQRT_2;

use charn_model::engine::{autoregression, summary, vector};

use crate::{constants::DOMINANT, fit::Fit};

/// Twice the log-likelihood ratio for different means between these `edges`, allowing for the
/// model's autocorrelation. `None` if no value dominates the series.
pub(crate) fn bound(fit: &Fit<'_>, edges: &[usize]) -> Option<f64> {
    let series = fit.problem().series;
    if !series.is_tied() || is_mostly_season(fit) {
        return None;
    }
    let window = &series.values[edges[0]..edges[edges.len() - 1]];
    if let [from, at, to] = *edges
        && are_apart(&series.values[from..at], &series.values[at..to])
    {
        return None;
    }
    let mut sorted = window.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let n = window.len() as f64;
    let (mean, sd) = summary::mean_and_sd(window)?;
    let atoms: Vec<(f64, f64)> = sorted
        .chunk_by(|a, b| a == b)
        .map(|run| ((run[0] - mean) / sd, run.len() as f64 / n))
        .collect();
    if atoms.iter().all(|atom| atom.1 < DOMINANT) {
        return None;
    }
    let rates = edges.windows(2).map(|pair| {
        let count = (pair[1] - pair[0]) as f64;
        count
            * rate(
                &atoms,
                (vector::sum(&series.values[pair[0]..pair[1]]) / count - mean) / sd,
            )
    });
    let long_run = 1.0
        / (fit.loading().powi(2)
            * autoregression::autocovariances(fit.rows().filter.coefficients())[0]);
    Some(2.0 * rates.sum::<f64>() / long_run.max(1.0))
}

/// Whether a cycle has most of the variance. It is then the season that repeats a value, as a dry one does.
fn is_mostly_season(fit: &Fit<'_>) -> bool {
    let series = fit.problem().series;
    let sd = |values: &[f64]| summary::mean_and_sd(values).map_or(0.0, |found| found.1);
    let mut waves = fit.reading().waves.iter();
    waves.any(|wave| SQRT_2 * sd(&wave.heights(series)) > sd(&series.values))
}

/// Whether both segments vary, and by less than lies between them. Their values are then no one
/// distribution of which each has drawn a part.
fn are_apart(before: &[f64], after: &[f64]) -> bool {
    let [a, b] = [before, after].map(vector::extremes);
    let (widths, gap) = ([a.1 - a.0, b.1 - b.0], (b.0 - a.1).max(a.0 - b.1));
    widths.iter().all(|&width| width > 0.0) && gap > widths[0] + widths[1]
}

/// Cramer's rate function at `target`, for standardized values and their shares, by bisection on
/// the tilt.
fn rate(atoms: &[(f64, f64)], target: f64) -> f64 {
    // The mean under a tilt, and the bound that the tilt gives.
    let tilted = |tilt: f64| {
        let top = if tilt > 0.0 {
            atoms[atoms.len() - 1].0
        } else {
            atoms[0].0
        };
        let (total, moment) = atoms
            .iter()
            .fold((0.0, 0.0), |(total, moment), &(x, share)| {
                let weight = share * (tilt * (x - top)).exp();
                (total + weight, moment + weight * x)
            });
        (moment / total, tilt * (target - top) - total.ln())
    };
    let (mut low, mut high) = (-12.0_f64, 8.0_f64);
    for _ in 0..16 {
        let middle = 0.5 * (low + high);
        if tilted(middle.exp().copysign(target)).0.abs() < target.abs() {
            low = middle
        } else {
            high = middle
        }
    }
    tilted(low.exp().copysign(target)).1.max(0.0)
}

#[cfg(test)]
mod tests {
    /// For two values the rate function is the Kullback-Leibler divergence of two coins.
    #[test]
    fn the_rate_of_a_coin() {
        let (p, sd) = (0.02, (0.02_f64 * 0.98).sqrt());
        for q in [0.005_f64, 0.1, 0.6] {
            let divergence = q * (q / p).ln() + (1.0 - q) * ((1.0 - q) / (1.0 - p)).ln();
            let rate = super::rate(&[(-p / sd, 1.0 - p), ((1.0 - p) / sd, p)], (q - p) / sd);
            assert!((rate / divergence - 1.0).abs() < 1e-4);
        }
    }
}

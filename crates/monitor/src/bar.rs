//! What the evidence for a shift must reach.
//!
//! With a known model that is a constant, from the rate at which a scan of Gaussian scores crosses it. The model is
//! estimated, and only roughly right, so the scores of the rows that it was learned from say how much more to ask.

use std::f64::consts::TAU;

use charn_changepoint::shared::discreteness;
use serde::{Deserialize, Serialize};

use crate::Options;
use crate::constants::{SHORTEST, SUSPECT};
use crate::filter::Score;
use crate::noise::Noise;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Bar {
    /// For a known model.
    pub nominal: f64,
    /// For the model at hand.
    pub height: f64,
    /// The share of that at which a shift is suspected.
    pub suspicion: f64,
    /// The variance and the skewness of the standardized scores.
    variance: f64,
    skewness: f64,
}

/// The square `b^2` that the scan crosses with the chance `alpha` in `horizon` rows.
///
/// Siegmund and Venkatraman (1995) give the rate for each row as `b phi(b)` times the integral of `x nu(x)^2`, where
/// `x = b / sqrt(m)` runs over the lengths `m` of the stretches that are tried.
pub fn nominal(options: &Options) -> f64 {
    const POINTS: u32 = 40;
    let rate = |b: f64| {
        let step = b / (SHORTEST as f64 - 1.0).sqrt() / f64::from(POINTS);
        let points = (0..POINTS).map(|i| (f64::from(i) + 0.5) * step);
        b * (-0.5 * b * b).exp() / TAU.sqrt()
            * points
                .map(|x| x * discreteness(x).powi(2) * step)
                .sum::<f64>()
    };
    let allowed = -(-options.alpha).ln_1p() / options.horizon as f64;
    // The approximation is for rare crossings, so the bar is never lower than 2.
    let (mut low, mut high) = (2.0, 30.0);
    for _ in 0..30 {
        let middle = f64::midpoint(low, high);
        (low, high) = if rate(middle) > allowed {
            (middle, high)
        } else {
            (low, middle)
        };
    }
    high * high
}

impl Bar {
    /// From the `scores` of the rows that `noise` was fitted to.
    pub fn new(nominal: f64, scores: &[Score], noise: &Noise) -> Self {
        let n = scores.len().max(1) as f64;
        let centre = scores.iter().map(|s| s.score).sum::<f64>()
            / scores.iter().map(|s| s.weight).sum::<f64>();
        let units = Vec::from_iter(
            scores
                .iter()
                .map(|s| (s.score - centre * s.weight) / s.weight.sqrt()),
        );
        let moment = |power: i32| units.iter().map(|u| u.powi(power)).sum::<f64>() / n;
        // Rows without noise give no moments.
        let (variance, skewness) = match moment(2) {
            variance if variance > 0.1 => (variance, moment(3) / variance.powf(1.5)),
            _ => (1.0, 0.0),
        };
        let (loading, lags) = (noise.loading(), noise.numbers.lags.len().max(1) as f64);
        // The long-run variance is `variance / loading^2`. The variance of its logarithm is `2 / n` from the first, and from
        // the second `4 (1 + rho) / (1 - rho) / n` for one lag and about `4 / n` for each further one.
        let doubt = (2.0 + 4.0 * (lags - 2.0 + 2.0 / loading.min(1.0))) / n;
        // Least squares understates `rho` by `(1 + 3 rho) / n` (Kendall, 1954), and so overstates the loading.
        let bias = (1.0 + (4.0 / loading - 3.0).max(0.0) / n).powi(2);
        let long_run = variance.max(long_run_variance(&units));
        let cautious = student(nominal, 2.0 / doubt) * bias;
        Self {
            nominal,
            height: cautious * long_run,
            suspicion: SUSPECT * nominal / cautious,
            variance,
            skewness,
        }
    }

    /// The `evidence` that the scores `after` a place have a higher mean than those `before` it, or a lower one if it
    /// is negative, as a share of the bar. The later ones have this `variance` among themselves.
    pub fn share(&self, evidence: f64, (before, after): (f64, f64), variance: f64) -> f64 {
        // Skewed scores cross more often on their long side. This is the ratio of a Poisson deviance to a Gaussian one.
        let skewness =
            self.skewness * (before - after) / (before * after * (before + after)).sqrt();
        let x = skewness * (evidence.abs() / self.variance).sqrt().copysign(evidence);
        let for_skew = if x > 1e-3 {
            2.0 * ((1.0 + x) * x.ln_1p() - x) / (x * x)
        } else {
            1.0
        };
        // Scores that have grown wilder by more than their own standard error count for less.
        let wilder = variance / self.variance / (1.0 + (2.0 / after).sqrt());
        evidence.abs() * for_skew / wilder.max(1.0) / self.height
    }
}

/// The square of Student's quantile with the tail of the Gaussian `square`, by Wallace's approximation.
fn student(square: f64, freedom: f64) -> f64 {
    let freedom = freedom.max(1.0);
    freedom * (square / (freedom - 0.5)).min(200.0).exp_m1()
}

/// From the sums over about `sqrt(n)` values. It shows memory that the lags have missed, so it is
/// lowered by half its standard error.
fn long_run_variance(units: &[f64]) -> f64 {
    let width = units.len().isqrt().max(1);
    let Some(first) = units.get(..width) else {
        return 0.0;
    };
    let moves = units[width..].iter().zip(units).map(|(new, old)| new - old);
    let sums = moves.scan(first.iter().sum::<f64>(), |sum, by| {
        *sum += by;
        Some(*sum)
    });
    let error = (4.0 / 3.0 * width as f64 / units.len() as f64).sqrt();
    sums.map(|sum| sum * sum).sum::<f64>()
        / (width * (units.len() - width).max(1)) as f64
        / (1.0 + 0.5 * error)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// SciPy: `t.isf(norm.sf(4.5), df)` is 5.3865 for 30 and 4.7396 for 100.
    #[test]
    fn students_quantile_is_near_scipys() {
        for (freedom, quantile) in [(30.0, 5.3865), (100.0, 4.7396)] {
            assert!((student(4.5 * 4.5, freedom).sqrt() / quantile - 1.0).abs() < 0.015);
        }
    }
}

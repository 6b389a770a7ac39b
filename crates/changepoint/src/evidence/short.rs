//! The test for one step in a short series: a Bayes factor, whose null hypothesis is least favourable.
//!
//! A few dozen values cannot tell their own autocorrelation, and an estimate of it takes up most of a
//! step. So this averages the marginal likelihood of Gaussian AR(1) noise over a few [`LAGS`]. With a
//! step, their weights say that weak memory is the more common. Without one, they are fitted so that no
//! lag raises more false alarms than another.
//!
//! This module is shared with `cargo xtask calibrate`, and may change in any release.

use std::ops::Range;

use crate::{
    Calibration, Test, TestKind,
    constants::{FEW_VALUES, SHORT_TESTS, STEP_SIZE, WITH_STEP},
    fit::Fit,
};

/// The first-order autocorrelations that are tried.
pub const LAGS: [f64; 6] = [0.0, 0.2, 0.4, 0.6, 0.8, 0.95];
/// The p-values at which the statistic is tabulated.
pub const LEVELS: [f64; 5] = [0.5, 0.2, 0.04, 0.01, 0.001];

/// The calibration for one length.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The length.
    pub len: usize,
    /// Of the [`LAGS`], without a step.
    pub weights: [f64; LAGS.len()],
    /// That reach the [`LEVELS`] under the worst lag.
    pub statistics: [f64; LEVELS.len()],
}

/// The evidence in one series, with flat priors on its mean and the log of its scale.
pub struct Marginals {
    /// For each lag: the likelihood without a step, over that with one.
    steady: [f64; LAGS.len()],
    /// The likeliest place of the step.
    place: usize,
}

impl Marginals {
    /// For a step at one of `places`, which must lie within the values.
    pub fn of(values: &[f64], places: Range<usize>) -> Self {
        let fits = LAGS.map(|rho| log_likelihoods(values, rho, places.clone()));
        let all = fits
            .iter()
            .flat_map(|(steady, steps)| steps.iter().chain([steady]));
        let top = all.copied().fold(f64::NEG_INFINITY, f64::max);
        let at = |i: usize| {
            fits.iter()
                .zip(WITH_STEP)
                .map(|(fit, weight)| weight * (fit.1[i] - top).exp())
                .sum()
        };
        let posterior: Vec<f64> = (0..places.len()).map(at).collect();
        let step = (posterior.iter().sum::<f64>() / places.len() as f64).max(f64::MIN_POSITIVE);
        let likeliest = (0..places.len()).max_by(|&a, &b| posterior[a].total_cmp(&posterior[b]));
        Self {
            steady: fits.map(|fit| (fit.0 - top).exp() / step),
            place: places.start + likeliest.unwrap_or(0),
        }
    }

    /// Twice the log of the Bayes factor, if the lags have these `weights` without a step.
    pub fn statistic(&self, weights: &[f64; LAGS.len()]) -> f64 {
        let steady: f64 = self
            .steady
            .iter()
            .zip(weights)
            .map(|(x, weight)| x * weight)
            .sum();
        -2.0 * steady.max(f64::MIN_POSITIVE).ln()
    }
}

/// The log marginal likelihood under the lag `rho`: without a step, and with one at each of `places`.
fn log_likelihoods(values: &[f64], rho: f64, places: Range<usize>) -> (f64, Vec<f64>) {
    let (n, first, loading) = (values.len(), (1.0 - rho * rho).sqrt(), 1.0 - rho);
    let mut shocks = vec![first * values[0]];
    shocks.extend(values.windows(2).map(|pair| pair[1] - rho * pair[0]));
    let of_mean = first * first + (n - 1) as f64 * loading * loading;
    let mean = (first * shocks[0] + loading * shocks[1..].iter().sum::<f64>()) / of_mean;
    shocks[0] -= first * mean;
    shocks[1..]
        .iter_mut()
        .for_each(|shock| *shock -= loading * mean);
    let (squares, power) = (
        shocks.iter().map(|x| x * x).sum::<f64>(),
        0.5 * (n - 1) as f64,
    );
    let steady = first.ln() - 0.5 * of_mean.ln() - power * squares.ln();

    let (prior, mut later) = (
        (STEP_SIZE / first).powi(2),
        shocks[places.start..].iter().sum::<f64>(),
    );
    let with_step = |at: usize| {
        later -= shocks[at];
        let tail = (n - at - 1) as f64 * loading * loading;
        let information = 1.0 + tail - (loading + tail).powi(2) / of_mean;
        let gain = (shocks[at] + loading * later).powi(2) / (information + prior.recip());
        steady - 0.5 * (prior * information).ln_1p() - power * (-gain / squares).ln_1p()
    };
    (steady, places.map(with_step).collect())
}

impl Row {
    /// For `len` values, between the two nearest rows of the table.
    fn of(len: usize) -> Option<Self> {
        let rows = SHORT_TESTS.map(|(len, weights, statistics)| Row {
            len,
            weights,
            statistics,
        });
        let pair = rows.windows(2).find(|pair| len < pair[1].len)?;
        let share = (len as f64 / pair[0].len as f64).log(pair[1].len as f64 / pair[0].len as f64);
        let between = |low: f64, high: f64| low + share.max(0.0) * (high - low);
        Some(Self {
            len,
            weights: std::array::from_fn(|i| between(pair[0].weights[i], pair[1].weights[i])),
            statistics: std::array::from_fn(|i| {
                between(pair[0].statistics[i], pair[1].statistics[i])
            }),
        })
    }

    /// Its log is taken as straight between the tabulated statistics, and beyond them.
    fn p_value(&self, statistic: f64) -> f64 {
        let i = self
            .statistics
            .partition_point(|&x| x < statistic)
            .clamp(1, LEVELS.len() - 1);
        let share =
            (statistic - self.statistics[i - 1]) / (self.statistics[i] - self.statistics[i - 1]);
        (LEVELS[i - 1] * (LEVELS[i] / LEVELS[i - 1]).powf(share)).min(1.0)
    }
}

/// Whether the table has a row for a series of this length.
pub(crate) fn serves(len: usize) -> bool {
    Row::of(len).is_some()
}

/// The test with this `share` of `alpha` and the place of its step, if the series is short and `null` is
/// a level, with any cycles, under noise that is about Gaussian.
pub(crate) fn test(null: &Fit<'_>, share: f64) -> Option<(Test, usize)> {
    let (problem, reading, row) = (
        null.problem(),
        null.reading(),
        Row::of(null.problem().len())?,
    );
    let is_bare = reading.is_flat() && reading.passing.heights().is_none();
    // In very few values, heavy tails are mostly the jump itself.
    let is_gaussian = (reading.model.noise().parameters().is_empty()
        || (reading.len as f64) < FEW_VALUES.0)
        && reading.model.scale().is_constant();
    let is_free =
        !problem.selector.has_mean() && !problem.selector.has_spread() && problem.space.is_open();
    if !(is_bare && is_gaussian && is_free) || super::tilt::bound(null, &[0, reading.len]).is_some()
    {
        return None;
    }
    let marginals = Marginals::of(
        &null.rows().deviations,
        problem.space.between(0, reading.len),
    );
    let statistic = marginals.statistic(&row.weights);
    let statistic = statistic.min(statistic / reading.overfit());
    let test = Test {
        kind: TestKind::Scan,
        statistic,
        p_value: row.p_value(statistic),
        share,
        calibration: Calibration::Simulated,
    };
    Some((test, marginals.place))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From NumPy, with the dense covariance matrix of the noise, and of the noise with a random step.
    #[test]
    fn the_statistic_is_the_ratio_of_the_marginal_likelihoods() {
        let values = [0.3, -1.1, 0.4, 0.9, -0.2, 0.1, 2.4, 1.7, 3.0, 2.2, 1.1, 2.6];
        let marginals = Marginals::of(&values, 3..10);
        assert!(
            (marginals.statistic(&[0.3, 0.1, 0.2, 0.4, 0.5, 0.05]) - 1.971_957_982_610).abs()
                < 1e-9
        );
        assert_eq!(marginals.place, 6);
    }
}

//! The data that a model is fitted to, and the model's likelihood on it.

use super::{Filter, Gaps, vector};
use crate::Noise;

/// The smallest conditional variance, for data whose typical noise is 1. Tied or noiseless data
/// would otherwise have an infinite likelihood.
pub const VARIANCE_FLOOR: f64 = 1e-6;
/// A long series is fitted on this many evenly spread blocks ...
const BLOCKS: usize = 64;
/// ... of this many values. Together they give an autocorrelation to within about 0.01.
const BLOCK_LENGTH: usize = 256;

/// Observed deviations from a level, in units in which the noise is about 1.
#[derive(Clone, Copy, Debug)]
pub struct Sample<'a> {
    pub(super) values: &'a [f64],
    pub(super) gaps: &'a Gaps,
    gradual: &'a [(usize, f64)],
    /// Whether it is made of blocks, none of which follows the one before.
    is_in_blocks: bool,
}

impl<'a> Sample<'a> {
    /// `gradual` lists the index and the shift of each step of the level that the series follows
    /// gradually, as it does when the intercept jumps.
    pub fn new(values: &'a [f64], gaps: &'a Gaps, gradual: &'a [(usize, f64)]) -> Self {
        Self {
            values,
            gaps,
            gradual,
            is_in_blocks: false,
        }
    }

    /// Writes the shocks to `out`.
    pub fn shocks(&self, filter: &Filter, out: &mut [f64]) {
        filter.shocks(self.values, out);
        for &(index, shift) in self.gradual {
            out[index..]
                .iter_mut()
                .zip(filter.overshoot())
                .for_each(|(shock, extra)| *shock += shift * extra);
        }
        // The first values of a block have no past, and in a persistent series their errors would pass for
        // heavy tails. The last shocks of the block stand in for them.
        for block in out
            .chunks_exact_mut(BLOCK_LENGTH)
            .filter(|_| self.is_in_blocks)
        {
            block.copy_within(BLOCK_LENGTH - filter.order().min(BLOCK_LENGTH / 2).., 0);
        }
    }

    /// Writes 1 for each row that a regression on `order` lags can use, and 0 for the others.
    pub(super) fn usable(&self, order: usize, out: &mut [f64]) {
        out.fill(1.0);
        let n = out.len();
        let after_gaps = self.gaps.iter().map(|gap| gap.0);
        for start in after_gaps
            .chain(self.gradual.iter().map(|step| step.0))
            .chain([0])
        {
            out[start.min(n)..(start + order).min(n)].fill(0.0);
        }
    }

    /// Whether blocks of it would save much work.
    pub(super) fn is_long(&self) -> bool {
        self.values.len() > BLOCKS * BLOCK_LENGTH * 5 / 4
    }

    /// Calls `fit` with evenly spread blocks of this sample, which must be long.
    pub(super) fn with_blocks<T>(&self, fit: impl FnOnce(&Sample<'_>) -> T) -> T {
        let n = self.values.len();
        let (mut values, mut gradual, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        for start in (0..BLOCKS).map(|block| block * (n - BLOCK_LENGTH) / (BLOCKS - 1)) {
            let (end, done) = (start + BLOCK_LENGTH, values.len());
            let steps = self
                .gradual
                .iter()
                .filter(|step| (start..end).contains(&step.0));
            gradual.extend(steps.map(|&(index, shift)| (index - start + done, shift)));
            for index in start..end {
                let skipped = if index == start {
                    1
                } else {
                    self.gaps.row(index) - self.gaps.row(index - 1) - 1
                };
                let row = values.len() + missing.len();
                missing.extend(row..row + skipped.min(BLOCK_LENGTH / 2));
                values.push(self.values[index]);
            }
        }
        let gaps = Gaps::from_missing(missing.into_iter());
        fit(&Sample {
            is_in_blocks: true,
            ..Sample::new(&values, &gaps, &gradual)
        })
    }
}

/// The log-likelihood of `shocks` with these `variances`. It leaves the standardized residuals in
/// `residuals`.
pub(super) fn log_likelihood(
    noise: &dyn Noise,
    shocks: &[f64],
    variances: &[f64],
    residuals: &mut [f64],
) -> f64 {
    residuals.copy_from_slice(variances);
    vector::inverse_roots(residuals, VARIANCE_FLOOR);
    let scales = vector::sum_of_logs(residuals, |x| x);
    vector::multiply(residuals, shocks);
    scales + noise.log_likelihood(residuals)
}

/// The score of each of the standardized `residuals`, and its weight in iteratively reweighted
/// least squares. Unlike the information, these weights never overshoot under heavy tails.
pub fn scores_and_weights(
    noise: &dyn Noise,
    residuals: &[f64],
    scores: &mut [f64],
    weights: &mut [f64],
) {
    scores.copy_from_slice(residuals);
    let (mode, information) = (
        noise.mode(),
        noise.scores(scores).and(noise.information()).unwrap_or(1.0),
    );
    for ((weight, score), residual) in weights.iter_mut().zip(scores.iter()).zip(residuals) {
        let ratio = score / (residual - mode);
        *weight = if ratio > 0.0 {
            ratio.min(10.0 * information)
        } else {
            information
        };
    }
}

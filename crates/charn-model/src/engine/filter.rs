//! Turns deviations from the level into shocks, exactly, across gaps and from the first value on.

use std::sync::Arc;

use super::{Gaps, autoregression, summary, vector};
use crate::{Mean, Past};

/// The one-step prediction errors of a mean.
///
/// Where all lags are observed this is `u[t] - T(past)`. The first values, and those after a gap,
/// are *irregular*: Kalman's filter predicts them from what was observed, and their errors are
/// divided by their larger standard deviation, so that all shocks are alike. A nonlinear mean
/// uses its average slopes there.
#[derive(Clone, Debug)]
pub struct Filter {
    nonlinear: Option<Arc<dyn Mean>>,
    coefficients: Vec<f64>,
    irregular: Vec<Irregular>,
    /// The Kalman gains, one for each lag of each irregular value.
    gains: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Irregular {
    index: usize,
    /// The missing rows just before it.
    skipped: usize,
    /// The inverse of the prediction error's standard deviation, relative to a regular shock.
    shrink: f64,
}

impl Filter {
    /// The filter of `mean` for `deviations`, whose values only a nonlinear mean looks at.
    pub fn new(mean: &Arc<dyn Mean>, deviations: &[f64], gaps: &Gaps) -> Self {
        let slopes = mean.linear().map_or_else(
            || average_slopes(mean.as_ref(), deviations),
            <[f64]>::to_vec,
        );
        let mut filter = Self::linear(&slopes, deviations.len(), gaps);
        filter.nonlinear = mean.linear().is_none().then(|| Arc::clone(mean));
        filter
    }

    /// The filter of an autoregression for `n` observed values.
    pub fn linear(coefficients: &[f64], n: usize, gaps: &Gaps) -> Self {
        let coefficients = autoregression::stationary(coefficients, 0.1 / (n as f64 + 10.0));
        let mut filter = Self {
            nonlinear: None,
            coefficients,
            irregular: Vec::new(),
            gains: Vec::new(),
        };
        if filter.order() > 0 {
            filter.plan(n, gaps);
        }
        filter
    }

    fn plan(&mut self, n: usize, gaps: &Gaps) {
        let p = self.order();
        let covariances = autoregression::autocovariances(&self.coefficients);
        let mut state: Vec<f64> = (0..p * p)
            .map(|i| covariances[(i / p).abs_diff(i % p)])
            .collect();
        let (mut top, mut next_row) = (vec![0.0; p], None);
        for (indices, first_row) in gaps.stretches(n) {
            let mut skipped = next_row.map_or(0, |row| first_row - row);
            next_row = Some(first_row + indices.len());
            for index in indices.take(p) {
                for _ in 0..=skipped {
                    advance_covariance(&self.coefficients, &mut state, &mut top);
                }
                let variance = state[0].max(1.0);
                top.copy_from_slice(&state[..p]);
                self.gains
                    .extend(top.iter().map(|covariance| covariance / variance));
                state
                    .iter_mut()
                    .enumerate()
                    .for_each(|(i, entry)| *entry -= top[i / p] * top[i % p] / variance);
                self.irregular.push(Irregular {
                    index,
                    skipped,
                    shrink: variance.sqrt().recip(),
                });
                skipped = 0;
            }
        }
    }

    /// The number of lags.
    pub fn order(&self) -> usize {
        self.coefficients.len()
    }

    /// The coefficients of the lags, or the average slopes of a nonlinear mean.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// `1 - sum(rho)`: how far a regular shock moves when the level has moved by 1.
    pub fn loading(&self) -> f64 {
        1.0 - self.coefficients.iter().sum::<f64>()
    }

    /// How much further than [`loading`](Self::loading) each of the first `order` shocks moves
    /// after the level has jumped by 1.
    pub fn overshoot(&self) -> impl Iterator<Item = f64> + '_ {
        (0..self.order()).map(|lag| self.coefficients[lag..].iter().sum())
    }

    /// The irregular indices, each with the factor on its prediction error.
    pub fn irregular(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.irregular.iter().map(|row| (row.index, row.shrink))
    }

    /// How far the shock at `index` moves when the value there alone moves by 1.
    pub fn shrink(&self, index: usize) -> f64 {
        self.irregular
            .binary_search_by_key(&index, |row| row.index)
            .map_or(1.0, |at| self.irregular[at].shrink)
    }

    /// The log of the filter's Jacobian, which belongs to the likelihood.
    pub fn log_jacobian(&self) -> f64 {
        self.irregular.iter().map(|row| row.shrink.ln()).sum()
    }

    /// Writes the shocks of `deviations` to `out`.
    pub fn shocks(&self, deviations: &[f64], out: &mut [f64]) {
        out.copy_from_slice(deviations);
        if let Some(mean) = &self.nonlinear {
            for (t, shock) in out.iter_mut().enumerate() {
                *shock -= mean.predict(&Past::new(&deviations[..t]));
            }
        } else {
            // Blocks keep the repeated passes in the cache.
            for start in (0..out.len()).step_by(2048) {
                let end = out.len().min(start + 2048);
                for (rho, lag) in self.coefficients.iter().zip(1..end) {
                    let from = start.max(lag);
                    vector::add_scaled(&mut out[from..end], -rho, &deviations[from - lag..]);
                }
            }
        }
        self.irregular_shocks(|t| deviations[t], |t, shock| out[t] = shock);
    }

    /// Passes each irregular index and its shock to `emit`, for the series `value(index)`.
    pub fn irregular_shocks(&self, value: impl Fn(usize) -> f64, mut emit: impl FnMut(usize, f64)) {
        let p = self.order();
        let (mut state, mut next) = (vec![0.0; p], 0);
        for (row, gains) in self.irregular.iter().zip(self.gains.chunks(p.max(1))) {
            if row.index != next {
                state
                    .iter_mut()
                    .zip(1..)
                    .for_each(|(entry, lag)| *entry = value(row.index - lag));
            }
            for _ in 0..=row.skipped {
                let prediction = state
                    .iter()
                    .zip(&self.coefficients)
                    .map(|(u, rho)| u * rho)
                    .sum();
                state.copy_within(..p - 1, 1);
                state[0] = prediction;
            }
            let error = value(row.index) - state[0];
            state
                .iter_mut()
                .zip(gains)
                .for_each(|(entry, gain)| *entry += gain * error);
            emit(row.index, error * row.shrink);
            next = row.index + 1;
        }
    }
}

/// Moves the covariance of the last `p` values one row on.
fn advance_covariance(coefficients: &[f64], state: &mut [f64], top: &mut [f64]) {
    let p = coefficients.len();
    for (entry, row) in top.iter_mut().zip(state.chunks(p)) {
        *entry = row.iter().zip(coefficients).map(|(a, b)| a * b).sum();
    }
    for i in (1..p).rev() {
        state.copy_within((i - 1) * p..i * p - 1, i * p + 1);
        state[i * p] = top[i - 1];
    }
    state[1..p].copy_from_slice(&top[..p - 1]);
    state[0] = 1.0
        + top
            .iter()
            .zip(coefficients)
            .map(|(a, b)| a * b)
            .sum::<f64>();
}

/// The derivative of the mean in each lag, averaged over the series.
fn average_slopes(mean: &dyn Mean, deviations: &[f64]) -> Vec<f64> {
    const STEP: f64 = 1e-5;
    let p = mean.order();
    let slope = |lag: usize| {
        let slopes = summary::thinned(deviations.len().saturating_sub(p), |start| {
            let mut past = deviations[start..start + p].to_vec();
            let before = mean.predict(&Past::new(&past).at_time(start + p));
            past[p - lag] += STEP;
            (mean.predict(&Past::new(&past).at_time(start + p)) - before) / STEP
        });
        vector::sum(&slopes) / slopes.len().max(1) as f64
    };
    (1..=p).map(slope).collect()
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;
    use crate::Random;

    /// The expected shocks whiten the observed values by the Cholesky factor of their covariance,
    /// which is summed from the moving-average weights.
    #[test]
    fn shocks_equal_dense_whitening() {
        let rho = [0.6, -0.3, 0.4];
        let mut psi = vec![0.0, 0.0, 1.0];
        for t in 3..600 {
            psi.push((0..3).map(|i| rho[i] * psi[t - 1 - i]).sum());
        }
        let covariance = |lag: usize| psi.iter().zip(&psi[lag..]).map(|(a, b)| a * b).sum::<f64>();
        let mut random = Random::new(2);
        for _ in 0..20 {
            let present: Vec<bool> = (0..40).map(|_| random.uniform() > 0.25).collect();
            let rows: Vec<usize> = (0..40).filter(|&row| present[row]).collect();
            let n = rows.len();
            let values = DVector::from_fn(n, |_, _| random.normal());
            let factor = DMatrix::from_fn(n, n, |i, j| covariance(rows[i].abs_diff(rows[j])))
                .cholesky()
                .unwrap()
                .l();
            let filter = Filter::linear(&rho, n, &Gaps::new(present.into_iter()));
            let mut shocks = DVector::zeros(n);
            filter.shocks(values.as_slice(), shocks.as_mut_slice());
            assert!((shocks - factor.solve_lower_triangular(&values).unwrap()).amax() < 1e-9);
            assert!((filter.log_jacobian() + factor.determinant().ln()).abs() < 1e-9);
        }
    }
}

//! How the means of blocks may swing with no change: white noise over a component with a memory.

/// A memory counts as spells only if the series is at least this many times as long.
const SPELLS: f64 = 6.0;

/// `y[b] = m[b] + white noise`, where `m[b] = keeps * m[b-1] + d[b]` and `d[b] = momentum * d[b-1] + shock`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Noise {
    /// The variances of the white noise and of the shock.
    white: f64,
    shock: f64,
    keeps: f64,
    momentum: f64,
}

impl Noise {
    pub const WHITE: Self = Self::lagged(0.0);

    /// An AR(1).
    pub const fn lagged(keeps: f64) -> Self {
        Self {
            white: 0.0,
            shock: 1.0,
            keeps,
            momentum: 0.0,
        }
    }

    /// White noise over an AR(1) with this `ratio` of its variance.
    pub const fn spells(keeps: f64, ratio: f64) -> Self {
        Self {
            white: 1.0,
            shock: ratio * (1.0 - keeps * keeps),
            keeps,
            momentum: 0.0,
        }
    }

    /// White noise over a random walk, whose shocks have this `ratio` of its variance.
    pub const fn walk(ratio: f64, momentum: f64) -> Self {
        Self {
            white: 1.0,
            shock: ratio,
            keeps: 1.0,
            momentum,
        }
    }

    /// Whether so many blocks can tell it from a lasting change.
    pub fn suits(&self, blocks: usize) -> bool {
        self.keeps <= 0.5 || self.keeps == 1.0 || (1.0 - self.keeps) * blocks as f64 >= SPELLS
    }

    /// Kalman's filter for so many blocks. Where a walk starts does not matter beside a fitted level.
    pub fn filter(self, blocks: usize) -> Filter {
        let Self {
            white,
            shock,
            keeps,
            momentum,
        } = self;
        let of_moves = shock / (1.0 - momentum * momentum);
        let of_level = if keeps < 1.0 {
            shock / (1.0 - keeps * keeps)
        } else {
            of_moves
        };
        // The covariance of the predicted `m` and `d`.
        let (mut mm, mut md, mut dd) = (of_level, of_moves, of_moves);
        let step = |_| {
            let variance = mm + white;
            let gain = [mm / variance, md / variance, variance.sqrt().recip()];
            let (a, b, c) = (mm - gain[0] * mm, md - gain[0] * md, dd - gain[1] * md);
            dd = momentum * momentum * c + shock;
            md = keeps * momentum * b + dd;
            mm = keeps * keeps * a + 2.0 * keeps * momentum * b + dd;
            gain
        };
        Filter {
            noise: self,
            gains: (0..blocks).map(step).collect(),
        }
    }
}

/// Turns a noise into white noise of variance 1.
#[derive(Debug)]
pub(super) struct Filter {
    noise: Noise,
    /// For each block: the gains of `m` and `d`, and the inverse of the error's standard deviation.
    gains: Vec<[f64; 3]>,
}

impl Filter {
    pub fn whitened(&self, column: &[f64]) -> Vec<f64> {
        let (
            Noise {
                keeps, momentum, ..
            },
            mut errors,
        ) = (self.noise, column.to_vec());
        let (mut level, mut pace) = (0.0, 0.0);
        // Nothing happens before a change. After it, each line waits for the last result only once.
        let start = column.iter().position(|&y| y != 0.0).unwrap_or(0);
        for (y, gain) in errors[start..].iter_mut().zip(&self.gains[start..]) {
            let (to_pace, error) = (momentum * gain[1], *y - level);
            let to_level = keeps * gain[0] + to_pace;
            level = (keeps - to_level) * level + (to_level * *y + momentum * pace);
            pace = momentum * pace + to_pace * error;
            *y = error * gain[2];
        }
        errors
    }

    pub fn log_jacobian(&self) -> f64 {
        self.gains.iter().map(|gain| gain[2].ln()).sum()
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    /// By brute force, from the Cholesky factor of each dense covariance matrix.
    #[test]
    fn the_filter_inverts_the_covariance() {
        let values = [0.3, -1.1, 0.4, 0.9, -0.2, 2.4];
        let lagged = |rho: f64, i: usize, j: usize| rho.powi(i.abs_diff(j) as i32);
        let spells = DMatrix::from_fn(6, 6, |i, j| f64::from(i == j) + 0.6 * lagged(0.7, i, j));
        let sums = DMatrix::from_fn(6, 6, |i, j| f64::from(j <= i));
        let moves = DMatrix::from_fn(6, 6, |i, j| 2.0 / 0.75 * lagged(0.5, i, j));
        let walk = &sums * moves * sums.transpose() + DMatrix::identity(6, 6);
        for (noise, covariance) in [
            (Noise::spells(0.7, 0.6), spells),
            (Noise::walk(2.0, 0.5), walk),
        ] {
            let factor = covariance.cholesky().unwrap().l();
            let expected = factor
                .solve_lower_triangular(&DVector::from_row_slice(&values))
                .unwrap();
            let found = DVector::from_vec(noise.filter(6).whitened(&values));
            assert!((found - expected).norm() < 1e-9, "{noise:?}");
        }
    }
}

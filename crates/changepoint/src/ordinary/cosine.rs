//! The cosine transform, which nearly diagonalizes stationary noise and random walks alike.

use std::f64::consts::PI;

use charn_model::engine::vector;

use crate::fourier::{self, Complex64};

const LONGEST_RUN: usize = 128;

/// The orthonormal transform of `len` values. Coefficient `j` has the angle `pi j / len`. The first is that of
/// the mean, and is always left at 0.
pub(crate) struct Cosines {
    len: usize,
    /// `cos(pi i / (2 len))` over a whole turn.
    table: Vec<f64>,
    /// The inverse of each angle's [`roughness`].
    smoothness: Vec<f64>,
}

/// `4 sin^2(angle / 2)`: the factor by which taking differences multiplies a spectrum.
pub(crate) fn roughness(angle: f64) -> f64 {
    4.0 * (0.5 * angle).sin().powi(2)
}

impl Cosines {
    pub fn new(len: usize) -> Self {
        let mut table = vec![0.0; 4 * len];
        for i in 0..len {
            let height = (0.5 * PI * i as f64 / len as f64).cos();
            (table[i], table[(4 * len - i) % (4 * len)]) = (height, height);
            (table[2 * len - i], table[2 * len + i]) = (-height, -height);
        }
        let inverse = |j: usize| match j {
            0 => 0.0,
            _ => 0.25 / table[len - j].powi(2),
        };
        Self {
            len,
            smoothness: (0..len).map(inverse).collect(),
            table,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    fn turn(&self, j: usize) -> Complex64 {
        Complex64::new(self.table[j], self.table[self.len - j])
    }

    /// The even values and then the odd ones backwards have the same coefficients under Fourier's transform,
    /// but for a turn (Makhoul 1980).
    fn folded(&self, t: usize) -> usize {
        if t.is_multiple_of(2) {
            t / 2
        } else {
            self.len - 1 - t / 2
        }
    }

    pub fn of(&self, values: &[f64]) -> Vec<f64> {
        let (n, mut out) = (self.len, vec![0.0; self.len]);
        (0..n).for_each(|t| out[self.folded(t)] = values[t]);
        let (sums, norm) = (fourier::forward(&mut out), (2.0 / n as f64).sqrt());
        for (j, sum) in sums.iter().enumerate().skip(1) {
            let turned = sum * self.turn(j).conj() * norm;
            (out[n - j], out[j]) = (-turned.im, turned.re);
        }
        out[0] = 0.0;
        out
    }

    /// The values, about their mean, that have these `coefficients`.
    pub fn undo(&self, coefficients: &[f64]) -> Vec<f64> {
        let (n, norm) = (self.len, (0.5 / self.len as f64).sqrt());
        let sum = |j: usize| match j {
            0 => Complex64::ZERO,
            _ => Complex64::new(coefficients[j], -coefficients[n - j]) * self.turn(j) * norm,
        };
        let folded = fourier::inverse(&Vec::from_iter((0..=n / 2).map(sum)), n);
        (0..n).map(|t| folded[self.folded(t)]).collect()
    }

    /// The coefficients of a line whose slope turns by so much at each of `knots`, and ends flat.
    pub fn of_knots(&self, knots: &[(usize, f64)]) -> Vec<f64> {
        let (len, mut out) = (self.len, vec![0.0; self.len]);
        let (turn, norm) = (4 * len, -(2.0 / len as f64).sqrt());
        let waves = |stride: usize| {
            let wrapped = move |i: usize| if i >= turn { i - turn } else { i };
            let angles = std::iter::successors(Some(0), move |i| Some(wrapped(i + stride)));
            angles.map(move |i| (self.table[i], self.table[wrapped(i + 3 * len)]))
        };
        // The cosine of a sum of angles takes one look into the table for a whole run of coefficients.
        let run = (len.isqrt() + 1)
            .next_multiple_of(vector::LANES)
            .min(LONGEST_RUN);
        let (mut cosines, mut sines) = ([0.0; LONGEST_RUN], [0.0; LONGEST_RUN]);
        for &(at, by) in knots {
            let stride = (2 * at + turn - 1) % turn;
            for (i, wave) in waves(stride).take(run).enumerate() {
                (cosines[i], sines[i]) = wave;
            }
            for (part, (cosine, sine)) in out.chunks_mut(run).zip(waves(stride * run % turn)) {
                let factors = [norm * by * cosine, -norm * by * sine];
                vector::add_two_scaled(part, factors, &cosines, &sines);
            }
        }
        vector::multiply(&mut out, &self.smoothness);
        out
    }

    /// Under noise with these `precisions`, the product of two such lines is the sum over all pairs of knots of
    /// both turns times `kernel[|a - b|] + kernel[a + b - 1]`.
    pub fn kernel(&self, precisions: &[f64]) -> Vec<f64> {
        let n = self.len;
        let weights = (precisions.iter().zip(&self.smoothness)).map(|(precision, smooth)| {
            Complex64::from(0.5 * precision * smooth * smooth / n as f64)
        });
        fourier::inverse(&Vec::from_iter(weights), 2 * n)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the definition of the transform.
    #[test]
    fn the_transform_is_the_sum_of_cosines_and_can_be_undone() {
        for n in [10, 13] {
            let values = Vec::from_iter((0..n).map(|t| (t * t % 7) as f64));
            let (cosines, mean) = (Cosines::new(n), values.iter().sum::<f64>() / n as f64);
            let found = cosines.of(&values);
            for (j, found) in found.iter().enumerate().skip(1) {
                let wave = |t: usize| (PI * j as f64 * (t as f64 + 0.5) / n as f64).cos();
                let sum: f64 = (0..n).map(|t| values[t] * wave(t)).sum();
                assert!((found - sum * (2.0 / n as f64).sqrt()).abs() < 1e-12);
            }
            let back = cosines.undo(&found);
            assert!((0..n).all(|t| (back[t] + mean - values[t]).abs() < 1e-12));
        }
    }

    /// A ramp, drawn by hand.
    #[test]
    fn knots_give_the_coefficients_of_their_line() {
        for n in [8, 301] {
            let (cosines, mut ramp) = (Cosines::new(n), vec![1.5; n]);
            ramp[..4].copy_from_slice(&[0.0, 0.0, 0.5, 1.0]);
            let (drawn, found) = (cosines.of(&ramp), cosines.of_knots(&[(2, 0.5), (5, -0.5)]));
            assert!((0..n).all(|j| (drawn[j] - found[j]).abs() < 1e-12));
        }
    }
}

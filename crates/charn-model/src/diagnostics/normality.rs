//! The Shapiro-Wilk test. The polynomials are those of Royston, "Approximating the Shapiro-Wilk
//! W-test for non-normality", Statistics and Computing 2 (1992), in rising powers.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use ndarray::ArrayView1;
use statrs::distribution::{ContinuousCDF, Normal};

use super::{Diagnostic, bounded};
use crate::{Error, engine::vector};

/// The corrections of the two outermost coefficients, in `1 / sqrt(n)`.
const OUTER: [[f64; 6]; 2] = [
    [
        0.0, 0.221_157, -0.147_981, -2.071_190, 4.434_685, -2.706_056,
    ],
    [
        0.0, 0.042_981, -0.293_762, -1.752_461, 5.682_633, -3.582_633,
    ],
];
/// The mean and the log standard deviation of the transformed statistic: in `n` up to 11 ...
const SMALL: [&[f64]; 2] = [
    &[0.544, -0.399_78, 0.025_054, -6.714e-4],
    &[1.3822, -0.778_57, 0.062_767, -0.002_032_2],
];
/// ... and in `ln(n)` beyond.
const LARGE: [&[f64]; 2] = [
    &[-1.5861, -0.310_82, -0.083_751, 0.003_891_5],
    &[-0.4803, -0.082_676, 0.003_030_2],
];
/// The approximation holds up to this many values.
const MOST: usize = 5000;

/// Shapiro and Wilk's test that the residuals are Gaussian. Of more than 5,000, where the p-value
/// has no approximation, it tests 5,000 that are evenly spread.
///
/// # Errors
/// Unless at least 3 residuals are present, and they are finite and not all equal.
pub fn shapiro_wilk<'a>(residuals: impl Into<ArrayView1<'a, f64>>) -> Result<Diagnostic, Error> {
    let mut values = bounded(residuals.into(), 3)?;
    values.retain(|x| !x.is_nan());
    if values.len() > MOST {
        values = (0..MOST).map(|i| values[i * values.len() / MOST]).collect();
    }
    values.sort_unstable_by(f64::total_cmp);
    let n = values.len();
    if values[0] == values[n - 1] {
        return Err(Error::Constant);
    }
    let mean = vector::sum(&values) / n as f64;
    values.iter_mut().for_each(|x| *x -= mean);
    let ranges = (0..n / 2).map(|i| values[n - 1 - i] - values[i]);
    let slope: f64 = coefficients(n)
        .iter()
        .zip(ranges)
        .map(|(a, range)| a * range)
        .sum();
    let statistic = (slope * slope / vector::dot(&values, &values)).min(1.0);
    Ok(Diagnostic {
        statistic,
        p_value: p_value(statistic, n),
    })
}

/// The coefficients of the upper half of the order statistics, from the largest down.
fn coefficients(n: usize) -> Vec<f64> {
    if n == 3 {
        return vec![FRAC_1_SQRT_2];
    }
    let (normal, size) = (Normal::standard(), n as f64);
    let expected: Vec<f64> = (0..n / 2)
        .map(|i| -normal.inverse_cdf((i as f64 + 0.625) / (size + 0.25)))
        .collect();
    let length = (2.0 * vector::dot(&expected, &expected)).sqrt();
    let outer = OUTER.iter().zip(&expected).take(if n > 5 { 2 } else { 1 });
    let mut all: Vec<f64> = outer
        .map(|(c, m)| m / length + polynomial(c, size.sqrt().recip()))
        .collect();
    let inner = &expected[all.len()..];
    let factor = ((0.5 - vector::dot(&all, &all)) / vector::dot(inner, inner)).sqrt();
    all.extend(inner.iter().map(|m| m * factor));
    all
}

fn p_value(statistic: f64, n: usize) -> f64 {
    let (size, log) = (n as f64, (1.0 - statistic).ln());
    let (value, moments, argument) = match n {
        3 => return (6.0 / PI * (statistic.sqrt().asin() - PI / 3.0)).clamp(0.0, 1.0),
        ..=11 => (-(0.459 * size - 2.273 - log).max(0.0).ln(), SMALL, size),
        _ => (log, LARGE, size.ln()),
    };
    let [mean, log_sd] = moments.map(|c| polynomial(c, argument));
    Normal::standard().sf((value - mean) / log_sd.exp())
}

fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c)
}

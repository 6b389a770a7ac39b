//! Robust summaries of a sample.

use ndarray::ArrayView1;

use crate::Error;

/// `1 / Phi^-1(3/4)`, which turns a Gaussian sample's median absolute deviation into its sd.
pub const MAD_TO_SD: f64 = 1.482_602_218_505_602;
/// A median of this many evenly spread values is precise enough for a starting value.
const ENOUGH: usize = 4096;

/// The median, or 0 of no values. It reorders them.
pub fn median(values: &mut [f64]) -> f64 {
    let n = values.len();
    if n == 0 {
        return 0.0;
    }
    let (below, &mut upper, _) = values.select_nth_unstable_by(n / 2, f64::total_cmp);
    if n % 2 == 1 {
        upper
    } else {
        0.5 * upper + 0.5 * below.iter().copied().fold(f64::MIN, f64::max)
    }
}

/// `value(i)` for every `i` below `n`, or for a few thousand spread over them. The spacing is
/// irregular, so that it cannot fall in step with a cycle.
pub fn thinned(n: usize, value: impl Fn(usize) -> f64) -> Vec<f64> {
    if n <= 2 * ENOUGH {
        return (0..n).map(value).collect();
    }
    let jitter = |i: usize| (i as f64 * 0.618_033_988_749_895).fract();
    (0..ENOUGH)
        .map(|i| value(((i as f64 + jitter(i)) / ENOUGH as f64 * (n - 1) as f64) as usize))
        .collect()
}

/// The median and a robust standard deviation; `None` if all values are equal.
pub fn location_and_spread(values: &[f64]) -> Option<(f64, f64)> {
    let mut some = thinned(values.len(), |i| values[i]);
    let centre = median(&mut some);
    some.iter_mut().for_each(|x| *x = (*x - centre).abs());
    let mut spread = MAD_TO_SD * median(&mut some);
    if spread == 0.0 {
        let mut others: Vec<f64> = values
            .iter()
            .map(|x| (x - centre).abs())
            .filter(|&x| x > 0.0)
            .collect();
        spread = median(&mut others);
    }
    (spread > 0.0).then_some((centre, spread.min(f64::MAX)))
}

/// The mean and the standard deviation; `None` if all values are equal.
pub fn mean_and_sd(values: &[f64]) -> Option<(f64, f64)> {
    let mean = ArrayView1::from(values).mean()?;
    let sd = ndarray::Array1::from_iter(values.iter().map(|x| (x - mean).powi(2)))
        .mean()?
        .sqrt();
    (sd > 0.0).then_some((mean, sd))
}

/// Refuses an infinite value.
pub fn check_finite(series: ArrayView1<'_, f64>) -> Result<(), Error> {
    series
        .iter()
        .position(|x| x.is_infinite())
        .map_or(Ok(()), |index| Err(Error::Infinite { index }))
}

/// The values that are not NaN, if they are finite and at least `needed`.
pub fn observed(series: ArrayView1<'_, f64>, needed: usize) -> Result<Vec<f64>, Error> {
    let values = match series.as_slice() {
        Some(all) if super::vector::sum(all).is_finite() => {
            let mut values = super::memory::with_capacity(all.len());
            values.extend_from_slice(all);
            values
        }
        _ => {
            check_finite(series)?;
            series.iter().copied().filter(|x| !x.is_nan()).collect()
        }
    };
    if values.len() < needed {
        Err(Error::TooShort {
            found: values.len(),
            needed,
        })
    } else {
        Ok(values)
    }
}

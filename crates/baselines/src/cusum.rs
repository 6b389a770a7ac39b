//! SCUSUM and RCUSUM: two weightings of the standardized difference of means.

use crate::{Test, limit::Limit, moments::Moments, series::Series};

/// SCUSUM: `|S_t - t/n S_n| / sqrt(n)` is the difference of means times `t (n - t) / n^(3/2)`.
pub(crate) fn standard(series: &Series, alpha: f64) -> Test {
    let n = series.values().len() as f64;
    let (location, statistic) = maximum(series, 1, |t| t * (n - t) / (n * n.sqrt()));
    Test {
        statistic,
        location,
        limit: Limit::Kolmogorov,
        alpha,
    }
}

/// RCUSUM, with `log n` rounded down as the trimming.
pub(crate) fn renyi(series: &Series, alpha: f64) -> Test {
    let trim = (series.values().len() as f64).ln().floor();
    let (location, statistic) = maximum(series, trim as usize, |_| trim.sqrt());
    Test {
        statistic,
        location,
        limit: Limit::TwoSuprema,
        alpha,
    }
}

/// The first split in `trim..=n - trim` that maximizes
/// `weight(t) * |mean before - mean after| / sigma_t`, and that maximum.
fn maximum(series: &Series, trim: usize, weight: impl Fn(f64) -> f64) -> (usize, f64) {
    let values = series.values();
    let n = values.len();
    let last: Vec<Moments> = running(values.iter().rev()).collect();
    let mut best = (trim, 0.0);
    for (t, before) in (1..=n - trim).zip(running(values.iter())).skip(trim - 1) {
        let after = last[n - t - 1];
        let sigma = ((before.squares + after.squares) / n as f64).sqrt();
        // A constant series gives 0 / 0, which never wins the comparison.
        let statistic = weight(t as f64) * (before.mean - after.mean).abs() / sigma;
        if statistic > best.1 {
            best = (t, statistic);
        }
    }
    best
}

/// The moments of the first 1, 2, ... values.
fn running<'a>(values: impl Iterator<Item = &'a f64>) -> impl Iterator<Item = Moments> {
    values.scan(Moments::default(), |moments, &x| {
        *moments = moments.join(Moments::of(&[x]));
        Some(*moments)
    })
}

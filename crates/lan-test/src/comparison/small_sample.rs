//! How much less certain a standard error is than the asymptotic theory says.
//!
//! For a given constant mean and scale and Gaussian noise, the corrections give Student's exact
//! test. Each of the others fades like `1 / n`.

use charn_model::{
    engine::{summary, vector},
    fit::{Fit, Jump},
};

/// Beyond this many degrees of freedom, Student's t is as good as normal.
const MOST: f64 = 10_000.0;
/// A residual counts as this large at most, so that one outlier does not make its segment noisy.
const CLIP: f64 = 3.0;

/// The factor on the standard error of each shift, and the errors' degrees of freedom.
///
/// - Each further parameter of the scale or the noise adds about `2 / n` to the variance, since the
///   weights that it sets follow the sample.
/// - An autoregression divides the error by `L = 1 - sum(rho)`, whose estimate has some relative
///   variance `c`. Each estimated level biases it upward by the share `c`, and persistence by
///   `2 rho / (1 + rho)` times that. The wider tails of t already pay for one level.
/// - A score that is not linear widens the error of a level from `m` values by Huber's factor
///   `1 + bend / m`, and the estimate of its mean slope has the relative variance `bend / n`.
/// - Unless the scale was given, a short segment may be noisier than BIC could prove. The error is
///   then at least what the segments' own residuals give, as in Welch's test.
///
/// The relative variances become degrees of freedom by Satterthwaite's rule.
pub(super) fn correction(fit: &Fit, scale_was_given: bool) -> (Vec<f64>, f64) {
    let (model, levels, n) = (
        fit.model(),
        fit.segments().count(),
        fit.observations() as f64,
    );
    let spare = n - (levels + model.mean().parameters().len()) as f64;
    let (scale, noise) = (model.scale(), model.noise());
    let weights = (scale.parameters().len() + scale.breaks().len() + noise.parameters().len())
        .saturating_sub(1);
    let (c, share) = uncertainty_of_loading(fit).unwrap_or((0.0, 0.0));
    let rho: f64 = model.mean().linear().map_or(0.0, |rho| rho.iter().sum());
    let bias = c * ((levels - 1) as f64 + 2.0 * rho.max(0.0) / (1.0 + rho.abs()));
    let common = ((n + 2.0 * weights as f64) / spare).sqrt() * (1.0 + share * bias);

    let residuals = fit.residuals().standardized();
    let bend = bend(fit, &residuals);
    // For each segment, its number of residuals and the sum of their squares.
    let sums = |rows: std::ops::Range<usize>| {
        let present = residuals[rows].iter().filter(|x| !x.is_nan());
        let sizes: Vec<f64> = present.map(|x| x.abs().min(CLIP)).collect();
        (sizes.len() as f64, vector::dot(&sizes, &sizes))
    };
    let sums: Vec<(f64, f64)> = fit.segments().ranges().map(sums).collect();
    let pooled = sums.iter().map(|sum| sum.1).sum::<f64>() / n;
    let for_shift = |pair: &[(f64, f64)]| {
        let [a, b] = [pair[0].0.recip(), pair[1].0.recip()];
        let own = (a * a * pair[0].1 + b * b * pair[1].1) / (a + b) / pooled;
        let welch = if scale_was_given { 1.0 } else { own.max(1.0) };
        common * welch.sqrt() * (1.0 + bend * (a * a + b * b) / (a + b))
    };
    let degrees = 1.0 / (1.0 / spare + 2.0 * (share * share * c + bend / n));
    (
        sums.windows(2).map(for_shift).collect(),
        degrees.clamp(1.0, MOST),
    )
}

/// `var(phi') / mean(phi')^2` over the `residuals`. The slopes are smoothed, since a score may jump.
fn bend(fit: &Fit, residuals: &[f64]) -> f64 {
    let (noise, n) = (fit.model().noise(), fit.observations() as f64);
    let width = 0.4 * n.powf(-0.2) / noise.information().unwrap_or(1.0).sqrt();
    let rise = |x: &f64| Some(noise.score(x + width).ok()? - noise.score(x - width).ok()?);
    let rises: Vec<f64> = residuals
        .iter()
        .filter(|x| !x.is_nan())
        .filter_map(rise)
        .collect();
    summary::mean_and_sd(&rises).map_or(0.0, |(mean, sd)| (sd / mean).powi(2).min(n))
}

/// The relative variance of the estimate of `L`, and the share of a shift's information that rests
/// on `L`. The rest is in the first rows after a level has jumped at once.
fn uncertainty_of_loading(fit: &Fit) -> Option<(f64, f64)> {
    let (mean, segments) = (fit.model().mean(), fit.segments());
    let (first, order) = (segments.count(), mean.order());
    let Some(rho) = mean.linear().filter(|_| mean.parameters().len() == order) else {
        // The value for independent data, which stands in where `L` has no closed form.
        return Some((order as f64 / fit.observations() as f64, 1.0));
    };
    let lags = || first..first + order;
    let variance: f64 = lags()
        .flat_map(|i| lags().map(move |j| fit.covariance()[(i, j)]))
        .sum();
    let loading = (1.0 - rho.iter().sum::<f64>()).powi(2);
    let c = Some(variance / loading).filter(|c| *c > 0.0)?.min(1.0);
    if fit.jump() != Jump::Level {
        return Some((c, 1.0));
    }
    let lengths: Vec<f64> = segments.ranges().map(|rows| rows.len() as f64).collect();
    let rows = lengths
        .windows(2)
        .map(|pair| pair[0] * pair[1] / (pair[0] + pair[1]))
        .fold(0.0, f64::max);
    let jump: f64 = (0..order)
        .map(|lag| rho[lag..].iter().sum::<f64>().powi(2))
        .sum();
    Some((c, loading * rows / (loading * rows + jump)))
}

//! How much less certain a standard error is than the asymptotic theory says.

use charn_model::fit::{Fit, Jump};

/// Beyond this many degrees of freedom, Student's t is as good as normal.
const MOST: f64 = 10_000.0;

/// The factor on the standard errors of the shifts, and their degrees of freedom.
///
/// For a constant mean and scale and Gaussian noise these give Student's exact test. Each further
/// parameter of the scale or the noise adds about `2 / n` to the variance, since the weights that
/// it sets follow the sample. An autoregression divides the error by `L = 1 - sum(rho)`, whose
/// estimate has some relative variance `c`. Each estimated level biases it upward by the same
/// share `c`, and its variance costs degrees of freedom by Satterthwaite's rule.
pub(super) fn correction(fit: &Fit) -> (f64, f64) {
    let (model, levels) = (fit.model(), fit.segments().count());
    let n = fit.observations() as f64;
    let spare = n - (levels + model.mean().parameters().len()) as f64;
    let weights = (model.scale().parameters().len()
        + model.scale().breaks().len()
        + model.noise().parameters().len())
    .saturating_sub(1);
    let (c, share) = uncertainty_of_loading(fit).unwrap_or((0.0, 0.0));
    let inflation =
        ((n + 2.0 * weights as f64) / spare).sqrt() * (1.0 + share * c * (levels - 1) as f64);
    (
        inflation,
        (1.0 / (1.0 / spare + 2.0 * share * share * c)).clamp(1.0, MOST),
    )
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

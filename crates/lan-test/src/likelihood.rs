use charn_model::{Model, Residuals, Segments};

use crate::Error;

/// The exact log-likelihood ratio `Lambda` of intercepts that are higher by `beta / sqrt(n)` than
/// those under which `model` left these `residuals`. It needs no score.
///
/// As in the paper, `V` is the same function of the past under both hypotheses. Theorem 1 says that
/// the ratio approaches [`central`](crate::Scores::central) less half of
/// [`variance`](crate::Scores::variance).
///
/// # Errors
/// Unless `at` increases within the series, and `beta` has one finite value for each segment.
pub fn log_likelihood_ratio(
    model: &Model,
    residuals: &Residuals,
    at: &[usize],
    beta: &[f64],
) -> Result<f64, Error> {
    let (shocks, scales, noise) = (residuals.shocks(), residuals.scales(), model.noise());
    let segments = Segments::new(shocks.len(), at)?;
    let shifts = segments.local_alternative(&vec![0.0; segments.count()], beta)?;
    let term = |t: usize| {
        noise.log_density((shocks[t] - shifts[segments.of(t)]) / scales[t])
            - noise.log_density(shocks[t] / scales[t])
    };
    Ok((0..shocks.len())
        .filter(|&t| !shocks[t].is_nan())
        .map(term)
        .sum())
}

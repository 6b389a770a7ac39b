//! The score and the weight of each observation.

use charn_model::{Noise, engine::vector};

/// Turns standardized residuals into the scores `s = phi(eps) / V`, and inverse scales into the
/// weights `w = I / V^2`. Shared with the other charn crates; not part of the public interface.
///
/// # Errors
/// If the noise has no score.
pub fn score_in_place(
    noise: &dyn Noise,
    residuals: &mut [f64],
    inverse_scales: &mut [f64],
) -> Result<(), charn_model::Error> {
    let information = noise.information()?;
    noise.scores(residuals)?;
    vector::multiply(residuals, inverse_scales);
    inverse_scales
        .iter_mut()
        .for_each(|x| *x *= information * *x);
    Ok(())
}

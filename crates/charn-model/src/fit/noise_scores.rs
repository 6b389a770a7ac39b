//! The functions of the noise in an estimating equation: the paper's `Omega`.
//!
//! They are numbered as *channels*: 0 for the location, 1 for the log scale, and one more for each
//! parameter of the noise's shape.

use nalgebra::DMatrix;

use crate::{Error, Noise, engine::vector, parameter};

pub(super) const LOCATION: usize = 0;
pub(super) const SCALE: usize = 1;
pub(super) const SHAPE: usize = 2;

/// For each channel, the derivative of the log-likelihood of each of the standardized `residuals`.
pub(super) fn likelihood(noise: &dyn Noise, residuals: &[f64]) -> Result<Vec<Vec<f64>>, Error> {
    let mut location = residuals.to_vec();
    noise.scores(&mut location)?;
    let scale = location
        .iter()
        .zip(residuals)
        .map(|(phi, x)| phi * x - 1.0)
        .collect();
    let mut channels = vec![location, scale];
    let parameters = noise.parameters();
    for (j, shape) in parameters.iter().enumerate() {
        let size = 1e-6 * shape.value().abs().max(0.1);
        let step = if shape.value() + size > shape.bounds().1 {
            -size
        } else {
            size
        };
        let mut values = parameter::values(&parameters);
        values[j] += step;
        let moved = noise.with_parameters(&values)?;
        let slope = |&x: &f64| (moved.log_density(x) - noise.log_density(x)) / step;
        channels.push(residuals.iter().map(slope).collect());
    }
    Ok(channels)
}

/// The channels of least squares, `eps` and `eps^2 - 1`.
pub(super) fn least_squares(residuals: &[f64]) -> Vec<Vec<f64>> {
    vec![
        residuals.to_vec(),
        residuals.iter().map(|x| x * x - 1.0).collect(),
    ]
}

/// How fast the means of the channels of least squares move with the location and the log scale.
pub(super) fn least_squares_slopes() -> DMatrix<f64> {
    DMatrix::from_row_slice(2, 2, &[1.0, 0.0, 0.0, 2.0])
}

/// The mean products of the channels in a sample.
pub(super) fn mean_products(channels: &[Vec<f64>]) -> DMatrix<f64> {
    let (count, n) = (channels.len(), channels[0].len() as f64);
    DMatrix::from_fn(count, count, |c, d| {
        vector::dot(&channels[c], &channels[d]) / n
    })
}

/// The Fisher information between the channels of [`likelihood`], by the midpoint rule in `s`,
/// where `x = mode + sinh(s) / 20`. That grid is fine at the peak and reaches far into heavy tails.
pub(super) fn information(noise: &dyn Noise) -> Result<DMatrix<f64>, Error> {
    let grid = (-110..110).map(|i| 0.1 * (f64::from(i) + 0.5));
    let (nodes, masses): (Vec<f64>, Vec<f64>) = grid
        .map(|s| (noise.mode() + s.sinh() / 20.0, s.cosh()))
        .map(|(x, width)| (x, width * noise.log_density(x).exp()))
        .filter(|&(_, mass)| mass > 1e-30)
        .unzip();
    let (channels, total) = (likelihood(noise, &nodes)?, vector::sum(&masses));
    let count = channels.len();
    Ok(DMatrix::from_fn(count, count, |c, d| {
        vector::dot3(&channels[c], &channels[d], &masses) / total
    }))
}

/// [`information`], with the slope of the location's score taken from the `residuals`, so that it
/// holds when they have another density. The slope is smoothed, since a score may jump. For a
/// density without parameters it is at most the information, since a kernel estimate has a bump at
/// each residual that flatters it.
pub(super) fn observed_information(
    noise: &dyn Noise,
    residuals: &[f64],
) -> Result<DMatrix<f64>, Error> {
    let mut matrix = information(noise)?;
    let (n, expected) = (residuals.len() as f64, matrix[(LOCATION, LOCATION)]);
    let width = n.powf(-0.2) / expected.sqrt();
    let mean_score = |offset: f64| {
        let mut moved: Vec<f64> = residuals.iter().map(|x| x + offset).collect();
        noise.scores(&mut moved).map(|()| vector::sum(&moved) / n)
    };
    let slope = (mean_score(0.75 * width)? - mean_score(-0.75 * width)?) / (1.5 * width);
    let most = if noise.parameters().is_empty() {
        noise.information()?
    } else {
        10.0 * expected
    };
    let factor = (slope.min(most) / expected).max(0.1).sqrt();
    matrix.row_mut(LOCATION).scale_mut(factor);
    matrix.column_mut(LOCATION).scale_mut(factor);
    Ok(matrix)
}

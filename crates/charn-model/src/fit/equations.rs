//! Estimating equations of the paper's form (B4): a sum over the rows of a function of the past
//! times a function of the noise.

use std::{borrow::Cow, ops::Range};

use nalgebra::{DMatrix, DVector};

use super::{
    noise_scores::{self, LOCATION, SCALE, SHAPE},
    problem::{Point, Problem},
};
use crate::{Error, engine::vector};

/// What a stage of the estimation maximizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Criterion {
    Likelihood,
    /// Minus the sum of the squared shocks.
    Shocks,
    /// Minus the sum of squares of `shock^2 - V^2`.
    SquaredShocks,
}

/// How far a parameter moves each row in each channel that it acts on: the paper's `Psi`.
#[derive(Clone, Debug, Default)]
pub(super) struct Loading(Vec<(usize, Vec<f64>)>);

impl Loading {
    /// The loading of parameter `j`.
    pub fn of(problem: &Problem, point: &Point, j: usize) -> Self {
        if let Some(shape) = j.checked_sub(problem.blocks()[2].start) {
            return Self(vec![(SHAPE + shape, vec![1.0; point.shocks.len()])]);
        }
        let (step, mut values) = (problem.step(point, j), point.values.clone());
        values[j] += step;
        Self::between(point, problem.at(&point.model, values), step)
    }

    /// The loading of a change in the location of the `rows`.
    pub fn of_change(problem: &Problem, point: &Point, rows: &Range<usize>) -> Self {
        let step = problem.location_step();
        Self::between(
            point,
            problem.moved(point.model.clone(), point.values.clone(), rows, step),
            step,
        )
    }

    fn between(point: &Point, moved: Option<Point>, step: f64) -> Self {
        let Some(Point {
            mut shocks,
            mut scales,
            ..
        }) = moved
        else {
            return Self::default();
        };
        for (t, &scale) in point.scales.iter().enumerate() {
            shocks[t] = (point.shocks[t] - shocks[t]) / scale / step;
            scales[t] = (scales[t] - scale) / scale / step;
        }
        let mut channels = vec![(LOCATION, shocks), (SCALE, scales)];
        channels.retain(|(_, rows)| rows.iter().any(|&x| x != 0.0));
        Self(channels)
    }

    /// The root of the sum of squares, computed so that the squares cannot overflow.
    fn size(&self) -> f64 {
        let all = || self.0.iter().flat_map(|(_, rows)| rows);
        let most = all().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        most * all().map(|x| (x / most).powi(2)).sum::<f64>().sqrt()
    }

    /// Divides by the [`size`](Self::size) and returns it; 1 for a loading of 0.
    pub fn normalize(&mut self) -> f64 {
        let size = Some(self.size())
            .filter(|size| size.is_normal())
            .unwrap_or(1.0);
        self.0
            .iter_mut()
            .flat_map(|(_, rows)| rows)
            .for_each(|x| *x /= size);
        size
    }

    /// One channel alone, with each row multiplied by `factor(row)`.
    fn weighted(&self, channel: usize, factor: impl Fn(usize) -> f64) -> Self {
        let kept = self.0.iter().filter(|part| part.0 == channel);
        let weigh = |rows: &[f64]| {
            rows.iter()
                .enumerate()
                .map(|(t, x)| x * factor(t))
                .collect()
        };
        Self(kept.map(|(_, rows)| (channel, weigh(rows))).collect())
    }
}

impl Criterion {
    /// Its value, on a scale on which a gain of 1/2 is about one standard error. `reference` sets
    /// that scale for least squares.
    pub fn value(self, point: &Point, reference: &Point) -> f64 {
        let rows = point.shocks.iter().zip(&point.scales);
        let typical = || typical_variance(reference);
        match self {
            Self::Likelihood => {
                let logs: f64 = point
                    .scales
                    .iter()
                    .zip(&reference.scales)
                    .map(|(a, b)| (a / b).ln())
                    .sum();
                point.model.noise.log_likelihood(&point.standardized()) - logs
            }
            Self::Shocks => -0.5 * vector::dot(&point.shocks, &point.shocks) / typical(),
            Self::SquaredShocks => {
                let typical = typical();
                -0.25
                    * rows
                        .map(|(x, v)| ((x * x - v * v) / typical).powi(2))
                        .sum::<f64>()
            }
        }
    }

    /// What multiplies the [`channels`](Self::channels) in the derivatives of the value.
    pub fn instruments<'a>(self, point: &Point, loadings: &'a [Loading]) -> Cow<'a, [Loading]> {
        let (channel, power) = match self {
            Self::Likelihood => return Cow::Borrowed(loadings),
            Self::Shocks => (LOCATION, 1),
            Self::SquaredShocks => (SCALE, 2),
        };
        let typical = typical_variance(point);
        let weight = |t: usize| (point.scales[t].powi(2) / typical).powi(power);
        loadings
            .iter()
            .map(|loading| loading.weighted(channel, weight))
            .collect()
    }

    /// The functions of the noise, and the expected slopes of their means.
    pub fn channels(self, point: &Point) -> Result<(Vec<Vec<f64>>, DMatrix<f64>), Error> {
        let (noise, residuals) = (point.model.noise.as_ref(), point.standardized());
        Ok(match self {
            Self::Likelihood => (
                noise_scores::likelihood(noise, &residuals)?,
                noise_scores::information(noise)?,
            ),
            _ => (
                noise_scores::least_squares(&residuals),
                noise_scores::least_squares_slopes(),
            ),
        })
    }
}

fn typical_variance(point: &Point) -> f64 {
    vector::dot(&point.shocks, &point.shocks) / point.shocks.len() as f64
}

/// The value of each equation.
pub(super) fn sums(instruments: &[Loading], channels: &[Vec<f64>]) -> DVector<f64> {
    DVector::from_fn(instruments.len(), |i, _| {
        instruments[i]
            .0
            .iter()
            .map(|(c, rows)| vector::dot(rows, &channels[*c]))
            .sum()
    })
}

/// The sum over the rows of `left' * between * right`.
pub(super) fn cross(left: &[Loading], between: &DMatrix<f64>, right: &[Loading]) -> DMatrix<f64> {
    DMatrix::from_fn(left.len(), right.len(), |i, j| {
        let pairs = left[i]
            .0
            .iter()
            .flat_map(|a| right[j].0.iter().map(move |b| (a, b)));
        pairs
            .map(|((c, a), (d, b))| between[(*c, *d)] * vector::dot(a, b))
            .sum()
    })
}

use std::sync::Arc;

use ndarray::ArrayView1;
use statrs::consts::SQRT_2PI;

use super::{Adapted, Student};
use crate::{Error, Noise, Parameter, Random, engine::summary};

/// Grid points to a bandwidth. Linear binning at this spacing errs by about 0.1%.
const POINTS_PER_BANDWIDTH: usize = 10;
/// The Gaussian kernel is cut off this many bandwidths from its centre.
const REACH: usize = 7;
/// The grid ends at most this many bandwidths from 0; only the safety tail lies beyond.
const MAX_EXTENT: f64 = 400.0;
const MIN_RESIDUALS: usize = 5;

/// How wide the kernel of a [`Kernel`] estimate is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Bandwidth {
    /// `n^(-1/7)` times a robust standard deviation, less a quarter: the rate that suits a derivative.
    #[default]
    Automatic,
    /// The paper's `n^(-1/5)`.
    Paper,
    /// This width, in the units of the standardized residuals.
    Fixed(f64),
}

/// An unknown density, estimated from standardized residuals with a binned Gaussian kernel.
///
/// Two corrections make its score usable. The weight of one observation goes to a Student t with
/// 3 degrees of freedom, which keeps the score bounded beyond the data. And the density is moved
/// so that the residuals' scores average 0. The information is their mean squared score.
#[derive(Clone, Debug)]
pub struct Kernel {
    rule: Bandwidth,
    bandwidth: f64,
    /// Density and derivative of the kernel part, on a grid that is symmetric about 0.
    grid: Arc<[[f64; 2]]>,
    tail: Student,
    tail_weight: f64,
    offset: f64,
    information: f64,
    mode: f64,
    residuals: Arc<[f64]>,
}

impl Kernel {
    /// The estimate from `residuals`. NaN marks a missing one.
    ///
    /// # Errors
    /// If a residual is infinite, fewer than 5 are present, all are equal, or a fixed bandwidth is
    /// not positive.
    pub fn new<'a>(
        residuals: impl Into<ArrayView1<'a, f64>>,
        rule: Bandwidth,
    ) -> Result<Self, Error> {
        let residuals = summary::observed(residuals.into(), MIN_RESIDUALS)?;
        let n = residuals.len() as f64;
        let spread = summary::location_and_spread(&residuals)
            .ok_or(Error::Constant)?
            .1;
        let bandwidth = match rule {
            Bandwidth::Automatic => 0.75 * spread * n.powf(-1.0 / 7.0),
            Bandwidth::Paper => n.powf(-0.2),
            Bandwidth::Fixed(width) => width,
        };
        if !(bandwidth.is_normal() && bandwidth > 0.0) {
            return Err(Error::parameter(
                "the bandwidth",
                bandwidth,
                "positive and finite",
            ));
        }
        let mut kernel = Self {
            rule,
            bandwidth,
            grid: smooth(&residuals, bandwidth).into(),
            tail: Student::new(3.0)?,
            tail_weight: 1.0 / (n + 1.0),
            offset: 0.0,
            information: 1.0,
            mode: 0.0,
            residuals: residuals.into(),
        };
        kernel.centre();
        Ok(kernel)
    }

    /// A starting point for estimators: the estimate from an ideal Gaussian sample. They replace
    /// it by the estimate from their residuals, with the same rule for the bandwidth.
    ///
    /// # Errors
    /// If a fixed bandwidth is not positive.
    pub fn unfitted(rule: Bandwidth) -> Result<Self, Error> {
        const SIZE: u32 = 200;
        let quantile = |i: u32| {
            -std::f64::consts::SQRT_2
                * statrs::function::erf::erfc_inv(f64::from(2 * i + 1) / f64::from(SIZE))
        };
        Self::new(&(0..SIZE).map(quantile).collect::<Vec<_>>(), rule)
    }

    /// The bandwidth in use.
    pub fn bandwidth(&self) -> f64 {
        self.bandwidth
    }

    fn centre(&mut self) {
        let n = self.residuals.len() as f64;
        for _ in 0..6 {
            let scores = self.residuals.iter().map(|&x| self.evaluate(x).1);
            let (sum, squares) =
                scores.fold((0.0, 0.0), |(sum, squares), s| (sum + s, squares + s * s));
            self.information = (squares / n).max(f64::MIN_POSITIVE);
            let step = 1e-3 * self.bandwidth;
            let slope = self
                .residuals
                .iter()
                .map(|&x| self.evaluate(x + step).1)
                .sum::<f64>()
                - sum;
            if slope <= 0.0 || sum.abs() < 1e-6 * squares.sqrt() {
                break;
            }
            self.offset -= (sum * step / slope).clamp(-self.bandwidth, self.bandwidth);
        }
        let peak =
            (0..self.grid.len()).max_by(|&a, &b| self.grid[a][0].total_cmp(&self.grid[b][0]));
        self.mode = (peak.unwrap_or(0) as f64 - (self.grid.len() / 2) as f64) * self.spacing()
            - self.offset;
    }

    fn spacing(&self) -> f64 {
        self.bandwidth / POINTS_PER_BANDWIDTH as f64
    }

    /// The density and the score at `x`.
    fn evaluate(&self, x: f64) -> (f64, f64) {
        let x = x + self.offset;
        let position = x / self.spacing() + (self.grid.len() / 2) as f64;
        let [density, derivative] = if position >= 0.0 && position < (self.grid.len() - 1) as f64 {
            let (low, high) = (
                self.grid[position as usize],
                self.grid[position as usize + 1],
            );
            [0, 1].map(|i| {
                (low[i] + (high[i] - low[i]) * position.fract()) * (1.0 - self.tail_weight)
            })
        } else {
            [0.0; 2]
        };
        let tail = (self.tail_weight * self.tail.log_density(x).exp()).max(f64::MIN_POSITIVE);
        let total = density + tail;
        (
            total,
            (tail * self.tail.score(x).unwrap_or(0.0) - derivative) / total,
        )
    }
}

/// The kernel estimate and its derivative on the grid.
fn smooth(residuals: &[f64], bandwidth: f64) -> Vec<[f64; 2]> {
    let per = POINTS_PER_BANDWIDTH as f64;
    let extent = residuals
        .iter()
        .fold(0.0_f64, |most, x| most.max(x.abs() / bandwidth))
        .min(MAX_EXTENT);
    let (reach, inner) = (
        REACH * POINTS_PER_BANDWIDTH,
        (extent * per).ceil() as usize + 1,
    );
    let mut counts = vec![0.0; 2 * inner + 1];
    for x in residuals {
        let position = x / bandwidth * per + inner as f64;
        if position >= 0.0 && position < (2 * inner) as f64 {
            counts[position as usize] += 1.0 - position.fract();
            counts[position as usize + 1] += position.fract();
        }
    }
    let mass = 1.0 / (residuals.len() as f64 * bandwidth * SQRT_2PI);
    let bump: Vec<[f64; 2]> = (0..=2 * reach)
        .map(|i| (i as f64 - reach as f64) / per)
        .map(|u| [1.0, -u / bandwidth].map(|factor| factor * mass * (-0.5 * u * u).exp()))
        .collect();
    let mut grid = vec![[0.0; 2]; counts.len() + 2 * reach];
    for (start, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0.0) {
        for (cell, part) in grid[start..].iter_mut().zip(&bump) {
            *cell = [cell[0] + count * part[0], cell[1] + count * part[1]];
        }
    }
    grid
}

impl Noise for Kernel {
    fn name(&self) -> String {
        "kernel".to_owned()
    }

    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Noise>, Error> {
        Error::check_length("noise parameters", 0, values.len())?;
        Ok(Arc::new(self.clone()))
    }

    fn log_density(&self, x: f64) -> f64 {
        self.evaluate(x).0.ln()
    }

    fn score(&self, x: f64) -> Result<f64, Error> {
        Ok(self.evaluate(x).1)
    }

    fn information(&self) -> Result<f64, Error> {
        Ok(self.information)
    }

    fn sample(&self, random: &mut Random) -> f64 {
        if random.uniform() < self.tail_weight {
            return self.tail.sample(random) - self.offset;
        }
        let pick = (random.uniform() * self.residuals.len() as f64) as usize;
        self.residuals[pick] + self.bandwidth * random.normal() - self.offset
    }

    fn mode(&self) -> f64 {
        self.mode
    }

    fn adapt(&self, residuals: &[f64]) -> Option<Adapted> {
        let (mean, sd) = summary::mean_and_sd(residuals)?;
        let standardized: Vec<f64> = residuals.iter().map(|x| (x - mean) / sd).collect();
        Some(Adapted::new(
            Arc::new(Self::new(&standardized, self.rule).ok()?),
            mean,
            sd,
        ))
    }
}

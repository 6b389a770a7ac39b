//! The test at given locations, with nothing known.

mod fitting;
mod small_sample;
mod spikes;

use charn_model::{Segments, Specification, engine::Selector, fit::Fit};
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};
use ndarray::ArrayView1;

use crate::{
    Error, Outcome,
    outcome::{self, fisher_tail},
    power::crossing,
};

/// Whether the level of a series moves at given locations, and by how much.
///
/// The model is chosen and estimated with a level for each segment, so that a large shift cannot
/// pass for autocorrelation. The statistic is the estimated shift over its standard error, which
/// under a weak change is the statistic of [`ProjectedScores`](crate::ProjectedScores) to first
/// order. Its distribution allows for the error of the estimates in a short or persistent series.
///
/// The locations must be chosen without looking at the series; otherwise the p-value is too small.
#[derive(Clone, Debug)]
pub struct Comparison {
    fit: Fit,
    segments: Segments,
    levels: Vec<f64>,
    shifts: Vec<Shift>,
    outliers: Vec<usize>,
    /// The factor of the shifts' correlations.
    factor: Cholesky<f64, Dyn>,
}

/// The estimated shift in level at one change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    index: usize,
    value: f64,
    standard_error: f64,
    /// The degrees of freedom of the standard error.
    spare: f64,
}

impl Comparison {
    /// Compares the segments that `at` cuts `series` into. Each of `at` is the number of rows
    /// before a change. NaN marks a missing value.
    ///
    /// # Errors
    /// Unless `at` is not empty and increases within the series, every segment has a usable value,
    /// the series is finite and long enough for the model, it varies within the segments, and the
    /// noise has a score.
    pub fn new<'a>(
        series: impl Into<ArrayView1<'a, f64>>,
        at: &[usize],
        specification: &Specification,
    ) -> Result<Self, Error> {
        let series = series.into();
        if at.is_empty() {
            return Err(Error::NoDirection {
                reason: "give the position of at least one",
            });
        }
        let segments = Segments::new(series.len(), at)?;
        let trusted = Selector::new(specification)?.trusts_every_value();
        let outliers = if trusted {
            Vec::new()
        } else {
            spikes::find(series, &segments)
        };
        let mut series = series.to_owned();
        outliers.iter().for_each(|&row| series[row] = f64::NAN);
        let fit =
            fitting::fit(series.view(), &segments, specification).map_err(|error| match error {
                charn_model::Error::Constant => Error::NoNoise,
                other => other.into(),
            })?;
        let (levels, covariance) = fit.levels().ok_or(Error::Undetermined)?;
        let levels: Vec<f64> = levels.iter().map(|level| level.value()).collect();
        let between = |i: usize, j: usize| {
            (covariance[(i + 1, j + 1)] - covariance[(i + 1, j)])
                - (covariance[(i, j + 1)] - covariance[(i, j)])
        };
        let errors: Vec<f64> = (0..at.len()).map(|j| between(j, j).sqrt()).collect();
        let correlations = DMatrix::from_fn(at.len(), at.len(), |i, j| {
            between(i, j) / errors[i] / errors[j]
        });
        let factor = correlations
            .cholesky()
            .filter(|_| errors.iter().all(|error| error.is_normal()));
        let (inflation, spare) = small_sample::correction(&fit, specification.has_scale());
        let shift = |j: usize| Shift {
            index: at[j],
            value: levels[j + 1] - levels[j],
            standard_error: inflation[j] * errors[j],
            spare,
        };
        let shifts = (0..at.len()).map(shift).collect();
        Ok(Self {
            factor: factor.ok_or(Error::Undetermined)?,
            fit,
            segments,
            levels,
            shifts,
            outliers,
        })
    }

    /// The shift at each change.
    pub fn shifts(&self) -> &[Shift] {
        &self.shifts
    }

    /// The level of each segment: the centre of the fitted noise, which under heavy tails gives
    /// outliers less weight than an average does.
    pub fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// The rows of the isolated spikes that were left out. There are none if the noise was given
    /// as Gaussian.
    pub fn outliers(&self) -> &[usize] {
        &self.outliers
    }

    /// The fitted model. If most values follow a missing one, it is that of the observed values alone.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// The test that no level differs.
    pub fn two_sided(&self) -> Outcome {
        let ratios = self.in_errors(|j| self.shifts[j].value);
        let statistic = ratios.dot(&self.factor.solve(&ratios));
        let p_value = fisher_tail(statistic, self.shifts.len() as f64, self.shifts[0].spare);
        Outcome {
            p_value,
            ..Outcome::chi_squared(statistic, self.shifts.len())
        }
    }

    /// The test against levels that differ by `beta / sqrt(n)`. Only the differences in `beta` count.
    ///
    /// # Errors
    /// Unless `beta` has one finite value for each segment, and they are not all equal.
    pub fn one_sided(&self, beta: &[f64]) -> Result<Outcome, Error> {
        self.segments.check("beta", beta)?;
        let (beta, outer) = outcome::direction(beta);
        let (direction, inner) =
            outcome::direction(self.in_errors(|j| beta[j + 1] - beta[j]).as_slice());
        let direction = DVector::from_vec(direction);
        let weights = self.factor.solve(&direction);
        let size = weights.dot(&direction).sqrt();
        if size == 0.0 {
            return Err(Error::NoDirection {
                reason: "the level is estimated, so beta must differ between segments, as in 0,1",
            });
        }
        let statistic = weights.dot(&self.in_errors(|j| self.shifts[j].value)) / size;
        let tail = 0.5 * fisher_tail(statistic * statistic, 1.0, self.shifts[0].spare);
        Ok(Outcome {
            p_value: if statistic > 0.0 { tail } else { 1.0 - tail },
            ..Outcome::normal(
                statistic,
                outer * inner * size / (self.segments.rows() as f64).sqrt(),
            )
        })
    }

    fn in_errors(&self, shift: impl Fn(usize) -> f64) -> DVector<f64> {
        DVector::from_fn(self.shifts.len(), |j, _| {
            shift(j) / self.shifts[j].standard_error
        })
    }
}

impl Shift {
    /// The number of rows before the change.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The level after the change less the level before it.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The standard error of the value.
    pub fn standard_error(&self) -> f64 {
        self.standard_error
    }

    /// The two-sided p-value of this shift alone.
    pub fn p_value(&self) -> f64 {
        fisher_tail((self.value / self.standard_error).powi(2), 1.0, self.spare)
    }

    /// The confidence interval at level `1 - alpha`. It leaves out 0 when the p-value is below `alpha`.
    ///
    /// # Errors
    /// Unless `alpha` lies strictly between 0 and 1.
    pub fn interval(&self, alpha: f64) -> Result<(f64, f64), Error> {
        Error::check_alpha(alpha)?;
        let margin =
            self.standard_error * crossing(|t| fisher_tail(t * t, 1.0, self.spare) <= alpha);
        Ok((self.value - margin, self.value + margin))
    }
}

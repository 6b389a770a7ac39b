//! What to estimate, and how.

use ndarray::ArrayView1;

use super::{
    Fit, ascent,
    equations::Criterion,
    problem::{Point, Problem},
    start,
};
use crate::{Error, Model, Segments, Specification, engine::summary};

/// Log-likelihoods that differ by less than this belong to the same maximum.
const SAME_MAXIMUM: f64 = 1e-3;

/// How the parameters are estimated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Maximum likelihood, given the first `order` observations.
    #[default]
    MaximumLikelihood,
    /// Conditional least squares: of the shocks for the mean, then of the squared shocks about
    /// `V^2` for the scale. The shape of the noise then maximizes the likelihood.
    LeastSquares,
}

/// What differs between the segments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jump {
    /// The paper's intercept: `X[t] = T(past) + gamma[j] + V(past) * eps[t]`. An autoregression
    /// follows a change gradually.
    #[default]
    Intercept,
    /// The level: `X[t] = level[j] + u[t]`, where `u` follows the model with no intercept. The
    /// series follows a change at once, and no estimate but the levels depends on its origin.
    Level,
}

/// Estimates all parameters of a model together. By default: families chosen by BIC, maximum
/// likelihood, and one intercept.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Estimator {
    specification: Specification,
    pub(super) method: Method,
    pub(super) jump: Jump,
    changes: Vec<usize>,
    pub(super) known: Option<Vec<f64>>,
}

impl Estimator {
    /// The estimator of these families.
    pub fn new(specification: Specification) -> Self {
        Self {
            specification,
            ..Self::default()
        }
    }

    /// Uses this method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Says whether a segment's location is its intercept or its level.
    pub fn jump(self, jump: Jump) -> Self {
        Self { jump, ..self }
    }

    /// Gives each segment its own location. A change is the number of rows before it.
    pub fn changes(self, changes: &[usize]) -> Self {
        Self {
            changes: changes.to_vec(),
            ..self
        }
    }

    /// Holds the segments' locations at these values: the paper's known `gamma_0`.
    pub fn known_locations(self, locations: &[f64]) -> Self {
        Self {
            known: Some(locations.to_vec()),
            ..self
        }
    }

    /// Chooses the open families by BIC, and estimates all parameters. NaN marks a missing value.
    ///
    /// # Errors
    /// As [`choose`](Self::choose) and [`fit_from`](Self::fit_from).
    pub fn fit<'a>(&self, series: impl Into<ArrayView1<'a, f64>>) -> Result<Fit, Error> {
        let series = series.into();
        self.fit_from(&self.choose(series)?, series)
    }

    /// The model that [`fit`](Self::fit) starts from: [`Specification::select`] on the deviations
    /// from each segment's centre. Heavily tied data, such as counts, get Gaussian noise unless
    /// another was given, since a density could gain without end by narrowing on the ties.
    ///
    /// # Errors
    /// If the changes do not increase within the series, a segment has no value, or
    /// [`Specification::select`] fails.
    pub fn choose<'a>(&self, series: impl Into<ArrayView1<'a, f64>>) -> Result<Model, Error> {
        let series = series.into();
        start::choose(&self.specification, series, &self.segments(series)?)
    }

    /// Estimates the families of `start`, from its parameters, which are in the data's units.
    /// A search that does not converge is no error: see [`Fit::converged`].
    ///
    /// # Errors
    /// If a value is infinite, the changes do not increase within the series, the known locations
    /// are not one finite value for each segment, a segment has no residual, the residuals do not
    /// outnumber the parameters by 3, they are all 0, or a likelihood is asked of noise without a score.
    pub fn fit_from<'a>(
        &self,
        start: &Model,
        series: impl Into<ArrayView1<'a, f64>>,
    ) -> Result<Fit, Error> {
        let series = series.into();
        let (problem, mut point) = Problem::new(self, start, series, self.segments(series)?)?;
        let mut others = problem.other_origins(&point);
        others.extend(problem.local_jumps(&point));
        let mut converged = self.solve(&problem, &mut point)?;
        others.extend(problem.local_jumps(&point));
        for mut other in others {
            let likelihood = |candidate: &Point| Criterion::Likelihood.value(candidate, &point);
            let reached = self.solve(&problem, &mut other)?;
            if likelihood(&other) > likelihood(&point) + SAME_MAXIMUM {
                (point, converged) = (other, reached);
            }
        }
        if let Some(refreshed) = problem.with_fresh_density(&point) {
            point = refreshed;
            converged = self.solve(&problem, &mut point)?;
        }
        Fit::new(problem, point, self.method, converged)
    }

    fn segments(&self, series: ArrayView1<'_, f64>) -> Result<Segments, Error> {
        summary::check_finite(series)?;
        let segments = Segments::new(series.len(), &self.changes)?;
        if let Some(known) = &self.known {
            segments.check("known location", known)?;
        }
        Ok(segments)
    }

    fn solve(&self, problem: &Problem, point: &mut Point) -> Result<bool, Error> {
        let [mean, scale, noise] = problem.blocks();
        let stages = match self.method {
            Method::MaximumLikelihood => vec![(Criterion::Likelihood, 0..noise.end)],
            Method::LeastSquares => vec![
                (Criterion::Shocks, mean),
                (Criterion::SquaredShocks, scale),
                (Criterion::Likelihood, noise),
            ],
        };
        let mut converged = true;
        for (criterion, free) in stages.into_iter().filter(|stage| !stage.1.is_empty()) {
            converged &= ascent::ascend(problem, point, criterion, free)?;
        }
        Ok(converged && !problem.is_degenerate(point))
    }
}

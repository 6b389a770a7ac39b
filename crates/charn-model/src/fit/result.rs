//! What an estimation found.

use nalgebra::DMatrix;
use ndarray::{Array2, ArrayView2};

use super::{
    Jump, Method, Projection, covariance,
    problem::{Point, Problem},
};
use crate::{Error, Model, Residuals, Segments};

/// One estimated quantity.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    name: String,
    value: f64,
    standard_error: f64,
}

impl Estimate {
    /// The name, such as `level2` or `ar1`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value, in the data's units.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The asymptotic standard error. There is none for a parameter that is known, lies on a
    /// bound, or is not determined by the data.
    pub fn standard_error(&self) -> Option<f64> {
        Some(self.standard_error).filter(|error| error.is_normal())
    }
}

/// A model with the locations of its segments, estimated from a series.
#[derive(Clone, Debug)]
pub struct Fit {
    problem: Problem,
    point: Point,
    converged: bool,
    residuals: Residuals,
    estimates: Vec<Estimate>,
    covariance: Array2<f64>,
    levels: Option<(Vec<Estimate>, Array2<f64>)>,
}

impl Fit {
    pub(super) fn new(
        problem: Problem,
        point: Point,
        method: Method,
        converged: bool,
    ) -> Result<Self, Error> {
        let (errors, correlations) = covariance::errors_and_correlations(&problem, &point, method)?;
        let (count, total) = (problem.segments.count(), point.values.len());
        let (offsets, centres) = (problem.offsets(&point.values), &problem.centres);
        let summarize = |names: Vec<String>, values: Vec<f64>, jacobian: DMatrix<f64>| {
            transform(names, &values, jacobian, &errors, &correlations)
        };

        // The search's offsets are relative to the centres; `loading` is 1 - sum(rho).
        let (mut locations, mut jacobian) = (offsets.clone(), DMatrix::identity(total, total));
        let loading = (problem.jump == Jump::Intercept)
            .then(|| loading(&problem, &point))
            .flatten();
        let (factor, slopes) = loading.clone().unwrap_or((1.0, Vec::new()));
        for j in 0..count {
            locations[j] += centres[j] * factor;
            jacobian[(j, 0)] += f64::from(problem.moves_with_first(j));
            (0..slopes.len()).for_each(|i| jacobian[(j, count + i)] = centres[j] * slopes[i]);
        }
        let parameters = point.model.parameters();
        let mut names = numbered(
            if problem.jump == Jump::Level {
                "level"
            } else {
                "intercept"
            },
            count,
        );
        names.extend(
            parameters
                .iter()
                .map(|parameter| parameter.name().to_owned()),
        );
        locations.extend(&point.values[count..]);
        let (estimates, covariance) = summarize(names, locations, jacobian);

        let has_levels =
            problem.jump == Jump::Level || loading.is_some_and(|(factor, _)| factor > 0.0);
        let levels = has_levels.then(|| {
            let values = (0..count)
                .map(|j| centres[j] + offsets[j] / factor)
                .collect();
            let jacobian = DMatrix::from_fn(count, total, |j, i| match i.checked_sub(count) {
                None => f64::from(i == j || (i == 0 && problem.moves_with_first(j))) / factor,
                Some(i) => slopes
                    .get(i)
                    .map_or(0.0, |slope| -offsets[j] * slope / (factor * factor)),
            });
            summarize(numbered("level", count), values, jacobian)
        });
        let residuals = problem.residuals(&point.model, &point.values, &(0..0), 0.0)?;
        Ok(Self {
            problem,
            point,
            converged,
            residuals,
            estimates,
            covariance,
            levels,
        })
    }

    /// The estimated model. [`Model::is_stationary`] says whether the theory applies to it.
    pub fn model(&self) -> &Model {
        &self.point.model
    }

    /// Whether the search reached a maximum. If not, the estimates are the best that it found, and
    /// their standard errors are not to be trusted.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The segments that have their own location.
    pub fn segments(&self) -> &Segments {
        &self.problem.segments
    }

    /// Whether a location is an intercept or a level.
    pub fn jump(&self) -> Jump {
        self.problem.jump
    }

    /// The location of each segment, then the parameters in the order of [`Model::parameters`].
    pub fn estimates(&self) -> &[Estimate] {
        &self.estimates
    }

    /// The first of the [`estimates`](Self::estimates): one intercept or level for each segment.
    pub fn locations(&self) -> &[Estimate] {
        &self.estimates[..self.segments().count()]
    }

    /// The covariance of the [`estimates`](Self::estimates): `Sigma / n` of Proposition 1. It is a
    /// sandwich, so it allows for noise of another shape than the model's. The row of a parameter
    /// that has no standard error is 0.
    pub fn covariance(&self) -> ArrayView2<'_, f64> {
        self.covariance.view()
    }

    /// The level that each segment settles at, and the levels' covariance. Under
    /// [`Jump::Intercept`] they are `gamma / (1 - sum(rho))`, and `None` unless the mean is linear
    /// with `sum(rho) < 1`.
    pub fn levels(&self) -> Option<(&[Estimate], ArrayView2<'_, f64>)> {
        self.levels
            .as_ref()
            .map(|(levels, covariance)| (levels.as_slice(), covariance.view()))
    }

    /// The shocks and scales of every row.
    pub fn residuals(&self) -> &Residuals {
        &self.residuals
    }

    /// The number of rows that have a residual.
    pub fn observations(&self) -> usize {
        self.problem.rows.len()
    }

    /// The log-likelihood of the rows that have a residual.
    pub fn log_likelihood(&self) -> f64 {
        let logs: f64 = self.point.scales.iter().map(|scale| scale.ln()).sum();
        self.model()
            .noise
            .log_likelihood(&self.point.standardized())
            - logs
    }

    /// Schwarz's criterion; lower is better. A break in the scale counts as a parameter.
    /// It compares fits that have the same rows of residuals.
    pub fn bic(&self) -> f64 {
        let n = self.observations();
        let bounds = &self.problem.bounds[..self.segments().count()];
        let locations = bounds.iter().filter(|(lower, upper)| lower < upper).count();
        let count = locations + self.model().parameters().len() + self.model().scale.breaks().len();
        count as f64 * (n as f64).ln() - 2.0 * self.log_likelihood()
    }

    /// Shared with `lan-test`; not part of the public interface.
    #[doc(hidden)]
    pub fn project(&self, changes: &[usize]) -> Result<Projection, Error> {
        Projection::new(
            &self.problem,
            &self.point,
            &Segments::new(self.segments().rows(), changes)?,
        )
    }
}

/// `1 - sum(rho)` of a linear mean, and its derivative in each of the mean's parameters.
fn loading(problem: &Problem, point: &Point) -> Option<(f64, Vec<f64>)> {
    let (mean, places) = (
        &point.model.mean,
        problem.segments.count()..problem.blocks()[0].end,
    );
    let total: f64 = mean.linear()?.iter().sum();
    let slope = |j: usize| {
        let (step, mut values) = (problem.step(point, j), point.values.clone());
        values[j] += step;
        let moved: f64 = mean
            .with_parameters(&values[places.clone()])
            .ok()?
            .linear()?
            .iter()
            .sum();
        Some((total - moved) / step)
    };
    Some((
        1.0 - total,
        places.clone().map(slope).collect::<Option<_>>()?,
    ))
}

fn numbered(stem: &str, count: usize) -> Vec<String> {
    let name = |j: usize| {
        if count == 1 {
            stem.to_owned()
        } else {
            format!("{stem}{j}")
        }
    };
    (1..=count).map(name).collect()
}

/// The delta method, for quantities with this `jacobian` in the search's parameters.
fn transform(
    names: Vec<String>,
    values: &[f64],
    mut jacobian: DMatrix<f64>,
    errors: &[f64],
    correlations: &DMatrix<f64>,
) -> (Vec<Estimate>, Array2<f64>) {
    jacobian
        .column_iter_mut()
        .zip(errors)
        .for_each(|(mut column, error)| column *= *error);
    let sizes: Vec<f64> = jacobian
        .row_iter()
        .map(|row| row.amax().max(f64::MIN_POSITIVE))
        .collect();
    jacobian
        .row_iter_mut()
        .zip(&sizes)
        .for_each(|(mut row, size)| row /= *size);
    let relative = &jacobian * correlations * jacobian.transpose();
    let estimates = names.into_iter().enumerate().map(|(i, name)| Estimate {
        name,
        value: values[i],
        standard_error: sizes[i] * relative[(i, i)].sqrt(),
    });
    let covariance = Array2::from_shape_fn(relative.shape(), |(i, j)| {
        sizes[i] * relative[(i, j)] * sizes[j]
    });
    (estimates.collect(), covariance)
}

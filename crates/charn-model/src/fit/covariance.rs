//! The covariance of Proposition 1, and the scores that are left when the parameters are estimated.
//!
//! An estimator that solves `sum(Psi[t] * Omega(eps[t])) = 0` has the covariance `A^-1 B A^-T`,
//! where `A` is the slope of the equations and `B` their covariance. As in the proposition, each
//! is a moment of the noise times a sum over the past.

use nalgebra::{DMatrix, DVector};

use super::{
    Method,
    equations::{self, Criterion, Loading},
    noise_scores::{self, SHAPE},
    problem::{Point, Problem},
};
use crate::{Error, Segments, engine::linear::Nested};

/// The parameters that the data determine: not known, not on a bound, and not redundant.
struct Determined {
    places: Vec<usize>,
    /// Each of size 1.
    loadings: Vec<Loading>,
    /// What they were divided by.
    sizes: Vec<f64>,
}

impl Determined {
    fn new(problem: &Problem, point: &Point) -> Self {
        let channels = SHAPE + problem.blocks()[2].len();
        let (identity, mut system) = (DMatrix::identity(channels, channels), Nested::default());
        let mut found = Self {
            places: Vec::new(),
            loadings: Vec::new(),
            sizes: Vec::new(),
        };
        for j in (0..point.values.len()).filter(|&j| !problem.is_on_bound(point, j)) {
            let (mut loading, k) = (Loading::of(problem, point, j), found.places.len());
            let size = loading.normalize();
            found.loadings.push(loading);
            let products = equations::cross(&found.loadings[k..], &identity, &found.loadings);
            system.push(|i| products[i], 0.0);
            if system.row(k).1 > 0.0 {
                found.places.push(j);
                found.sizes.push(size);
            } else {
                system.truncate(k);
                found.loadings.pop();
            }
        }
        found
    }
}

/// The covariance of the vector of parameters, as standard errors and correlations, since a
/// variance of a variance can overflow. A parameter that is not determined has an error of 0.
pub(super) fn errors_and_correlations(
    problem: &Problem,
    point: &Point,
    method: Method,
) -> Result<(Vec<f64>, DMatrix<f64>), Error> {
    let Determined {
        places,
        loadings,
        sizes,
    } = Determined::new(problem, point);
    let (noise, residuals) = (point.model.noise.as_ref(), point.standardized());
    let [mean, scale, shape] = problem.blocks();
    let (mut channels, mut slopes) = if method == Method::LeastSquares && shape.is_empty() {
        Criterion::Shocks.channels(point)?
    } else {
        (
            noise_scores::likelihood(noise, &residuals)?,
            noise_scores::observed_information(noise, &residuals)?,
        )
    };
    let mut instruments = Criterion::Likelihood.instruments(point, &loadings);
    if method == Method::LeastSquares {
        channels.splice(..SHAPE, noise_scores::least_squares(&residuals));
        slopes.rows_mut(0, SHAPE).fill(0.0);
        slopes
            .view_mut((0, 0), (SHAPE, SHAPE))
            .copy_from(&noise_scores::least_squares_slopes());
        for (criterion, block) in [(Criterion::Shocks, mean), (Criterion::SquaredShocks, scale)] {
            let [from, to] =
                [block.start, block.end].map(|j| places.partition_point(|&place| place < j));
            instruments.to_mut()[from..to]
                .clone_from_slice(&criterion.instruments(point, &loadings[from..to]));
        }
    }
    let spread = equations::cross(
        &instruments,
        &noise_scores::mean_products(&channels),
        &instruments,
    );
    let count = point.values.len();
    let (mut errors, mut correlations) = (vec![0.0; count], DMatrix::zeros(count, count));
    if let Some(inverse) = inverse(equations::cross(&instruments, &slopes, &loadings)) {
        let covariance = &inverse * spread * inverse.transpose();
        let roots = covariance.map_diagonal(f64::sqrt);
        let usable = || (0..places.len()).filter(|&i| roots[i].is_normal());
        for i in usable() {
            errors[places[i]] = roots[i] / sizes[i];
            usable().for_each(|j| {
                correlations[(places[i], places[j])] = covariance[(i, j)] / (roots[i] * roots[j])
            });
        }
    }
    Ok((errors, correlations))
}

fn inverse(matrix: DMatrix<f64>) -> Option<DMatrix<f64>> {
    matrix
        .lu()
        .try_inverse()
        .filter(|inverse| inverse.iter().all(|x| x.is_finite()))
}

/// The score for the location of each of some segments, less its projection on the scores of the
/// estimated parameters. Shared with `lan-test`; not part of the public interface.
#[derive(Clone, Debug)]
pub struct Projection {
    /// The projected scores.
    pub scores: DVector<f64>,
    /// Their covariance.
    pub covariance: DMatrix<f64>,
    /// How fast their means move with each location.
    pub slopes: DMatrix<f64>,
    /// The standard deviation of each score before the projection.
    pub unprojected: DVector<f64>,
}

impl Projection {
    pub(super) fn new(
        problem: &Problem,
        point: &Point,
        segments: &Segments,
    ) -> Result<Self, Error> {
        let mut loadings: Vec<Loading> = segments
            .ranges()
            .map(|rows| Loading::of_change(problem, point, &rows))
            .collect();
        loadings.extend(Determined::new(problem, point).loadings);
        let (noise, residuals) = (point.model.noise.as_ref(), point.standardized());
        let channels = noise_scores::likelihood(noise, &residuals)?;
        let slopes = equations::cross(
            &loadings,
            &noise_scores::observed_information(noise, &residuals)?,
            &loadings,
        );
        let spread = equations::cross(
            &loadings,
            &noise_scores::mean_products(&channels),
            &loadings,
        );

        let (own, others) = (segments.count(), loadings.len() - segments.count());
        let inverse = inverse(slopes.view((own, own), (others, others)).into_owned())
            .ok_or(Error::Constant)?;
        let mut projector = DMatrix::identity(own, own + others);
        projector
            .columns_mut(own, others)
            .copy_from(&(-slopes.view((0, own), (own, others)) * inverse));
        Ok(Self {
            scores: &projector * equations::sums(&loadings, &channels),
            covariance: &projector * &spread * projector.transpose(),
            slopes: &projector * slopes.columns(0, own),
            unprojected: DVector::from_fn(own, |j, _| spread[(j, j)].sqrt()),
        })
    }
}

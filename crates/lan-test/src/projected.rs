//! The test with estimates from the same sample.

use charn_model::{
    Segments,
    engine::linear::Nested,
    fit::{Fit, Projection},
};
use nalgebra::DVector;

use crate::{Error, Outcome, outcome};

/// A direction is taken up by the estimates if less than this share of its variance is left.
/// The scores' numerical derivatives are good to about 1e-5.
const ABSORBED: f64 = 1e-8;

/// The scores of the segments, where the null hypothesis was estimated from the series itself.
///
/// Estimation takes up part of each score, so the paper's statistic would vary too little. Here
/// each score is projected off the scores of all estimated parameters, which makes the statistic
/// standard normal again (Neyman's C(alpha) test). `beta` moves the kind of location that the fit
/// has: see [`Jump`](charn_model::fit::Jump).
#[derive(Clone, Debug)]
pub struct ProjectedScores {
    segments: Segments,
    projection: Projection,
    /// For each segment, the last one before the next change that the fit has too; `None` if the
    /// fit's locations are known. Moving all segments of one anchor together changes nothing.
    anchors: Option<Vec<usize>>,
}

impl ProjectedScores {
    /// The scores for changes `at`, given the `fit` of the null hypothesis. That is the case of
    /// Theorem 3 if the fit was given its locations, and of Theorem 4 if it estimated them. Changes
    /// of the fit itself count as known.
    ///
    /// # Errors
    /// Unless `at` increases within the series, and the noise has a score.
    pub fn new(fit: &Fit, at: &[usize]) -> Result<Self, Error> {
        let (segments, projection) = (Segments::new(fit.segments().rows(), at)?, fit.project(at)?);
        if !projection
            .covariance
            .iter()
            .chain(&projection.scores)
            .all(|x| x.is_finite())
        {
            return Err(Error::Undetermined);
        }
        let ends_block = |j: &usize| {
            at.get(*j)
                .is_none_or(|at| fit.segments().changes().contains(at))
        };
        let anchor = |j: usize| (j..).find(ends_block).unwrap_or(j);
        let estimated = fit
            .locations()
            .iter()
            .any(|location| location.standard_error().is_some());
        let anchors = estimated.then(|| (0..segments.count()).map(anchor).collect());
        Ok(Self {
            segments,
            projection,
            anchors,
        })
    }

    /// The test against locations that are higher by `beta / sqrt(n)`.
    ///
    /// # Errors
    /// Unless `beta` has one finite value for each segment, and describes a change that the fit
    /// has not estimated.
    pub fn one_sided(&self, beta: &[f64]) -> Result<Outcome, Error> {
        self.segments.check("beta", beta)?;
        let Projection {
            scores,
            covariance,
            slopes,
            unprojected,
        } = &self.projection;
        let (direction, size) = outcome::direction(beta);
        let common = |j: usize| {
            self.anchors
                .as_ref()
                .map_or(0.0, |anchors| direction[anchors[j]])
        };
        let b = DVector::from_fn(beta.len(), |j, _| direction[j] - common(j));
        let variance = b.dot(&(covariance * &b));
        if variance <= ABSORBED * b.component_mul(unprojected).norm_squared() {
            return Err(Error::NoDirection {
                reason: "beta must differ across a change that the null hypothesis does not have",
            });
        }
        let drift = size * b.dot(&(slopes * &b)) / (self.segments.rows() as f64).sqrt();
        Ok(Outcome::normal(
            b.dot(scores) / variance.sqrt(),
            drift / variance.sqrt(),
        ))
    }

    /// The test against any `beta`, with one degree of freedom for each direction that the fit has
    /// not estimated.
    ///
    /// # Errors
    /// If it has estimated them all.
    pub fn two_sided(&self) -> Result<Outcome, Error> {
        let Projection {
            scores,
            covariance,
            unprojected,
            ..
        } = &self.projection;
        let (mut system, mut kept, mut statistic) = (Nested::default(), Vec::new(), 0.0);
        let is_anchor = |j: usize| self.anchors.as_ref().is_some_and(|anchors| anchors[j] == j);
        for i in (0..scores.len()).filter(|&j| !is_anchor(j)) {
            kept.push(i);
            let gain = system.push(|j| covariance[(i, kept[j])], scores[i]);
            let left = system.row(kept.len() - 1).1.powi(-2);
            if left.is_finite() && left > ABSORBED * unprojected[i].powi(2) {
                statistic += gain;
            } else {
                kept.pop();
                system.truncate(kept.len());
            }
        }
        if kept.is_empty() {
            return Err(Error::NoDirection {
                reason: "name a change that the null hypothesis does not have",
            });
        }
        Ok(Outcome::chi_squared(statistic, kept.len()))
    }
}

//! The score and the weight of each observation.

use std::ops::Range;

use charn_model::{
    Model, Noise, Residuals, Segments,
    engine::vector,
    fit::{Fit, Jump},
};
use ndarray::ArrayView1;

use crate::{Error, Outcome, outcome, sums::Prefix};

/// The scores `s[t] = phi(eps[t]) / V[t]` and weights `w[t] = I / V[t]^2` of a series, under a null
/// hypothesis that owes nothing to that series.
///
/// It keeps their prefix sums, so a statistic costs one step for each segment. In its methods each
/// of `at` is the number of rows before a change, `beta` has one value for each segment, and `n`
/// counts all rows. A row without a residual has a score and a weight of 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Scores {
    prefix: Prefix,
}

impl Scores {
    /// The scores where everything is known (Theorems 1 and 2), from the `residuals` that `model`
    /// leaves under the intercepts `gamma_0`.
    ///
    /// # Errors
    /// If the noise has no score, no row has a residual, or a sum is not finite.
    pub fn new(model: &Model, residuals: &Residuals) -> Result<Self, Error> {
        let mut scores = residuals.standardized();
        let mut weights: Vec<f64> = residuals.scales().iter().map(|v| v.recip()).collect();
        for (t, shock) in residuals.shocks().iter().enumerate() {
            if shock.is_nan() {
                (scores[t], weights[t]) = (0.0, 0.0);
            }
        }
        score_in_place(model.noise().as_ref(), &mut scores, &mut weights)?;
        let prefix = Prefix::new(scores, weights);
        let total = prefix.before(prefix.parts());
        Error::require(
            total.score.is_finite(),
            "the sum of the scores",
            total.score,
            "finite; check the model's scale",
        )?;
        Error::require(
            total.weight.is_normal(),
            "the sum of the weights",
            total.weight,
            "positive and finite: the series must be longer than the model's order",
        )?;
        Ok(Self { prefix })
    }

    /// The scores with estimates from a separate `reference` sample, which the paper takes to be
    /// much longer than `series`. That is Theorem 3 if the fit was given its locations, and
    /// Theorem 4 if it estimated them. `known` says where in `series` each of the reference's own
    /// changes falls; usually there are none.
    ///
    /// # Errors
    /// Unless `known` increases within the series and has one entry for each change of the
    /// reference; if a value is infinite; or as [`new`](Self::new).
    pub fn from_reference<'a>(
        reference: &Fit,
        series: impl Into<ArrayView1<'a, f64>>,
        known: &[usize],
    ) -> Result<Self, Error> {
        let (series, model, locations) = (series.into(), reference.model(), reference.locations());
        let segments = Segments::new(series.len(), known)?;
        let matches = locations.len() == segments.count();
        Error::require(
            matches,
            "the number of known changes",
            known.len() as f64,
            "that of the reference",
        )?;
        let location = |t: usize| locations[segments.of(t)].value();
        let residuals = if reference.jump() == Jump::Level {
            let deviations: Vec<f64> = series
                .iter()
                .enumerate()
                .map(|(t, x)| x - location(t))
                .collect();
            model.residuals(&deviations, |_| 0.0)?
        } else {
            model.residuals(series, location)?
        };
        Self::new(model, &residuals)
    }

    /// The number of rows: the paper's `n`.
    pub fn rows(&self) -> usize {
        self.prefix.parts()
    }

    /// The sum of the scores and the sum of the weights of those `rows` that exist.
    pub fn sums(&self, rows: Range<usize>) -> (f64, f64) {
        let end = rows.end.min(self.rows());
        let sum = self.prefix.of(rows.start.min(end)..end);
        (sum.score, sum.weight)
    }

    /// The central statistic `Delta = sum(beta[j] * s[t]) / sqrt(n)`.
    ///
    /// # Errors
    /// Unless `at` increases within the series, and `beta` has one finite value for each segment.
    pub fn central(&self, at: &[usize], beta: &[f64]) -> Result<f64, Error> {
        Ok(self.moments(&self.checked(at, beta)?, beta).0)
    }

    /// The variance of the central statistic, `varpi^2 = sum(beta[j]^2 * w[t]) / n`.
    ///
    /// # Errors
    /// As [`central`](Self::central).
    pub fn variance(&self, at: &[usize], beta: &[f64]) -> Result<f64, Error> {
        Ok(self.moments(&self.checked(at, beta)?, beta).1)
    }

    /// The paper's test `T = Delta / varpi`, against intercepts that are higher by `beta / sqrt(n)`.
    ///
    /// # Errors
    /// As [`central`](Self::central), or if `beta` is 0 wherever there are residuals.
    pub fn one_sided(&self, at: &[usize], beta: &[f64]) -> Result<Outcome, Error> {
        let (direction, size) = outcome::direction(beta);
        let (central, variance) = self.moments(&self.checked(at, beta)?, &direction);
        if variance <= 0.0 {
            return Err(Error::NoDirection {
                reason: "beta must be other than 0 in a segment that has residuals",
            });
        }
        Ok(Outcome::normal(
            central / variance.sqrt(),
            size * variance.sqrt(),
        ))
    }

    /// The test against any `beta`: `sum(S[j]^2 / W[j])` over the segments that have residuals,
    /// with one degree of freedom for each.
    ///
    /// # Errors
    /// Unless `at` increases within the series.
    pub fn two_sided(&self, at: &[usize]) -> Result<Outcome, Error> {
        let segments = Segments::new(self.rows(), at)?;
        let sums = segments
            .ranges()
            .map(|rows| self.prefix.of(rows))
            .filter(|sum| sum.weight > 0.0);
        let (statistic, count) = sums.fold((0.0, 0), |(total, count), sum| {
            (total + sum.noncentrality(), count + 1)
        });
        Ok(Outcome::chi_squared(statistic, count))
    }

    fn checked(&self, at: &[usize], beta: &[f64]) -> Result<Segments, Error> {
        let segments = Segments::new(self.rows(), at)?;
        segments.check("beta", beta)?;
        Ok(segments)
    }

    fn moments(&self, segments: &Segments, beta: &[f64]) -> (f64, f64) {
        let (n, mut central, mut variance) = (self.rows() as f64, 0.0, 0.0);
        for (rows, b) in segments.ranges().zip(beta) {
            let (score, weight) = self.sums(rows);
            central += b * score;
            variance += b * b * weight;
        }
        (central / n.sqrt(), variance / n)
    }
}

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
        .for_each(|x| *x = information * *x * *x);
    Ok(())
}

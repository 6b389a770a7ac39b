//! Power, shift and length, before any data are in.

mod precision;

use charn_model::{
    Model, Segments,
    engine::{Filter, Gaps},
};
use ndarray::ArrayView1;

use self::precision::Precision;
use crate::{
    Error, local_power, outcome,
    power::{crossing, two_sided_power},
};

const MAX_LENGTH: f64 = 1e15;

/// The asymptotic power of the test at given locations. By default the test is one-sided, at 5%.
///
/// Each of `at` is the number of observations before a change. [`power`](Self::power) takes the
/// paper's `beta`. The other methods take shifts in level, in the data's units, and allow for the
/// overall level being estimated, as it is in a [`Comparison`](crate::Comparison).
#[derive(Clone, Debug)]
pub struct Plan {
    information: Result<f64, charn_model::Error>,
    /// The mean of `1 / V^2`.
    precision: Precision,
    /// How far the intercept moves when the level moves by 1.
    loading: f64,
    alpha: f64,
    two_sided: bool,
    estimated_level: bool,
}

impl Plan {
    /// The plan for a `model` with a linear mean, and a scale that is constant or piecewise constant.
    ///
    /// # Errors
    /// [`Error::NeedsSeries`] for any other model, and an error if the mean is not stationary.
    pub fn new(model: &Model) -> Result<Self, Error> {
        let scale = model.scale();
        let (Some(rho), true) = (
            model.mean().linear(),
            scale.is_constant() || (scale.order() == 0 && !scale.breaks().is_empty()),
        ) else {
            return Err(Error::NeedsSeries);
        };
        Self::build(
            model,
            Precision::ByTime(model.clone()),
            1.0 - rho.iter().sum::<f64>(),
        )
    }

    /// The plan for any `model`, from a typical series of `deviations` from the level, such as a
    /// long simulated path. It gives the mean of `1 / V^2`, and the mean slope of a nonlinear mean.
    ///
    /// # Errors
    /// If a value is infinite, no row has a residual, or the mean is not stationary.
    pub fn from_series<'a>(
        model: &Model,
        deviations: impl Into<ArrayView1<'a, f64>>,
    ) -> Result<Self, Error> {
        let deviations = deviations.into();
        let residuals = model.residuals(deviations, |_| 0.0)?;
        let rows = residuals
            .shocks()
            .iter()
            .zip(residuals.scales())
            .filter(|row| !row.0.is_nan());
        let (sum, count) = rows.fold((0.0, 0.0), |(sum, count), (_, v)| {
            (sum + v.powi(-2), count + 1.0)
        });
        let mean: f64 = sum / count;
        Error::require(
            mean.is_normal(),
            "the number of usable residuals",
            count,
            "at least 1",
        )?;
        let precision = if model.scale().order() == 0 && !model.scale().breaks().is_empty() {
            Precision::ByTime(model.clone())
        } else {
            Precision::Mean(mean)
        };
        let observed: Vec<f64> = deviations.iter().copied().filter(|x| !x.is_nan()).collect();
        let gaps = Gaps::new(deviations.iter().map(|x| !x.is_nan()));
        Self::build(
            model,
            precision,
            Filter::new(model.mean(), &observed, &gaps).loading(),
        )
    }

    fn build(model: &Model, precision: Precision, loading: f64) -> Result<Self, Error> {
        let stationary = model.mean().is_stationary() != Some(false);
        Error::require(
            stationary,
            "the sum of the mean's coefficients",
            1.0 - loading,
            "that of a stationary series: with one lag, strictly between -1 and 1",
        )?;
        Ok(Self {
            information: model.noise().information(),
            precision,
            loading,
            alpha: 0.05,
            two_sided: false,
            estimated_level: false,
        })
    }

    /// Uses this Fisher information `I` in place of the noise's own, which it need not have.
    ///
    /// # Errors
    /// Unless it is positive and finite.
    pub fn information(self, information: f64) -> Result<Self, Error> {
        Error::require(
            information > 0.0 && information.is_finite(),
            "the information",
            information,
            "positive and finite",
        )?;
        Ok(Self {
            information: Ok(information),
            ..self
        })
    }

    /// Tests at this level.
    ///
    /// # Errors
    /// Unless it lies strictly between 0 and 1.
    pub fn alpha(self, alpha: f64) -> Result<Self, Error> {
        Error::check_alpha(alpha)?;
        Ok(Self { alpha, ..self })
    }

    /// Whether the test looks in every direction, not only in the true one.
    #[must_use]
    pub fn two_sided(self, two_sided: bool) -> Self {
        Self { two_sided, ..self }
    }

    /// Whether `gamma_0` is one unknown number, estimated from the same series, so that only the
    /// differences in `beta` count. By default it is known, as in the paper.
    #[must_use]
    pub fn estimated_level(self, estimated_level: bool) -> Self {
        Self {
            estimated_level,
            ..self
        }
    }

    /// The paper's `varpi` for `n` observations: the root of `I * sum(beta[j]^2 / V[t]^2) / n`.
    ///
    /// # Errors
    /// Unless `n` is at least 1, `at` increases within `1..n`, `beta` has one finite value for each
    /// segment, and the noise has an information or one was stated.
    pub fn varpi(&self, n: usize, at: &[usize], beta: &[f64]) -> Result<f64, Error> {
        let segments = Segments::new(n, at)?;
        segments.check("beta", beta)?;
        Ok(self.noncentrality(&segments, beta, self.estimated_level)? / (n as f64).sqrt())
    }

    /// The local power against `gamma_0 + beta / sqrt(n)` (Theorems 2 to 4).
    ///
    /// # Errors
    /// As [`varpi`](Self::varpi), or if the level is estimated and there is no change.
    pub fn power(&self, n: usize, at: &[usize], beta: &[f64]) -> Result<f64, Error> {
        self.power_at(
            self.varpi(n, at, beta)?,
            at.len() + usize::from(!self.estimated_level),
        )
    }

    /// The power against one shift in level at each change.
    ///
    /// # Errors
    /// Unless there is a change, `at` increases within `1..n`, there is one finite shift for each,
    /// and the noise has an information or one was stated.
    pub fn shift_power(&self, n: usize, at: &[usize], shifts: &[f64]) -> Result<f64, Error> {
        self.power_at(self.shift_varpi(n, at, shifts)?, at.len())
    }

    /// The smallest shift in level after `at` of `n` observations that has this `power`.
    ///
    /// # Errors
    /// Unless `power` lies strictly between `alpha` and 1; or as [`shift_power`](Self::shift_power).
    pub fn smallest_shift(&self, n: usize, at: usize, power: f64) -> Result<f64, Error> {
        Ok(self.needed_varpi(power)? / self.shift_varpi(n, &[at], &[1.0])?)
    }

    /// The shortest series in which `shift` has this `power`, if the change comes after this
    /// `share` of it; and the number of observations before the change.
    ///
    /// # Errors
    /// Unless `power` lies strictly between `alpha` and 1, `share` strictly between 0 and 1, and
    /// the noise has an information or one was stated; or if no length is enough.
    pub fn length(&self, shift: f64, share: f64, power: f64) -> Result<(usize, usize), Error> {
        Error::require(
            share > 0.0 && share < 1.0,
            "the share before the change",
            share,
            "strictly between 0 and 1",
        )?;
        let needed = self.needed_varpi(power)?;
        let at = |n: usize| ((n as f64 * share).round() as usize).clamp(1, n - 1);
        let enough = |n: usize| Ok::<_, Error>(self.shift_varpi(n, &[at(n)], &[shift])? >= needed);
        let (mut short, mut long) = (1, MAX_LENGTH as usize);
        if !enough(long)? {
            return Err(Error::Unreachable);
        }
        while long - short > 1 {
            let middle = short.midpoint(long);
            if enough(middle)? {
                long = middle
            } else {
                short = middle
            }
        }
        Ok((long, at(long)))
    }

    fn shift_varpi(&self, n: usize, at: &[usize], shifts: &[f64]) -> Result<f64, Error> {
        let segments = Segments::new(n, at)?;
        let levels = segments.levels_after(shifts)?;
        segments.check("a level", &levels)?;
        Ok(self.loading * self.noncentrality(&segments, &levels, true)?)
    }

    /// The root of `sum(w[t] * intercept[j]^2)`, about the intercepts' weighted mean if `centred`.
    fn noncentrality(
        &self,
        segments: &Segments,
        intercepts: &[f64],
        centred: bool,
    ) -> Result<f64, Error> {
        Error::require(segments.rows() > 0, "the length", 0.0, "at least 1")?;
        let information = self.information.clone()?;
        let weights: Vec<f64> = segments
            .ranges()
            .map(|rows| self.precision.sum(rows))
            .collect();
        let (direction, size) = outcome::direction(intercepts);
        let total = |term: &dyn Fn(f64) -> f64| {
            weights
                .iter()
                .zip(&direction)
                .map(|(w, &b)| w * term(b))
                .sum::<f64>()
        };
        let centre = if centred {
            total(&|b| b) / total(&|_| 1.0)
        } else {
            0.0
        };
        Ok(size * total(&|b| (b - centre).powi(2)).sqrt() * information.sqrt())
    }

    fn power_at(&self, varpi: f64, degrees: usize) -> Result<f64, Error> {
        if degrees == 0 {
            return Err(Error::NoDirection {
                reason: "give the position of at least one",
            });
        }
        Ok(if self.two_sided {
            two_sided_power(varpi, self.alpha, degrees)
        } else {
            local_power(varpi, self.alpha)
        })
    }

    fn needed_varpi(&self, power: f64) -> Result<f64, Error> {
        let allowed = format!("above alpha, {}, and below 1", self.alpha);
        Error::require(
            power > self.alpha && power < 1.0,
            "the power",
            power,
            &allowed,
        )?;
        Ok(crossing(|varpi| {
            self.power_at(varpi, 1)
                .is_ok_and(|reached| reached >= power)
        }))
    }
}

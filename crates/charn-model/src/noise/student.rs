use std::{f64::consts::PI, sync::Arc};

use multiversion::multiversion;
use rand_distr::StudentT;
use statrs::function::gamma::ln_gamma;

use super::{Adapted, student_fit};
use crate::{Error, Noise, Parameter, Random, engine::vector};

/// The range in which estimates of the degrees of freedom are kept. Below it the variance is
/// barely finite; above it the density cannot be told from a Gaussian.
pub(super) const DF_RANGE: (f64, f64) = (2.1, 100.0);
/// The largest estimate of the skew: one side nine times as wide as the other.
pub(super) const MAX_SKEW: f64 = 0.8;

/// Student's t with unit variance, symmetric or skewed.
///
/// The skewed form is the two-piece density whose sides, right and left of the mode, have widths in
/// the ratio `1 + skew` to `1 - skew`.
#[derive(Clone, Debug, PartialEq)]
pub struct Student {
    pub(super) shape: TwoPiece,
    pub(super) skewed: bool,
    draws: StudentT<f64>,
}

/// A two-piece t density with a free mode and width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TwoPiece {
    pub mode: f64,
    pub width: f64,
    pub skew: f64,
    pub df: f64,
    /// The log density of a plain t at 0.
    pub log_peak: f64,
}

impl TwoPiece {
    pub fn new(mode: f64, width: f64, skew: f64, df: f64) -> Self {
        // The difference of log gammas loses its digits for huge df, where the series is exact.
        let log_peak = if df > 1e5 {
            -0.5 * (2.0 * PI).ln() - 0.25 / df
        } else {
            ln_gamma(0.5 * (df + 1.0)) - ln_gamma(0.5 * df) - 0.5 * (df * PI).ln()
        };
        Self {
            mode,
            width,
            skew,
            df,
            log_peak,
        }
    }

    /// The mean and the standard deviation.
    pub fn moments(&self) -> (f64, f64) {
        let mean_size = 2.0 * self.log_peak.exp() * self.df / (self.df - 1.0);
        let offset = 2.0 * self.skew * mean_size;
        let square = (1.0 + 3.0 * self.skew * self.skew) * self.df / (self.df - 2.0);
        (
            self.mode + self.width * offset,
            self.width * (square - offset * offset).sqrt(),
        )
    }

    /// The inverse widths left and right of the mode.
    pub fn inverse_widths(&self) -> (f64, f64) {
        (
            1.0 / (self.width * (1.0 - self.skew)),
            1.0 / (self.width * (1.0 + self.skew)),
        )
    }

    /// The Fisher information for the mode.
    pub fn information(&self) -> f64 {
        let (left, right) = self.inverse_widths();
        (self.df + 1.0) / (self.df + 3.0) * left * right
    }

    /// `1 + r^2 / df` as a function of the observation, where `r` is its distance in widths.
    #[inline(always)]
    pub fn base(&self) -> impl Fn(f64) -> f64 + use<> {
        let (mode, (left, right), inverse_df) = (self.mode, self.inverse_widths(), 1.0 / self.df);
        move |x| {
            let r = (x - mode) * if x < mode { left } else { right };
            1.0 + r * r * inverse_df
        }
    }

    /// The log-likelihood of `count` values whose log [`base`](Self::base)s sum to `logs`.
    pub fn log_likelihood(&self, count: usize, logs: f64) -> f64 {
        count as f64 * (self.log_peak - self.width.ln()) - 0.5 * (self.df + 1.0) * logs
    }
}

impl Student {
    /// The symmetric density with `df` degrees of freedom.
    ///
    /// # Errors
    /// Unless `df` is finite and above 2.
    pub fn new(df: f64) -> Result<Self, Error> {
        Self::build(df, 0.0, false)
    }

    /// The skewed density. A positive `skew` gives a long right tail.
    ///
    /// # Errors
    /// Unless `df` is finite and above 2, and `skew` lies strictly between -1 and 1.
    pub fn skewed(df: f64, skew: f64) -> Result<Self, Error> {
        Self::build(df, skew, true)
    }

    pub(super) fn build(df: f64, skew: f64, skewed: bool) -> Result<Self, Error> {
        let Some(draws) = StudentT::new(df)
            .ok()
            .filter(|_| df > 2.0 && df.is_finite())
        else {
            return Err(Error::parameter(
                "df",
                df,
                "finite and above 2, so that the variance exists",
            ));
        };
        if skew.is_nan() || skew.abs() >= 1.0 {
            return Err(Error::parameter("skew", skew, "strictly between -1 and 1"));
        }
        let raw = TwoPiece::new(0.0, 1.0, skew, df);
        let (mean, sd) = raw.moments();
        Ok(Self {
            shape: TwoPiece {
                mode: -mean / sd,
                width: 1.0 / sd,
                ..raw
            },
            skewed,
            draws,
        })
    }
}

impl Noise for Student {
    fn name(&self) -> String {
        if self.skewed {
            "skewed Student"
        } else {
            "Student"
        }
        .to_owned()
    }

    fn parameters(&self) -> Vec<Parameter> {
        let df = Parameter::new("df", self.shape.df).within(DF_RANGE.0, DF_RANGE.1);
        let skew = Parameter::new("skew", self.shape.skew).within(-MAX_SKEW, MAX_SKEW);
        std::iter::once(df)
            .chain(self.skewed.then_some(skew))
            .collect()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Noise>, Error> {
        Error::check_length(
            "Student parameters",
            1 + usize::from(self.skewed),
            values.len(),
        )?;
        Ok(Arc::new(Self::build(
            values[0],
            values.get(1).copied().unwrap_or(0.0),
            self.skewed,
        )?))
    }

    fn log_density(&self, x: f64) -> f64 {
        self.shape.log_likelihood(1, self.shape.base()(x).ln())
    }

    fn score(&self, x: f64) -> Result<f64, Error> {
        let mut value = [x];
        scores(&self.shape, &mut value);
        Ok(value[0])
    }

    fn information(&self) -> Result<f64, Error> {
        Ok(self.shape.information())
    }

    fn sample(&self, random: &mut Random) -> f64 {
        let TwoPiece {
            mode, width, skew, ..
        } = self.shape;
        let size = random.draw(self.draws).abs();
        let side = if random.uniform() < 0.5 * (1.0 + skew) {
            1.0 + skew
        } else {
            skew - 1.0
        };
        mode + width * side * size
    }

    fn log_likelihood(&self, values: &[f64]) -> f64 {
        self.shape
            .log_likelihood(values.len(), vector::sum_of_logs(values, self.shape.base()))
    }

    fn scores(&self, values: &mut [f64]) -> Result<(), Error> {
        scores(&self.shape, values);
        Ok(())
    }

    fn mode(&self) -> f64 {
        self.shape.mode
    }

    fn adapt(&self, residuals: &[f64]) -> Option<Adapted> {
        let fitted = student_fit::fit(self.shape, self.skewed, residuals)?;
        let (location, scale) = fitted.moments();
        Some(Adapted::new(
            Arc::new(Self::build(fitted.df, fitted.skew, self.skewed).ok()?),
            location,
            scale,
        ))
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn scores(shape: &TwoPiece, values: &mut [f64]) {
    let (TwoPiece { mode, df, .. }, (left, right)) = (*shape, shape.inverse_widths());
    for x in values {
        let inverse = if *x < mode { left } else { right };
        let r = (*x - mode) * inverse;
        *x = (df + 1.0) * r * inverse / (df + r * r);
    }
}

//! The size of each step against its standard error. One formula gives both the t-test of a shift and
//! its interval, so the interval leaves out zero exactly when the test rejects.

use std::f64::consts::SQRT_2;

use statrs::function::erf::{erfc, erfc_inv};

use crate::{
    constants::{LAG_DOUBT, LEAST_FREEDOM, PLACED},
    fit::{Cells, Fit},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub size: f64,
    standard_error: f64,
    /// The degrees of freedom of the standard error, which rests on the variance and the lags.
    freedom: f64,
}

/// The shift of every step, known ones included.
pub(crate) fn shifts(fit: &Fit<'_>) -> Vec<Shift> {
    let (reading, dependence) = (fit.reading(), fit.dependence());
    let structure =
        reading.trend.parameters() + reading.waves.iter().map(|wave| wave.freedom).sum::<f64>();
    let spare = ((reading.len - reading.levels.len()) as f64 - structure).max(1.0);
    let shift = |(j, (alone, variance)): (usize, (f64, f64))| {
        let [before, after] = [j, j + 1].map(|side| fit.rows().sums(reading.segment(side)).weight);
        // The rest of the information comes from the jump, which does not need the lags to be right.
        let lasting = (fit.loading().powi(2) * before * after / (before + after) * alone).min(1.0);
        Shift {
            size: reading.shift(j),
            standard_error: (variance * dependence.inflation * PLACED).sqrt(),
            freedom: (1.0 / (1.0 / spare + LAG_DOUBT * dependence.uncertainty * lasting * lasting))
                .max(LEAST_FREEDOM.min(spare)),
        }
    };
    Cells::new(fit)
        .shift_variances()
        .into_iter()
        .enumerate()
        .map(shift)
        .collect()
}

// Student's t with `v` degrees of freedom is taken as `z^2 = (v - 1/2) ln(1 + t^2 / v)` for a standard
// normal `z` (Wallace 1959). Unlike the exact quantile, this has a closed form at every level.
impl Shift {
    /// One whose `variance` rests on so many values.
    pub fn new(size: f64, variance: f64, values: usize) -> Self {
        Self {
            size,
            standard_error: (variance * PLACED).sqrt(),
            freedom: values as f64,
        }
    }

    /// The square of the normal deviate that is as rare as its [`ratio`](Self::ratio).
    pub fn statistic(&self) -> f64 {
        (self.freedom - 0.5) * (self.ratio().powi(2) / self.freedom).ln_1p()
    }

    /// Its size in standard errors.
    pub fn ratio(&self) -> f64 {
        self.size.abs() / self.standard_error
    }

    /// For a shift of 0 at this place, as if the place had been given.
    pub fn p_value(&self) -> f64 {
        // `min` turns NaN into 1.
        erfc(self.statistic().sqrt() / SQRT_2).min(1.0)
    }

    /// The same shift, with the standard error that another test's `p_value` implies.
    pub fn with_p_value(self, p_value: f64) -> Self {
        Self {
            standard_error: self.size.abs() / self.quantile(p_value),
            ..self
        }
    }

    /// Half the width of the interval at level `1 - alpha`.
    pub fn margin(&self, alpha: f64) -> f64 {
        self.standard_error * self.quantile(alpha)
    }

    fn quantile(&self, alpha: f64) -> f64 {
        let square = 2.0 * erfc_inv(alpha).powi(2);
        (self.freedom * (square / (self.freedom - 0.5)).exp_m1()).sqrt()
    }
}

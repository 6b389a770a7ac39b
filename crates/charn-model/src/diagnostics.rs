//! Tests of whether standardized residuals look like independent noise. NaN marks a missing one.
//!
//! | Test | A small p-value means |
//! |---|---|
//! | [`ljung_box`], [`box_pierce`] | The residuals are still autocorrelated |
//! | [`arch_effects`] | Their size depends on the size of earlier ones |
//! | [`shapiro_wilk`] | They are not Gaussian |

mod dependence;
mod normality;

use ndarray::ArrayView1;

pub use dependence::{arch_effects, box_pierce, ljung_box};
pub use normality::shapiro_wilk;

use crate::{Error, engine::summary};

/// The result of one diagnostic test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Diagnostic {
    statistic: f64,
    p_value: f64,
}

impl Diagnostic {
    /// The test's statistic.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance of a statistic as extreme under the test's null hypothesis.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }
}

/// The residuals divided by the largest size among them, so that their powers cannot overflow.
fn bounded(residuals: ArrayView1<'_, f64>, needed: usize) -> Result<Vec<f64>, Error> {
    let observed = summary::observed(residuals, needed)?;
    if observed.iter().all(|&x| x == observed[0]) {
        return Err(Error::Constant);
    }
    let most = observed.iter().fold(0.0_f64, |most, x| most.max(x.abs()));
    Ok(residuals.iter().map(|x| x / most).collect())
}

use statrs::{
    distribution::{ContinuousCDF, Normal},
    function::{beta::beta_reg, gamma::gamma_ur},
};

/// The result of a test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outcome {
    pub(crate) statistic: f64,
    pub(crate) p_value: f64,
    pub(crate) degrees_of_freedom: Option<usize>,
    pub(crate) varpi: f64,
}

impl Outcome {
    /// A one-sided test whose statistic is standard normal with no change.
    pub(crate) fn normal(statistic: f64, varpi: f64) -> Self {
        Self {
            statistic,
            p_value: Normal::standard().sf(statistic),
            degrees_of_freedom: None,
            varpi,
        }
    }

    /// A two-sided test whose statistic is chi-squared with no change.
    pub(crate) fn chi_squared(statistic: f64, degrees: usize) -> Self {
        let p_value = chi_squared_tail(statistic, degrees as f64);
        Self {
            statistic,
            p_value,
            degrees_of_freedom: Some(degrees),
            varpi: statistic.sqrt(),
        }
    }

    /// For a one-sided test, the paper's `T`, which is about standard normal with no change. For a
    /// two-sided one, the largest `T^2` over all directions, which is about chi-squared.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance of so large a statistic with no change.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The number of directions that a two-sided test looks in; `None` for a one-sided test.
    pub fn degrees_of_freedom(&self) -> Option<usize> {
        self.degrees_of_freedom
    }

    /// The paper's `varpi`, which [`local_power`](crate::local_power) takes: for the stated `beta`
    /// of a one-sided test, and for the estimated one of a two-sided test.
    pub fn varpi(&self) -> f64 {
        self.varpi
    }
}

/// `P(chi^2 > x)`.
pub(crate) fn chi_squared_tail(x: f64, degrees: f64) -> f64 {
    match 0.5 * x {
        f64::INFINITY => 0.0,
        half if half > 0.0 => gamma_ur(0.5 * degrees, half),
        _ => 1.0,
    }
}

/// `P(degrees * F > x)` for Fisher's `F`: the chi-squared tail where the variance is estimated with
/// `spare` degrees of freedom.
pub(crate) fn fisher_tail(x: f64, degrees: f64, spare: f64) -> f64 {
    if x > 0.0 {
        beta_reg(0.5 * spare, 0.5 * degrees, spare / (spare + x))
    } else {
        1.0
    }
}

/// `beta` divided by the largest size in it, and that size, so that squares cannot overflow.
pub(crate) fn direction(beta: &[f64]) -> (Vec<f64>, f64) {
    let size = beta
        .iter()
        .fold(f64::MIN_POSITIVE, |most, b| most.max(b.abs()));
    (beta.iter().map(|b| b / size).collect(), size)
}

//! The local power of the test.

use statrs::distribution::{ContinuousCDF, Discrete, Normal, Poisson};

use crate::outcome::chi_squared_tail;

/// The power `1 - Phi(z_alpha - varpi)` of the one-sided test at level `alpha` (Theorem 2).
/// It is NaN unless `alpha` lies strictly between 0 and 1.
pub fn local_power(varpi: f64, alpha: f64) -> f64 {
    if !(alpha > 0.0 && alpha < 1.0) || varpi.is_nan() {
        return f64::NAN;
    }
    let normal = Normal::standard();
    normal.cdf(varpi + normal.inverse_cdf(alpha))
}

/// The power of the two-sided test that looks in `degrees` directions: the tail of a noncentral
/// chi-squared distribution, as a Poisson mixture of central ones.
pub(crate) fn two_sided_power(varpi: f64, alpha: f64, degrees: usize) -> f64 {
    if degrees == 1 {
        return local_power(varpi, 0.5 * alpha) + local_power(-varpi, 0.5 * alpha);
    }
    let (degrees, mean) = (degrees as f64, 0.5 * varpi * varpi);
    let critical = crossing(|x| chi_squared_tail(x, degrees) <= alpha);
    // The statistic is at least the square of one normal with mean `varpi`.
    if varpi > critical.sqrt() + 9.0 {
        return 1.0;
    }
    let Ok(poisson) = Poisson::new(mean) else {
        return alpha;
    };
    let terms = (0..(mean + 10.0 * mean.sqrt()) as u64 + 30)
        .map(|j| poisson.pmf(j) * chi_squared_tail(critical, degrees + 2.0 * j as f64));
    terms.sum::<f64>().min(1.0)
}

/// The smallest positive number at which a condition that stays true once it holds, holds.
/// It is infinite if there is none.
pub(crate) fn crossing(holds: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, 1.0_f64);
    while high.is_finite() && !holds(high) {
        (low, high) = (high, 2.0 * high);
    }
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        if holds(middle) {
            high = middle
        } else {
            low = middle
        }
    }
    high
}

//! The local power of the test.

use statrs::distribution::{ContinuousCDF, Normal};

/// The power `1 - Phi(z_alpha - varpi)` of the one-sided test at level `alpha` (Theorem 2).
/// It is NaN unless `alpha` lies strictly between 0 and 1.
pub fn local_power(varpi: f64, alpha: f64) -> f64 {
    if !(alpha > 0.0 && alpha < 1.0) || varpi.is_nan() {
        return f64::NAN;
    }
    let normal = Normal::standard();
    normal.cdf(varpi + normal.inverse_cdf(alpha))
}

//! Tests for dependence that the model has left.

use ndarray::ArrayView1;
use statrs::function::gamma::gamma_ur;

use super::{Diagnostic, bounded};
use crate::{
    Error,
    engine::{linear::Nested, vector},
};

/// Ljung and Box's test of the first `lags` autocorrelations, for the residuals of a mean with
/// `fitted` estimated parameters.
///
/// # Errors
/// Unless `lags` is above `fitted`, and more than `lags` residuals are present, finite and not all equal.
pub fn ljung_box<'a>(
    residuals: impl Into<ArrayView1<'a, f64>>,
    lags: usize,
    fitted: usize,
) -> Result<Diagnostic, Error> {
    portmanteau(residuals.into(), lags, fitted, |n, _| n * (n + 2.0))
}

/// Box and Pierce's test: [`ljung_box`] without its correction for a short series.
///
/// # Errors
/// As [`ljung_box`].
pub fn box_pierce<'a>(
    residuals: impl Into<ArrayView1<'a, f64>>,
    lags: usize,
    fitted: usize,
) -> Result<Diagnostic, Error> {
    portmanteau(residuals.into(), lags, fitted, |n, lag| n * (n - lag))
}

/// The sum of `weight(n, lag) * r[lag]^2 / pairs[lag]`. Counting the pairs allows for gaps.
fn portmanteau(
    residuals: ArrayView1<'_, f64>,
    lags: usize,
    fitted: usize,
    weight: impl Fn(f64, f64) -> f64,
) -> Result<Diagnostic, Error> {
    check_lags(lags, fitted)?;
    let mut values = bounded(residuals, lags.saturating_add(1))?;
    let present = zero_missing(&mut values);
    let n = vector::sum(&present);
    let mean = vector::sum(&values) / n;
    vector::add_scaled(&mut values, -mean, &present);
    let (total, mut statistic, mut counted) = (vector::dot(&values, &values), 0.0, 0);
    for lag in 1..=lags {
        let pairs = vector::dot(&present[lag..], &present);
        if pairs > 0.0 {
            statistic += weight(n, lag as f64)
                * (vector::dot(&values[lag..], &values) / total).powi(2)
                / pairs;
            counted += 1;
        }
    }
    if counted <= fitted {
        return Err(Error::TooShort {
            found: counted,
            needed: fitted + 1,
        });
    }
    Ok(chi_squared(statistic, counted - fitted))
}

/// Engle's Lagrange multiplier test: `n * R^2` in the regression of the squared residuals on
/// `lags` of their own.
///
/// # Errors
/// Unless `lags` is at least 1, the residuals are finite, more than `lags + 1` of them have all
/// their lags, and their squares vary.
pub fn arch_effects<'a>(
    residuals: impl Into<ArrayView1<'a, f64>>,
    lags: usize,
) -> Result<Diagnostic, Error> {
    check_lags(lags, 0)?;
    let needed = lags.saturating_add(2);
    let mut squares = bounded(residuals.into(), needed)?;
    squares.iter_mut().for_each(|x| *x *= *x);
    let present = zero_missing(&mut squares);
    let mut usable = present[lags..].to_vec();
    (0..lags).for_each(|start| vector::multiply(&mut usable, &present[start..]));
    let n = vector::sum(&usable);
    if n < needed as f64 {
        return Err(Error::TooShort {
            found: n as usize,
            needed,
        });
    }
    let response = &squares[lags..];
    let column = |lag: usize| {
        if lag == 0 {
            &usable[..]
        } else {
            &squares[lags - lag..]
        }
    };
    let mut system = Nested::default();
    let gains: Vec<f64> = (0..=lags)
        .map(|i| {
            system.push(
                |j| vector::dot3(&usable, column(i), column(j)),
                vector::dot3(&usable, column(i), response),
            )
        })
        .collect();
    let total = vector::dot3(&usable, response, response) - gains[0];
    if total <= 1e-12 * gains[0] {
        return Err(Error::Constant);
    }
    Ok(chi_squared(n * vector::sum(&gains[1..]) / total, lags))
}

fn check_lags(lags: usize, fitted: usize) -> Result<(), Error> {
    if lags > fitted {
        return Ok(());
    }
    Err(Error::parameter(
        "the number of lags",
        lags as f64,
        format!("above {fitted}"),
    ))
}

/// Replaces NaN by 0, and returns 1 for each value that is present and 0 for the others.
fn zero_missing(values: &mut [f64]) -> Vec<f64> {
    let present = values.iter().map(|x| f64::from(!x.is_nan())).collect();
    values
        .iter_mut()
        .filter(|x| x.is_nan())
        .for_each(|x| *x = 0.0);
    present
}

fn chi_squared(statistic: f64, degrees: usize) -> Diagnostic {
    let half = 0.5 * statistic;
    let p_value = if half.is_normal() {
        gamma_ur(0.5 * degrees as f64, half)
    } else {
        1.0
    };
    Diagnostic { statistic, p_value }
}

//! The algebra of a stationary autoregression.

/// The partial autocorrelations, or `None` if the coefficients are not stationary.
pub fn partial_correlations(coefficients: &[f64]) -> Option<Vec<f64>> {
    let mut current = coefficients.to_vec();
    let mut partial = vec![0.0; current.len()];
    while let Some(last) = current.pop() {
        if last.is_nan() || last.abs() >= 1.0 {
            return None;
        }
        partial[current.len()] = last;
        let mirrored = current.iter().zip(current.iter().rev());
        current = mirrored
            .map(|(a, b)| (a + last * b) / (1.0 - last * last))
            .collect();
    }
    Some(partial)
}

/// The coefficients with their roots pulled in until every one is below `1 - margin` in size.
pub fn stationary(coefficients: &[f64], margin: f64) -> Vec<f64> {
    let damped = |factor: f64| -> Vec<f64> {
        coefficients
            .iter()
            .zip(1..)
            .map(|(rho, lag)| rho * factor.powi(lag))
            .collect()
    };
    let fits = |factor: f64| partial_correlations(&damped(factor / (1.0 - margin))).is_some();
    if fits(1.0) {
        return coefficients.to_vec();
    }
    if !fits(0.0) {
        return vec![0.0; coefficients.len()];
    }
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..30 {
        let middle = 0.5 * (low + high);
        if fits(middle) {
            low = middle
        } else {
            high = middle
        }
    }
    damped(low)
}

/// Turns the shocks in `series` into the autoregression that they drive. The first values, one for
/// each lag, are its start.
pub fn colour(series: &mut [f64], coefficients: &[f64]) {
    let Some((first, others)) = coefficients.split_first() else {
        return;
    };
    let Some(&(mut last)) = series.get(others.len()) else {
        return;
    };
    for t in coefficients.len()..series.len() {
        // Only the first lag has to wait for the last result.
        let older = others.iter().rev().zip(&series[t - coefficients.len()..]);
        last = older.fold(series[t], |sum, (rho, x)| sum + rho * x) + first * last;
        series[t] = last;
    }
}

/// The autocovariances at lags `0..=p` for shocks of unit variance, by Durbin and Levinson's
/// recursion; those of white noise if the coefficients are not stationary.
pub fn autocovariances(coefficients: &[f64]) -> Vec<f64> {
    let partial =
        partial_correlations(coefficients).unwrap_or_else(|| vec![0.0; coefficients.len()]);
    let mut error: f64 = partial.iter().map(|k| 1.0 / (1.0 - k * k)).product();
    let (mut covariances, mut current) = (vec![error], Vec::<f64>::new());
    for k in partial {
        let predicted: f64 = current
            .iter()
            .zip(covariances.iter().rev())
            .map(|(a, c)| a * c)
            .sum();
        covariances.push(predicted + k * error);
        current = current
            .iter()
            .zip(current.iter().rev())
            .map(|(a, b)| a - k * b)
            .chain([k])
            .collect();
        error *= 1.0 - k * k;
    }
    covariances
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The closed form for AR(2), from the Yule-Walker equations.
    #[test]
    fn autocovariances_of_an_ar2() {
        let (a, b) = (0.5, 0.3);
        let variance = (1.0 - b) / ((1.0 + b) * ((1.0 - b) * (1.0_f64 - b) - a * a));
        let first = a / (1.0 - b) * variance;
        for (got, want) in
            autocovariances(&[a, b])
                .iter()
                .zip([variance, first, a * first + b * variance])
        {
            assert!((got - want).abs() < 1e-12);
        }
    }

    #[test]
    fn an_explosive_root_is_pulled_to_the_margin() {
        assert!((stationary(&[1.2], 0.01)[0] - 0.99).abs() < 1e-6);
        assert_eq!(stationary(&[0.5, 0.2], 0.01), [0.5, 0.2]);
    }
}

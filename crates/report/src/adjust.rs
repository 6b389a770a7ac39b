//! P-values adjusted for the number of series.

/// Holm's step-down adjustment. Keeping those at most `alpha` bounds the chance of any false alarm.
///
/// The p-values may come in any order, which the result keeps. A NaN stays NaN, and is not counted.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let (mut adjusted, order) = (p_values.to_vec(), ascending(p_values));
    let mut largest = 0.0_f64;
    for (rank, &at) in order.iter().enumerate() {
        largest = largest.max(p_values[at] * (order.len() - rank) as f64);
        adjusted[at] = largest.min(1.0);
    }
    adjusted
}

/// Benjamini and Hochberg's step-up adjustment. Keeping those at most `alpha` bounds the expected
/// share of false alarms among them.
///
/// The p-values may come in any order, which the result keeps. A NaN stays NaN, and is not counted.
pub fn benjamini_hochberg(p_values: &[f64]) -> Vec<f64> {
    let (mut adjusted, order) = (p_values.to_vec(), ascending(p_values));
    let mut smallest = 1.0_f64;
    for (rank, &at) in order.iter().enumerate().rev() {
        smallest = smallest.min(p_values[at] * order.len() as f64 / (rank + 1) as f64);
        adjusted[at] = smallest;
    }
    adjusted
}

/// The positions of the p-values that are numbers, from the smallest to the largest.
fn ascending(p_values: &[f64]) -> Vec<usize> {
    let mut order = Vec::from_iter((0..p_values.len()).filter(|&at| !p_values[at].is_nan()));
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are from statsmodels' `multipletests`, on the five numbers.
    #[test]
    fn adjustments_agree_with_statsmodels() {
        let p = [0.6, 0.021, f64::NAN, 0.001, 0.9, 0.02];
        let expected = [
            [1.0, 0.08, f64::NAN, 0.005, 1.0, 0.08],
            [0.75, 0.035, f64::NAN, 0.005, 0.9, 0.035],
        ];
        let found = [holm(&p), benjamini_hochberg(&p)].concat();
        for (found, expected) in found.iter().zip(expected.concat()) {
            assert!(
                (found - expected).abs() < 1e-12 || (found.is_nan() && expected.is_nan()),
                "{found} is not {expected}"
            );
        }
    }
}

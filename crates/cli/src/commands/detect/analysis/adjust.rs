//! P-values adjusted for the number of series.

use crate::commands::detect::finding::Finding;

/// Fills in the adjusted p-values of the findings that have a p-value.
pub fn for_many_series(findings: &mut [Finding<'_>]) {
    let mut tested: Vec<_> = findings
        .iter_mut()
        .filter_map(|finding| Some((finding.p_value?, finding)))
        .collect();
    tested.sort_by(|a, b| a.0.total_cmp(&b.0));
    let ascending: Vec<f64> = tested.iter().map(|(p, _)| *p).collect();
    let adjusted = holm(&ascending)
        .into_iter()
        .zip(benjamini_hochberg(&ascending));
    for ((_, finding), (holm, bh)) in tested.into_iter().zip(adjusted) {
        (finding.p_holm, finding.p_bh) = (Some(holm), Some(bh));
    }
}

/// Holm's step-down adjustment, which bounds the chance of any false alarm.
fn holm(ascending: &[f64]) -> Vec<f64> {
    let mut largest = 0.0_f64;
    let adjust = |(rank, p): (usize, &f64)| {
        largest = largest.max(p * (ascending.len() - rank) as f64);
        largest.min(1.0)
    };
    ascending.iter().enumerate().map(adjust).collect()
}

/// Benjamini and Hochberg's step-up adjustment, which bounds the expected share of false alarms.
fn benjamini_hochberg(ascending: &[f64]) -> Vec<f64> {
    let (mut adjusted, mut smallest) = (ascending.to_vec(), 1.0_f64);
    for (rank, p) in adjusted.iter_mut().enumerate().rev() {
        smallest = smallest.min(*p * ascending.len() as f64 / (rank + 1) as f64);
        *p = smallest;
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are from statsmodels' `multipletests`.
    #[test]
    fn adjustments_agree_with_statsmodels() {
        let p = [0.001, 0.02, 0.021, 0.6, 0.9];
        let expected = [
            [0.005, 0.08, 0.08, 1.0, 1.0],
            [0.005, 0.035, 0.035, 0.75, 0.9],
        ];
        let found = [holm(&p), benjamini_hochberg(&p)].concat();
        for (found, expected) in found.iter().zip(expected.concat()) {
            assert!(
                (found - expected).abs() < 1e-12,
                "{found} is not {expected}"
            );
        }
    }
}

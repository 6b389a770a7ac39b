//! Fits the null distributions of the joint test's statistic.
//!
//! That statistic comes out of a search and a choice of model, so no formula gives its tail. Here the
//! whole detector runs on series with no change, and the excess of the statistic over a threshold is
//! fitted as exponential: once for steady noise, and once for random walks.

use anyhow::Result;
use charn_changepoint::{Detector, Options, TestKind};

use crate::evaluate::{CORE, Signal, Table, Trial, WALKS};

const LENGTHS: [usize; 3] = [200, 500, 1500];
/// How far above the threshold the fitted tail is set beside the simulated one.
const CHECKED: [f64; 4] = [0.0, 3.0, 8.0, 16.0];

/// A check of each fitted tail, and its constants. Each threshold lies a little below what a report at
/// `alpha = 0.05` needs.
pub fn run(trial: Trial) -> Result<String> {
    let steady = tail(trial, "STEADY_TAIL", true, 4.0)?;
    let drifting = tail(trial, "DRIFTING_TAIL", false, 1.0)?;
    Ok(format!("{steady}\n\n{drifting}"))
}

fn tail(trial: Trial, name: &str, is_steady: bool, threshold: f64) -> Result<String> {
    let samples = LENGTHS
        .iter()
        .map(|&n| statistics(trial, is_steady, n))
        .collect::<Result<Vec<_>>>()?;
    let (rate, excess) = fit(&samples.concat(), threshold);
    let titles = CHECKED.map(|more| format!("Above {}", threshold + more));
    let mut table = Table::new("Length", &titles.each_ref().map(String::as_str)).digits(5);
    for (n, sample) in LENGTHS.iter().zip(&samples) {
        table.push(
            &n.to_string(),
            CHECKED.map(|more| above(sample, threshold + more)).into(),
        );
    }
    table.push(
        "Fitted",
        CHECKED.map(|more| rate * (-more / excess).exp()).into(),
    );
    let constants = format!("threshold: {threshold:.1}, rate: {rate:.4}, mean_excess: {excess:.2}");
    Ok(format!("{table}\n{name} = {{ {constants} }}"))
}

/// The statistic of each series of length `n`; minus infinity where the search found no change, or the other tail serves.
/// The joint test of a steady series shares `alpha` with the scan.
fn statistics(trial: Trial, is_steady: bool, n: usize) -> Result<Vec<f64>> {
    let detector = Detector::new(Options::default())?;
    let mut all = Vec::new();
    for process in if is_steady { &CORE[..] } else { &WALKS } {
        all.extend(trial.run(process, &Signal::none(n), |values| {
            let detection = detector.detect(&values)?;
            let joint = detection
                .tests()
                .iter()
                .find(|test| test.kind() == TestKind::Joint && (test.share() < 1.0) == is_steady);
            Ok(joint.map_or(f64::NEG_INFINITY, |test| test.statistic()))
        })?);
    }
    Ok(all)
}

fn above(sample: &[f64], statistic: f64) -> f64 {
    sample.iter().filter(|&&x| x > statistic).count() as f64 / sample.len() as f64
}

/// The share of a sample above the `threshold`, and the mean excess over it.
fn fit(sample: &[f64], threshold: f64) -> (f64, f64) {
    let rate = above(sample, threshold);
    let total: f64 = sample.iter().map(|x| (x - threshold).max(0.0)).sum();
    (rate, total / (rate * sample.len() as f64))
}

#[cfg(test)]
mod tests {
    /// By counting: two of four pass 8, by 1 and by 3.
    #[test]
    fn the_fit_is_the_share_above_and_the_mean_excess() {
        assert_eq!(
            super::fit(&[f64::NEG_INFINITY, 3.0, 9.0, 11.0], 8.0),
            (0.5, 2.0)
        );
    }
}

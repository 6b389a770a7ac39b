//! Fits the null distribution of the joint test's statistic.
//!
//! That statistic comes out of a search and two choices of model, so no formula gives its tail. Here
//! the whole detector runs on series with no change, and the excess of the statistic over a threshold
//! is fitted as exponential. The constants cover the worst of the lengths.

use anyhow::Result;
use charn_changepoint::{Detector, Options, TestKind, Trend};

use crate::evaluate::{CORE, Signal, Table, Trial};

const LENGTHS: [usize; 4] = [25, 60, 150, 500];
/// About 1% of the series pass it, and a report at `alpha = 0.05` needs 0.6%.
const THRESHOLD: f64 = 8.0;
/// The statistics at which the fitted tail is set beside the simulated one.
const CHECKED: [f64; 4] = [THRESHOLD, 12.0, 18.0, 26.0];

/// A check of the fitted tail, and its constants.
pub fn run(trial: Trial) -> Result<String> {
    let samples = LENGTHS
        .iter()
        .map(|&n| statistics(trial, n))
        .collect::<Result<Vec<_>>>()?;
    let (rate, excess) = fit(&samples);
    let titles = CHECKED.map(|statistic| format!("Above {statistic}"));
    let mut table = Table::new("Length", &titles.each_ref().map(String::as_str)).digits(5);
    for (n, sample) in LENGTHS.iter().zip(&samples) {
        table.push(
            &n.to_string(),
            CHECKED.map(|statistic| above(sample, statistic)).into(),
        );
    }
    table.push(
        "Fitted",
        CHECKED
            .map(|statistic| rate * ((THRESHOLD - statistic) / excess).exp())
            .into(),
    );
    let constants = format!("threshold: {THRESHOLD:.1}, rate: {rate:.4}, mean_excess: {excess:.2}");
    Ok(format!("{table}\nJOINT_TAIL = {{ {constants} }}"))
}

/// The statistic of each series of length `n`; minus infinity where the search found no change.
fn statistics(trial: Trial, n: usize) -> Result<Vec<f64>> {
    let detector = Detector::new(Options::default().trend(Trend::None))?;
    let mut all = Vec::new();
    for process in &CORE {
        all.extend(trial.run(process, &Signal::none(n), |values| {
            let detection = detector.detect(&values)?;
            let joint = detection
                .tests()
                .iter()
                .find(|test| test.kind() == TestKind::Joint);
            Ok(joint.map_or(f64::NEG_INFINITY, |test| test.statistic()))
        })?);
    }
    Ok(all)
}

fn above(sample: &[f64], statistic: f64) -> f64 {
    sample.iter().filter(|&&x| x > statistic).count() as f64 / sample.len() as f64
}

/// The largest share of a sample above the threshold, and the largest mean excess over it.
fn fit(samples: &[Vec<f64>]) -> (f64, f64) {
    samples
        .iter()
        .fold((0.0, 0.0), |(rate, excess): (f64, f64), sample| {
            let own = above(sample, THRESHOLD);
            let total: f64 = sample.iter().map(|x| (x - THRESHOLD).max(0.0)).sum();
            (
                rate.max(own),
                excess.max(total / (own * sample.len() as f64)),
            )
        })
}

#[cfg(test)]
mod tests {
    /// By counting: the first sample has the larger share, 2 of 4, and the second the larger excess.
    #[test]
    fn the_fit_covers_the_worst_sample() {
        let samples = [
            vec![f64::NEG_INFINITY, 3.0, 9.0, 11.0],
            vec![0.0, 0.0, 0.0, 13.0],
        ];
        assert_eq!(super::fit(&samples), (0.5, 5.0));
    }
}

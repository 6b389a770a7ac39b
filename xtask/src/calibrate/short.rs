//! Fits the test for a short series: the weights of the lags under no change, and the quantiles of its
//! statistic.
//!
//! A lag that raises too many false alarms gets more weight, until all raise about as many.

use charn_changepoint::short::{LAGS, LEVELS, Marginals, Row};
use charn_simulate::{Random, replicate};

use crate::evaluate::Trial;

const LENGTHS: [usize; 7] = [10, 14, 20, 30, 45, 70, 100];
/// The detector's default gap.
const GAP: usize = 5;
/// The level at which the lags are balanced: the test's share of the usual `alpha`.
const BALANCED: f64 = LEVELS[2];
const ROUNDS: usize = 200;
/// Every lag keeps a little weight, which bounds its false alarms at lower levels too.
const LEAST_WEIGHT: f64 = 0.002;

/// The table, as Rust.
pub fn run(trial: Trial) -> String {
    let list = |numbers: &[f64], digits: usize| {
        Vec::from_iter(numbers.iter().map(|x| format!("{x:.digits$}"))).join(", ")
    };
    let line = |len: usize| {
        let Row {
            weights,
            statistics,
            ..
        } = fit(trial, len);
        format!(
            "    ({len}, [{}], [{}]),\n",
            list(&weights, 3),
            list(&statistics, 2)
        )
    };
    format!("SHORT_TESTS = [\n{}];", LENGTHS.map(line).concat())
}

fn fit(trial: Trial, len: usize) -> Row {
    let samples = LAGS.map(|rho| {
        let seed = Random::stream(trial.seed + len as u64, rho.to_bits()).bits();
        replicate(seed, 100 * trial.reps, |random| {
            let first = random.normal() / (1.0 - rho * rho).sqrt();
            let path = std::iter::successors(Some(first), |x| Some(rho * x + random.normal()));
            Marginals::of(&Vec::from_iter(path.take(len)), GAP..len + 1 - GAP)
        })
    });
    let mut weights = [0.2; LAGS.len()];
    for _ in 0..ROUNDS {
        let alarms = samples.each_ref().map(|sample| {
            let some = &sample[..sample.len().div_ceil(4)];
            some.iter()
                .filter(|one| one.statistic(&weights) > 0.0)
                .count() as f64
                / some.len() as f64
        });
        for (weight, rate) in weights.iter_mut().zip(alarms) {
            *weight = (*weight * (rate / BALANCED).max(0.1).sqrt()).max(LEAST_WEIGHT);
        }
    }
    let sorted = samples.map(|sample| {
        let mut statistics = Vec::from_iter(sample.iter().map(|one| one.statistic(&weights)));
        statistics.sort_by(|a, b| b.total_cmp(a));
        statistics
    });
    let worst = |level: f64| {
        sorted
            .iter()
            .map(|all| all[(level * all.len() as f64) as usize])
            .fold(f64::MIN, f64::max)
    };
    Row {
        len,
        weights,
        statistics: LEVELS.map(worst),
    }
}

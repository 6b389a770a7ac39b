//! A result agrees with itself, and with the result at any other `alpha`.

use std::f64::consts::SQRT_2;

use charn_changepoint::{Fate, Strategy as Search};
use charn_model::noise::Student;
use proptest::prelude::*;
use statrs::function::erf::erfc;

use super::{invariance::config, *};

const LEVELS: [f64; 7] = [1e-100, 1e-6, 0.001, 0.02, 0.05, 0.2, 0.5];

/// Steps from none to plain, on noise that may be persistent, skewed, trending, seasonal, rounded, of
/// changing size, full of gaps, multiplying, or stormy.
fn varied() -> impl Strategy<Value = Vec<f64>> {
    let steps = prop::collection::vec((0.1..0.9, -2.5..2.5), 0..4);
    let rho = prop::sample::select(vec![0.0, 0.0, 0.5, 0.8, 0.99]);
    (
        any::<u64>(),
        prop_oneof![15_usize..70, 70_usize..300],
        rho,
        steps,
        0_usize..11,
    )
        .prop_map(|(seed, n, rho, steps, kind)| {
            let mut random = Random::new(seed);
            let noise = Student::skewed([30.0, 4.0][kind % 2], [0.0, 0.0, 0.6][kind % 3]).unwrap();
            let noise = path(&[rho], noise, n, &mut random);
            let value = |(t, x): (usize, &f64)| {
                let share = t as f64 / n as f64;
                let level: f64 = steps
                    .iter()
                    .filter(|step| share >= step.0)
                    .map(|step| step.1)
                    .sum();
                match kind {
                    3 => level + x + 4.0 * share * share,
                    4 => level + x + 2.0 * (t as f64).sin(),
                    5 => (level + x).round().max(0.0),
                    6 => level + x * if share > 0.6 { 4.0 } else { 1.0 },
                    7 if t % 7 == 3 => f64::NAN,
                    9 => (0.5 * (level + x)).exp(),
                    10 => level + x + 30.0 * 0.9_f64.powi(t as i32 % 70),
                    _ => level + x,
                }
            };
            noise.iter().enumerate().map(value).collect()
        })
}

fn searches() -> impl Strategy<Value = usize> {
    prop_oneof![3 => Just(0), 2 => 1_usize..5]
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn one_p_value_decides_at_every_level(series in varied(), search in searches()) {
        let (n, plain) = (series.len(), Options::default());
        let options = match search {
            1 => plain.near(n / 2 - 2..=n / 2 + 2),
            2 => plain.near(n / 2..=n / 2),
            3 => plain.strategy(Search::S3),
            4 => plain.max_changes(1),
            _ => plain,
        };
        let p_value = detect_with(options.clone(), &series).p_value();
        // Just at the p-value the changes must appear, and just below it they must not.
        let edge = [p_value * 0.999, p_value * 1.001].into_iter().filter(|alpha| (1e-100..=0.5).contains(alpha));
        for alpha in LEVELS.into_iter().chain(edge) {
            let detection = detect_with(options.clone().alpha(alpha), &series);
            prop_assert_eq!(detection.p_value(), p_value);
            prop_assert_eq!(detection.changes().is_empty(), p_value > alpha, "at {}", alpha);
            for change in detection.changes() {
                prop_assert!(!change.shift_interval().contains(&0.0), "at {alpha}: {change:?}");
                prop_assert!(change.index_interval().contains(&change.index()));
            }
        }
    }

    #[test]
    fn levels_lie_among_the_data(series in varied()) {
        let (low, high) = series.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        let detection = detect(&series);
        let of_changes = detection.changes().iter().flat_map(|change| [change.level_before(), change.level_after()]);
        for level in of_changes.chain(detection.segments().iter().map(|segment| segment.level())) {
            prop_assert!(near(level, low.midpoint(high), 0.6 * (high - low)), "{level} beside {low} to {high}");
        }
    }

    #[test]
    fn the_explanation_gives_the_result(series in varied()) {
        let detection = detect(&series);
        let adjusted = detection.tests().iter().map(|test| test.p_value() / test.share());
        prop_assert_eq!(adjusted.fold(1.0, f64::min).max(f64::MIN_POSITIVE), detection.p_value());
        if let [chosen, others @ ..] = detection.candidates() {
            prop_assert_eq!((chosen.fate(), chosen.score()), (Fate::Chosen, 0.0));
            prop_assert_eq!(chosen.changes().len() + 1, detection.segments().len());
            prop_assert!(others.iter().all(|other| other.fate() != Fate::Chosen));
        }
    }
}

/// Given the strong change, the weak one is a comparison of two means of variance 1. Its p-value must
/// lie between that of their z-test and Bonferroni's bound for all places, each with a tenfold slack for
/// the estimated model.
#[test]
fn each_change_has_a_p_value_of_its_own() {
    mostly(|random| {
        let series = noisy(&[], 600, random, |t| step(t, 100, 3.0) + step(t, 350, 0.45));
        let detection = detect(&series);
        let [strong, weak] = detection.changes() else {
            return false;
        };
        let (before, after) = (
            &series[strong.index()..weak.index()],
            &series[weak.index()..],
        );
        let mean = |part: &[f64]| part.iter().sum::<f64>() / part.len() as f64;
        let z = (mean(after) - mean(before))
            / (1.0 / before.len() as f64 + 1.0 / after.len() as f64).sqrt();
        let given = erfc(z / SQRT_2);
        strong.p_value() < 1e-20
            && (0.1 * given..5000.0 * given).contains(&weak.p_value())
            && weak.p_value() != detection.p_value()
    });
}

/// The two-sample t-test is the reference, and its quantiles are SciPy's `t.ppf` at 28 degrees of freedom.
#[test]
fn the_interval_of_a_plain_shift_is_about_students() {
    let series = noisy(&[], 30, &mut Random::new(1), |t| step(t, 12, 20.0));
    let squares = |part: &[f64]| {
        let mean = part.iter().sum::<f64>() / part.len() as f64;
        part.iter().map(|x| (x - mean).powi(2)).sum::<f64>()
    };
    let error = ((squares(&series[..12]) + squares(&series[12..])) / 28.0
        * (1.0 / 12.0 + 1.0 / 18.0))
        .sqrt();
    for (alpha, quantile) in [(0.2, 1.3125), (0.05, 2.0484), (0.001, 3.6739)] {
        let options = Options::default()
            .alpha(alpha)
            .model(super::options::families()[0].clone());
        let detection = detect_with(options.trend(charn_changepoint::Trend::None), &series);
        let (low, high) = detection.changes()[0].shift_interval().into_inner();
        let ratio = 0.5 * (high - low) / (quantile * error);
        assert!((0.96..1.04).contains(&ratio), "{alpha}: {ratio}");
    }
}

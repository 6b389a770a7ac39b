//! The five methods on series whose changes are known.

use charn_baselines::{Baseline, Error, Method, Selection};
use ndarray::{Array1, s};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

fn noisy(n: usize, seed: u64, level: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..n)
        .map(|t| level(t) + rng.sample::<f64, _>(StandardNormal))
        .collect()
}

fn step(at: usize, size: f64) -> impl Fn(usize) -> f64 {
    move |t| if t < at { 0.0 } else { size }
}

/// WBS, NOT and ID under each way of choosing the number of changes.
fn segmenters() -> Vec<Baseline> {
    let by_threshold = |method| Baseline::new(method).selection(Selection::Threshold);
    let usual = [Method::Wbs, Method::Not, Method::Id].map(Baseline::new);
    usual
        .into_iter()
        .chain([Method::Wbs, Method::Id].map(by_threshold))
        .collect()
}

fn everything() -> Vec<Baseline> {
    [
        segmenters(),
        [Method::Scusum, Method::Rcusum].map(Baseline::new).to_vec(),
    ]
    .concat()
}

fn changes(baseline: &Baseline, series: &[f64]) -> Vec<usize> {
    baseline.detect(series).unwrap().changes().to_vec()
}

/// Expected values: the definitions evaluated with NumPy, `scipy.stats.kstwobign`, and the theta
/// series of the supremum of absolute Brownian motion solved with `scipy.optimize.brentq`.
#[test]
fn the_cusum_tests_agree_with_scipy() {
    let series = [
        0.3, -1.2, 0.8, 0.1, -0.4, 1.9, 0.2, 1.4, 2.2, 0.6, 1.1, -0.1,
    ];
    for (method, location, expected) in [
        (
            Method::Scusum,
            5,
            [1.2628755271, 0.0823619379, 1.3580986393],
        ),
        (
            Method::Rcusum,
            2,
            [2.1464465017, 0.1232950171, 2.4931851005],
        ),
    ] {
        let found = Baseline::new(method).detect(&series).unwrap();
        let test = found.test().unwrap();
        assert_eq!(test.location(), location);
        let values = [test.statistic(), test.p_value(), test.critical_value()];
        for (value, expected) in values.into_iter().zip(expected) {
            assert!(
                (value - expected).abs() < 1e-8,
                "{method}: {value} for {expected}"
            );
        }
    }
}

#[test]
fn the_cusum_tests_hold_about_their_level() {
    for (method, allowed) in [
        (Method::Scusum, 0.035..0.062),
        (Method::Rcusum, 0.02..0.062),
    ] {
        let baseline = Baseline::new(method);
        let alarms =
            (0..3000).filter(|&seed| !changes(&baseline, &noisy(2000, seed, |_| 0.0)).is_empty());
        let rate = alarms.count() as f64 / 3000.0;
        assert!(allowed.contains(&rate), "{method}: {rate}");
    }
}

#[test]
fn only_rcusum_sees_a_change_at_the_very_start() {
    let hits = |method| {
        let found = |seed| changes(&Baseline::new(method), &noisy(2000, seed, step(8, 2.0)));
        (0..100)
            .filter(|&seed| matches!(found(seed)[..], [7..=12]))
            .count()
    };
    assert!(hits(Method::Rcusum) >= 90);
    assert!(hits(Method::Scusum) <= 5);
}

/// The "blocks" signal of Donoho and Johnstone, in noise of standard deviation 5.
#[test]
fn the_segmenters_recover_blocks() {
    let truth = [205, 267, 308, 472, 512, 820, 902, 1332, 1557, 1598, 1659];
    let levels = [
        0.0, 14.64, -3.66, 7.32, -7.32, 10.98, -4.39, 3.29, 19.03, 7.68, 15.37, 0.0,
    ];
    for baseline in segmenters() {
        let mut extra = 0;
        for seed in 0..5 {
            let series = noisy(2048, seed, |t| {
                levels[truth.partition_point(|&c| c <= t)] / 5.0
            });
            let found = changes(&baseline, &series);
            for change in truth {
                assert!(
                    found.iter().any(|f| f.abs_diff(change) <= 15),
                    "{baseline:?}: {found:?}"
                );
            }
            extra += found.len() - truth.len();
        }
        assert!(extra <= 5, "{baseline:?} found {extra} changes too many");
    }
}

#[test]
fn a_constant_series_has_no_change() {
    for baseline in everything() {
        for (value, n) in [(0.0, 4), (0.1, 50), (-1e300, 700), (f64::MAX, 9)] {
            let found = baseline.detect(&vec![value; n]).unwrap();
            assert_eq!((found.changes(), found.levels()), (&[][..], &[value][..]));
            assert!(found.test().is_none_or(|test| test.p_value() == 1.0));
        }
    }
}

#[test]
fn a_step_with_no_noise_is_found_exactly() {
    for baseline in everything() {
        for (low, high) in [(0.1, 0.7), (f64::MIN, f64::MAX), (1e-300, 3e-300)] {
            let found = baseline
                .detect(&[vec![low; 370], vec![high; 630]].concat())
                .unwrap();
            assert_eq!(found.changes(), [370], "{baseline:?}");
            assert!((found.levels()[0] / low - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn the_origin_and_the_unit_do_not_matter() {
    let series = noisy(300, 3, step(110, 1.5));
    for baseline in everything() {
        let expected = changes(&baseline, &series);
        assert!(!expected.is_empty());
        for (origin, unit) in [(1e12, 1.0), (0.0, 1e200), (0.0, -1e-200)] {
            let moved: Vec<f64> = series.iter().map(|x| origin + unit * x).collect();
            assert_eq!(changes(&baseline, &moved), expected, "{baseline:?}");
        }
    }
}

#[test]
fn a_huge_step_does_not_hide_a_small_one() {
    let [modest, huge] =
        [20.0, 1e10].map(|size| noisy(300, 4, |t| step(100, size)(t) + step(200, 8.0)(t)));
    for baseline in segmenters() {
        let expected = changes(&baseline, &modest);
        assert!(expected.contains(&100) && expected.contains(&200));
        assert_eq!(changes(&baseline, &huge), expected, "{baseline:?}");
    }
}

#[test]
fn a_long_series_keeps_all_its_changes() {
    let series = noisy(60_000, 5, |t| (t / 200 % 2) as f64 * 5.0);
    for method in [Method::Wbs, Method::Id] {
        let found = changes(&Baseline::new(method), &series);
        let hits = (1..300).filter(|j| found.iter().any(|f| f.abs_diff(200 * j) <= 3));
        assert_eq!(hits.count(), 299, "{method}");
        assert!(found.len() < 330, "{method}: {}", found.len());
    }
}

#[test]
fn every_short_series_gives_valid_changes() {
    for baseline in everything() {
        for n in 4..24 {
            let tied: Vec<f64> = noisy(n, n as u64, |_| 0.0)
                .iter()
                .map(|x| x.round())
                .collect();
            let bounds = [vec![0], changes(&baseline, &tied), vec![n]].concat();
            assert!(
                bounds.is_sorted_by(|a, b| a < b),
                "{baseline:?}: {bounds:?}"
            );
        }
    }
}

#[test]
fn a_strided_view_is_read_in_its_own_order() {
    let series = Array1::from(noisy(200, 6, step(60, 9.0)));
    let found = Baseline::new(Method::Id)
        .detect(series.slice(s![..;-2]))
        .unwrap();
    assert_eq!(found.changes(), [70]);
}

#[test]
fn bad_input_is_refused() {
    let wbs = || Baseline::new(Method::Wbs);
    assert_eq!(
        wbs().detect(&[1.0]),
        Err(Error::TooShort {
            length: 1,
            needed: 4
        })
    );
    assert_eq!(
        wbs().detect(&[1.0, 2.0, f64::NAN, 3.0]),
        Err(Error::NotFinite { index: 2 })
    );
    assert_eq!(wbs().alpha(1.0).detect(&[0.0; 9]), Err(Error::Alpha(1.0)));
    assert_eq!(
        wbs().intervals(0).detect(&[0.0; 9]),
        Err(Error::NoIntervals)
    );
    assert_eq!(
        "pelt".parse::<Method>(),
        Err(Error::UnknownMethod("pelt".into()))
    );
    assert_eq!("Not".parse(), Ok(Method::Not));
}

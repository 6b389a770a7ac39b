//! Series that multiply, counts, and other values that no bell curve describes.

use charn_changepoint::{Error, Transform, Transformed, ValueKind};

use super::*;

fn poisson(mean: f64, random: &mut Random) -> f64 {
    let products = std::iter::successors(Some(random.uniform()), |product| {
        Some(product * random.uniform())
    });
    products
        .take_while(|&product| product > (-mean).exp())
        .count() as f64
}

#[test]
fn a_series_that_multiplies_is_reported_in_its_own_units() {
    let week = [1.0, 1.1, 0.9, 1.0, 1.25, 2.0, 0.404];
    mostly(|random| {
        let noise = noisy(&[0.3], 280, random, |_| 0.0);
        let value =
            |t: usize| 200.0 * week[t % 7] * (1.0 + step(t, 150, 0.3)) * (0.05 * noise[t]).exp();
        let found = detect(&Vec::from_iter((0..280).map(value)));
        // The week's geometric mean is 1.
        found.transformed() == Transformed::Log
            && matches!(found.changes(), [change] if change.index().abs_diff(150) <= 1
                && near(change.level_before(), 200.0, 5.0)
                && near(change.shift(), 60.0, 7.0)
                && near(change.relative_shift().unwrap(), 0.3, 0.04))
    });
}

#[test]
fn a_positive_series_that_adds_keeps_its_own_scale() {
    mostly(|random| {
        detect(&noisy(&[], 200, random, |t| 10.0 + step(t, 90, 10.0))).transformed()
            == Transformed::None
    });
}

#[test]
fn a_week_whose_unit_changes_has_one_change() {
    mostly(|random| {
        let series = noisy(&[], 110, random, |t| 100.0 + 6.0 * (t % 7) as f64);
        finds(
            &detect(&Vec::from_iter(
                (0..110).map(|t| series[t] * (1.0 + step(t, 47, 999.0))),
            )),
            &[47],
            0,
        )
    });
}

#[test]
fn the_logarithm_names_the_value_that_has_none() {
    let mut series = vec![2.0; 20];
    series[7] = 0.0;
    let error = Detector::new(Options::default().transform(Transform::Log))
        .unwrap()
        .detect(&series)
        .unwrap_err();
    assert!(matches!(error, Error::NotPositive { index: 7, .. }));
}

/// The levels are the arithmetic means of the two parts.
#[test]
fn counts_are_reported_as_their_means() {
    mostly(|random| {
        let series = Vec::from_iter((0..80).map(|t| poisson(5.0 - step(t, 50, 3.7), random)));
        let found = detect(&series);
        let mean = |part: &[f64]| part.iter().sum::<f64>() / part.len() as f64;
        found.value_kind() == ValueKind::Counts
            && found.detectable_shift() >= 1.0
            && matches!(found.changes(), [change] if change.index().abs_diff(50) <= 4
                && near(change.level_before(), mean(&series[..change.index()]), 0.05)
                && near(change.level_after(), mean(&series[change.index()..]), 0.05))
    });
}

/// The rate falls by a fifth just before the peak of its season, so the last counts are the higher ones.
#[test]
fn a_part_of_a_season_stays_out_of_a_level_of_counts() {
    mostly(|random| {
        let season = |t: usize| 1.0 + 0.6 * (std::f64::consts::TAU * t as f64 / 365.25).sin();
        let series = Vec::from_iter(
            (0..1250).map(|t| poisson((40.0 - step(t, 1110, 8.0)) * season(t), random)),
        );
        let days = (0..1250).map(|day| f64::from(day) * 86_400.0);
        let found = Detector::default().detect_at(&series, days).unwrap();
        matches!(found.changes(), [change] if near(change.level_after() / change.level_before(), 0.8, 0.1))
    });
}

#[test]
fn a_rate_that_triples_is_no_poor_fit() {
    mostly(|random| {
        let series = Vec::from_iter(
            (0..1000).map(|t| f64::from(random.uniform() < 0.1 + step(t, 500, 0.2))),
        );
        let found = detect(&series);
        finds(&found, &[500], 80) && !warns(&found, "poor_fit")
    });
}

#[test]
fn ties_do_not_hide_a_step_that_parts_all_values() {
    let series = [
        2.0, 3.0, 0.0, 0.0, 0.0, 1001.0, 1000.0, 1001.0, 1002.0, 1001.0,
    ];
    assert_eq!(indices(&detect(&series)), [5]);
}

#[test]
fn a_detectable_shift_is_of_the_size_of_the_data_or_infinite() {
    let share = rate(40, |random| {
        let shift =
            detect(&Vec::from_iter((0..10).map(|_| poisson(3.0, random)))).detectable_shift();
        shift < 30.0
    });
    assert!(share >= 0.8, "{share}");
    let wild = [9.0, 6.0, 6.0, 6.0, 7.0, 1.0, 8150.0, 8001.0, 2465.0, 861.0];
    assert_eq!(detect(&wild).detectable_shift(), f64::INFINITY);
}

/// 2% a row: from 100 to 100 e^1.2, and after a fall to a tenth from 10 e^1.2 to 10 e^2.38.
#[test]
fn growth_adds_what_it_adds_to_each_segment() {
    let rise = 100.0 * (1.2_f64.exp() - 1.0) + 10.0 * (2.38_f64.exp() - 1.2_f64.exp());
    mostly(|random| {
        let noise = noisy(&[], 120, random, |_| 0.0);
        let series = Vec::from_iter(
            (0..120).map(|t| (100.0 - step(t, 60, 90.0)) * (0.02 * (t as f64 + noise[t])).exp()),
        );
        detect(&series)
            .trend()
            .is_some_and(|trend| near(trend.rise(), rise, 10.0))
    });
}

#[test]
fn an_exact_line_or_parabola_is_no_count() {
    for power in [1, 2] {
        let found = detect(&Vec::from_iter(
            (0..600).map(|t| 0.1 * f64::from(t).powi(power)),
        ));
        assert!(found.changes().is_empty() && found.transformed() == Transformed::None);
    }
}

#[test]
fn one_huge_value_among_equal_ones_is_skipped() {
    let mut series = [40.0; 25];
    series[11] = 400_000.0;
    let found = detect(&series);
    assert!(warns(&found, "extreme_values") && found.changes().is_empty());
    assert_eq!((found.outliers(), found.level(0)), (&[11][..], 40.0));
}

fn runs(
    n: usize,
    width: f64,
    random: &mut Random,
    slow: impl Fn(usize) -> f64,
    level: impl Fn(usize) -> f64,
) -> Vec<f64> {
    (0..n)
        .map(|t| level(t) + f64::from(random.uniform() < slow(t)) + width * random.normal())
        .collect()
}

/// The shift is a quarter of the values' standard deviation, which their means could not show.
#[test]
fn two_modes_show_a_small_shift_of_both() {
    mostly(|random| {
        let found = detect(&runs(200, 0.03, random, |_| 0.3, |t| step(t, 120, 0.11)));
        finds(&found, &[120], 1)
            && found.outliers().is_empty()
            && found.model().unwrap().noise().name() == "two modes"
    });
}

#[test]
fn two_modes_do_not_hide_a_change_in_their_shares() {
    let share = rate(60, |random| {
        finds(
            &detect(&runs(
                300,
                0.08,
                random,
                |t| 0.15 + step(t, 140, 0.5),
                |_| 0.0,
            )),
            &[140],
            25,
        )
    });
    assert!(share >= 0.7, "{share}");
}

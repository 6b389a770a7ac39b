//! Values as they come.

use charn_changepoint::{Error, Trend, Warning};

use super::*;

fn counts(mean: f64, random: &mut Random) -> f64 {
    (0..100).filter(|_| random.uniform() < mean / 100.0).count() as f64
}

#[test]
fn missing_values_are_skipped_and_their_rows_count() {
    mostly(|random| {
        let mut series = noisy(&[0.6], 400, random, |t| step(t, 250, 8.0));
        series[100..160].fill(f64::NAN);
        series
            .iter_mut()
            .skip(3)
            .step_by(17)
            .for_each(|x| *x = f64::NAN);
        let detection = detect(&series);
        let missing = series.iter().filter(|x| x.is_nan()).count();
        finds(&detection, &[250], 0)
            && detection.missing() == missing
            && detection.segments()[1].rows().end == 400
    });
}

#[test]
fn lags_are_not_joined_across_a_gap() {
    // Joined, the two ends of a gap in a random walk would be a jump of about ten shocks.
    mostly(|random| {
        let mut series = noisy(&[0.995], 500, random, |_| 0.0);
        series[200..330].fill(f64::NAN);
        finds(&detect(&series), &[], 0)
    });
}

#[test]
fn a_change_within_a_gap_is_dated_by_the_next_value() {
    let mut series = noisy(&[], 100, &mut Random::new(1), |t| step(t, 45, 10.0));
    series[40..50].fill(f64::NAN);
    let detection = detect(&series);
    assert_eq!(
        (indices(&detection), detection.changes()[0].index_interval()),
        (vec![50], 40..=50)
    );
}

#[test]
fn constant_and_alternating_series_have_no_change() {
    for series in [
        vec![3.0; 50],
        vec![0.0; 10],
        [0.1, 0.7].repeat(30),
        [1e9, -1e9].repeat(200),
    ] {
        let detection = detect(&series);
        assert_eq!(indices(&detection), []);
        let figures = [
            detection.p_value(),
            detection.detectable_shift(),
            detection.segments()[0].level(),
        ];
        assert!(figures.iter().all(|x| x.is_finite()), "{figures:?}");
    }
}

#[test]
fn steps_without_noise() {
    let detection = detect(&[[2.0; 30].as_slice(), &[5.0; 20]].concat());
    assert_eq!(indices(&detection), [30]);
    assert!((detection.changes()[0].shift() - 3.0).abs() < 1e-9);
    assert_eq!(
        indices(&detect(
            &[[0.1; 30].as_slice(), &[0.7; 20], &[0.3; 40]].concat()
        )),
        [30, 50]
    );
    let sloped: Vec<f64> = (0..100)
        .map(|t| 0.37 * t as f64 + step(t, 40, 10.0))
        .collect();
    assert_eq!(indices(&detect(&sloped)), [40]);
}

#[test]
fn zeros_with_rare_bursts_have_no_change() {
    for length in [1, 3] {
        mostly(|random| {
            let mut series = vec![0.0; 500];
            for _ in 0..8 {
                let start = (random.uniform() * 495.0) as usize;
                series[start..start + length].fill_with(|| 1.0 + counts(8.0, random));
            }
            finds(&detect(&series), &[], 0)
        });
    }
}

#[test]
fn zeros_then_counts_change_where_the_counts_begin() {
    for (zeros, n, mean) in [(100, 200, 2.0), (30, 60, 3.0), (40, 340, 5.0)] {
        mostly(|random| {
            let series: Vec<f64> = (0..n)
                .map(|t| counts(step(t, zeros, mean), random))
                .collect();
            finds(&detect(&series), &[zeros], 2)
        });
    }
}

#[test]
fn an_absurd_value_gets_a_warning_and_hides_no_step() {
    for (row, absurd) in [(50, 1e14), (0, -1e300), (199, 1e14)] {
        mostly(|random| {
            let mut series = noisy(&[], 200, random, |t| step(t, 120, 2.0));
            series[row] = absurd;
            let detection = detect(&series);
            let named = |w: &Warning| matches!(w, Warning::ExtremeValues { index, value, .. } if (*index, *value) == (row, absurd));
            finds(&detection, &[120], 5) && detection.warnings().iter().any(named)
        });
    }
}

#[test]
fn under_a_moving_average_an_extreme_value_is_one_of_the_series() {
    let extremes = |series: &[f64]| -> Vec<(usize, f64, usize)> {
        let detection = detect_with(Options::default().trend(Trend::MovingAverage(5)), series);
        let named = detection
            .warnings()
            .iter()
            .filter_map(|warning| match *warning {
                Warning::ExtremeValues {
                    index,
                    value,
                    count,
                    ..
                } => Some((index, value, count)),
                _ => None,
            });
        named.collect()
    };
    let mut series = noisy(&[], 200, &mut Random::new(1), |t| step(t, 120, 1e5));
    assert_eq!(extremes(&series), []);
    series[50] = 1e7;
    assert_eq!(extremes(&series), [(50, 1e7, 1)]);
}

#[test]
fn a_spike_near_the_end_is_no_change() {
    for (row, size) in [(197, 10.0), (195, 6.0), (199, 50.0)] {
        mostly(|random| {
            finds(
                &detect(&noisy(&[0.3], 200, random, |t| {
                    if t == row { size } else { 0.0 }
                })),
                &[],
                0,
            )
        });
    }
}

#[test]
fn a_spike_at_the_start_of_a_new_level_does_not_move_the_change() {
    mostly(|random| {
        let series = noisy(&[], 300, random, |t| {
            step(t, 200, 20.0) + if t == 200 { 25.0 } else { 0.0 }
        });
        finds(&detect(&series), &[200], 0)
    });
}

#[test]
fn a_level_of_1e12_changes_nothing() {
    let series = noisy(&[0.4], 300, &mut Random::new(2), |t| step(t, 100, 1.5));
    let (plain, high) = (
        detect(&series),
        detect(&series.iter().map(|x| x + 1e12).collect::<Vec<_>>()),
    );
    assert!(finds(&plain, &[100], 10));
    assert_eq!(indices(&high), indices(&plain));
    assert!((high.changes()[0].shift() - plain.changes()[0].shift()).abs() < 1e-3);
}

#[test]
fn a_huge_step_hides_no_weak_one() {
    for huge in [500.0, 1e8] {
        mostly(|random| {
            finds(
                &detect(&noisy(&[], 600, random, |t| {
                    step(t, 150, huge) + step(t, 400, 0.8)
                })),
                &[150, 400],
                30,
            )
        });
    }
}

#[test]
fn a_long_series_shows_a_short_excursion() {
    let series = noisy(&[], 200_000, &mut Random::new(3), |t| {
        step(t, 90_000, 5.0) - step(t, 90_012, 5.0)
    });
    assert!(finds(&detect(&series), &[90_000, 90_012], 1));
}

#[test]
fn refusals_say_how_many_values_are_needed() {
    let needs =
        |options: Options, series: &[f64]| match Detector::new(options).unwrap().detect(series) {
            Err(Error::TooShort { needed, .. }) => needed,
            other => panic!("{other:?}"),
        };
    assert_eq!(needs(Options::default(), &[]), 10);
    assert_eq!(needs(Options::default(), &[f64::NAN; 50]), 10);
    assert_eq!(needs(Options::default().min_gap(30), &[1.0; 50]), 60);
    assert_eq!(
        needs(Options::default().min_gap(10).changes(5), &[1.0; 50]),
        60
    );
    assert_eq!(needs(Options::default().history(48), &[1.0; 50]), 53);
    assert!(
        Detector::default()
            .detect(&[f64::INFINITY; 20][..])
            .is_err()
    );
}

#[test]
fn values_between_a_spike_and_an_end_are_kept() {
    for row in [2, 197] {
        let series = noisy(&[], 200, &mut Random::new(1), |t| {
            if t == row { 40.0 } else { 0.0 }
        });
        assert_eq!(detect(&series).outliers(), [row]);
    }
}

#[test]
fn a_shift_in_the_last_few_values_gets_a_warning() {
    let detection = detect(&noisy(&[], 200, &mut Random::new(1), |t| {
        step(t, 196, 25.0)
    }));
    assert!(finds(&detection, &[], 0) && warns(&detection, "shift_at_end"));
}

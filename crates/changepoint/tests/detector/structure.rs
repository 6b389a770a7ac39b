//! Trends, cycles, changes of variance and wandering.

use std::f64::consts::TAU;

use charn_changepoint::{Period, Trend};

use super::*;

type Curve = fn(f64) -> f64;
const TRENDS: [(Trend, Curve); 3] = [
    (Trend::Linear, |t| 0.02 * t),
    (Trend::Curved, |t| 3e-4 * (t - 150.0).powi(2)),
    (Trend::Bent, |t| 0.1 * (t - 160.0).max(0.0)),
];

#[test]
fn a_trend_is_named_and_is_no_staircase() {
    for (shape, trend) in TRENDS {
        mostly(|random| {
            let detection = detect(&noisy(&[0.3], 400, random, |t| trend(t as f64)));
            finds(&detection, &[], 0)
                && detection
                    .trend()
                    .is_some_and(|fitted| fitted.shape() == shape)
        });
    }
}

#[test]
fn a_step_on_a_trend_is_found() {
    for ((_, trend), shift) in TRENDS.into_iter().zip([-3.0, 3.0, 3.0]) {
        mostly(|random| {
            finds(
                &detect(&noisy(&[], 400, random, |t| {
                    trend(t as f64) + step(t, 260, shift)
                })),
                &[260],
                3,
            )
        });
    }
}

#[test]
fn plain_steps_are_not_explained_away() {
    let plain =
        |detection: &Detection| detection.trend().is_none() && detection.cycles().is_empty();
    for (planted, shifts) in [
        (&[200][..], &[0.7][..]),
        (&[100, 200, 300], &[1.5; 3]),
        (&[50, 100, 150, 200, 250, 300, 350], &[2.0, -2.0].repeat(4)),
    ] {
        mostly(|random| {
            let detection = detect(&noisy(&[], 400, random, |t| {
                planted
                    .iter()
                    .zip(shifts)
                    .map(|(&at, &by)| step(t, at, by))
                    .sum()
            }));
            finds(&detection, planted, 35) && plain(&detection)
        });
    }
}

#[test]
fn a_cycle_is_named_and_a_step_on_it_is_found() {
    for (period, n) in [(12.0, 240), (37.3, 600), (288.0, 2400)] {
        mostly(|random| {
            let wave = |t: usize| 4.0 * (TAU * t as f64 / period).sin().max(-0.3);
            let detection = detect(&noisy(&[0.3], n, random, |t| {
                wave(t) + step(t, n * 3 / 5, 2.0)
            }));
            let named = detection
                .cycles()
                .first()
                .is_some_and(|cycle| (cycle.period() / period - 1.0).abs() < 0.005);
            finds(&detection, &[n * 3 / 5], 8) && named
        });
    }
}

#[test]
fn a_season_that_grows_with_the_level_is_no_change() {
    let signal = |t: usize| (20.0 + 0.2 * t as f64) * (1.0 + 0.3 * (TAU * t as f64 / 12.0).sin());
    mostly(|random| finds(&detect(&noisy(&[], 240, random, signal)), &[], 0));
}

#[test]
fn the_calendar_settles_whether_regular_switching_is_a_cycle() {
    let series = noisy(&[], 1000, &mut Random::new(1), |t| {
        if t % 100 < 40 { 4.0 } else { 0.0 }
    });
    assert_eq!(detect(&series).changes().len(), 19);
    assert_eq!(
        indices(&detect_with(
            Options::default().likely_periods(&[100.0]),
            &series
        )),
        []
    );
}

#[test]
fn a_change_of_variance_alone_is_no_change() {
    for at in [40, 200, 370] {
        mostly(|random| {
            finds(
                &detect(
                    &(0..400)
                        .map(|t| random.normal() * (1.0 + step(t, at, 4.0)))
                        .collect::<Vec<_>>(),
                ),
                &[],
                0,
            )
        });
    }
}

/// A series of over 20,480 values is fitted on blocks, which could miss a wild stretch altogether.
#[test]
fn a_change_of_variance_is_found_at_any_length() {
    for n in [20_000, 21_000, 100_000] {
        for wild in [n / 2..n, n / 3..n / 3 + n / 50] {
            let mut random = Random::new(1);
            let series: Vec<f64> = (0..n)
                .map(|t| random.normal() * if wild.contains(&t) { 2.0 } else { 1.0 })
                .collect();
            let detection = detect(&series);
            let (breaks, edges) = (
                detection.model().unwrap().scale().breaks(),
                [wild.start, wild.end],
            );
            let planted = &edges[..if wild.end < n { 2 } else { 1 }];
            assert!(
                breaks.len() == planted.len()
                    && breaks.iter().zip(planted).all(|(a, b)| a.abs_diff(*b) < 30),
                "{n}, {wild:?}: {breaks:?}"
            );
        }
    }
}

#[test]
fn a_quiet_stretch_is_no_change_at_any_length() {
    for n in [20_000, 21_000] {
        mostly(|random| {
            let size = |t: usize| {
                if (n / 3..n / 2).contains(&t) {
                    0.001
                } else {
                    1.0
                }
            };
            finds(
                &detect(&Vec::from_iter((0..n).map(|t| size(t) * random.normal()))),
                &[],
                0,
            )
        });
    }
}

#[test]
fn a_random_walk_gets_a_warning_and_shows_only_jumps() {
    for planted in [&[][..], &[200]] {
        mostly(|random| {
            let mut level = 0.0;
            let mut next = |t: usize| {
                level += random.normal() + if planted.contains(&t) { 15.0 } else { 0.0 };
                level
            };
            let detection = detect(&(0..400).map(&mut next).collect::<Vec<_>>());
            finds(&detection, planted, 0) && warns(&detection, "near_random_walk")
        });
    }
}

#[test]
fn jumps_that_a_drift_undoes_are_changes() {
    let refills = [70, 160, 240, 350, 430, 520];
    mostly(|random| {
        let level =
            |t: usize| refills.iter().map(|&at| step(t, at, 20.0)).sum::<f64>() - 0.22 * t as f64;
        finds(&detect(&noisy(&[0.3], 600, random, level)), &refills, 0)
    });
}

/// The intercept jumps by 2 under an AR(1) of 0.8, so the level moves by 2 / (1 - 0.8).
#[test]
fn a_jump_of_the_intercept_is_reported_in_the_level() {
    let model = Model::new(
        Ar::new(&[0.8]).unwrap(),
        Garch::constant(1.0).unwrap(),
        Gaussian,
    );
    let simulation = Simulation::new(model, 400)
        .unwrap()
        .intercepts(&[200], &[0.0, 2.0], &[0.0, 0.0])
        .unwrap();
    mostly(|random| {
        let detection = detect(simulation.sample(random).unwrap().values());
        finds(&detection, &[200], 3)
            && detection.changes()[0].is_gradual()
            && (detection.changes()[0].shift() - 10.0).abs() < 1.5
    });
}

#[test]
fn the_structure_can_be_given_or_ruled_out() {
    let line = noisy(&[], 300, &mut Random::new(1), |t| 0.02 * t as f64);
    assert!(
        detect_with(Options::default().trend(Trend::None), &line)
            .trend()
            .is_none()
    );
    for shape in [Trend::Linear, Trend::Curved, Trend::Bent] {
        let detection = detect_with(Options::default().trend(shape), &line);
        let trend = detection.trend().unwrap();
        assert!(
            trend.shape() == shape && (trend.rise() - 6.0).abs() < 1.0,
            "{trend:?}"
        );
    }
    assert_eq!(
        detect_with(Options::default().period(Period::Rows(7.0)), &line).cycles()[0].period(),
        7.0
    );
    let averaged = detect_with(Options::default().trend(Trend::MovingAverage(5)), &line);
    assert!(
        warns(&averaged, "moving_average")
            && averaged.missing() == 0
            && averaged.level(0).is_finite()
    );
}

/// Such steps look much like slow noise to an autoregression, or like a cycle if they are regular.
#[test]
fn frequent_steps_are_steps() {
    let irregular: Vec<usize> = (1..20).map(|j| 50 * j + (j * j * 7) % 23).collect();
    let regular: Vec<usize> = (1..20).map(|j| 50 * j).collect();
    for planted in [irregular, regular] {
        let level = |t: usize| 2.0 * (planted.partition_point(|&at| at <= t) % 2) as f64;
        mostly(|random| finds(&detect(&noisy(&[], 1000, random, level)), &planted, 12));
    }
}

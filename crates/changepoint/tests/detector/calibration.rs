//! Rates over many series. The bounds allow about three Monte Carlo standard errors.

use charn_model::noise::{Exponential, Student};

use super::*;

fn alarms(detection: &Detection) -> bool {
    assert_eq!(
        detection.changes().is_empty(),
        detection.p_value() > detection.alpha()
    );
    !detection.changes().is_empty()
}

#[test]
fn false_alarms_come_at_the_stated_rate() {
    let rates = [
        rate(400, |random| {
            alarms(&detect(&path(&[], Gaussian, 200, random)))
        }),
        rate(400, |random| {
            alarms(&detect(&path(&[0.8], Gaussian, 60, random)))
        }),
        rate(400, |random| {
            alarms(&detect(&path(
                &[0.4],
                Student::new(3.0).unwrap(),
                200,
                random,
            )))
        }),
        rate(400, |random| {
            alarms(&detect(&path(&[], Exponential, 200, random)))
        }),
    ];
    // Exponential noise has no score at its edge, and few of the alarms from there survive a refit.
    assert!(
        rates.iter().all(|&rate| rate <= 0.085) && rates[..3].iter().all(|&rate| rate >= 0.015),
        "{rates:?}"
    );
}

#[test]
fn the_shortest_series_have_few_tiny_p_values() {
    let share = rate(4000, |random| {
        detect(&path(&[], Gaussian, 10, random)).p_value() <= 0.001
    });
    assert!(share <= 0.0025, "{share}");
}

#[test]
fn alpha_sets_the_rate() {
    let at = |alpha: f64| {
        rate(400, |random| {
            alarms(&detect_with(
                Options::default().alpha(alpha),
                &path(&[0.3], Gaussian, 100, random),
            ))
        })
    };
    let (loose, strict) = (at(0.2), at(0.005));
    assert!(
        (0.12..=0.26).contains(&loose) && strict <= 0.018,
        "{loose} {strict}"
    );
}

#[test]
fn intervals_cover_under_dependent_heavy_tailed_noise() {
    let hits = replicate(7, 300, |random| {
        let mut series = path(&[0.4], Student::new(4.0).unwrap(), 400, random);
        series[240..].iter_mut().for_each(|x| *x += 0.9);
        let detection = detect(&series);
        let change = detection
            .changes()
            .iter()
            .min_by_key(|change| change.index().abs_diff(240))?;
        Some([
            change.index_interval().contains(&240),
            change.shift_interval().contains(&0.9),
        ])
    });
    let hits: Vec<[bool; 2]> = hits.into_iter().flatten().collect();
    let shares =
        [0, 1].map(|i| hits.iter().filter(|hit| hit[i]).count() as f64 / hits.len() as f64);
    assert!(
        hits.len() > 280 && shares.iter().all(|share| (0.91..=0.99).contains(share)),
        "{shares:?}"
    );
}

#[test]
fn the_detectable_shift_is_found_four_times_in_five() {
    let shifts = replicate(1, 40, |random| {
        detect(&path(&[0.3], Gaussian, 300, random)).detectable_shift()
    });
    let shift = shifts.iter().sum::<f64>() / 40.0;
    let power = rate(300, |random| {
        alarms(&detect(&noisy(&[0.3], 300, random, |t| {
            step(t, 150, shift)
        })))
    });
    assert!((0.70..=0.90).contains(&power), "{power}");
}

#[test]
fn a_narrow_area_gains_power_at_the_same_false_alarm_rate() {
    let near = || Options::default().near(290..=310);
    let power = |options: &dyn Fn() -> Options, shift: f64| {
        let detector = Detector::new(options()).unwrap();
        rate(400, |random| {
            !detector
                .detect(&noisy(&[], 500, random, |t| step(t, 300, shift)))
                .unwrap()
                .changes()
                .is_empty()
        })
    };
    let (narrow, open, null) = (
        power(&near, 0.22),
        power(&Options::default, 0.22),
        power(&near, 0.0),
    );
    assert!(
        narrow > open + 0.12 && (0.02..=0.08).contains(&null),
        "{narrow} {open} {null}"
    );
}

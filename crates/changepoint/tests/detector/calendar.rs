//! Seasons of any shape, whose phase comes from the times.

use std::f64::consts::TAU;

use charn_changepoint::Error;

use super::*;

const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;

fn at(series: &[f64], times: &[f64]) -> Detection {
    Detector::default()
        .detect_at(series, times.iter().copied())
        .unwrap()
}

/// 20 from 8 to 18 on weekdays, and otherwise 0.
fn office(time: f64) -> f64 {
    20.0 * f64::from(time / DAY % 7.0 < 5.0 && (8.0..18.0).contains(&(time / HOUR % 24.0)))
}

fn periods(detection: &Detection) -> Vec<f64> {
    detection
        .cycles()
        .iter()
        .map(|cycle| cycle.period().round())
        .collect()
}

#[test]
fn office_hours_are_a_day_and_a_week_with_or_without_times() {
    let times = Vec::from_iter((0..840).map(|row| f64::from(row) * HOUR));
    mostly(|random| {
        let series = noisy(&[0.4], 840, random, |t| {
            office(times[t]) + step(t, 500, 3.0)
        });
        [at(&series, &times), detect(&series)]
            .iter()
            .all(|found| finds(found, &[500], 4) && periods(found) == [24.0, 168.0])
    });
}

#[test]
fn absent_rows_do_not_blur_a_season() {
    mostly(|random| {
        let all = (0..900).map(|row| f64::from(row) * HOUR);
        let times = Vec::from_iter(
            all.filter(|time| random.uniform() > 0.15 && !(9.0..11.5).contains(&(time / DAY))),
        );
        let found = at(
            &noisy(&[], times.len(), random, |t| office(times[t])),
            &times,
        );
        // Each height is the mean of a few values, so it errs by under 1 on average.
        let error: f64 = times
            .iter()
            .enumerate()
            .map(|(row, &time)| (found.fitted(row) - office(time)).abs())
            .sum();
        found.changes().is_empty() && error < 0.6 * times.len() as f64
    });
}

#[test]
fn a_week_of_business_days_has_five_rows() {
    let days = Vec::from_iter(
        (0..420)
            .filter(|day| day % 7 < 5 && day % 61 != 0)
            .map(f64::from),
    );
    let series = noisy(&[], days.len(), &mut Random::new(1), |t| {
        5.0 * f64::from(days[t] % 7.0 == 4.0)
    });
    let found = at(&series, &Vec::from_iter(days.iter().map(|day| day * DAY)));
    let [week] = found.cycles() else {
        panic!("{:?}", found.cycles())
    };
    assert_eq!((week.period(), week.seconds()), (5.0, Some(7.0 * DAY)));
    assert!(near(week.swing(), 5.0, 0.6));
}

#[test]
fn a_year_shows_in_two_years_and_in_irregular_visits() {
    let season = |time: f64| 4.0 * (TAU * time / (365.25 * DAY) + 1.0).sin();
    let shows = |times: &[f64], random: &mut Random| {
        let series = noisy(&[], times.len(), random, |t| {
            season(times[t]) + step(t, 90, 3.0)
        });
        let found = at(&series, times);
        finds(&found, &[90], 3) && matches!(found.cycles(), [year] if near(year.swing(), 8.0, 1.2))
    };
    let daily = Vec::from_iter((0..730).map(|day| f64::from(day) * DAY));
    mostly(|random| shows(&daily, random));
    mostly(|random| {
        let mut visits = Vec::from_iter((0..140).map(|_| 9000.0 * DAY * random.uniform()));
        visits.sort_by(f64::total_cmp);
        shows(&visits, random)
    });
}

#[test]
fn a_trend_goes_on_across_a_long_gap() {
    let days = Vec::from_iter((0..150).chain(250..400).map(|day| f64::from(day) * DAY));
    mostly(|random| {
        at(&noisy(&[], 300, random, |t| 0.1 * days[t] / DAY), &days)
            .changes()
            .is_empty()
    });
}

#[test]
fn an_outage_longer_than_the_data_keeps_the_calendar() {
    let times = Vec::from_iter((0..336).chain(1450..1930).map(|row| f64::from(row) * HOUR));
    mostly(|random| {
        let series = noisy(&[], times.len(), random, |t| {
            office(times[t]) + step(t, 600, 3.0)
        });
        finds(&at(&series, &times), &[600], 3)
    });
}

#[test]
fn a_nightly_peak_is_a_cycle_and_a_spike_within_a_swing_is_skipped() {
    let signal = |t: usize| {
        25.0 * f64::from(t % 24 == 3)
            + 10.0 * (TAU * t as f64 / 24.0).sin()
            + 12.0 * f64::from(t == 258)
    };
    let found = detect(&noisy(&[], 480, &mut Random::new(2), signal));
    assert_eq!(
        (found.outliers(), periods(&found)),
        (&[258][..], vec![24.0])
    );
}

#[test]
fn a_square_wave_that_repeats_often_is_a_cycle() {
    mostly(|random| {
        let found = detect(&noisy(&[], 700, random, |t| {
            5.0 * f64::from(t % 43 < 15) + step(t, 400, 2.0)
        }));
        finds(&found, &[400], 4) && periods(&found) == [43.0]
    });
}

/// The edges are sharp to the row, and each phase is seen only five times.
#[test]
fn steps_leave_no_echo_in_a_fine_profile() {
    let times = Vec::from_iter((0..10_080).map(|row| f64::from(row) * 300.0));
    let planted = [1500, 3100, 5300, 6200, 8800];
    let level = |t: usize| [0.0, 3.0, -1.0, 2.0, 6.0, 4.0][planted.partition_point(|&at| at <= t)];
    let series = noisy(&[0.3], times.len(), &mut Random::new(1), |t| {
        office(times[t]) + level(t)
    });
    let found = at(&series, &times);
    assert!(finds(&found, &planted, 5), "{:?}", indices(&found));
}

#[test]
fn times_must_be_finite_and_one_for_each_row() {
    let run = |times: Vec<f64>| {
        Detector::default()
            .detect_at(&[1.0; 12], times)
            .unwrap_err()
    };
    assert!(matches!(
        run(vec![0.0; 11]),
        Error::Times {
            times: 11,
            rows: 12,
            ..
        }
    ));
    assert!(matches!(
        run(vec![f64::NAN; 12]),
        Error::Time { index: 0, .. }
    ));
}

/// Two hours of minutes with a step between them are also a sawtooth on a slope.
#[test]
fn an_edge_that_is_seen_once_is_a_step_and_no_cycle() {
    let mut random = charn_model::Random::new(1);
    let values = Vec::from_iter((0..120).map(|t| 10.0 * f64::from(t >= 60) + random.normal()));
    let found = Detector::default()
        .detect_at(&values, (0..120).map(|t| 60.0 * f64::from(t)))
        .unwrap();
    assert_eq!(
        Vec::from_iter(found.changes().iter().map(|change| change.index())),
        [60]
    );
}

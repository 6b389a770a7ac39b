//! The monitor from outside. Expected values are what was planted, or the rate that was asked for.

use charn_model::{Model, Random, mean::Ar, noise::Student, scale::Garch};
use charn_monitor::{Alarm, Error, Monitor, Note, Options};
use charn_simulate::{Simulation, replicate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn monitor(history: usize) -> Monitor {
    Monitor::new(Options::default().history(history)).unwrap()
}

fn feed(monitor: &mut Monitor, values: &[f64]) -> Vec<Alarm> {
    values
        .iter()
        .filter_map(|&value| monitor.push(value).unwrap())
        .collect()
}

/// Gaussian noise around `signal`.
fn noisy(n: usize, random: &mut Random, signal: impl Fn(usize) -> f64) -> Vec<f64> {
    (0..n).map(|t| signal(t) + random.normal()).collect()
}

fn rich(n: usize, random: &mut Random) -> Vec<f64> {
    let model = Model::new(
        Ar::new(&[0.5]).unwrap(),
        Garch::arch(0.5, &[0.5]).unwrap(),
        Student::new(5.0).unwrap(),
    );
    Simulation::new(model, n)
        .unwrap()
        .sample(random)
        .unwrap()
        .into_values()
}

/// It must hold for at least 16 of 20 seeds.
#[track_caller]
fn mostly(trial: impl Fn(&mut Random) -> bool + Sync) {
    let passed = replicate(1, 20, trial)
        .into_iter()
        .filter(|&passed| passed)
        .count();
    assert!(passed >= 16, "{passed} of 20");
}

fn is_one(alarms: &[Alarm], at: usize, tolerance: usize, delay: usize) -> bool {
    matches!(alarms, [only] if only.index().abs_diff(at) <= tolerance && (at..=at + delay).contains(&only.raised_at()))
}

#[test]
fn false_alarms_keep_their_rate_in_dependent_noise() {
    let raised = replicate(2, 100, |random| {
        !feed(&mut monitor(200), &rich(1200, random)).is_empty()
    });
    assert!(raised.iter().filter(|&&raised| raised).count() <= 9);
}

#[test]
fn a_shift_of_any_size_alarms_once_with_its_place_and_size() {
    for (size, tolerance, delay) in [(1.5, 8, 30), (-6.0, 1, 6), (1e6, 0, 3)] {
        mostly(|random| {
            let alarms = feed(
                &mut monitor(100),
                &noisy(600, random, |t| 50.0 + size * f64::from(t >= 300)),
            );
            is_one(&alarms, 300, tolerance, delay)
                && (alarms[0].shift() - size).abs() < 1.2
                && (alarms[0].level_before() - 50.0).abs() < 0.3
        });
    }
}

#[test]
fn a_large_shift_is_not_lost_in_heavy_tails_or_a_wild_spell() {
    mostly(|random| {
        let mut values = rich(500, random);
        values[400..].iter_mut().for_each(|x| *x += 40.0);
        is_one(&feed(&mut monitor(200), &values), 400, 0, 6)
    });
}

#[test]
fn it_goes_on_from_the_new_level() {
    mostly(|random| {
        let alarms = feed(
            &mut monitor(100),
            &noisy(600, random, |t| 3.0 * f64::from((250..400).contains(&t))),
        );
        alarms.len() == 2 && is_one(&alarms[..1], 250, 2, 10) && is_one(&alarms[1..], 400, 2, 10)
    });
}

#[test]
fn spikes_and_gaps_raise_no_alarm_and_keep_the_indices() {
    mostly(|random| {
        let signal = |t: usize| match t {
            50 | 200 | 300..303 => 1e4,
            _ if t.is_multiple_of(5) || (320..380).contains(&t) => f64::NAN,
            _ => 4.0 * f64::from(t > 450),
        };
        is_one(
            &feed(&mut monitor(100), &noisy(600, random, signal)),
            451,
            1,
            8,
        )
    });
}

#[test]
fn a_season_and_a_trend_are_continued_across_absent_rows() {
    mostly(|random| {
        let (mut monitor, mut alarms) = (monitor(200), Vec::new());
        for day in (0..700).filter(|day| !(300..333).contains(day)) {
            let value = 0.05 * day as f64 - 9.0 * f64::from(day % 7 > 4)
                + 4.0 * f64::from(day >= 533)
                + random.normal();
            alarms.extend(monitor.push_at(value, day as f64 * 86_400.0).unwrap());
        }
        is_one(&alarms, 500, 1, 8) && (alarms[0].shift() - 4.0).abs() < 1.3
    });
}

/// Its start has left the kept rows before the evidence is enough.
#[test]
fn a_faint_shift_is_not_learned_away() {
    let mut monitor = Monitor::new(Options::default().alpha(1e-12)).unwrap();
    let alarms = feed(
        &mut monitor,
        &noisy(90_000, &mut Random::new(1), |t| {
            0.06 * f64::from(t >= 40_000)
        }),
    );
    assert!(is_one(&alarms, 40_000, 4000, 50_000), "{alarms:?}");
    assert!(
        alarms[0].raised_at() > alarms[0].index() + 8192 && (alarms[0].shift() - 0.06).abs() < 0.03,
        "{alarms:?}"
    );
    assert!(serde_json::to_string(&monitor).unwrap().len() < 500_000);
}

#[test]
fn an_outage_in_a_seasonal_series_alarms_at_its_two_ends() {
    mostly(|random| {
        let mut values = noisy(700, random, |t| {
            50.0 + 20.0 * (t as f64 * std::f64::consts::TAU / 24.0).sin()
        });
        values[400..472].fill(0.0);
        let alarms = feed(&mut monitor(200), &values);
        matches!(alarms[..], [off, on] if (off.index(), off.level_after(), on.index()) == (400, 0.0, 472) && (on.shift() - 50.0).abs() < 5.0)
    });
}

#[test]
fn a_jump_in_the_last_rows_of_the_history_is_dated_there() {
    mostly(|random| {
        is_one(
            &feed(
                &mut monitor(100),
                &noisy(200, random, |t| 10.0 * f64::from(t >= 98)),
            ),
            98,
            0,
            4,
        )
    });
}

#[test]
fn doubts_about_the_history_are_told() {
    let notes = |values: &[f64]| {
        let mut monitor = monitor(values.len());
        feed(&mut monitor, values);
        monitor.notes().to_vec()
    };
    mostly(|random| {
        matches!(
            notes(&noisy(200, random, |t| 4.0 * f64::from(t >= 120)))[..],
            [Note::ChangeInHistory {
                index: 119..=121,
                ..
            }]
        )
    });
    mostly(|random| {
        let walk = (0..150).scan(0.0, |sum, _| {
            *sum += random.normal();
            Some(*sum)
        });
        notes(&Vec::from_iter(walk)).contains(&Note::Persistent)
    });
    assert!(
        notes(&noisy(20, &mut Random::new(1), |_| 0.0))
            .iter()
            .any(|note| note.kind() == "short_history")
    );
}

#[test]
fn a_constant_alarms_when_it_moves() {
    for (before, after) in [(0.0, 1.0), (0.1, 0.2), (5e20, -5e20)] {
        let alarms = feed(
            &mut monitor(50),
            &[vec![before; 200], vec![after; 200]].concat(),
        );
        assert!(is_one(&alarms, 200, 0, 3), "{alarms:?}");
        assert_eq!(
            (alarms[0].level_before(), alarms[0].level_after()),
            (before, after)
        );
    }
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    for options in [
        Options::default().alpha(f64::NAN),
        Options::default().history(9),
        Options::default().horizon(0),
    ] {
        assert!(matches!(Monitor::new(options), Err(Error::Option { .. })));
    }
    let mut monitor = monitor(10);
    monitor.push(1.0).unwrap();
    assert_eq!(
        monitor.push(f64::INFINITY),
        Err(Error::Value(f64::INFINITY))
    );
    assert_eq!(
        (monitor.push_at(1.0, 5.0), monitor.rows()),
        (Err(Error::MixedTimes), 1)
    );
    let stored = serde_json::to_string(&monitor).unwrap();
    for (good, bad) in [
        (r#""version":1"#, r#""version":2"#),
        (r#""rows":1"#, r#""rows":0"#),
    ] {
        assert!(serde_json::from_str::<Monitor>(&stored.replace(good, bad)).is_err());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn stopping_anywhere_changes_nothing(seed in 0..1000_u64, stops in prop::collection::vec(0..500_usize, 1..6), size in -9.0..9.0_f64) {
        let mut values = rich(500, &mut Random::new(seed));
        for (t, value) in values.iter_mut().enumerate() {
            *value += match t {
                _ if t % 37 == 5 => f64::NAN,
                _ if t % 61 == 7 => 30.0,
                _ => size * f64::from((200..350).contains(&t)) + (seed % 3 * (t as u64 % 6) * 2) as f64,
            };
        }
        let (mut whole, mut resumed, mut alarms) = (monitor(80), monitor(80), Vec::new());
        for (t, &value) in values.iter().enumerate() {
            if stops.contains(&t) || (199..206).contains(&t) {
                resumed = serde_json::from_str(&serde_json::to_string(&resumed).unwrap()).unwrap();
            }
            alarms.extend(resumed.push(value).unwrap());
        }
        prop_assert_eq!(alarms, feed(&mut whole, &values));
        prop_assert_eq!(serde_json::to_string(&resumed).unwrap(), serde_json::to_string(&whole).unwrap());
    }

    #[test]
    fn any_values_give_finite_alarms_and_a_state_that_opens(
        runs in prop::collection::vec((prop::sample::select(vec![0.0, 1.0, -3.0, 1e-300, 1e-20, 1e100, -1e100, f64::NAN]), 0..3_u8, 1..40_usize), 1..12)
    ) {
        let (mut monitor, mut random) = (monitor(20), Random::new(1));
        for (level, spread, length) in runs {
            let values = Vec::from_iter((0..length).map(|_| level * (1.0 - 0.4 * f64::from(spread) * random.uniform())));
            prop_assert!(feed(&mut monitor, &values).iter().all(|alarm| alarm.shift().is_finite()));
            let stored = serde_json::to_string(&monitor).unwrap();
monitor = serde_json::from_str(&stored).unwrap_or_else(|error| panic!("{error}: {stored}"));
        }
    }
}

//! Moves that are no plain step: ramps, surges, a slow drift, and the last few values.

use super::*;

#[test]
fn a_ramp_is_one_change_with_its_start_and_end() {
    for is_straight in [true, false] {
        mostly(|random| {
            let share = |t: usize| ((t as f64 - 150.0) / 40.0).clamp(0.0, 1.0);
            let shape = |u: f64| {
                if is_straight {
                    u
                } else {
                    0.5 - 0.5 * (u * std::f64::consts::PI).cos()
                }
            };
            let found = detect(&noisy(&[], 350, random, |t| 10.0 * shape(share(t))));
            let [change] = found.changes() else {
                return false;
            };
            change.ramp().is_some_and(|ramp| {
                ramp.start().abs_diff(150) <= 9 && ramp.end().abs_diff(190) <= 9
            }) && change.index().abs_diff(170) <= 2
                && near(change.shift(), 10.0, 0.4)
                && near(found.level(170), 5.0, 0.7)
        });
    }
}

#[test]
fn a_ramp_is_found_within_an_area_and_as_the_one_change_asked_for() {
    for options in [
        Options::default().near(130..=210),
        Options::default().changes(1),
    ] {
        mostly(|random| {
            let series = noisy(&[], 350, random, |t| {
                0.25 * (t as f64 - 150.0).clamp(0.0, 40.0)
            });
            let found = detect_with(options.clone(), &series);
            finds(&found, &[170], 2) && near(found.changes()[0].shift(), 10.0, 0.5)
        });
    }
}

#[test]
fn a_sharp_step_is_no_ramp() {
    let ramps = rate(100, |random| {
        let found = detect(&noisy(&[0.3], 200, random, |t| step(t, 80, 2.5)));
        found.changes().iter().any(|change| change.ramp().is_some())
    });
    assert!(ramps <= 0.03, "{ramps}");
}

const STORMS: [(usize, f64); 4] = [(60, 25.0), (190, 14.0), (260, 35.0), (470, 20.0)];

fn storms(t: usize) -> f64 {
    STORMS
        .iter()
        .filter(|storm| t >= storm.0)
        .map(|&(at, size)| size * 0.96_f64.powi((t - at) as i32))
        .sum()
}

#[test]
fn jumps_that_fade_are_no_changes() {
    mostly(|random| {
        detect(&noisy(&[0.4], 600, random, storms))
            .changes()
            .is_empty()
    });
}

#[test]
fn among_jumps_that_fade_the_one_that_lasts_is_found() {
    mostly(|random| {
        let found = detect(&noisy(&[0.4], 600, random, |t| {
            storms(t) + step(t, 370, 15.0)
        }));
        finds(&found, &[370], 0)
            && found.surges() == STORMS.map(|storm| storm.0)
            && near(found.changes()[0].level_before(), 0.0, 1.0)
    });
}

/// Before and After are the drift's own height at the step.
#[test]
fn a_slow_drift_is_no_row_of_steps_and_gives_local_levels() {
    let right = rate(20, |random| {
        let drift = noisy(&[0.9999], 3000, random, |_| 0.0);
        let drift = |t: usize| 0.07 * (drift[t] - drift[0]);
        let found = detect(&noisy(&[], 3000, random, |t| drift(t) + step(t, 1700, 5.0)));
        finds(&found, &[1700], 1)
            && found.slow_swing().is_some()
            && near(found.changes()[0].level_before(), drift(1700), 0.8)
    });
    assert!(right >= 0.7, "{right}");
}

#[test]
fn bends_far_apart_need_no_step() {
    let line = |t: usize| {
        [(400, 0.08), (930, -0.11), (1490, 0.05)]
            .iter()
            .map(|&(at, slope)| slope * t.saturating_sub(at) as f64)
            .sum()
    };
    mostly(|random| {
        let found = detect(&noisy(&[], 2000, random, line));
        let bends = found.trend().map_or(&[][..], |trend| trend.bends());
        found.changes().is_empty() && bends.len() == 3 && bends[1].abs_diff(930) <= 5
    });
}

#[test]
fn three_last_values_far_up_are_mentioned() {
    for (n, rho) in [(30, 0.0), (200, 0.0), (200, 0.6)] {
        let told = rate(100, |random| {
            let found = detect(&noisy(&[rho], n, random, |t| step(t, n - 3, 8.0)));
            warns(&found, "shift_at_end") || !found.changes().is_empty()
        });
        assert!(told >= 0.9, "{n}, {rho}: {told}");
    }
    assert!(
        rate(200, |random| warns(
            &detect(&noisy(&[0.6], 60, random, |_| 0.0)),
            "shift_at_end"
        )) <= 0.02
    );
}

#[test]
fn a_plain_step_in_thirty_values_is_found() {
    let found = rate(200, |random| {
        finds(
            &detect(&noisy(&[], 30, random, |t| step(t, 17, 2.0))),
            &[17],
            3,
        )
    });
    assert!(found >= 0.72, "{found}");
}

#[test]
fn the_detectable_shift_is_found_in_a_series_that_wanders() {
    let found = rate(60, |random| {
        let walk = noisy(&[0.999], 200, random, |_| 0.0);
        let size = detect(&walk).detectable_shift();
        indices(&detect(&Vec::from_iter(
            (0..200).map(|t| walk[t] + step(t, 100, size)),
        )))
        .contains(&100)
    });
    assert!((0.68..=0.98).contains(&found), "{found}");
}

#[test]
fn a_model_that_leaves_a_strong_pattern_is_flagged() {
    let series = noisy(&[-0.7], 300, &mut Random::new(1), |_| 0.0);
    let independent =
        charn_model::Specification::default().mean(std::sync::Arc::new(Ar::constant()));
    assert!(warns(
        &detect_with(Options::default().model(independent), &series),
        "poor_fit"
    ));
    assert!(!warns(&detect(&series), "poor_fit"));
}

#[test]
fn dozens_of_modest_switches_are_a_habit_and_no_memory() {
    let edges = Vec::from_iter((1..44).map(|j| 68 * j + j * j * 7 % 41));
    let level = |t: usize| 1.3 * (edges.partition_point(|&edge| edge <= t) % 2) as f64;
    let found = rate(5, |random| {
        let found = detect(&noisy(&[], 3000, random, level));
        let is_right = |habit: &charn_changepoint::Habit| {
            near((habit.other() - habit.usual()).abs(), 1.3, 0.3) && habit.count() >= 15
        };
        found.habit().is_some_and(is_right) && found.changes().len() <= 3
    });
    assert!(found >= 0.8, "{found}");
}

#[test]
fn a_short_outage_leaves_no_echo_in_a_long_cycle() {
    let signal = |t: usize| {
        3.0 * (t as f64 * std::f64::consts::TAU / 1440.0).sin()
            - 40.0 * f64::from((3300..3330).contains(&t))
    };
    let found = rate(5, |random| {
        finds(&detect(&noisy(&[], 8000, random, signal)), &[3300, 3330], 0)
    });
    assert!(found >= 0.8, "{found}");
}

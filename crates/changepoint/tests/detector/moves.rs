//! Moves of every shape, in noise that holds its level and in noise that wanders.

use std::f64::consts::TAU;

use super::*;

fn walk(n: usize, random: &mut Random) -> Vec<f64> {
    let add = |sum: &mut f64, _| {
        *sum += random.normal();
        Some(*sum)
    };
    (0..n).scan(0.0, add).collect()
}

fn plus(noise: &[f64], signal: impl Fn(usize) -> f64) -> Vec<f64> {
    noise
        .iter()
        .enumerate()
        .map(|(t, x)| x + signal(t))
        .collect()
}

/// The share of its way that a ramp of this `width` has gone.
fn ramp(t: usize, at: usize, width: usize) -> f64 {
    ((t + 1).saturating_sub(at) as f64 / width as f64).min(1.0)
}

/// What is left of a jump.
fn fading(t: usize, at: usize, lifetime: f64) -> f64 {
    step(t, at, 1.0) * ((at as f64 - t as f64) / lifetime).exp()
}

/// Whether a change that goes this `way` touches the rows.
fn tells(found: &Detection, first: usize, last: usize, way: f64) -> bool {
    found.changes().iter().any(|change| {
        let rows = change.ramp().unwrap_or(change.index()..=change.index());
        *rows.start() <= last && *rows.end() >= first && change.shift() * way > 0.0
    })
}

/// Each series draws its place, width, size and whether it fades. A move that is only just found can be lost by
/// chance, as any test near its threshold can; one that is firm never is.
#[test]
fn a_move_that_is_found_is_found_at_twice_the_size() {
    for wanders in [false, true] {
        let outcomes = replicate(11, 40, |random| {
            let noise = if wanders {
                walk(300, random)
            } else {
                noisy(&[0.5], 300, random, |_| 0.0)
            };
            let mut pick = |count: usize| (random.uniform() * count as f64) as usize;
            let (at, width, fades) = (90 + pick(100), [1, 3, 8, 20][pick(4)], pick(3) == 0);
            let size = [-1.0, 1.0][pick(2)]
                * (1 + pick(3)) as f64
                * if wanders {
                    4.0 * (width as f64).sqrt()
                } else {
                    1.5
                };
            let left = |t: usize| {
                if fades && t > at + width {
                    fading(t, at + width, 30.0)
                } else {
                    1.0
                }
            };
            [1.0, 2.0, 4.0, 8.0].map(|factor| {
                let found = detect(&plus(&noise, |t| {
                    factor * size * ramp(t, at, width) * left(t)
                }));
                let is_told = tells(&found, at - 10, at + width + 10, size);
                (
                    is_told,
                    is_told && found.changes().iter().all(Change::is_firm),
                )
            })
        });
        assert!(
            outcomes.iter().any(|found| !found[0].0) && outcomes.iter().all(|found| found[3].0)
        );
        let doublings = outcomes.iter().flat_map(|found| found.windows(2));
        let lost = Vec::from_iter(doublings.filter(|pair| pair[0].0 && !pair[1].0));
        assert!(
            lost.len() <= 2 && lost.iter().all(|pair| !pair[0].1),
            "wanders: {wanders}, {lost:?}"
        );
    }
}

#[test]
fn a_collapse_in_a_growing_season_is_one_firm_change_of_its_whole_size() {
    mostly(|random| {
        let logs = plus(&walk(300, random), |t| {
            0.2 * t as f64 + 10.0 * (TAU * t as f64 / 12.0).sin() - 200.0 * ramp(t, 240, 3)
        });
        let found = detect(&Vec::from_iter(logs.iter().map(|x| (0.01 * x).exp())));
        let expected = (-2.0_f64).exp() - 1.0;
        tells(&found, 240, 242, -1.0)
            && matches!(found.changes(), [fall] if fall.is_firm() && near(fall.relative_shift().unwrap(), expected, 0.02))
    });
}

/// Half is undone after `20 ln 2` rows.
#[test]
fn a_collapse_that_recovers_is_one_change() {
    mostly(|random| {
        let found = detect(&noisy(&[0.3], 400, random, |t| {
            -30.0 * fading(t, 200, 20.0)
        }));
        finds(&found, &[200], 0)
            && found.changes()[0]
                .half_undone()
                .is_some_and(|row| row.abs_diff(214) <= 3)
    });
}

#[test]
fn small_dips_do_not_make_a_collapse_ordinary() {
    mostly(|random| {
        let dips = [(50, 10.0), (150, 10.0), (250, 10.0), (400, 90.0)];
        let signal = |t: usize| {
            dips.iter()
                .map(|&(at, size)| -size * fading(t, at, 15.0))
                .sum()
        };
        tells(&detect(&noisy(&[], 600, random, signal)), 400, 400, -1.0)
    });
}

#[test]
fn a_rise_that_sets_in_is_a_dated_change_of_slope() {
    mostly(|random| {
        let found = detect(&noisy(&[0.3], 200, random, |t| {
            0.15 * t.saturating_sub(130) as f64
        }));
        matches!(found.other_changes(), [bend] if bend.index().abs_diff(130) <= 12 && near(bend.after(), 0.15, 0.04))
    });
}

#[test]
fn even_stairs_are_no_sawtooth_on_a_line() {
    let planted = Vec::from_iter((1..10).map(|j| 60 * j));
    mostly(|random| {
        finds(
            &detect(&noisy(&[], 600, random, |t| 20.0 * (t / 60) as f64)),
            &planted,
            0,
        )
    });
}

#[test]
fn a_weak_step_may_be_a_drift_and_a_large_one_is_firm() {
    let firm = |size: f64| {
        rate(20, |random| {
            detect(&noisy(&[], 600, random, |t| step(t, 300, size)))
                .changes()
                .iter()
                .any(Change::is_firm)
        })
    };
    assert!(firm(0.35) <= 0.1 && firm(4.0) == 1.0);
}

/// The bound is the 0.075 that is allowed, and two standard errors.
#[test]
fn a_random_walk_seldom_gets_a_change() {
    let share = rate(100, |random| {
        !detect(&walk(300, random)).changes().is_empty()
    });
    assert!(share <= 0.13, "{share}");
}

/// The series ends within its last burst.
#[test]
fn bursts_that_keep_coming_are_a_habit_and_hide_no_step() {
    mostly(|random| {
        let starts = Vec::from_iter(
            (0..19)
                .map(|j| 60 * j + 10 + (30.0 * random.uniform()) as usize)
                .chain([1190]),
        );
        let burst = |t: usize| {
            15.0 * f64::from(starts.iter().any(|&start| (start..start + 15).contains(&t)))
        };
        let found = detect(&noisy(&[], 1200, random, |t| burst(t) + step(t, 620, 2.0)));
        finds(&found, &[620], 20)
            && found.habit().is_some_and(|habit| {
                near(habit.other() - habit.usual(), 15.0, 2.0) && (17..=25).contains(&habit.count())
            })
    });
}

#[test]
fn winters_that_differ_are_no_changes() {
    mostly(|random| {
        let sizes = Vec::from_iter((0..12).map(|_| 10.0 + 2.5 * random.normal()));
        let winter = |t: usize| sizes[t / 52] * (0.5 - 0.5 * (TAU * t as f64 / 52.0).cos()).powi(3);
        let found = detect(&noisy(&[0.3], 624, random, winter));
        !found.changes().iter().any(Change::is_firm)
    });
}

/// It is searched in blocks of three. One jump lies within a block, and the other among the last values.
#[test]
fn a_jump_in_a_long_walk_has_its_place_and_size() {
    let noise = walk(70_001, &mut Random::new(1));
    let found = detect(&plus(&noise, |t| {
        step(t, 30_001, 1000.0) - step(t, 69_995, 500.0)
    }));
    assert_eq!(indices(&found), [30_001, 69_995]);
    for (change, size) in found.changes().iter().zip([1000.0, -500.0]) {
        assert!(
            change.is_firm() && near(change.shift(), size, 10.0),
            "{change:?}"
        );
    }
}

#[test]
fn asking_for_more_changes_keeps_a_collapse() {
    let series = noisy(&[], 300, &mut Random::new(1), |t| {
        -30.0 * fading(t, 100, 20.0)
    });
    let found = detect_with(Options::default().changes(2), &series);
    assert!(found.changes().len() == 2 && tells(&found, 100, 100, -1.0));
    assert!(near(found.level(299), 0.0, 1.0));
}

fn plain_model() -> Options {
    let plain = Model::default();
    let model = charn_model::Specification::default()
        .mean(plain.mean().clone())
        .scale(plain.scale().clone())
        .noise(plain.noise().clone());
    Options::default()
        .model(model)
        .trend(charn_changepoint::Trend::None)
}

/// By construction: more steps than a table of moves holds, at uneven places and mostly upwards.
#[test]
fn hundreds_of_clear_steps_are_all_listed() {
    let random = &mut Random::new(5);
    let places = Vec::from_iter((1..150).map(|j| 120 * j + (60.0 * random.uniform()) as usize));
    let level = |t: usize| {
        let count = places.partition_point(|&at| at <= t);
        7.0 * count as f64 - 10.0 * (count / 4) as f64
    };
    let series = noisy(&[], 18_000, random, level);
    let no_cycle = |options: Options| options.period(charn_changepoint::Period::None);
    for options in [Options::default(), plain_model()] {
        let found = detect_with(no_cycle(options), &series);
        let found = indices(&found);
        assert!(
            places
                .iter()
                .all(|at| found.iter().any(|index| index.abs_diff(*at) <= 3)),
            "{found:?}"
        );
        assert!(found.len() <= places.len() + 2, "{found:?}");
    }
}

/// By construction. The outage is 10 standard errors deep, and the ramp rises by 12.
#[test]
fn a_long_series_keeps_its_brief_outage_and_its_ramp() {
    let noise = noisy(&[], 70_000, &mut Random::new(6), |_| 0.0);
    let brief = plus(&noise, |t| step(t, 30_001, 1.9) - step(t, 30_031, 1.9));
    let rising = plus(&noise, |t| 12.0 * ramp(t, 40_000, 600));
    for options in [Options::default(), plain_model()] {
        assert!(finds(
            &detect_with(options.clone(), &brief),
            &[30_001, 30_031],
            5
        ));
        assert!(finds(&detect_with(options, &rising), &[40_300], 20));
    }
}

/// By construction: four weeks of office hours, every 20 minutes and with no times. They are a cycle, and no habit.
#[test]
fn a_step_shows_beside_unlabelled_office_hours() {
    let right = replicate(8, 10, |random| {
        let busy = 2.0 + 4.0 * random.uniform();
        let is_open = |t: usize| t / 72 % 7 < 5 && (24..51).contains(&(t % 72));
        let level = |t: usize| f64::from(is_open(t)) * busy.ln() + step(t, 1100, 0.26);
        let logs = noisy(&[0.3], 2016, random, |t| level(t) / 0.08);
        let found = detect(&Vec::from_iter(
            logs.iter().map(|x| 20.0 * (0.08 * x).exp()),
        ));
        finds(&found, &[1100], 12)
    });
    assert!(right.iter().filter(|&&is_right| is_right).count() >= 9);
}

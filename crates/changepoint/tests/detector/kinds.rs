//! Changes of slope, spread and memory.

use charn_changepoint::{Error, Kind, Rule, Transform, Trend};
use charn_model::Specification;

use super::*;

fn named(kind: Kind, series: &[f64]) -> Detection {
    detect_with(Options::default().look_for(&[kind]), series)
}

fn kinds(found: &Detection) -> Vec<Kind> {
    found
        .other_changes()
        .iter()
        .map(|change| change.kind())
        .collect()
}

/// Whether the other changes are those `planted`, each as its index and its sizes before and after.
fn has(found: &Detection, planted: &[(usize, f64, f64)], rows: usize, tolerance: f64) -> bool {
    found.other_changes().len() == planted.len()
        && found
            .other_changes()
            .iter()
            .zip(planted)
            .all(|(change, &(at, before, after))| {
                change.index().abs_diff(at) <= rows
                    && change.index_interval().contains(&change.index())
                    && near(change.before(), before, tolerance)
                    && near(change.after(), after, tolerance)
            })
}

fn hinge(t: usize, at: usize) -> f64 {
    t.saturating_sub(at) as f64
}

fn simulation(n: usize) -> Simulation {
    Simulation::new(Model::default(), n).unwrap()
}

fn draw(simulation: &Simulation, random: &mut Random) -> Vec<f64> {
    simulation.sample(random).unwrap().into_values()
}

#[test]
fn each_bend_has_its_place_and_its_slopes() {
    mostly(|random| {
        let series = noisy(&[0.3], 400, random, |t| {
            0.1 * t as f64 - 0.25 * hinge(t, 120) + 0.15 * hinge(t, 280)
        });
        let found = detect(&series);
        found.changes().is_empty() && has(&found, &[(120, 0.1, -0.15), (280, -0.15, 0.0)], 8, 0.015)
    });
}

#[test]
fn in_a_walk_a_bend_is_a_change_of_drift() {
    let walk = |drift: f64, random: &mut Random| {
        let add = |sum: &mut f64, t: usize| {
            *sum += random.normal() + step(t, 200, drift);
            Some(*sum)
        };
        named(Kind::Slope, &Vec::from_iter((0..400).scan(0.0, add)))
    };
    mostly(|random| has(&walk(1.0, random), &[(200, 0.0, 1.0)], 20, 0.3));
    mostly(|random| walk(0.0, random).other_changes().is_empty());
}

#[test]
fn a_smooth_curve_is_no_row_of_bends() {
    mostly(|random| {
        let found = named(
            Kind::Slope,
            &noisy(&[], 300, random, |t| {
                0.002 * (t as f64 - 100.0).powi(2) - 20.0
            }),
        );
        found.other_changes().is_empty() && found.trend().is_some()
    });
}

#[test]
fn a_spread_that_comes_back_has_two_changes_and_no_other_kind() {
    let plan = simulation(900)
        .spreads(&[300, 600], &[3.0, 1.0 / 3.0])
        .unwrap();
    mostly(|random| {
        let found = detect(&draw(&plan, random));
        kinds(&found) == [Kind::Spread; 2]
            && has(&found, &[(300, 1.0, 3.0), (600, 3.0, 1.0)], 15, 0.4)
    });
}

#[test]
fn a_long_series_is_located_to_a_few_rows() {
    let plan = simulation(60_000).spreads(&[21_234], &[3.0]).unwrap();
    assert!(has(
        &detect(&draw(&plan, &mut Random::new(2))),
        &[(21_234, 1.0, 3.0)],
        12,
        0.05
    ));
}

#[test]
fn wild_spells_are_no_change_of_spread() {
    let garch = Model::new(
        Ar::new(&[]).unwrap(),
        Garch::new(0.05, &[0.1], 0.85).unwrap(),
        Gaussian,
    );
    let plan = Simulation::new(garch, 500).unwrap();
    let alarms = rate(100, |random| {
        named(Kind::Spread, &draw(&plan, random)).p_value() <= 0.05
    });
    assert!(alarms <= 0.12, "{alarms}");
}

#[test]
fn a_change_of_memory_passes_for_no_other_kind() {
    let plan = simulation(800).memories(&[400], &[0.75]).unwrap();
    mostly(|random| {
        let found = detect(&draw(&plan, random));
        found.changes().is_empty()
            && kinds(&found) == [Kind::Memory]
            && has(&found, &[(400, 0.0, 0.75)], 40, 0.17)
    });
}

#[test]
fn a_sticky_stretch_is_mostly_no_row_of_shifts() {
    let plan = simulation(600)
        .memories(&[200, 400], &[0.85, -0.85])
        .unwrap();
    let share = rate(40, |random| {
        let found = detect(&draw(&plan, random));
        found.changes().is_empty() && kinds(&found).contains(&Kind::Memory)
    });
    assert!(share >= 0.6, "{share}");
}

#[test]
fn a_step_passes_for_no_other_kind_and_is_listed_only_if_named() {
    mostly(|random| {
        let series = noisy(&[0.4], 300, random, |t| step(t, 140, 6.0));
        let found = named(Kind::Slope, &series);
        detect(&series).other_changes().is_empty()
            && found.changes().is_empty()
            && found.other_changes().is_empty()
            && found.segments().len() == 2
    });
}

#[test]
fn a_step_of_a_positive_series_is_no_change_of_its_spread() {
    let options = Options::default().transform(Transform::Log);
    mostly(|random| {
        detect_with(
            options.clone(),
            &noisy(&[], 600, random, |t| 20.0 + step(t, 300, 15.0)),
        )
        .other_changes()
        .is_empty()
    });
}

#[test]
fn a_wild_end_is_no_bend() {
    let plan = simulation(600).spreads(&[500], &[4.0]).unwrap();
    let bends = rate(60, |random| {
        kinds(&detect(&draw(&plan, random))).contains(&Kind::Slope)
    });
    assert!(bends <= 0.05, "{bends}");
}

#[test]
fn a_bend_within_a_gap_is_one_change() {
    mostly(|random| {
        let mut series = noisy(&[], 600, random, |t| 0.1 * hinge(t, 300));
        series[250..350].fill(f64::NAN);
        has(&named(Kind::Slope, &series), &[(300, 0.0, 0.1)], 80, 0.01)
    });
}

#[test]
fn a_series_without_noise_has_no_spread_or_memory() {
    let of = |height: fn(usize) -> f64| kinds(&detect(&Vec::from_iter((0..300).map(height))));
    let bent = of(|t| 0.5 * hinge(t, 120));
    assert!(
        !bent.is_empty() && bent.iter().all(|&kind| kind == Kind::Slope),
        "{bent:?}"
    );
    assert_eq!(of(|t| (t * t) as f64), []);
}

#[test]
fn the_least_alpha_bears_a_change_of_memory() {
    let series = draw(
        &simulation(800).memories(&[400], &[0.9]).unwrap(),
        &mut Random::new(1),
    );
    assert!(
        detect_with(Options::default().alpha(1e-100), &series)
            .changes()
            .is_empty()
    );
}

/// Bonferroni's rule.
#[test]
fn named_kinds_share_alpha() {
    let series = noisy(&[], 300, &mut Random::new(4), |t| step(t, 140, 0.3));
    let each = Kind::ALL.iter().map(|&kind| named(kind, &series).p_value());
    let expected = (4.0 * each.fold(1.0, f64::min)).min(1.0);
    for alpha in [0.001, 0.05, 0.4] {
        let found = detect_with(Options::default().look_for(Kind::ALL).alpha(alpha), &series);
        assert!(
            expected < 1.0 && near(found.p_value(), expected, 1e-9),
            "{} {expected}",
            found.p_value()
        );
        assert_eq!(
            found.changes().len() + found.other_changes().len() > 0,
            expected <= alpha
        );
    }
}

#[test]
fn the_model_rules_kinds_out() {
    let series = noisy(&[], 200, &mut Random::new(1), |t| 0.3 * hinge(t, 100));
    let steady = Specification::default().scale(std::sync::Arc::new(Garch::constant(1.0).unwrap()));
    let options = Options::default().trend(Trend::None).model(steady);
    assert_eq!(
        detect_with(options.clone(), &series).looked_for(),
        [Kind::Level, Kind::Memory]
    );
    let refused = [
        options.look_for(&[Kind::Slope, Kind::Spread]),
        Options::default()
            .rule(Rule::Paper(0.01))
            .look_for(&[Kind::Memory]),
        Options::default().look_for(&[Kind::Slope]).changes(1),
    ];
    for options in refused {
        assert!(matches!(
            Detector::new(options),
            Err(Error::Contradiction { .. })
        ));
    }
}

#[test]
fn areas_limit_the_other_kinds_too() {
    let series = noisy(&[], 300, &mut Random::new(1), |t| 0.2 * hinge(t, 100));
    let within = |area| {
        kinds(&detect_with(
            Options::default().look_for(&[Kind::Slope]).near(area),
            &series,
        ))
    };
    assert_eq!(
        (within(80..=120), within(200..=250)),
        (vec![Kind::Slope], vec![])
    );
}

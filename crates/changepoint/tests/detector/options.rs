//! Strategies, limits and given models.

use std::sync::Arc;

use charn_changepoint::{Error, Rule, Strategy, Trend};
use charn_model::{
    Specification,
    mean::ExpAr,
    noise::{Bandwidth, Exponential, Kernel, Laplace, Student},
    scale::{ExpArch, Tarch},
};

use super::*;

const PLANTED: [usize; 3] = [100, 220, 320];

fn three_steps() -> Vec<f64> {
    noisy(&[0.3], 400, &mut Random::new(1), |t| {
        step(t, 100, 2.0) + step(t, 220, -5.0) + step(t, 320, 2.5)
    })
}

pub fn families() -> [Specification; 8] {
    let any = Specification::default;
    [
        any()
            .mean(Arc::new(Ar::constant()))
            .scale(Arc::new(Garch::constant(1.0).unwrap()))
            .noise(Arc::new(Gaussian)),
        any()
            .mean(Arc::new(Ar::new(&[0.0; 3]).unwrap()))
            .noise(Arc::new(Student::new(6.0).unwrap())),
        any().mean(Arc::new(ExpAr::new(&[0.2], &[0.1], 1.0).unwrap())),
        any().scale(Arc::new(Tarch::new(0.8, &[0.1], &[0.1]).unwrap())),
        any().scale(Arc::new(ExpArch::new(0.8, 0.1, 1.0).unwrap())),
        any().piecewise_scale(),
        any().noise(Arc::new(Laplace)),
        any().noise(Arc::new(Kernel::unfitted(Bandwidth::Automatic).unwrap())),
    ]
}

#[test]
fn every_family_serves_the_search() {
    for family in families() {
        let found = indices(&detect_with(
            Options::default().model(family.clone()),
            &three_steps(),
        ));
        assert!(
            PLANTED
                .iter()
                .all(|at| found.iter().any(|index| index.abs_diff(*at) <= 4)),
            "{family:?}: {found:?}"
        );
    }
}

/// With independent Gaussian noise the levels are the segments' sample means.
#[test]
fn gaussian_levels_are_sample_means() {
    let series = noisy(&[], 200, &mut Random::new(2), |t| 100.0 + step(t, 80, 3.0));
    let detection = detect_with(Options::default().model(families()[0].clone()), &series);
    assert!(detection.level_is_mean() && finds(&detection, &[80], 2));
    for segment in detection.segments() {
        let mean = series[segment.rows()].iter().sum::<f64>() / segment.rows().len() as f64;
        assert!((segment.level() - mean).abs() < 1e-4);
    }
}

#[test]
fn each_strategy_finds_the_steps_with_areas_and_without() {
    let areas = |options: Options| {
        options
            .near(30..=50)
            .near(90..=115)
            .near(210..=230)
            .near(310..=335)
    };
    for strategy in [Strategy::Auto, Strategy::S2, Strategy::S3] {
        let options = Options::default().strategy(strategy);
        for options in [options.clone(), areas(options)] {
            let detection = detect_with(options, &three_steps());
            assert!(
                finds(&detection, &PLANTED, 3),
                "{strategy:?}: {:?}",
                indices(&detection)
            );
        }
    }
    assert!(finds(
        &detect_with(Options::default().strategy(Strategy::S1), &three_steps()),
        &[220],
        1
    ));
}

#[test]
fn limits_on_the_changes_hold() {
    let run = |options: Options| detect_with(options, &three_steps());
    let capped = run(Options::default().max_changes(2));
    assert!(capped.changes().len() == 2 && warns(&capped, "more_changes"));
    let five = run(Options::default().changes(5));
    assert!(five.changes().iter().any(|change| change.p_value() > 0.05));
    assert_eq!(five.changes().len(), 5);
    assert!(
        indices(&run(Options::default().history(150)))
            .iter()
            .all(|&at| at >= 150)
    );
    let spaced = run(Options::default().min_gap(110));
    assert!(
        !spaced.changes().is_empty()
            && spaced
                .segments()
                .iter()
                .all(|segment| segment.rows().len() >= 110)
    );
}

#[test]
fn a_weak_step_shows_beside_a_known_one() {
    mostly(|random| {
        let series = noisy(&[], 800, random, |t| step(t, 200, 6.0) + step(t, 500, 0.45));
        let detection = detect_with(Options::default().known(200), &series);
        finds(&detection, &[500], 60) && detection.segments().len() == 3
    });
}

#[test]
fn circular_reaches_the_end() {
    let series = noisy(&[], 200, &mut Random::new(3), |t| step(t, 192, 4.0));
    for rule in [Rule::Calibrated, Rule::Paper(0.01)] {
        let options = Options::default()
            .min_gap(20)
            .strategy(Strategy::S1)
            .rule(rule)
            .trend(Trend::None);
        assert!(
            indices(&detect_with(options.clone(), &series))
                .iter()
                .all(|&at| at <= 180)
        );
        assert!(finds(
            &detect_with(options.circular(true), &series),
            &[192],
            if rule == Rule::Calibrated { 0 } else { 12 }
        ));
    }
}

#[test]
fn the_papers_rule_fires_on_noise_and_says_so() {
    let options = Options::default()
        .rule(Rule::Paper(0.01))
        .strategy(Strategy::S1);
    let fires = |random: &mut Random| {
        let detection = detect_with(options.clone(), &path(&[], Gaussian, 200, random));
        detection.changes().len() == 1 && warns(&detection, "paper_rule")
    };
    assert_eq!(rate(20, fires), 1.0);
}

#[test]
fn the_evidence_passes_its_threshold_only_with_a_change() {
    for shift in [0.0, 1.0] {
        let detection = detect(&noisy(&[], 300, &mut Random::new(6), |t| {
            step(t, 120, shift)
        }));
        let peak = detection
            .evidence()
            .iter()
            .max_by(|a, b| a.varpi().total_cmp(&b.varpi()))
            .unwrap();
        assert_eq!(peak.varpi() > peak.threshold(), shift > 0.0);
        assert!(shift == 0.0 || (peak.index().abs_diff(120) <= 6 && peak.power() > 0.999));
    }
}

#[test]
fn impossible_options_are_refused() {
    let refusal = |options: Options| {
        Detector::new(options)
            .and_then(|detector| detector.detect(&three_steps()))
            .unwrap_err()
    };
    assert!(matches!(
        refusal(Options::default().alpha(f64::NAN)),
        Error::Option {
            option: "alpha",
            ..
        }
    ));
    assert!(matches!(
        refusal(Options::default().near(10..=30).near(30..=40)),
        Error::OverlappingAreas { .. }
    ));
    assert!(matches!(
        refusal(Options::default().near(398..=500)),
        Error::UnusableArea { .. }
    ));
    assert!(matches!(
        refusal(Options::default().known(400)),
        Error::UnusableKnown { .. }
    ));
    assert!(matches!(
        refusal(Options::default().changes(3).max_changes(2)),
        Error::Contradiction { .. }
    ));
    assert!(matches!(
        refusal(Options::default().model(Specification::default().noise(Arc::new(Exponential)))),
        Error::Model(_)
    ));
}

#[test]
fn an_area_may_reach_either_end() {
    let series = noisy(&[], 100, &mut Random::new(1), |t| step(t, 30, 5.0));
    for area in [0..=40, 20..=100, 0..=500] {
        assert_eq!(
            indices(&detect_with(Options::default().near(area), &series)),
            [30]
        );
    }
}

/// Whether each change leads from the level of the segment that ends there to that of the next.
fn levels_match_segments(detection: &Detection) -> bool {
    detection.changes().iter().all(|change| {
        detection.segments().windows(2).any(|pair| {
            pair[1].rows().start == change.index()
                && (pair[0].level() - change.level_before()).abs() < 1e-9
                && (pair[1].level() - change.level_after()).abs() < 1e-9
        })
    })
}

#[test]
fn an_area_that_the_gap_closes_gets_a_warning() {
    let series = noisy(&[], 200, &mut Random::new(1), |t| step(t, 100, 10.0));
    let closed = |options: Options| warns(&detect_with(options, &series), "area_closed");
    let beside = || Options::default().near(102..=104);
    assert!(closed(beside()) && closed(beside().near(95..=101)));
    assert!(!closed(beside().min_gap(2)) && !closed(Options::default().near(102..=105)));
    assert!(!closed(Options::default().near(100..=100)));
}

#[test]
fn alpha_has_a_floor() {
    let at = |alpha: f64| Detector::new(Options::default().alpha(alpha));
    assert!(matches!(
        at(1e-110),
        Err(Error::Option {
            option: "alpha",
            ..
        })
    ));
    let series = noisy(&[], 5000, &mut Random::new(1), |t| step(t, 1000, 8.0));
    for alpha in [1e-100, 1e-30] {
        let detection = at(alpha).unwrap().detect(&series).unwrap();
        assert!(
            detection.p_value() < 1e-30
                && detection.changes().is_empty() == (detection.p_value() > alpha)
        );
    }
}

#[test]
fn a_change_outside_the_areas_neither_hides_nor_fakes_one() {
    mostly(|random| {
        let series = noisy(&[], 120, random, |t| step(t, 30, 5.0) - step(t, 60, 5.0));
        let [on, beside] =
            [25..=35, 75..=85].map(|area| detect_with(Options::default().near(area), &series));
        finds(&on, &[30], 0)
            && levels_match_segments(&on)
            && finds(&beside, &[], 0)
            && warns(&on, "changes_outside_areas")
    });
}

#[test]
fn a_limit_keeps_the_strongest_change_as_it_is() {
    let (all, one) = (
        detect(&three_steps()),
        detect_with(Options::default().max_changes(1), &three_steps()),
    );
    assert_eq!(one.changes(), &all.changes()[1..2]);
    assert!(levels_match_segments(&one));
}

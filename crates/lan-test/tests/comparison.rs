//! The test with nothing known.

use charn_model::{
    Model, Random, Specification,
    mean::{Ar, ExpAr},
    noise::{Exponential, Gaussian, Laplace, Student},
    scale::{Garch, Piecewise},
};
use charn_simulate::{Simulation, replicate};
use lan_test::{Comparison, Error, Plan};
use std::sync::Arc;

fn ar(rho: f64) -> Model {
    Model::new(
        Ar::new(&[rho]).unwrap(),
        Garch::constant(1.0).unwrap(),
        Gaussian,
    )
}

fn hard() -> Model {
    Model::new(
        Ar::new(&[0.5]).unwrap(),
        Garch::arch(0.6, &[0.4]).unwrap(),
        Student::new(5.0).unwrap(),
    )
}

fn draw(model: &Model, n: usize, random: &mut Random) -> Vec<f64> {
    Simulation::new(model.clone(), n)
        .unwrap()
        .sample(random)
        .unwrap()
        .into_values()
}

fn compare(series: &[f64], at: &[usize]) -> Comparison {
    Comparison::new(series, at, &Specification::default()).unwrap()
}

type Source = Box<dyn Fn(usize, &mut Random) -> Vec<f64> + Sync>;

fn of(model: Model) -> Source {
    Box::new(move |n, random| draw(&model, n, random))
}

fn moving_average(theta: f64) -> Source {
    Box::new(move |n, random| {
        draw(&ar(0.0), n + 1, random)
            .windows(2)
            .map(|e| e[1] + theta * e[0])
            .collect()
    })
}

/// The share of series that are rejected at 5%.
fn rejected(source: &Source, n: usize, at: &[usize], count: usize) -> f64 {
    let rejects = replicate(11, count, |random| {
        compare(&source(n, random), at).two_sided().p_value() < 0.05
    });
    rejects.iter().filter(|&&rejects| rejects).count() as f64 / count as f64
}

#[test]
fn the_level_holds_with_ar_arch_and_student_noise_together() {
    let rate = rejected(&of(hard()), 400, &[200], 1000);
    assert!((0.03..=0.075).contains(&rate), "{rate}");
}

#[test]
fn the_level_holds_for_short_and_skewed_series_and_moving_averages() {
    for (source, n) in [
        (of(ar(0.0)), 30),
        (of(ar(0.5)), 60),
        (moving_average(0.6), 200),
        (
            of(Model::new(
                Ar::constant(),
                Garch::constant(1.0).unwrap(),
                Exponential,
            )),
            60,
        ),
    ] {
        let rate = rejected(&source, n, &[n / 2], 500);
        assert!((0.02..=0.085).contains(&rate), "{n}: {rate}");
    }
}

/// Choosing and estimating the model costs little of the asymptotic power.
#[test]
fn the_power_is_close_to_the_plan() {
    let plan = Plan::from_series(&hard(), &draw(&hard(), 50_000, &mut Random::new(1))).unwrap();
    let shift = plan.two_sided(true).smallest_shift(400, 200, 0.8).unwrap();
    let simulation = Simulation::new(hard(), 400)
        .unwrap()
        .shifts(&[200], &[shift])
        .unwrap();
    let source: Source =
        Box::new(move |_, random| simulation.sample(random).unwrap().into_values());
    let rate = rejected(&source, 400, &[200], 200);
    assert!((0.68..0.88).contains(&rate), "{rate}");
}

/// Prints the table of `docs/theory.md`.
#[test]
#[ignore = "takes minutes"]
fn table_of_false_alarms() {
    let unit = || Garch::constant(1.0).unwrap();
    let half = || Ar::new(&[0.5]).unwrap();
    let rows: [(&str, Source); 15] = [
        ("Independent Gaussian", of(ar(0.0))),
        ("AR(1), 0.15", of(ar(0.15))),
        ("AR(1), 0.5", of(ar(0.5))),
        ("AR(1), 0.9", of(ar(0.9))),
        ("MA(1), 0.6", moving_average(0.6)),
        ("MA(1), -0.5", moving_average(-0.5)),
        (
            "Student, 3 df",
            of(Model::new(
                Ar::constant(),
                unit(),
                Student::new(3.0).unwrap(),
            )),
        ),
        ("Laplace", of(Model::new(Ar::constant(), unit(), Laplace))),
        ("AR 0.5, ARCH 0.4, Student 5", of(hard())),
        (
            "GARCH 0.1, 0.85",
            of(Model::new(
                Ar::constant(),
                Garch::new(0.05, &[0.1], 0.85).unwrap(),
                Gaussian,
            )),
        ),
        (
            "AR 0.5, exponential",
            of(Model::new(half(), unit(), Exponential)),
        ),
        (
            "Lognormal",
            Box::new(|n, random| (0..n).map(|_| random.normal().exp()).collect()),
        ),
        (
            "0 or 1, 30% ones",
            Box::new(|n, random| (0..n).map(|_| f64::from(random.uniform() < 0.3)).collect()),
        ),
        (
            "The sd doubles at `n / 5`",
            Box::new(move |n, random| {
                draw(
                    &Model::new(
                        Ar::constant(),
                        Piecewise::new(&[n / 5], &[1.0, 4.0]).unwrap(),
                        Gaussian,
                    ),
                    n,
                    random,
                )
            }),
        ),
        (
            "The sd halves at `n / 5`",
            Box::new(move |n, random| {
                draw(
                    &Model::new(
                        Ar::constant(),
                        Piecewise::new(&[n / 5], &[4.0, 1.0]).unwrap(),
                        Gaussian,
                    ),
                    n,
                    random,
                )
            }),
        ),
    ];
    for (name, source) in &rows {
        let cells = [(30, 15), (100, 50), (100, 20), (400, 200)]
            .map(|(n, at)| format!("{:.1}", 100.0 * rejected(source, n, &[at], 2000)));
        println!("| {name} | {} |", cells.join(" | "));
    }
}

/// `scipy.stats.ttest_ind(after, before)` and its `confidence_interval()`; `f_oneway` for three groups.
#[test]
fn independent_gaussian_values_give_students_test() {
    let series = [4.1, 5.3, 3.8, 4.9, 5.0, 4.4, 5.9, 6.3, 4.7, 5.6, 6.8];
    let plain = Specification::default()
        .mean(Arc::new(Ar::constant()))
        .scale(Arc::new(Garch::constant(1.0).unwrap()))
        .noise(Arc::new(Gaussian));
    let comparison = Comparison::new(&series, &[6], &plain).unwrap();
    let (low, high) = comparison.shifts()[0].interval(0.05).unwrap();
    let up = comparison.one_sided(&[0.0, 1.0]).unwrap();
    let three = Comparison::new(&series, &[3, 6], &plain)
        .unwrap()
        .two_sided();
    let got = [
        up.statistic(),
        2.0 * up.p_value(),
        comparison.two_sided().p_value(),
        low,
        high,
        three.p_value(),
    ];
    for (got, want) in got
        .into_iter()
        .zip([3.10098, 0.0127023, 0.0127023, 0.345342, 2.20799, 0.0447817])
    {
        assert!((got / want - 1.0_f64).abs() < 1e-4, "{got} against {want}");
    }
    assert!(
        (comparison.one_sided(&[5.0, 2.0]).unwrap().p_value() + up.p_value() - 1.0).abs() < 1e-12
    );
}

#[test]
fn intervals_cover_a_shift_of_either_shape_and_any_rejected() {
    let base = Simulation::new(ar(0.7), 200).unwrap();
    for shift in [1.0, 50.0] {
        let gradual = base
            .clone()
            .intercepts(&[80], &[0.0, 0.3 * shift], &[0.0, 0.0]);
        for simulation in [
            base.clone().shifts(&[80], &[shift]).unwrap(),
            gradual.unwrap(),
        ] {
            let intervals = replicate(5, 200, |random| {
                compare(simulation.sample(random).unwrap().values(), &[80]).shifts()[0]
                    .interval(0.05)
                    .unwrap()
            });
            let covered = intervals
                .iter()
                .filter(|(low, high)| (*low..*high).contains(&shift))
                .count();
            assert!(covered >= 180, "{covered} of {simulation:?}");
            assert!(intervals.iter().all(|(low, high)| high - low < 6.0));
        }
    }
}

#[test]
fn the_origin_and_the_unit_do_not_matter() {
    let series = draw(&hard(), 300, &mut Random::new(4));
    let expected = compare(&series, &[100, 200]).two_sided().statistic();
    for (origin, unit) in [
        (1e12, 10.0),
        (0.0, 1e-9),
        (-3.0, -1.0),
        (0.0, 1e100),
        (0.0, 1e-100),
    ] {
        let moved: Vec<f64> = series.iter().map(|x| origin + unit * x).collect();
        let got = compare(&moved, &[100, 200]).two_sided().statistic();
        assert!(
            (got - expected).abs() < 0.01 * (1.0 + expected),
            "{origin} {unit}: {got} against {expected}"
        );
    }
}

#[test]
fn a_nonlinear_part_is_kept_only_where_the_series_has_it() {
    let expar = || ExpAr::new(&[0.3], &[-1.5], 1.0).unwrap();
    let specification = Specification::default().mean(Arc::new(expar()));
    let nonlinear = Model::new(expar(), Garch::constant(1.0).unwrap(), Gaussian);
    for (model, name) in [(ar(0.3), "AR(1)"), (nonlinear, "EXPAR(1)")] {
        let series = draw(&model, 500, &mut Random::new(1));
        let comparison = Comparison::new(&series, &[250], &specification).unwrap();
        assert_eq!(comparison.fit().model().mean().name(), name);
    }
}

/// Near a unit root the overall level is lost, but a jump in it is not.
#[test]
fn a_jump_in_a_drifting_series_is_measured() {
    for shift in replicate(8, 40, |random| {
        let mut level = 0.0;
        let series = Vec::from_iter((0..60).map(|t| {
            level += 0.3 + random.normal();
            level + if t < 30 { 0.0 } else { 100.0 }
        }));
        compare(&series, &[30]).shifts()[0]
    }) {
        assert!(
            shift.p_value() < 0.05 && (shift.value() - 100.0).abs() < 30.0,
            "{shift:?}"
        );
    }
}

#[test]
fn a_smooth_trend_is_no_jump() {
    let rejects = replicate(9, 60, |random| {
        let mut level = 0.0;
        let series = Vec::from_iter((0..200).map(|_| {
            level += 1.0 + random.normal();
            level
        }));
        compare(&series, &[100]).two_sided().p_value() < 0.05
    });
    assert!(rejects.iter().filter(|&&rejects| rejects).count() <= 9);
}

#[test]
fn a_spike_of_any_size_changes_little() {
    let mut series = draw(&ar(0.7), 200, &mut Random::new(6));
    let clean = compare(&series, &[100]);
    assert!(clean.outliers().is_empty());
    for (size, row) in [(30.0, 40), (-9999.0, 100), (1e60, 0)] {
        let kept = std::mem::replace(&mut series[row], size);
        let spiked = compare(&series, &[100]);
        let [a, b] = [&clean, &spiked].map(|comparison| comparison.shifts()[0]);
        assert_eq!(spiked.outliers(), [row]);
        assert!(
            (a.value() - b.value()).abs() < 0.5 * a.standard_error(),
            "{a:?} {b:?}"
        );
        assert!(
            (a.standard_error() / b.standard_error() - 1.0).abs() < 0.2,
            "{a:?} {b:?}"
        );
        series[row] = kept;
    }
}

#[test]
fn missing_values_are_skipped() {
    let simulation = Simulation::new(ar(0.5), 600)
        .unwrap()
        .shifts(&[300], &[2.0])
        .unwrap();
    for every in [2, 3, 20] {
        let mut series = simulation
            .sample(&mut Random::new(2))
            .unwrap()
            .into_values();
        series.iter_mut().step_by(every).for_each(|x| *x = f64::NAN);
        let comparison = compare(&series, &[300]);
        let (low, high) = comparison.shifts()[0].interval(0.01).unwrap();
        assert!(
            1.0 < low && low < 2.0 && 2.0 < high,
            "{every}: {low} {high}"
        );
        assert!(comparison.fit().model().mean().order() > 0);
    }
}

#[test]
fn impossible_requests_are_errors() {
    let mut series = draw(&ar(0.0), 40, &mut Random::new(1));
    let run = |series: &[f64], at: &[usize]| Comparison::new(series, at, &Specification::default());
    for at in [&[][..], &[0], &[40], &[20, 10]] {
        assert!(run(&series, at).is_err(), "{at:?}");
    }
    assert!(
        run(&series, &[1]).is_ok()
            && run(&series, &[39]).is_ok()
            && run(&series[..5], &[2]).is_err()
    );
    let comparison = compare(&series, &[20]);
    assert!(matches!(
        comparison.one_sided(&[1.0, 1.0]),
        Err(Error::NoDirection { .. })
    ));
    assert!(comparison.one_sided(&[1.0]).is_err() && comparison.shifts()[0].interval(0.0).is_err());
    assert_eq!(
        run(&[[1.0; 10], [2.0; 10]].concat(), &[10]).unwrap_err(),
        Error::NoNoise
    );
    series[30..].fill(f64::NAN);
    assert!(matches!(
        run(&series, &[30]),
        Err(Error::Model(charn_model::Error::EmptySegment { .. }))
    ));
}

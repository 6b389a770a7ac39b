//! Seeded simulations of the paper's theorems. Each bound is about 3.5 Monte Carlo errors wide.

use charn_model::{
    Model, Random,
    fit::{Estimator, Fit, Method},
    mean::{Ar, ExpAr},
    noise::{Gaussian, Student},
    scale::{ExpArch, Garch, Tarch},
};
use charn_simulate::{Simulation, replicate};
use lan_test::{Outcome, Plan, ProjectedScores, Scores, local_power, log_likelihood_ratio};

const N: usize = 400;
const AT: [usize; 2] = [120, 240];
const BETA: [f64; 3] = [0.0, -1.5, 2.5];
const GAMMA: f64 = 0.2;

/// AR, ARCH, TARCH, and EXPAR with the scale of the paper's simulation model.
fn models() -> [Model; 4] {
    let ar = || Ar::new(&[0.5]).unwrap();
    [
        Model::new(ar(), Garch::constant(1.0).unwrap(), Gaussian),
        Model::new(
            ar(),
            Garch::arch(0.7, &[0.3]).unwrap(),
            Student::new(6.0).unwrap(),
        ),
        Model::new(
            Ar::constant(),
            Tarch::new(0.7, &[0.2], &[0.4]).unwrap(),
            Gaussian,
        ),
        Model::new(
            ExpAr::new(&[0.3], &[-1.5], 1.0).unwrap(),
            ExpArch::new(0.5, 0.6, 0.3).unwrap(),
            Gaussian,
        ),
    ]
}

fn draw(model: &Model, n: usize, beta: [f64; 3], random: &mut Random) -> Vec<f64> {
    let simulation = Simulation::new(model.clone(), n).unwrap().burn_in(50);
    let simulation = simulation
        .intercepts(&AT.map(|at| at * n / N), &[GAMMA; 3], &beta)
        .unwrap();
    simulation.sample(random).unwrap().into_values()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn estimate(model: &Model, series: &[f64], gamma_is_known: bool) -> Fit {
    let estimator = if gamma_is_known {
        Estimator::default().known_locations(&[GAMMA])
    } else {
        Estimator::default()
    };
    estimator.fit_from(model, series).unwrap()
}

/// With no change the one-sided statistic is standard normal and the two-sided test holds its
/// level. Under the local change the rejection rate is the formula's. It returns the mean `varpi`.
#[track_caller]
fn confirm(model: &Model, count: usize, test: impl Fn(&[f64]) -> [Outcome; 2] + Sync) -> f64 {
    let run = |beta| replicate(7, count, |random| test(&draw(model, N, beta, random)));
    let (null, shifted) = (run([0.0; 3]), run(BETA));
    let rate = |runs: &[[Outcome; 2]], side: usize| {
        mean(runs.iter().map(|run| f64::from(run[side].p_value() < 0.05)))
    };
    let moment = |power| mean(null.iter().map(|run| run[0].statistic().powi(power)));
    let varpi = mean(null.iter().map(|run| run[0].varpi()));
    let checks = [
        (moment(1), 0.0, 1.0),
        (moment(2), 1.0, 2.0),
        (rate(&null, 0), 0.05, 0.05 * 0.95),
        (rate(&null, 1), 0.05, 0.05 * 0.95),
        (rate(&shifted, 0), local_power(varpi, 0.05), 0.25),
    ];
    for (got, want, variance) in checks {
        assert!(
            (got - want).abs() < 3.5 * f64::sqrt(variance / count as f64),
            "{checks:?} for {model:?}"
        );
    }
    varpi
}

fn both(scores: &Scores) -> [Outcome; 2] {
    [
        scores.one_sided(&AT, &BETA).unwrap(),
        scores.two_sided(&AT).unwrap(),
    ]
}

fn known(model: &Model, series: &[f64]) -> Scores {
    Scores::new(model, &model.residuals(series, |_| GAMMA).unwrap()).unwrap()
}

#[test]
fn theorem_2_with_everything_known() {
    for model in models() {
        confirm(&model, 2000, |series| both(&known(&model, series)));
    }
}

#[test]
fn theorems_3_and_4_with_a_reference_sample() {
    for model in models() {
        let reference = draw(&model, 100 * N, [0.0; 3], &mut Random::new(1));
        for gamma_is_known in [true, false] {
            let fit = estimate(&model, &reference, gamma_is_known);
            confirm(&model, 500, |series| {
                both(&Scores::from_reference(&fit, series, &[]).unwrap())
            });
        }
    }
}

#[test]
fn theorems_3_and_4_with_the_same_sample() {
    for model in models() {
        for gamma_is_known in [true, false] {
            let varpi = confirm(&model, 200, |series| {
                let scores =
                    ProjectedScores::new(&estimate(&model, series, gamma_is_known), &AT).unwrap();
                let two_sided = scores.two_sided().unwrap();
                assert_eq!(
                    two_sided.degrees_of_freedom(),
                    Some(2 + usize::from(gamma_is_known))
                );
                [scores.one_sided(&BETA).unwrap(), two_sided]
            });
            if model.scale().is_constant() && !gamma_is_known {
                let planned = Plan::new(&model)
                    .unwrap()
                    .estimated_level(true)
                    .varpi(N, &AT, &BETA)
                    .unwrap();
                assert!(
                    (varpi / planned - 1.0).abs() < 0.02,
                    "{varpi} against {planned}"
                );
            }
        }
    }
}

/// With a change in the middle, estimating the level takes half of the variance.
#[test]
fn without_the_projection_the_same_sample_shrinks_the_statistic() {
    let model = &models()[0];
    let squares = replicate(3, 500, |random| {
        let series = draw(model, N, [0.0; 3], random);
        let scores =
            Scores::from_reference(&estimate(model, &series, false), &series, &[]).unwrap();
        scores
            .one_sided(&[N / 2], &[0.0, 1.0])
            .unwrap()
            .statistic()
            .powi(2)
    });
    assert!((mean(squares.into_iter()) - 0.5).abs() < 0.11);
}

/// The remainder is 0 for Gaussian noise, and otherwise of the order of `1 / sqrt(n)`.
#[test]
fn theorem_1_the_remainder_shrinks() {
    for base in models() {
        let remainder = |model: &Model, n: usize| {
            let sizes = replicate(2, 100, |random| {
                let (series, at) = (draw(model, n, [0.0; 3], random), AT.map(|at| at * n / N));
                let (residuals, scores) = (
                    model.residuals(&series, |_| GAMMA).unwrap(),
                    known(model, &series),
                );
                let expansion = scores.central(&at, &BETA).unwrap()
                    - 0.5 * scores.variance(&at, &BETA).unwrap();
                (log_likelihood_ratio(model, &residuals, &at, &BETA).unwrap() - expansion).abs()
            });
            mean(sizes.into_iter())
        };
        let with = |noise| Model::from_shared(base.mean().clone(), base.scale().clone(), noise);
        let student = with(models()[1].noise().clone());
        let [short, middle, long] = [100, 400, 1600].map(|n| remainder(&student, n));
        assert!(
            middle < 0.7 * short && long < 0.7 * middle && long < 0.1,
            "{short} {middle} {long}"
        );
        assert!(remainder(&with(models()[0].noise().clone()), 100) < 1e-10);
    }
}

#[test]
fn proposition_1_the_intervals_cover() {
    for model in models() {
        let truth: Vec<f64> = [GAMMA]
            .into_iter()
            .chain(model.parameters().iter().map(|p| p.value()))
            .collect();
        for method in [Method::MaximumLikelihood, Method::LeastSquares] {
            let fits = replicate(4, 150, |random| {
                let fit = Estimator::default()
                    .method(method)
                    .fit_from(&model, &draw(&model, 1500, [0.0; 3], random));
                fit.map(|fit| (fit.converged(), fit.estimates().to_vec()))
                    .unwrap()
            });
            assert!(
                fits.iter().filter(|fit| !fit.0).count() <= 1,
                "{method:?} {model:?}"
            );
            // Least squares for a scale needs eighth moments, which ARCH with Student noise lacks.
            let heavy = method == Method::LeastSquares && model.noise().name() == "Student";
            for (j, truth) in truth
                .iter()
                .enumerate()
                .take(if heavy { 2 } else { usize::MAX })
            {
                let covers = fits.iter().map(|(_, estimates)| {
                    f64::from(
                        (estimates[j].value() - truth).abs()
                            < 1.645 * estimates[j].standard_error().unwrap_or(0.0),
                    )
                });
                let rate = mean(covers);
                assert!(
                    (0.8..0.985).contains(&rate),
                    "{rate} for parameter {j}, {method:?}, {model:?}"
                );
            }
        }
    }
}

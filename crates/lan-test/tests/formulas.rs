//! The statistics and the plans against closed forms, SciPy and the paper's Table 1.

use charn_model::{
    Model, Random,
    fit::{Estimator, Jump},
    mean::Ar,
    noise::{Exponential, Gaussian, Laplace, Student},
    scale::{Garch, Piecewise},
};
use charn_simulate::Simulation;
use lan_test::{Error, Plan, ProjectedScores, Scores, log_likelihood_ratio};
use proptest::{prelude::*, test_runner::RngSeed};

fn plan() -> Plan {
    Plan::new(&Model::default()).unwrap()
}

#[track_caller]
fn assert_near(got: f64, expected: f64, tolerance: f64) {
    assert!(
        (got - expected).abs() <= tolerance,
        "{got} against {expected}"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// The paper's sums, row by row, for AR(1) with Laplace noise of variance 4.
    #[test]
    fn prefix_sums_equal_the_definitions(
        series in prop::collection::vec(prop_oneof![9 => -5.0..5.0_f64, 1 => Just(f64::NAN)], 30..60),
        at in 1..30_usize,
        beta in [-3.0..3.0_f64, -3.0..3.0],
    ) {
        let model = Model::new(Ar::new(&[0.5]).unwrap(), Garch::constant(4.0).unwrap(), Laplace);
        let residuals = model.residuals(&series, |_| 1.0).unwrap();
        let scores = Scores::new(&model, &residuals).unwrap();
        let (root, mut expected) = ((series.len() as f64).sqrt(), [0.0; 3]);
        for t in (1..series.len()).filter(|&t| !(series[t] + series[t - 1]).is_nan()) {
            let (shock, shift) = (series[t] - 0.5 * series[t - 1] - 1.0, beta[usize::from(t >= at)] / root);
            expected[0] += shift * shock.signum() / 2_f64.sqrt();
            expected[1] += shift * shift / 2.0;
            expected[2] += (shock.abs() - (shock - shift).abs()) / 2_f64.sqrt();
        }
        assert_near(scores.central(&[at], &beta).unwrap(), expected[0], 1e-9);
        assert_near(scores.variance(&[at], &beta).unwrap(), expected[1], 1e-9);
        assert_near(log_likelihood_ratio(&model, &residuals, &[at], &beta).unwrap(), expected[2], 1e-9);
    }
}

/// The score test of two Gaussian means is `n` times the share of the variance between them.
#[test]
fn the_projection_gives_the_classical_score_test() {
    let series = Simulation::new(Model::default(), 50)
        .unwrap()
        .sample(&mut Random::new(1))
        .unwrap()
        .into_values();
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let variance = series
        .iter()
        .map(|x| (x - mean(&series)).powi(2))
        .sum::<f64>()
        / 50.0;
    let z = (mean(&series[20..]) - mean(&series[..20])) * (12.0 / variance).sqrt();
    let fit = Estimator::default()
        .jump(Jump::Level)
        .fit_from(&Model::default(), &series)
        .unwrap();
    let scores = ProjectedScores::new(&fit, &[20]).unwrap();
    assert_near(scores.one_sided(&[3.0, 4.0]).unwrap().statistic(), z, 1e-4);
    assert_near(scores.two_sided().unwrap().statistic(), z * z, 1e-4);
    assert!(matches!(
        scores.one_sided(&[2.0, 2.0]),
        Err(Error::NoDirection { .. })
    ));

    let with_change = Estimator::default()
        .changes(&[20])
        .fit_from(&Model::default(), &series)
        .unwrap();
    let degrees = |at: &[usize]| {
        ProjectedScores::new(&with_change, at)?
            .two_sided()
            .map(|o| o.degrees_of_freedom())
    };
    assert!(degrees(&[20]).is_err());
    assert_eq!(degrees(&[20, 35]), Ok(Some(1)));
}

/// The published rows have the segments' shares over 60, and `I = 1.25^2` for exponential noise.
#[test]
fn table_1_of_the_paper() {
    assert_near(
        plan().power(100, &[30, 60], &[0.2, 0.25, 0.5]).unwrap(),
        0.0997,
        5e-5,
    );
    let exponential = Plan::new(&Model::new(
        Ar::new(&[0.5]).unwrap(),
        Garch::constant(1.0).unwrap(),
        Exponential,
    ))
    .unwrap();
    assert!(exponential.power(100, &[30], &[0.0, 1.0]).is_err());
    let stated = exponential.information(1.25 * 1.25).unwrap();
    for (beta, published) in [
        ([0.2, 0.25, 0.5], [0.119, 0.144]),
        ([0.5, 0.75, 1.0], [0.271, 0.363]),
        ([0.75, 1.0, 1.5], [0.447, 0.596]),
        ([0.75, 1.2, 2.0], [0.607, 0.773]),
        ([2.2, 1.5, 2.2], [0.831, 0.946]),
        ([2.5, 2.0, 3.0], [0.955, 0.994]),
        ([2.75, 2.2, 3.2], [0.975, 0.998]),
        ([3.0, 2.5, 3.8], [0.994, 0.999]),
        ([3.5, 3.0, 4.0], [0.999, 0.999]),
        ([3.5, 3.0, 0.75], [0.953, 0.994]),
        ([4.0, 3.5, 4.0], [0.999, 1.0]),
        ([4.7, 4.0, 3.0], [1.0, 1.0]),
    ] {
        let scaled = beta.map(|b| b * (100.0_f64 / 60.0).sqrt());
        assert_near(
            plan().power(100, &[30, 60], &scaled).unwrap(),
            published[0],
            1e-3,
        );
        assert_near(
            stated.power(100, &[30, 60], &scaled).unwrap(),
            published[1],
            1e-3,
        );
    }
}

/// SciPy: `ncx2.sf(chi2.isf(0.05, df), df, 6.25)`.
#[test]
fn two_sided_power_matches_scipy() {
    let two_sided = plan().two_sided(true);
    assert_near(
        two_sided.power(100, &[30, 60], &[2.5; 3]).unwrap(),
        0.5365726,
        1e-6,
    );
    assert_near(
        two_sided.shift_power(100, &[50], &[-0.5]).unwrap(),
        0.705418,
        1e-6,
    );
    assert_near(two_sided.power(100, &[30], &[0.0; 2]).unwrap(), 0.05, 1e-9);
    assert_eq!(two_sided.power(100, &[30], &[1e300; 2]), Ok(1.0));
}

/// `varpi = shift * (1 - rho) * sqrt(I * n1 * n2 / n) / sd`, and `z(0.95) + z(0.8) = 2.486475`.
#[test]
fn the_shift_and_the_length_follow_the_closed_form() {
    let model = Model::new(
        Ar::new(&[0.5]).unwrap(),
        Garch::constant(9.0).unwrap(),
        Student::new(3.0).unwrap(),
    );
    let plan = Plan::new(&model).unwrap();
    assert_near(
        plan.smallest_shift(400, 100, 0.8).unwrap(),
        2.486475 * 6.0 / 150_f64.sqrt(),
        1e-6,
    );
    let exact = (2.486475_f64 * 6.0 / 0.1).powi(2) / (2.0 * 0.25);
    assert_eq!(
        plan.length(-0.1, 0.5, 0.8).unwrap().0,
        exact.ceil() as usize
    );

    let pieces = Model::new(
        Ar::constant(),
        Piecewise::new(&[75], &[1.0, 25.0]).unwrap(),
        Gaussian,
    );
    assert_near(
        Plan::new(&pieces)
            .unwrap()
            .varpi(100, &[50], &[0.0, 1.0])
            .unwrap(),
        0.26_f64.sqrt(),
        1e-12,
    );
}

#[test]
fn impossible_plans_and_tests_are_errors() {
    let arch = Model::new(Ar::constant(), Garch::arch(1.0, &[0.5]).unwrap(), Gaussian);
    assert_eq!(Plan::new(&arch).unwrap_err(), Error::NeedsSeries);
    assert_eq!(plan().length(0.0, 0.5, 0.8), Err(Error::Unreachable));
    assert!(plan().alpha(1.0).is_err() && plan().information(f64::NAN).is_err());
    assert!(plan().power(0, &[], &[1.0]).is_err() && plan().power(10, &[5], &[1.0]).is_err());
    assert!(plan().smallest_shift(10, 5, 0.05).is_err() && plan().length(1.0, 1.0, 0.8).is_err());
    assert!(Plan::from_series(&arch, &[f64::NAN]).is_err());
    let scores = Scores::new(&arch, &arch.residuals(&[1.0, 2.0], |_| 0.0).unwrap()).unwrap();
    assert!(scores.one_sided(&[1], &[0.0, 0.0]).is_err() && scores.two_sided(&[2]).is_err());
    assert!(Scores::new(&arch, &arch.residuals(&[f64::NAN], |_| 0.0).unwrap()).is_err());
}

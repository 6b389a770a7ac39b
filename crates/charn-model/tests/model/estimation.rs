use std::sync::Arc;

use charn_model::{
    Error, Model, Specification,
    fit::{Estimate, Estimator, Fit, Jump, Method},
    mean::Ar,
    noise::{Bandwidth, Exponential, Gaussian, Kernel, Laplace, Student},
    scale::Garch,
};

use crate::{assert_close, path, reference_series};

fn autoregression(order: usize) -> Model {
    Model::new(
        Ar::new(&vec![0.0; order]).unwrap(),
        Garch::constant(1.0).unwrap(),
        Gaussian,
    )
}

fn arch(noise: impl charn_model::Noise + 'static) -> Model {
    Model::new(
        Ar::new(&[0.0]).unwrap(),
        Garch::arch(1.0, &[0.1]).unwrap(),
        noise,
    )
}

fn values(estimates: &[Estimate]) -> Vec<f64> {
    estimates.iter().map(Estimate::value).collect()
}

fn errors(estimates: &[Estimate]) -> Vec<f64> {
    estimates
        .iter()
        .map(|estimate| estimate.standard_error().unwrap())
        .collect()
}

/// statsmodels: `AutoReg(x, 2, trend="n", exog=the two segments' indicators)`.
#[test]
fn an_autoregression_matches_statsmodels() {
    for method in [Method::MaximumLikelihood, Method::LeastSquares] {
        let estimator = Estimator::default().method(method).changes(&[250]);
        let fit = estimator
            .fit_from(&autoregression(2), &reference_series(600))
            .unwrap();
        assert!(fit.converged());
        assert_close(
            values(fit.estimates()),
            &[1.203224, 1.005912, 0.476382, -0.04033303, 0.8370554],
            1e-5,
        );
        assert_close(
            errors(&fit.estimates()[..4]),
            &[0.1015764, 0.08655475, 0.04044703, 0.03940486],
            1e-4,
        );
        assert_close(
            [fit.log_likelihood(), fit.bic()],
            &[-795.3436, 1590.6872 + 5.0 * 598_f64.ln()],
            1e-6,
        );
        let loading = 1.0 - 0.476382 + 0.04033303;
        assert_close(
            values(fit.levels().unwrap().0),
            &[1.203224 / loading, 1.005912 / loading],
            1e-5,
        );
    }
}

/// The Python package arch: `arch_model(x, mean="AR", lags=1, vol="ARCH", dist=...)`, without its
/// first row. It starts the variance in another way, and takes its sandwich row by row.
#[test]
fn arch_estimates_match_the_arch_package() {
    let series = reference_series(600);
    let student = Estimator::default()
        .fit_from(&arch(Student::new(10.0).unwrap()), &series)
        .unwrap();
    let gaussian = Estimator::default()
        .fit_from(&arch(Gaussian), &series)
        .unwrap();
    for (fit, expected, their_errors) in [
        (
            student,
            &[1.019571, 0.4866159, 0.6503691, 0.2434161, 4.881895][..],
            &[0.07793, 0.03706, 0.07268, 0.0865, 0.8987][..],
        ),
        (
            gaussian,
            &[0.9685352, 0.5099086, 0.6222659, 0.25066],
            &[0.09405, 0.04467, 0.067, 0.1021],
        ),
    ] {
        assert!(fit.converged());
        for ((got, want), error) in values(fit.estimates())
            .iter()
            .zip(expected)
            .zip(their_errors)
        {
            assert!((got - want).abs() < 0.6 * error, "{got} against {want}");
        }
        assert_close(errors(fit.estimates()), their_errors, 0.3);
    }
}

/// The likelihood, written out, falls when any estimate moves by a twentieth of its error.
#[test]
fn the_estimates_maximize_the_likelihood() {
    let series = reference_series(600);
    let start = Model::new(
        Ar::new(&[0.0]).unwrap(),
        Garch::new(0.5, &[0.1], 0.3).unwrap(),
        Student::skewed(9.0, 0.0).unwrap(),
    );
    let fit = Estimator::default().fit_from(&start, &series).unwrap();
    let likelihood = |values: &[f64]| -> f64 {
        let model = start.with_parameters(&values[1..]).unwrap();
        let residuals = model.residuals(&series, |_| values[0]).unwrap();
        let rows = residuals.shocks().iter().zip(residuals.scales()).skip(1);
        rows.map(|(shock, scale)| model.noise().log_density(shock / scale) - scale.ln())
            .sum()
    };
    assert_close(
        [likelihood(&values(fit.estimates()))],
        &[fit.log_likelihood()],
        1e-10,
    );
    for (j, estimate) in fit.estimates().iter().enumerate() {
        // The only parameter that can lack an error here is `beta`, at 0.
        for step in estimate
            .standard_error()
            .map_or([0.01; 2], |error| [-0.05 * error, 0.05 * error])
        {
            let mut moved = values(fit.estimates());
            moved[j] += step;
            assert!(likelihood(&moved) < fit.log_likelihood(), "{estimate:?}");
        }
    }
}

/// Two simple regressions: of the series on its lag, and of the squared residuals on theirs. The
/// first row differs, since the estimator gives it a typical earlier shock.
#[test]
fn least_squares_is_two_regressions() {
    let line = |values: &[f64]| {
        let (x, y, n) = (
            &values[..values.len() - 1],
            &values[1..],
            values.len() as f64 - 1.0,
        );
        let (mx, my) = (x.iter().sum::<f64>() / n, y.iter().sum::<f64>() / n);
        let moment = |other: &[f64]| x.iter().zip(other).map(|(a, b)| (a - mx) * b).sum::<f64>();
        [my - mx * moment(y) / moment(x), moment(y) / moment(x)]
    };
    let series = &reference_series(600)[5..];
    let [intercept, rho] = line(series);
    let squares: Vec<f64> = series
        .windows(2)
        .map(|x| (x[1] - intercept - rho * x[0]).powi(2))
        .collect();
    let fit = Estimator::default()
        .method(Method::LeastSquares)
        .fit_from(&arch(Exponential), series)
        .unwrap();
    assert_close(values(&fit.estimates()[..2]), &[intercept, rho], 1e-5);
    assert_close(values(&fit.estimates()[2..]), &line(&squares), 0.02);
}

#[test]
fn laplace_noise_gives_the_median() {
    let mut series = reference_series(401);
    let start = Model::new(Ar::constant(), Garch::constant(1.0).unwrap(), Laplace);
    let fit = Estimator::default().fit_from(&start, &series).unwrap();
    series.sort_by(f64::total_cmp);
    assert!(fit.converged() && (series[199]..=series[201]).contains(&fit.locations()[0].value()));
}

#[test]
fn a_kernel_density_gains_on_skewed_noise() {
    let series = path(
        &Model::new(
            Ar::new(&[0.5]).unwrap(),
            Garch::constant(1.0).unwrap(),
            Exponential,
        ),
        2000,
        3,
    );
    let kernel = Arc::new(Kernel::unfitted(Bandwidth::Automatic).unwrap());
    let specification = Specification::default()
        .scale(autoregression(0).scale().clone())
        .noise(kernel);
    let fit = Estimator::new(specification).fit(&series).unwrap();
    let (rho, error) = (
        fit.estimates()[1].value(),
        fit.estimates()[1].standard_error().unwrap(),
    );
    // Least squares has the error sqrt((1 - rho^2) / n).
    assert!(
        fit.converged()
            && (rho - 0.5).abs() < 3.0 * error
            && error < 0.6 * (0.75_f64 / 2000.0).sqrt()
    );
}

#[test]
fn neither_origin_nor_unit_nor_a_huge_step_costs_digits() {
    let series = reference_series(600);
    for jump in [Jump::Level, Jump::Intercept] {
        let estimator = Estimator::default().jump(jump).changes(&[250]);
        let summary = |fit: &Fit, unit: f64| {
            let (levels, rho) = (fit.levels().unwrap().0, &fit.estimates()[2..3]);
            assert!(fit.converged());
            [
                (levels[1].value() - levels[0].value()) / unit,
                errors(levels)[0] / unit,
                rho[0].value(),
                errors(rho)[0],
            ]
        };
        let expected = summary(&estimator.fit(&series).unwrap(), 1.0);
        for (origin, unit) in [(1e12, 1.0), (0.0, 1e-9), (1e140, 1e130), (0.0, 1e-130)] {
            let moved: Vec<f64> = series.iter().map(|x| origin + unit * x).collect();
            assert_close(
                summary(&estimator.fit(&moved).unwrap(), unit),
                &expected,
                2e-3,
            );
        }
        if jump == Jump::Level {
            let stepped: Vec<f64> = series
                .iter()
                .enumerate()
                .map(|(t, x)| if t < 250 { *x } else { x + 1e10 })
                .collect();
            assert_close(
                summary(&estimator.fit(&stepped).unwrap(), 1.0)
                    .into_iter()
                    .skip(1),
                &expected[1..],
                1e-3,
            );
        }
    }
}

/// Regression through the origin.
#[test]
fn known_locations_are_held() {
    let series = reference_series(300);
    let fit = Estimator::default()
        .known_locations(&[1.0])
        .fit_from(&autoregression(1), &series)
        .unwrap();
    let sum = |term: fn(&[f64]) -> f64| series.windows(2).map(term).sum::<f64>();
    assert_close(
        values(&fit.estimates()[..2]),
        &[1.0, sum(|x| x[0] * (x[1] - 1.0)) / sum(|x| x[0] * x[0])],
        1e-6,
    );
    assert_eq!(fit.locations()[0].standard_error(), None);
}

#[test]
fn an_explosive_series_and_a_likelihood_without_a_maximum_are_reported() {
    let explosive = path(
        &autoregression(1).with_parameters(&[1.03, 1.0]).unwrap(),
        300,
        1,
    );
    let fit = Estimator::default()
        .fit_from(&autoregression(1), &explosive)
        .unwrap();
    assert!(fit.converged() && !fit.model().is_stationary() && fit.levels().is_none());

    let mostly_zero: Vec<f64> = (0..200)
        .map(|t| if t % 10 == 0 { f64::from(t) } else { 0.0 })
        .collect();
    let narrow = Model::new(
        Ar::constant(),
        Garch::constant(100.0).unwrap(),
        Student::new(4.0).unwrap(),
    );
    assert!(
        !Estimator::default()
            .fit_from(&narrow, &mostly_zero)
            .unwrap()
            .converged()
    );
    assert_eq!(
        Estimator::default()
            .choose(&mostly_zero)
            .unwrap()
            .noise()
            .name(),
        "Gaussian"
    );
}

#[test]
fn impossible_requests_are_errors() {
    let (series, start) = (reference_series(30), autoregression(2));
    let error =
        |estimator: Estimator, series: &[f64]| estimator.fit_from(&start, series).unwrap_err();
    assert!(matches!(
        error(Estimator::default().changes(&[2]), &series),
        Error::EmptySegment { end: 2, .. }
    ));
    assert!(matches!(
        error(Estimator::default().changes(&[30]), &series),
        Error::Parameter { .. }
    ));
    assert!(matches!(
        error(Estimator::default().known_locations(&[]), &series),
        Error::Parameter { .. }
    ));
    assert!(matches!(
        error(Estimator::default(), &series[..6]),
        Error::TooShort { .. }
    ));
    assert!(matches!(
        error(Estimator::default(), &[]),
        Error::TooShort { .. }
    ));
    assert_eq!(error(Estimator::default(), &[1.0; 30]), Error::Constant);
    assert!(matches!(
        Estimator::default().fit_from(&arch(Exponential), &series),
        Err(Error::NoScore { .. })
    ));
}

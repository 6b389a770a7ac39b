use charn_model::{
    Error, Model,
    diagnostics::{Diagnostic, arch_effects, box_pierce, ljung_box, shapiro_wilk},
};

use crate::{assert_close, path, reference_series};

fn both(result: Result<Diagnostic, Error>) -> [f64; 2] {
    let result = result.unwrap();
    [result.statistic(), result.p_value()]
}

/// statsmodels: `acorr_ljungbox(diff(x)[::3], [8], boxpierce=True, model_df=2)`.
#[test]
fn portmanteau_tests_match_statsmodels() {
    let steps: Vec<f64> = reference_series(600)
        .windows(2)
        .step_by(3)
        .map(|x| x[1] - x[0])
        .collect();
    assert_close(both(ljung_box(&steps, 8, 2)), &[6.898166, 0.3303676], 1e-6);
    assert_close(both(box_pierce(&steps, 8, 2)), &[6.660415, 0.3533961], 1e-6);
}

/// statsmodels: `het_arch(x[:200] - 2, 3)`.
#[test]
fn the_arch_test_matches_statsmodels() {
    for unit in [1.0, 1e200] {
        let values: Vec<f64> = reference_series(200)
            .iter()
            .map(|x| (x - 2.0) * unit)
            .collect();
        assert_close(
            both(arch_effects(&values, 3)),
            &[27.21971, 5.294851e-6],
            1e-6,
        );
    }
}

/// SciPy: `shapiro(x[:n])`, for each branch of the approximation.
#[test]
fn shapiro_wilk_matches_scipy() {
    for (n, expected) in [
        (3, [0.7581677, 0.0181127]),
        (4, [0.8043177, 0.1101913]),
        (5, [0.8088489, 0.09548496]),
        (6, [0.7689048, 0.03030966]),
        (11, [0.8177331, 0.01610212]),
        (12, [0.8006311, 0.009525048]),
        (50, [0.8549894, 2.117438e-5]),
        (600, [0.9194938, 2.36206e-17]),
    ] {
        assert_close(both(shapiro_wilk(&reference_series(n))), &expected, 1e-4);
    }
}

/// A chi-squared statistic has its degrees of freedom as its mean.
#[test]
fn gaps_leave_the_statistics_their_means() {
    let mut means = [0.0; 2];
    for seed in 0..400 {
        let mut values = path(&Model::default(), 300, seed);
        values.iter_mut().step_by(4).for_each(|x| *x = f64::NAN);
        means[0] += ljung_box(&values, 5, 0).unwrap().statistic() / 400.0;
        means[1] += arch_effects(&values, 2).unwrap().statistic() / 400.0;
    }
    assert_close(means, &[5.0, 2.0], 0.15);
}

#[test]
fn unusable_residuals_are_errors() {
    for values in [
        &[][..],
        &[1.0; 20],
        &[f64::NAN; 20],
        &[1.0, 2.0, 3.0, f64::INFINITY],
    ] {
        assert!(
            ljung_box(values, 2, 0).is_err()
                && arch_effects(values, 1).is_err()
                && shapiro_wilk(values).is_err()
        );
    }
    let values = reference_series(20);
    for lags in [0, 20, usize::MAX] {
        assert!(box_pierce(&values, lags, 0).is_err() && arch_effects(&values, lags).is_err());
    }
    assert!(ljung_box(&values, 2, 2).is_err());
}

use charn_model::{
    Mean, Model, Past, Scale,
    mean::{Ar, ExpAr},
    noise::Gaussian,
    scale::{ExpArch, Garch, Piecewise, Tarch},
};

use crate::{assert_close, reference_series};

fn scales() -> [Box<dyn Scale>; 6] {
    [
        Box::new(Garch::constant(2.0).unwrap()),
        Box::new(Garch::arch(1.0, &[0.2, 0.1]).unwrap()),
        Box::new(Garch::new(1.0, &[0.2], 0.5).unwrap()),
        Box::new(Tarch::new(1.0, &[0.1, 0.2], &[0.3, 0.4]).unwrap()),
        Box::new(ExpArch::new(1.0, 0.5, 0.25).unwrap()),
        Box::new(Piecewise::new(&[2, 5], &[1.0, 7.0, 3.0]).unwrap()),
    ]
}

/// Each formula, written out.
#[test]
fn means_and_scales_follow_their_formulas() {
    let past = Past::new(&[3.0, 2.0]).with_shocks(&[1.0, -2.0], 6.0);
    let e = (-1.0_f64).exp();
    let means = [
        Ar::new(&[0.5, -0.1]).unwrap().predict(&past),
        ExpAr::new(&[0.5, 0.1], &[0.2, 0.3], 0.25)
            .unwrap()
            .predict(&past),
        ExpAr::as_printed(0.5, 0.2, 0.25).unwrap().predict(&past),
    ];
    assert_close(means, &[0.7, 1.3 + 1.3 * e, 1.0 + 0.8 * e], 1e-12);
    assert_close(
        scales().map(|scale| scale.variance(&past)),
        &[2.0, 1.9, 4.8, 2.4, 1.0 + 2.0 * e, 7.0],
        1e-12,
    );
}

#[test]
fn the_variances_of_a_series_are_those_of_its_rows() {
    let values = reference_series(41);
    let shocks: Vec<f64> = values.iter().map(|x| x - 2.0).collect();
    for scale in scales() {
        let mut all = [0.0; 41];
        scale.variances(&values, &shocks, &mut all);
        let one = |t: usize| {
            scale.variance(&Past::new(&values[..t]).with_shocks(&shocks[..t], all[t - 1]))
        };
        assert_close((2..41).map(one), &all[2..], 1e-12);
    }
}

#[test]
fn a_rescaled_model_leaves_the_same_residuals() {
    let series = reference_series(50);
    let larger: Vec<f64> = series.iter().map(|x| 1e3 * x).collect();
    let means = [
        ExpAr::new(&[0.5], &[0.2], 0.3).unwrap(),
        ExpAr::as_printed(0.5, 0.2, 0.3).unwrap(),
    ];
    for (scale, mean) in scales().into_iter().zip(means.into_iter().cycle()) {
        let model = Model::from_shared(
            std::sync::Arc::new(mean),
            scale.into(),
            std::sync::Arc::new(Gaussian),
        );
        let expected = model.residuals(&series, |_| 1.0).unwrap().standardized();
        let got = model
            .rescaled(1e3)
            .unwrap()
            .residuals(&larger, |_| 1e3)
            .unwrap()
            .standardized();
        assert_close(got.into_iter().skip(1), &expected[1..], 1e-9);
    }
}

#[test]
fn a_missing_value_costs_the_rows_that_need_it() {
    let model = Model::new(
        Ar::new(&[0.5]).unwrap(),
        Garch::arch(1.0, &[0.3]).unwrap(),
        Gaussian,
    );
    let residuals = model
        .residuals(&[2.0, 4.0, f64::NAN, 2.0, 3.0], |_| 1.0)
        .unwrap();
    let shocks: Vec<_> = residuals
        .shocks()
        .iter()
        .map(|&x| (!x.is_nan()).then_some(x))
        .collect();
    assert_eq!(shocks, [None, Some(2.0), None, None, Some(1.0)]);
    assert!(residuals.scales().iter().all(|v| v.is_finite()));
}

/// The AR(2) region is the triangle `|rho2| < 1`, `rho2 + |rho1| < 1`.
#[test]
fn stationarity_and_dependence_on_the_origin_are_known() {
    for (rho, stationary) in [
        ([1.5, -0.6], true),
        ([0.5, 0.5], false),
        ([-0.7, 0.4], false),
        ([0.0, -1.0], false),
    ] {
        assert_eq!(Ar::new(&rho).unwrap().is_stationary(), Some(stationary));
    }
    assert_eq!(
        Garch::new(1.0, &[0.3], 0.7).unwrap().is_stationary(),
        Some(false)
    );
    let plain = Model::default();
    let depends = scales().map(|scale| {
        Model::from_shared(plain.mean().clone(), scale.into(), plain.noise().clone())
            .depends_on_origin()
    });
    assert_eq!(depends, [false, false, false, false, true, false]);
}

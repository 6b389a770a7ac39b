use std::sync::Arc;

use charn_model::{
    Error, Model, Specification,
    mean::Ar,
    noise::{Exponential, Gaussian, Student},
    scale::{Garch, Piecewise},
};

use crate::path;

fn names(model: &Model) -> [String; 3] {
    [
        model.mean().name(),
        model.scale().name(),
        model.noise().name(),
    ]
}

#[test]
fn bic_finds_the_true_families() {
    let (unit, ar) = (
        || Garch::constant(1.0).unwrap(),
        |rho| Ar::new(rho).unwrap(),
    );
    for truth in [
        Model::default(),
        Model::new(ar(&[0.5, -0.3]), unit(), Gaussian),
        Model::new(
            ar(&[0.5]),
            Garch::arch(0.5, &[0.5]).unwrap(),
            Student::new(5.0).unwrap(),
        ),
        Model::new(ar(&[]), Garch::new(0.1, &[0.15], 0.75).unwrap(), Gaussian),
        Model::new(ar(&[]), unit(), Student::skewed(6.0, 0.5).unwrap()),
        Model::new(
            ar(&[]),
            Piecewise::new(&[700], &[1.0, 4.0]).unwrap(),
            Gaussian,
        ),
    ] {
        let chosen = (0..10).map(|seed| {
            names(
                &Specification::default()
                    .select(&path(&truth, 2000, seed))
                    .unwrap(),
            )
        });
        let right = chosen.filter(|chosen| *chosen == names(&truth)).count();
        assert!(right >= 8, "{right} of 10 for {:?}", names(&truth));
    }
}

#[test]
fn given_families_are_kept_and_estimated_in_the_datas_units() {
    let truth = Model::new(
        Ar::new(&[0.6]).unwrap(),
        Garch::constant(1e6).unwrap(),
        Gaussian,
    );
    let specification = Specification::default().mean(Arc::new(Ar::new(&[0.0, 0.0]).unwrap()));
    let model = specification.select(&path(&truth, 5000, 1)).unwrap();
    let values: Vec<f64> = model
        .parameters()
        .iter()
        .map(|parameter| parameter.value())
        .collect();
    assert!(
        (values[0] - 0.6).abs() < 0.05
            && values[1].abs() < 0.05
            && (values[2] / 1e6 - 1.0).abs() < 0.08,
        "{values:?}"
    );
}

#[test]
fn unusable_series_are_errors() {
    let select = |values: &[f64]| Specification::default().select(values).unwrap_err();
    assert!(matches!(
        select(&[1.0, 2.0]),
        Error::TooShort { found: 2, .. }
    ));
    assert!(matches!(
        select(&[0.0, f64::INFINITY]),
        Error::Infinite { index: 1, .. }
    ));
    assert_eq!(select(&[3.0; 20]), Error::Constant);
    let jumpy = Specification::default().noise(Arc::new(Exponential));
    assert!(matches!(
        jumpy.select(&path(&Model::default(), 50, 1)),
        Err(Error::NoScore { .. })
    ));
}

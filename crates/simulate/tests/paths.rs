//! Paths against the closed-form moments of their models.

use charn_model::{
    Model, Noise,
    mean::{Ar, ExpAr},
    noise::{Gaussian, Student},
    scale::{ExpArch, Garch, Piecewise, Tarch},
};
use charn_simulate::{Error, Random, Simulation, replicate};

fn ar(rho: f64, variance: f64) -> Model {
    Model::new(
        Ar::new(&[rho]).unwrap(),
        Garch::constant(variance).unwrap(),
        Gaussian,
    )
}

fn draw(simulation: &Simulation) -> Vec<f64> {
    simulation
        .sample(&mut Random::new(3))
        .unwrap()
        .into_values()
}

fn mean_square(values: &[f64]) -> f64 {
    values.iter().map(|x| x * x).sum::<f64>() / values.len() as f64
}

#[test]
fn the_first_value_has_the_stationary_variance() {
    let garch = Garch::new(0.1, &[0.05], 0.9).unwrap();
    let tarch = Tarch::new(1.0, &[0.1], &[0.4]).unwrap();
    for (model, variance) in [
        (ar(0.98, 1.0), 1.0 / (1.0 - 0.98 * 0.98)),
        (Model::new(Ar::constant(), garch, Gaussian), 0.1 / 0.05),
        (Model::new(Ar::constant(), tarch, Gaussian), 1.0 / 0.75),
    ] {
        let simulation = Simulation::new(model, 1).unwrap();
        let first = replicate(1, 4000, |random| {
            simulation.sample(random).unwrap().values()[0]
        });
        assert!(
            (mean_square(&first) / variance - 1.0).abs() < 0.08,
            "{simulation:?}"
        );
    }
}

#[test]
fn the_level_jumps_at_once_and_the_intercept_gradually() {
    let quiet = Simulation::new(ar(0.5, 1e-24), 4).unwrap();
    let abrupt = quiet
        .clone()
        .level(10.0)
        .unwrap()
        .shifts(&[1, 3], &[2.0, -5.0])
        .unwrap();
    let gradual = quiet.intercepts(&[2], &[1.0, 1.0], &[0.0, 2.0]).unwrap();
    for (simulation, expected) in [
        (&abrupt, [10.0, 12.0, 12.0, 7.0]),
        (&gradual, [2.0, 2.0, 3.0, 3.5]),
    ] {
        for (got, want) in draw(simulation).iter().zip(expected) {
            assert!((got - want).abs() < 1e-9);
        }
    }
    assert_eq!(abrupt.levels().unwrap(), [10.0, 12.0, 7.0]);
    assert_eq!(gradual.levels().unwrap(), [2.0, 4.0]);
}

/// The recursion of the paper's simulation model, written out.
#[test]
fn the_papers_model_follows_its_equation() {
    let noise = Student::new(5.0).unwrap();
    let mean = ExpAr::as_printed(0.5, 0.2, 50.0).unwrap();
    let model = Model::new(mean, ExpArch::new(0.1, 0.0025, 1.0).unwrap(), noise.clone());
    let simulation = Simulation::new(model, 100).unwrap().burn_in(0);
    let path = draw(
        &simulation
            .intercepts(&[30], &[0.0, 0.0], &[0.0, 3.0])
            .unwrap(),
    );
    let (mut random, mut x) = (Random::new(3), 0.0_f64);
    for (t, value) in path.into_iter().enumerate() {
        x = (0.5 + 0.2 * x * (-50.0 * x * x).exp()) * x
            + if t < 30 { 0.0 } else { 0.3 }
            + (0.1 + 0.0025 * x * x * (-x * x).exp()).sqrt() * noise.sample(&mut random);
        assert!((value - x).abs() < 1e-12);
    }
}

#[test]
fn a_break_in_variance_is_counted_after_the_burn_in() {
    let scale = Piecewise::new(&[50], &[1e-12, 1.0]).unwrap();
    let model = Model::new(Ar::new(&[0.5]).unwrap(), scale, Gaussian);
    let values = draw(&Simulation::new(model, 100).unwrap());
    assert_eq!(values.iter().position(|x| x.abs() > 1e-4), Some(50));
}

#[test]
fn replications_do_not_depend_on_the_threads() {
    let simulation = Simulation::new(ar(0.5, 1.0), 20).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| replicate(9, 50, |random| simulation.sample(random).unwrap()))
    });
    assert_eq!(one, three);
    assert_ne!(one[0], one[1]);
}

#[test]
fn impossible_requests_are_errors() {
    let explosive = Model::new(Ar::constant(), Garch::arch(1.0, &[4.0]).unwrap(), Gaussian);
    for model in [ar(1.0, 1.0), explosive] {
        assert!(matches!(
            Simulation::new(model, 10),
            Err(Error::NotStationary { .. })
        ));
    }
    assert_eq!(
        Simulation::new(Model::default(), 0).unwrap_err(),
        Error::Empty
    );
    let ten = || Simulation::new(Model::default(), 10).unwrap();
    for at in [&[0][..], &[10], &[5, 5], &[6, 3]] {
        assert!(ten().shifts(at, &vec![1.0; at.len()]).is_err(), "{at:?}");
    }
    assert!(ten().shifts(&[5], &[1.0, 2.0]).is_err());
    assert!(ten().shifts(&[5], &[f64::NAN]).is_err());
    assert!(ten().intercepts(&[5], &[0.0, 0.0], &[1.0]).is_err());
    let huge = ten()
        .level(f64::MAX)
        .unwrap()
        .shifts(&[4], &[f64::MAX])
        .unwrap();
    assert!(matches!(
        huge.sample(&mut Random::new(0)),
        Err(Error::Diverged { index: 4, .. })
    ));
    let endless = ten().burn_in(usize::MAX).sample(&mut Random::new(0));
    assert!(matches!(endless, Err(Error::TooLong { .. })));
}

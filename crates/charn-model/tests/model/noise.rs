use charn_model::{
    Error, Model, Noise, Random,
    noise::{Bandwidth, Exponential, Gaussian, Kernel, Laplace, Student},
};

use crate::{assert_close, path, reference_series};

fn regular() -> Vec<Box<dyn Noise>> {
    vec![
        Box::new(Gaussian),
        Box::new(Laplace),
        Box::new(Student::new(5.0).unwrap()),
        Box::new(Student::new(1e7).unwrap()),
        Box::new(Student::skewed(7.0, 0.6).unwrap()),
        Box::new(Student::skewed(7.0, -0.3).unwrap()),
    ]
}

/// The midpoint rule for `E[g(eps)]` over `-200..upper`.
fn expectation(noise: &dyn Noise, upper: f64, g: impl Fn(f64) -> f64) -> f64 {
    let nodes = (0..)
        .map(|i| -200.0 + 0.002 * (f64::from(i) + 0.5))
        .take_while(|&x| x < upper);
    nodes
        .map(|x| 0.002 * g(x) * noise.log_density(x).exp())
        .sum()
}

/// SciPy: `logpdf([-3, 0.5])` of `norm()`, `laplace(scale=sqrt(1/2))` and `t(5, scale=sqrt(3/5))`.
#[test]
fn densities_match_scipy() {
    let expected = [
        [-5.418939, -1.043939],
        [-4.589214, -1.05368],
        [-4.87209, -0.9533349],
    ];
    for (noise, expected) in regular().iter().zip(expected) {
        assert_close([-3.0, 0.5].map(|x| noise.log_density(x)), &expected, 1e-6);
    }
}

#[test]
fn every_density_is_standardized_and_its_sampler_follows_it() {
    for noise in regular()
        .iter()
        .map(Box::as_ref)
        .chain([&Exponential as &dyn Noise])
    {
        let moments = [0, 1, 2].map(|power| expectation(noise, 200.0, |x| (x + 1.0).powi(power)));
        assert_close(moments, &[1.0, 1.0, 2.0], 1e-4);
        let mut random = Random::new(1);
        let draws: Vec<f64> = (0..40_000).map(|_| noise.sample(&mut random)).collect();
        for cut in [-1.5, -0.5, 0.0, 0.7, 2.0] {
            let share = draws.iter().filter(|&&x| x < cut).count() as f64 / 40_000.0;
            assert!(
                (share - expectation(noise, cut, |_| 1.0)).abs() < 0.01,
                "{noise:?} at {cut}"
            );
        }
    }
}

#[test]
fn scores_and_informations_follow_from_the_densities() {
    let points = [-4.0, -1.3, -0.2, 0.1, 0.9, 6.0];
    for noise in regular() {
        let slopes =
            points.map(|x| (noise.log_density(x - 1e-3) - noise.log_density(x + 1e-3)) / 2e-3);
        let mut together = points;
        noise.scores(&mut together).unwrap();
        assert_close(points.map(|x| noise.score(x).unwrap()), &slopes, 1e-4);
        assert_close(together, &slopes, 1e-4);
        let information = expectation(noise.as_ref(), 200.0, |x| noise.score(x).unwrap().powi(2));
        assert_close([noise.information().unwrap()], &[information], 1e-4);
        assert_close(
            [noise.log_likelihood(&points)],
            &[points.iter().map(|&x| noise.log_density(x)).sum()],
            1e-8,
        );
    }
    // df * (df + 1) / ((df - 2) * (df + 3)) at 3.
    assert_close(
        [Student::new(3.0).unwrap().information().unwrap()],
        &[2.0],
        1e-12,
    );
    assert!(matches!(Exponential.score(0.0), Err(Error::NoScore { .. })));
}

/// SciPy: `gaussian_kde` with the bandwidth `200^(-1/5)`. The estimate here is also moved a little
/// and given a tail.
#[test]
fn the_kernel_estimate_matches_scipy() {
    let values: Vec<f64> = reference_series(200).iter().map(|x| x - 2.0).collect();
    let kernel = Kernel::new(&values, Bandwidth::Paper).unwrap();
    let densities = [-2.0, -0.5, 0.0, 1.0].map(|x| kernel.log_density(x).exp());
    assert_close(
        densities,
        &[0.05811964, 0.3523276, 0.4035226, 0.2655664],
        0.02,
    );
    assert_close([expectation(&kernel, 200.0, |_| 1.0)], &[1.0], 1e-3);
    assert!(
        [-1e9, 50.0]
            .iter()
            .all(|&x| kernel.score(x).unwrap().abs() < 1.0)
    );
}

/// Smoothing a standard Gaussian by `h` gives the score `x / (1 + h^2)`.
#[test]
fn the_kernel_score_of_gaussian_data_is_linear() {
    let kernel = Kernel::new(&path(&Model::default(), 100_000, 1), Bandwidth::Fixed(0.5)).unwrap();
    assert_close(
        [-1.5, 1.0].map(|x| kernel.score(x).unwrap()),
        &[-1.2, 0.8],
        0.04,
    );
    assert_close([kernel.information().unwrap()], &[0.64], 0.04);
}

#[test]
fn impossible_shapes_are_errors() {
    assert!(
        [2.0, f64::NAN, f64::INFINITY]
            .iter()
            .all(|&df| Student::new(df).is_err())
    );
    assert!(Student::skewed(5.0, 1.0).is_err());
    assert!(Kernel::new(&[1.0; 9], Bandwidth::Paper).is_err());
    assert!(Kernel::unfitted(Bandwidth::Fixed(0.0)).is_err());
}

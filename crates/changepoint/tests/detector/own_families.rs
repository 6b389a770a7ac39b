//! Families that the user has written.

use std::sync::Arc;

use charn_model::{
    Error, Mean, Parameter, Past, Scale, Specification, noise::Student, scale::Piecewise,
};

use super::*;

/// Student's t with no estimator of its own.
#[derive(Debug)]
struct Tails(Student);

impl Noise for Tails {
    fn name(&self) -> String {
        "tails".into()
    }
    fn parameters(&self) -> Vec<Parameter> {
        self.0.parameters()
    }
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Noise>, Error> {
        Ok(Arc::new(Self(Student::new(values[0])?)))
    }
    fn log_density(&self, x: f64) -> f64 {
        self.0.log_density(x)
    }
    fn score(&self, x: f64) -> Result<f64, Error> {
        self.0.score(x)
    }
    fn information(&self) -> Result<f64, Error> {
        self.0.information()
    }
    fn sample(&self, random: &mut Random) -> f64 {
        self.0.sample(random)
    }
}

/// One slope, on the value two rows back.
#[derive(Debug)]
struct SecondLag(f64);

impl Mean for SecondLag {
    fn name(&self) -> String {
        "second lag".into()
    }
    fn order(&self) -> usize {
        2
    }
    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("slope", self.0).within(-0.99, 0.99)]
    }
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Mean>, Error> {
        Ok(Arc::new(Self(values[0])))
    }
    fn predict(&self, past: &Past<'_>) -> f64 {
        self.0 * past.value(2)
    }
}

/// `V = base + slope * |X[t-1]|`.
#[derive(Debug)]
struct Absolute([f64; 2]);

impl Scale for Absolute {
    fn name(&self) -> String {
        "absolute".into()
    }
    fn order(&self) -> usize {
        1
    }
    fn parameters(&self) -> Vec<Parameter> {
        let base = Parameter::new("base", self.0[0]).within(1e-100, f64::INFINITY);
        vec![
            base.with_unit_power(1),
            Parameter::new("slope", self.0[1]).within(0.0, 1.0),
        ]
    }
    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error> {
        Ok(Arc::new(Self([values[0], values[1]])))
    }
    fn variance(&self, past: &Past<'_>) -> f64 {
        (self.0[0] + self.0[1] * past.value(1).abs()).powi(2)
    }
}

fn parameters(detection: &Detection) -> Vec<f64> {
    detection
        .model()
        .unwrap()
        .parameters()
        .iter()
        .map(Parameter::value)
        .collect()
}

#[test]
fn a_users_families_are_estimated_and_find_a_step() {
    let tails = |df: f64| Tails(Student::new(df).unwrap());
    let truth = Model::new(SecondLag(0.5), Absolute([2.0, 0.2]), tails(6.0));
    let simulation = Simulation::new(truth, 6000).unwrap();
    let mut series = simulation
        .sample(&mut Random::new(1))
        .unwrap()
        .into_values();
    series[3600..].iter_mut().for_each(|x| *x += 2.0);
    // The tails start far from the truth, on either side.
    for df in [2.5, 40.0] {
        let families = Specification::default()
            .mean(Arc::new(SecondLag(0.0)))
            .scale(Arc::new(Absolute([1.0, 0.05])))
            .noise(Arc::new(tails(df)));

        let detection = detect_with(Options::default().model(families), &series);
        assert!(finds(&detection, &[3600], 40), "{:?}", indices(&detection));
        let expected = [(0.5, 0.04), (2.0, 0.15), (0.2, 0.05), (6.0, 1.5)];
        let found = parameters(&detection);
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(x, (truth, slack))| (x - truth).abs() < slack),
            "{found:?}"
        );
    }
}

#[test]
fn the_breaks_of_a_given_scale_count_missing_rows() {
    let mut random = Random::new(1);
    let mut series: Vec<f64> = (0..900)
        .map(|t| random.normal() * (1.0 + step(t, 600, 4.0)))
        .collect();
    series[100..300].fill(f64::NAN);
    // The piece from 150 to 250 has no value, and neither has the one beyond the end.
    for (breaks, kept) in [
        (&[600][..], &[600][..]),
        (&[150, 250, 600, 5000], &[300, 600]),
    ] {
        let scale = Piecewise::new(breaks, &vec![1.0; breaks.len() + 1]).unwrap();
        let families = Specification::default()
            .scale(Arc::new(scale))
            .noise(Arc::new(Gaussian));
        let detection = detect_with(Options::default().model(families.clone()), &series);
        for model in [
            detection.model().unwrap(),
            &families.select(&series).unwrap(),
        ] {
            let variances: Vec<f64> = model
                .scale()
                .parameters()
                .iter()
                .map(Parameter::value)
                .collect();
            assert_eq!(model.scale().breaks(), kept);
            assert!(
                (variances[0] - 1.0).abs() < 0.35 && (variances[kept.len()] - 25.0).abs() < 6.0,
                "{variances:?}"
            );
        }
    }
}

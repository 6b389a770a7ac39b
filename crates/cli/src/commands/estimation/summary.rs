//! A fitted model as the outputs show it.

use charn_model::Parameter;
use charn_model::fit::{Estimate, Fit};
use charn_report::{Series, Warning};
use serde::Serialize;
use serde_json::{Map, Value};

#[derive(Debug, Serialize)]
pub struct ModelSummary {
    mean: Family,
    scale: Family,
    noise: Family,
    pub scale_breaks: Vec<Place>,
    converged: bool,
    stationary: bool,
}

#[derive(Debug, Serialize)]
struct Family {
    name: String,
    parameters: Map<String, Value>,
    standard_errors: Map<String, Value>,
}

#[derive(Debug, Serialize)]
pub struct Place {
    index: usize,
    pub label: String,
}

#[derive(Debug, Serialize)]
pub struct Segment {
    pub start: usize,
    pub end: usize,
    pub level: Option<f64>,
}

impl Segment {
    /// The segments of `n` rows with changes `at`.
    pub fn all(n: usize, at: &[usize], level: impl Fn(usize) -> Option<f64>) -> Vec<Self> {
        let edges = [&[0], at, &[n]].concat();
        let segment = |j: usize| Self {
            start: edges[j],
            end: edges[j + 1],
            level: level(j),
        };
        (0..=at.len()).map(segment).collect()
    }
}

impl ModelSummary {
    pub fn new(fit: &Fit, series: &Series, values: &[f64]) -> Self {
        let model = fit.model();
        let mut estimates = fit.estimates()[fit.locations().len()..].iter();
        let mut family = |name: String, parameters: Vec<Parameter>| {
            let own: Vec<&Estimate> = estimates.by_ref().take(parameters.len()).collect();
            let map = |number: fn(&Estimate) -> Option<f64>| {
                own.iter()
                    .map(|e| (e.name().to_owned(), number(e).into()))
                    .collect()
            };
            Family {
                name,
                parameters: map(|e| Some(e.value())),
                standard_errors: map(Estimate::standard_error),
            }
        };
        // A fit of the observed values alone counts its breaks among them.
        let skips_missing = fit.segments().rows() < values.len();
        let place = |&at: &usize| {
            let mut rows =
                (0..values.len()).filter(|&row| !(skips_missing && values[row].is_nan()));
            let index = rows.nth(at).unwrap_or(at);
            Place {
                index,
                label: series.labels().label(index),
            }
        };
        Self {
            mean: family(model.mean().name(), model.mean().parameters()),
            scale: family(model.scale().name(), model.scale().parameters()),
            noise: family(model.noise().name(), model.noise().parameters()),
            scale_breaks: model.scale().breaks().iter().map(place).collect(),
            converged: fit.converged(),
            stationary: model.is_stationary(),
        }
    }

    /// `AR(1) mean, constant scale, Gaussian noise`.
    pub fn words(&self) -> String {
        format!(
            "{} mean, {} scale, {} noise",
            self.mean.name, self.scale.name, self.noise.name
        )
    }
}

/// A series whose level is forgotten fewer times than this over its length cannot be told from a
/// random walk: it is about the 1% point of Dickey and Fuller's coefficient test.
const RETURNS: f64 = 20.0;

/// The doubts about a fit.
pub fn warnings(fit: &Fit) -> Vec<Warning> {
    let (mean, scale) = (fit.model().mean(), fit.model().scale());
    let pull: f64 = mean.linear().map_or(0.0, |rho| rho.iter().sum());
    let wanders = mean.is_stationary() == Some(false);
    let doubts = [
        (
            !fit.converged(),
            "not_converged",
            "The estimation did not converge, so do not trust its errors; try a simpler --mean, --scale or --noise.",
        ),
        (
            wanders,
            "not_stationary",
            "The fitted mean is not stationary: the series has no level to return to. Analyse its differences or growth rates.",
        ),
        (
            !wanders && pull > 0.7 && (1.0 - pull) * (fit.observations() as f64) < RETURNS,
            "near_unit_root",
            "The series wanders like a random walk or a trend, so its level is poorly defined. Analyse its differences or growth rates.",
        ),
        (
            scale.is_stationary() == Some(false),
            "infinite_variance",
            "The fitted scale is not stationary in variance: expect very wild spells. Try --scale piecewise, or logarithms.",
        ),
    ];
    let raised = doubts.into_iter().filter(|doubt| doubt.0);
    raised
        .map(|(_, kind, message)| Warning::new(kind, message.into()))
        .collect()
}

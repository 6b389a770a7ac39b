//! The model of the deviations from the baseline.

use std::sync::Arc;

use charn_model::engine::{TWO_MODES, autoregression, summary};
use charn_model::mean::Ar;
use charn_model::noise::{Gaussian, Student};
use charn_model::scale::Garch;
use charn_model::{Model, Specification};
use serde::{Deserialize, Serialize};

use crate::constants::{FAR, LONGEST_GAP, TIED};
use crate::row::{self, Row};

/// Deviations below this share of the level are rounding errors.
const ROUNDING: f64 = 1e-11;

/// Deviations are capped at so many units, so that their squares stay finite.
const HUGE: f64 = 1e50;

/// A model as plain numbers, for deviations that are divided by `unit`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Numbers {
    pub unit: f64,
    /// Where the bulk of the divided deviations lies. Under skewed noise that is not at their mean.
    pub centre: f64,
    pub lags: Vec<f64>,
    /// GARCH's omega, alpha and beta.
    garch: [f64; 3],
    /// Student's degrees of freedom, unless the noise is Gaussian.
    student: Option<f64>,
    /// The size of shock beyond which a value may be a spike.
    pub far: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Numbers", into = "Numbers")]
pub struct Noise {
    pub numbers: Numbers,
    pub model: Model,
}

impl TryFrom<Numbers> for Noise {
    type Error = charn_model::Error;

    fn try_from(numbers: Numbers) -> Result<Self, Self::Error> {
        let [omega, alpha, beta] = numbers.garch;
        let (mean, scale) = (Ar::new(&numbers.lags)?, Garch::new(omega, &[alpha], beta)?);
        let model = match numbers.student {
            Some(df) => Model::new(mean, scale, Student::new(df)?),
            None => Model::new(mean, scale, Gaussian),
        };
        Ok(Self { numbers, model })
    }
}

impl From<Noise> for Numbers {
    fn from(noise: Noise) -> Self {
        noise.numbers
    }
}

impl Noise {
    /// For the `deviations` of `rows` from a baseline at about this `level`. If they give no model, it is white noise.
    pub fn fit(rows: &[Row], deviations: &[f64], level: f64) -> Self {
        let kept = rows
            .iter()
            .zip(deviations)
            .map(|(row, &x)| if row.is_spike { f64::NAN } else { x });
        let (mut series, _) = row::with_gaps(rows, kept, LONGEST_GAP);
        let sizes = || series.iter().filter(|x| !x.is_nan()).map(|x| x.abs());
        let (count, least) = (
            sizes().count(),
            ROUNDING * if level.is_normal() { level.abs() } else { 1.0 },
        );
        let spread = sizes().sum::<f64>() / count.max(1) as f64;
        let has_noise = spread > least || (level == 0.0 && spread.is_normal());
        let white = Numbers {
            unit: if has_noise { spread } else { least },
            centre: 0.0,
            lags: Vec::new(),
            garch: [1.0, 0.0, 0.0],
            student: None,
            far: FAR,
        };
        series.iter_mut().for_each(|x| *x /= white.unit);
        let is_tied = is_tied(rows);
        let fitted = has_noise
            .then(|| select(&series, is_tied))
            .flatten()
            .and_then(|model| {
                let mut numbers = white.of(&model, &series, count);
                if is_tied {
                    // Rare events are far from the usual value, and no spikes.
                    let largest = series.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
                    numbers.far = FAR.max(1.5 * largest / numbers.garch[0].sqrt());
                }
                numbers.try_into().ok()
            });
        fitted.unwrap_or(Self {
            numbers: white,
            model: Model::default(),
        })
    }

    pub fn standardize(&self, deviation: f64) -> f64 {
        (deviation / self.numbers.unit - self.numbers.centre).clamp(-HUGE, HUGE)
    }

    /// `1 - sum(rho)`: how far a shock moves when the level has moved by 1.
    pub fn loading(&self) -> f64 {
        1.0 - self.numbers.lags.iter().sum::<f64>()
    }

    /// The variance of a shock of which nothing is known.
    pub fn usual_variance(&self) -> f64 {
        let [omega, alpha, beta] = self.numbers.garch;
        omega / (1.0 - alpha - beta).max(0.02)
    }
}

impl Numbers {
    /// With the parameters of a `model` that was fitted to the `count` values of `series`.
    fn of(&self, model: &Model, series: &[f64], count: usize) -> Self {
        let nth = |parameters: &[charn_model::Parameter], n: usize| {
            parameters.get(n).map_or(0.0, |p| p.value())
        };
        let (scale, shape) = (model.scale().parameters(), model.noise().parameters());
        let lags = autoregression::stationary(
            model.mean().linear().unwrap_or_default(),
            1.0 / (count as f64 + 10.0),
        );
        let residuals = (!shape.is_empty())
            .then(|| model.residuals(series, |_| 0.0).ok())
            .flatten();
        let shocks = residuals
            .iter()
            .flat_map(|residuals| residuals.shocks())
            .filter(|shock| !shock.is_nan());
        Self {
            centre: summary::median(&mut Vec::from_iter(shocks.copied()))
                / (1.0 - lags.iter().sum::<f64>()),
            lags,
            garch: [nth(&scale, 0).max(ROUNDING), nth(&scale, 1), nth(&scale, 2)],
            student: shape.first().map(|df| df.value()),
            ..*self
        }
    }
}

/// Whether one value is common. No density describes that, and a steady Gaussian one at least estimates the mean.
fn is_tied(rows: &[Row]) -> bool {
    let mut values = Vec::from_iter(rows.iter().rev().take(500).map(|row| row.value));
    values.sort_unstable_by(f64::total_cmp);
    values
        .chunk_by(|a, b| a == b)
        .any(|same| same.len() > 2.max((TIED * values.len() as f64) as usize))
}

/// The detector's choice, but for the families that cannot watch. Pieces of variance do not say what comes next,
/// which GARCH does. The scores of two modes, and those of skewed noise on its long side, hardly grow with a shift.
fn select(series: &[f64], is_tied: bool) -> Option<Model> {
    let gaussian = |families: Specification| families.noise(Arc::new(Gaussian));
    let mut families = if is_tied {
        gaussian(Specification::default()).scale(Arc::clone(Model::default().scale()))
    } else {
        Specification::default()
    };
    loop {
        let model = families.select(series).ok()?;
        families = if model.noise().name() == TWO_MODES {
            gaussian(families)
        } else if model.noise().parameters().len() > 1 {
            families.noise(Arc::new(Student::new(6.0).ok()?))
        } else if !model.scale().breaks().is_empty() {
            families.scale(Arc::new(Garch::new(0.05, &[0.1], 0.85).ok()?))
        } else {
            return Some(model);
        };
    }
}

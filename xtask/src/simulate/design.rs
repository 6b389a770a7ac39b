//! The paper's simulation model, and the changes planted in it.

use std::{fmt, sync::Arc};

use anyhow::Result;
use charn_model::mean::{Ar, ExpAr};
use charn_model::noise::{Exponential, Gaussian};
use charn_model::scale::{ExpArch, Garch};
use charn_model::{Model, Noise, Specification};
use charn_simulate::Simulation;

use super::findings::{Cell, tuple};
use super::method::Setting;

pub const ALPHA: f64 = 0.05;
pub const ZETA: f64 = 0.01;
/// How far each of the paper's areas reaches from its centre.
pub const RADIUS: usize = 10;
/// Locations this close count as equal: the published ones are rounded, and simulated too.
pub const TOLERANCE: f64 = 2.0;
/// The history `m` and the gap `h` of the studies of detection.
const MARGIN: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Dynamics {
    Independent,
    /// `rho_1 = 0.5` and `theta_1 = 1`.
    Autoregressive,
    /// `rho = (0.5, 0.2, 50)` and `theta = (0.1, 0.0025, 1)`, in the form that the paper prints.
    Nonlinear,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Density {
    Gaussian,
    Exponential,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Process(pub Dynamics, pub Density);

impl Process {
    pub const WHITE: Self = Self(Dynamics::Independent, Density::Gaussian);
    pub const AR: Self = Self(Dynamics::Autoregressive, Density::Gaussian);
    pub const SKEWED_AR: Self = Self(Dynamics::Autoregressive, Density::Exponential);

    pub fn model(self) -> Result<Model> {
        self.model_with(match self.1 {
            Density::Gaussian => Arc::new(Gaussian),
            Density::Exponential => Arc::new(Exponential),
        })
    }

    /// The true families, with their parameters left to estimate.
    pub fn families(self) -> Result<Specification> {
        let model = self.model()?;
        Ok(Specification::default()
            .mean(model.mean().clone())
            .scale(model.scale().clone())
            .noise(model.noise().clone()))
    }

    /// The true mean and scale, with another density.
    pub fn model_with(self, noise: Arc<dyn Noise>) -> Result<Model> {
        let unit = Arc::new(Garch::constant(1.0)?);
        Ok(match self.0 {
            Dynamics::Independent => Model::from_shared(Arc::new(Ar::constant()), unit, noise),
            Dynamics::Autoregressive => Model::from_shared(Arc::new(Ar::new(&[0.5])?), unit, noise),
            Dynamics::Nonlinear => {
                let (mean, scale) = (
                    ExpAr::as_printed(0.5, 0.2, 50.0)?,
                    ExpArch::new(0.1, 0.0025, 1.0)?,
                );
                Model::from_shared(Arc::new(mean), Arc::new(scale), noise)
            }
        })
    }
}

impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let density = match self.1 {
            Density::Gaussian => "Gaussian",
            Density::Exponential => "exponential",
        };
        match self.0 {
            Dynamics::Independent => write!(f, "Independent {density} noise"),
            Dynamics::Autoregressive => write!(f, "AR(1), {density} noise"),
            Dynamics::Nonlinear => write!(f, "Nonlinear model, {density} noise"),
        }
    }
}

/// Series whose segment `j` has the intercept `beta[j] / sqrt(n)`.
#[derive(Clone)]
pub struct Design {
    pub process: Process,
    pub n: usize,
    pub changes: Vec<usize>,
    pub beta: Vec<f64>,
}

impl Design {
    /// The headings of [`cells`](Self::cells).
    pub const COLUMNS: [&str; 2] = ["True changes", "Beta"];
    /// What all studies of detection share.
    pub const DETECTION: &str = "Series have n = 200 observations, and segment j has the intercept \
        beta[j] / sqrt(n), so a beta of 1 is 0.07 standard deviations of the noise. AR(1) has the \
        coefficient 0.5. The history and the gap are 20. The paper rule knows the noise's variance; \
        the calibrated strategies know the model's family and estimate its parameters.";

    pub fn new(process: Process, n: usize, changes: &[usize], beta: &[f64]) -> Self {
        Self {
            process,
            n,
            changes: changes.to_vec(),
            beta: beta.to_vec(),
        }
    }

    /// A study of detection, where beta is 0 before the first change.
    pub fn detection(process: Process, changes: &[usize], later_beta: &[f64]) -> Self {
        Self::new(process, 200, changes, &[&[0.0], later_beta].concat())
    }

    pub fn simulation(&self) -> Result<Simulation> {
        let gamma0 = vec![0.0; self.beta.len()];
        Ok(Simulation::new(self.process.model()?, self.n)?.intercepts(
            &self.changes,
            &gamma0,
            &self.beta,
        )?)
    }

    pub fn cells(&self) -> [Cell; 2] {
        [
            Cell::Locations(self.changes.clone()),
            Cell::text(tuple(&self.beta)),
        ]
    }

    /// What the strategies know in a study of detection, whose noise is standard Gaussian.
    pub fn setting(&self) -> Result<Setting> {
        let families = self.process.families()?;
        Ok(Setting {
            history: MARGIN,
            min_gap: MARGIN,
            areas: Vec::new(),
            weights: vec![1.0; self.n],
            families,
        })
    }

    /// The same, with an area centred `offset` after each change.
    pub fn setting_with_areas(&self, offset: usize) -> Result<Setting> {
        let area = |change: &usize| change + offset - RADIUS..=change + offset + RADIUS;
        Ok(Setting {
            areas: self.changes.iter().map(area).collect(),
            ..self.setting()?
        })
    }
}

impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            process,
            n,
            changes,
            beta,
        } = self;
        write!(
            f,
            "{process}, n = {n}, changes {}, beta {}",
            tuple(changes),
            tuple(beta)
        )
    }
}

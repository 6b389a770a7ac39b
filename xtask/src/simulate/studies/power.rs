//! The power of the test at given locations: by the formula, and by simulation.

use std::sync::Arc;

use anyhow::Result;
use charn_model::Model;
use charn_model::noise::{Bandwidth, Kernel};
use lan_test::{Plan, Scores};

use crate::simulate::design::{ALPHA, Density, Design, Process};
use crate::simulate::{estimate::Estimate, lab::Lab};

/// Exponential noise has no Fisher information, because its density jumps. The square of the
/// paper's rate stands in, which is the mean squared score away from the jump before standardizing.
pub const STATED_INFORMATION: f64 = 1.25 * 1.25;
/// The length of the separate sample: a hundred times the paper's shortest series.
pub const REFERENCE: usize = 6000;

/// One long path with no change.
pub fn reference(lab: &Lab, process: Process) -> Result<Vec<f64>> {
    lab.first(&Design::new(process, REFERENCE, &[], &[0.0]))
}

/// The test of one process whose mean and scale are known.
pub struct Known {
    /// The paper's formula.
    pub plan: Plan,
    /// The true model, with a kernel estimate in place of a density that has no score.
    model: Model,
}

impl Known {
    pub fn new(lab: &Lab, process: Process) -> Result<Self> {
        let (model, path) = (process.model()?, reference(lab, process)?);
        let plan = Plan::from_series(&model, &path)?;
        if process.1 == Density::Gaussian {
            return Ok(Self { plan, model });
        }
        let kernel = Kernel::new(
            &model.residuals(&path, |_| 0.0)?.standardized(),
            Bandwidth::Paper,
        )?;
        Ok(Self {
            plan: plan.information(STATED_INFORMATION)?,
            model: process.model_with(Arc::new(kernel))?,
        })
    }

    pub fn formula(&self, design: &Design) -> Result<f64> {
        Ok(self.plan.power(design.n, &design.changes, &design.beta)?)
    }

    /// How often the one-sided test rejects.
    pub fn rejections(&self, lab: &Lab, design: &Design) -> Result<Estimate> {
        let direction = direction(design);
        rejections(lab, design, |series| {
            let scores = Scores::new(&self.model, &self.model.residuals(series, |_| 0.0)?)?;
            Ok(scores.one_sided(&design.changes, &direction)?.p_value())
        })
    }
}

/// Where the test looks: along beta or, if that is 0, for a rise in the last segment.
pub fn direction(design: &Design) -> Vec<f64> {
    let mut direction = design.beta.clone();
    if direction.iter().all(|&beta| beta == 0.0) {
        direction[design.changes.len()] = 1.0;
    }
    direction
}

pub fn rejections(
    lab: &Lab,
    design: &Design,
    p_value: impl Fn(&[f64]) -> Result<f64> + Sync,
) -> Result<Estimate> {
    Ok(Estimate::share(lab.replicate(design, |series, _| {
        Ok(p_value(series)? < ALPHA)
    })?))
}

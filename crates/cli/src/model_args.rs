//! `--mean`, `--scale` and `--noise`: families to estimate, or a model with all its values.

mod families;
mod words;

use std::sync::Arc;

use charn_model::{Mean, Model, Noise, Scale, Specification};
use clap::Args;

use families::Choice;

const MODEL: &str = "Model";

/// The families of a model that is estimated from a series.
#[derive(Args, Clone, Debug)]
pub struct ModelArgs {
    /// How a value depends on the past: auto, constant, ar, ar:ORDER, expar, expar:ORDER or expar-paper [default: auto]
    #[arg(long, value_name = "FAMILY", help_heading = MODEL)]
    #[arg(value_parser = |text: &str| families::mean(text)?.for_estimation())]
    mean: Option<Choice<dyn Mean>>,

    /// How the size of the noise moves: auto, constant, arch, arch:ORDER, garch, tarch, tarch:ORDER, exparch or piecewise [default: auto]
    #[arg(long, value_name = "FAMILY", help_heading = MODEL)]
    #[arg(value_parser = |text: &str| families::scale(text)?.for_estimation())]
    scale: Option<Choice<dyn Scale>>,

    /// The shape of the noise: auto, gaussian, student, skewed, laplace, kernel, kernel:paper or kernel:BANDWIDTH [default: auto]
    #[arg(long, value_name = "FAMILY", help_heading = MODEL, value_parser = families::noise_to_estimate)]
    noise: Option<Choice<dyn Noise>>,
}

impl ModelArgs {
    /// The families that were named; the others are left to BIC.
    pub fn specification(&self) -> Specification {
        let mut specification = Specification::default();
        if let Some(mean) = self.mean.as_ref().and_then(Choice::estimated) {
            specification = specification.mean(mean);
        }
        if let Some(scale) = self.scale.as_ref().and_then(Choice::estimated) {
            specification = specification.scale(scale);
        } else if matches!(self.scale, Some(Choice::Open(_))) {
            specification = specification.piecewise_scale();
        }
        if let Some(noise) = self.noise.as_ref().and_then(Choice::estimated) {
            specification = specification.noise(noise);
        }
        specification
    }
}

/// A model that is stated in full. A family without values gets typical ones.
#[derive(Args, Clone, Debug)]
pub struct StatedModelArgs {
    /// constant, ar:RHO1,RHO2,..., expar:RHO1,...,LOCAL1,...,DECAY or expar-paper:RHO1,RHO2,RHO3
    #[arg(long, value_name = "FAMILY:VALUES", default_value = "constant", help_heading = MODEL)]
    #[arg(value_parser = |text: &str| families::mean(text)?.stated())]
    mean: Arc<dyn Mean>,

    /// constant:VARIANCE, arch:OMEGA,ALPHA1,..., garch:OMEGA,ALPHA,BETA, tarch:OMEGA,POSITIVE,NEGATIVE,
    /// exparch:THETA1,THETA2,THETA3 or piecewise:VARIANCE,VARIANCE@INDEX,...
    #[arg(long, value_name = "FAMILY:VALUES", default_value = "constant:1", help_heading = MODEL)]
    #[arg(value_parser = |text: &str| families::scale(text)?.stated())]
    scale: Arc<dyn Scale>,

    /// The standard deviation of the noise, for a constant scale
    #[arg(long, value_name = "SD", conflicts_with = "scale", alias = "sigma", help_heading = MODEL)]
    #[arg(allow_negative_numbers = true, value_parser = families::standard_deviation)]
    sd: Option<Arc<dyn Scale>>,

    /// gaussian, student:DF, skewed:DF,SKEW, laplace or exponential; each has variance 1
    #[arg(long, value_name = "FAMILY:VALUES", default_value = "gaussian", help_heading = MODEL)]
    #[arg(value_parser = families::stated_noise)]
    noise: Arc<dyn Noise>,
}

impl StatedModelArgs {
    pub fn model(&self) -> Model {
        let scale = self.sd.as_ref().unwrap_or(&self.scale);
        Model::from_shared(self.mean.clone(), scale.clone(), self.noise.clone())
    }
}

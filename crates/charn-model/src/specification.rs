use std::sync::Arc;

use ndarray::ArrayView1;

use crate::{
    Error, Mean, Model, Noise, Scale,
    engine::{Gaps, Sample, Selector, summary},
};

/// Fewer values than this say too little about any model.
const MIN_VALUES: usize = 8;

/// Which families to fit. By default each is chosen by BIC:
///
/// | Part | Candidates |
/// |---|---|
/// | Mean | constant; AR up to order 13, and at most one lag for 12 observations |
/// | Scale | constant, ARCH(1), GARCH(1,1), piecewise constant |
/// | Noise | Gaussian, Student, skewed Student, two modes |
///
/// A family that is given is kept, and its parameters are estimated. They start from the given
/// values, which should suit a series whose noise has a standard deviation of about 1.
#[derive(Clone, Debug, Default)]
pub struct Specification {
    pub(crate) mean: Option<Arc<dyn Mean>>,
    pub(crate) scale: Option<Arc<dyn Scale>>,
    pub(crate) noise: Option<Arc<dyn Noise>>,
    pub(crate) piecewise: bool,
}

impl Specification {
    /// Uses this family of means.
    #[must_use]
    pub fn mean(self, mean: Arc<dyn Mean>) -> Self {
        Self {
            mean: Some(mean),
            ..self
        }
    }

    /// Uses this family of scales.
    #[must_use]
    pub fn scale(self, scale: Arc<dyn Scale>) -> Self {
        Self {
            scale: Some(scale),
            piecewise: false,
            ..self
        }
    }

    /// Uses a piecewise constant scale, and finds its breaks, if it has any.
    #[must_use]
    pub fn piecewise_scale(self) -> Self {
        Self {
            scale: None,
            piecewise: true,
            ..self
        }
    }

    /// Uses this family of noise.
    #[must_use]
    pub fn noise(self, noise: Arc<dyn Noise>) -> Self {
        Self {
            noise: Some(noise),
            ..self
        }
    }

    /// Chooses and estimates a model for the deviations of a series from its level, in their own
    /// units. NaN marks a missing value.
    ///
    /// # Errors
    /// If a value is infinite, fewer than 8 are present (and 3 more for each lag of a given
    /// mean), all are equal, or the given noise has no score.
    pub fn select<'a>(&self, deviations: impl Into<ArrayView1<'a, f64>>) -> Result<Model, Error> {
        let deviations = deviations.into();
        let selector = Selector::new(self)?;
        let mut values = summary::observed(deviations, MIN_VALUES + selector.extra_values())?;
        let unit = summary::location_and_spread(&values)
            .ok_or(Error::Constant)?
            .1;
        values.iter_mut().for_each(|x| *x /= unit);
        let gaps = Gaps::new(deviations.iter().map(|x| !x.is_nan()));
        let model = selector
            .on_indices(&gaps, values.len())
            .select(&Sample::new(&values, &gaps, &[]));
        gaps.on_rows(&model).rescaled(unit)
    }
}

use std::sync::Arc;

use super::scaled;
use crate::{Error, Parameter, Past, Scale, parameter};

/// A variance that is constant between given breaks, as in the paper's river study.
#[derive(Clone, Debug, PartialEq)]
pub struct Piecewise {
    breaks: Vec<usize>,
    variances: Vec<f64>,
}

impl Piecewise {
    /// Each break is the number of observations before it; there is one more variance than breaks.
    ///
    /// # Errors
    /// Unless the breaks increase from 1 or more, and there is a positive variance for each piece.
    pub fn new(breaks: &[usize], variances: &[f64]) -> Result<Self, Error> {
        Error::check_length(
            "variances, one for each piece,",
            breaks.len() + 1,
            variances.len(),
        )?;
        let mut previous = 0;
        for &next in breaks {
            if next <= previous {
                return Err(Error::parameter(
                    "a break in variance",
                    next as f64,
                    format!("above {previous}"),
                ));
            }
            previous = next;
        }
        let scale = Self {
            breaks: breaks.to_vec(),
            variances: variances.to_vec(),
        };
        parameter::check_all(&scale.parameters())?;
        Ok(scale)
    }
}

impl Scale for Piecewise {
    fn name(&self) -> String {
        format!("piecewise({})", self.variances.len())
    }

    fn order(&self) -> usize {
        0
    }

    fn parameters(&self) -> Vec<Parameter> {
        Parameter::numbered("variance", &self.variances, Parameter::variance).collect()
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Scale>, Error> {
        Ok(Arc::new(Self::new(&self.breaks, values)?))
    }

    fn variance(&self, past: &Past<'_>) -> f64 {
        self.variances[self.breaks.partition_point(|&start| start <= past.time())]
    }

    fn variances(&self, _values: &[f64], _shocks: &[f64], out: &mut [f64]) {
        let mut start = 0;
        for (&end, &variance) in self.breaks.iter().chain([&usize::MAX]).zip(&self.variances) {
            let end = end.min(out.len());
            out[start..end].fill(variance);
            start = end;
        }
    }

    fn times(&self, factor: f64) -> Option<Arc<dyn Scale>> {
        self.with_parameters(&scaled(&self.variances, factor)).ok()
    }

    fn breaks(&self) -> &[usize] {
        &self.breaks
    }

    fn is_stationary(&self) -> Option<bool> {
        Some(true)
    }
}

//! The entry point.

use ndarray::ArrayView1;

use crate::{
    Detection, Error, Options,
    decide::{decide, outside_areas},
    measure::measure,
    prepare::{self, Problem},
    report,
};

/// Finds shifts in the level of a series. The default needs no tuning.
#[derive(Clone, Debug, Default)]
pub struct Detector {
    options: Options,
}

impl Detector {
    /// The detector with these options.
    ///
    /// # Errors
    /// If a setting is outside its range, areas overlap, two settings contradict each other, or the
    /// given noise has no score.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self {
            options: options.checked()?,
        })
    }

    /// Analyses one series, in time order and evenly spaced. NaN marks a missing value.
    ///
    /// Parts of the work run on rayon's current thread pool; the result does not depend on it.
    ///
    /// # Errors
    /// If a value is infinite, too few are present for the options, or an area or a known change
    /// does not fit in the series.
    pub fn detect<'a>(&self, series: impl Into<ArrayView1<'a, f64>>) -> Result<Detection, Error> {
        let series = prepare::series(series.into(), &self.options)?;
        let problem = Problem::new(&self.options, &series)?;
        if series.is_constant() {
            return Ok(report::constant(&problem));
        }
        let outside = outside_areas(&problem);
        let problem = problem.allowing_for(outside);
        let decision = decide(&problem, self.options.alpha);
        Ok(report::describe(measure(decision)?))
    }
}

//! The entry point.

use ndarray::ArrayView1;

use crate::{
    Detection, Error, Options, Period,
    constants::REFERENCE_LEVEL,
    decide::{Accounts, Trial, outside_areas},
    frame::Frame,
    measure::{self, measure},
    ordinary::Ordinary,
    others,
    prepare::{Clock, Problem},
    report,
};

/// Finds shifts in the level of a series, and changes of its slope, spread and memory. The default needs no tuning.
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
    /// does not fit in the series, or the logarithm is asked for and a value is not positive.
    pub fn detect<'a>(&self, series: impl Into<ArrayView1<'a, f64>>) -> Result<Detection, Error> {
        let series = series.into();
        self.run(series, Clock::of_rows(series.len()))
    }

    /// As [`detect`](Self::detect), for a series with the time of each row, in seconds on the local
    /// clock and from any origin. Seasons of an hour, a day, a week and a year then keep their phase,
    /// and a trend its slope, across absent rows, uneven steps and changes of the clock. Under
    /// [`Period::Rows`] the times are not used.
    ///
    /// # Errors
    /// As [`detect`](Self::detect), or if there is not one finite time for each row.
    pub fn detect_at<'a>(
        &self,
        series: impl Into<ArrayView1<'a, f64>>,
        times: impl IntoIterator<Item = f64>,
    ) -> Result<Detection, Error> {
        let series = series.into();
        let clock = Clock::of_times(times.into_iter().collect(), series.len())?;
        match self.options.period {
            Period::Rows(_) => self.detect(series),
            _ => self.run(series, clock),
        }
    }

    fn run(&self, data: ArrayView1<'_, f64>, clock: Clock) -> Result<Detection, Error> {
        let detection = self.analyse(data, clock);
        if self.options.progress.is_stopped() {
            Err(Error::Stopped)
        } else {
            detection
        }
    }

    fn analyse(&self, data: ArrayView1<'_, f64>, clock: Clock) -> Result<Detection, Error> {
        let Frame { series, waves } = Frame::new(data, clock, &self.options)?;
        let problem = Problem::new(&self.options, &series)?;
        if series.is_constant() {
            return Ok(report::constant(&problem));
        }
        let ordinary = Ordinary::new(&problem, series.values.clone(), &waves);
        let outside = outside_areas(&problem, &ordinary);
        let problem = problem.allowing_for(outside);
        let accounts = Accounts::new(&problem, &ordinary);
        let trial = Trial::new(&accounts);
        self.options.progress.decided();

        // The other kinds are tested beside the changes at the reference level, so they do not depend on `alpha`.
        let decision = trial.decide(self.options.level());
        let reference =
            (self.options.level() != REFERENCE_LEVEL).then(|| trial.decide(REFERENCE_LEVEL));
        let beside = &reference.as_ref().unwrap_or(&decision).fit;
        let others = others::find(beside, measure::bends(&accounts));
        let detection = report::describe(measure(&trial, decision)?);
        Ok(report::with_others(detection, &problem, &others))
    }
}

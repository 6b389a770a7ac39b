//! The entry point: a method with its options.

use ndarray::ArrayView1;

use crate::{Detection, Error, Method, contrast::Contrasts, cusum, id, intervals, not};
use crate::{series::Series, wbs};

/// How WBS and ID choose the number of changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// By the strengthened Schwarz criterion. For ID this is the hybrid form, which falls back
    /// on the threshold when that finds over 100 changes.
    #[default]
    Schwarz,
    /// By a threshold on the contrast: `sigma * sqrt(2 log n)`, times 1.3 for WBS.
    Threshold,
}

/// A [`Method`] with its options. An option that the method does not use is ignored.
#[derive(Clone, Debug)]
#[must_use]
pub struct Baseline {
    method: Method,
    alpha: f64,
    seed: u64,
    selection: Selection,
    intervals: Option<usize>,
}

impl Baseline {
    /// The method with its usual settings.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            alpha: 0.05,
            seed: 0,
            selection: Selection::default(),
            intervals: None,
        }
    }

    /// The level of SCUSUM and RCUSUM; 0.05 by default. The other methods have no level.
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.alpha = alpha;
        self
    }

    /// The seed of the random intervals of WBS and NOT; 0 by default.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// How WBS and ID choose the number of changes.
    pub fn selection(mut self, selection: Selection) -> Self {
        self.selection = selection;
        self
    }

    /// The number of random intervals; 5,000 for WBS and 10,000 for NOT by default.
    pub fn intervals(mut self, count: usize) -> Self {
        self.intervals = Some(count);
        self
    }

    /// Looks for changes in the mean of `series`.
    ///
    /// # Errors
    ///
    /// If the series has fewer than four observations or one that is not finite, if `alpha` is
    /// not strictly between 0 and 1, or if the number of intervals is zero.
    pub fn detect<'a>(&self, series: impl Into<ArrayView1<'a, f64>>) -> Result<Detection, Error> {
        if !(self.alpha > 0.0 && self.alpha < 1.0) {
            return Err(Error::Alpha(self.alpha));
        }
        if self.intervals == Some(0) {
            return Err(Error::NoIntervals);
        }
        let series = Series::new(series.into())?;
        let contrasts = || Contrasts::new(series.values());
        let draw = |usual| {
            intervals::draw(
                series.values().len(),
                self.intervals.unwrap_or(usual),
                self.seed,
            )
        };
        let mut test = None;
        let changes = match self.method {
            Method::Scusum => test.insert(cusum::standard(&series, self.alpha)).changes(),
            Method::Rcusum => test.insert(cusum::renyi(&series, self.alpha)).changes(),
            Method::Wbs => wbs::detect(&series, &contrasts(), draw(wbs::INTERVALS), self.selection),
            Method::Not => not::detect(&series, &contrasts(), draw(not::INTERVALS)),
            Method::Id => id::detect(&series, &contrasts(), self.selection),
        };
        let levels = series
            .segments(&changes)
            .map(|segment| series.level(segment))
            .collect();
        Ok(Detection {
            changes,
            levels,
            test,
        })
    }
}

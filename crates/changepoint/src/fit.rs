//! A reading that has been estimated and scored.
//!
//! A [`Fit`] never changes. The functions of [`estimate`] take one by value and return another,
//! so that its arrays serve again.

mod cells;
mod dependence;
pub(crate) mod estimate;
mod rows;

mod working;

use std::{cell::OnceCell, ops::Range};

pub(crate) use cells::Cells;
pub(crate) use dependence::Dependence;
pub(crate) use rows::Rows;
use rows::deviations;

pub(crate) use working::{Working, lag_coefficients};

use crate::{
    constants::{SETTLING, UNIT_ROOT, WALK_LOADING},
    prepare::{Array, Problem},
    reading::Reading,
    search::Sums,
};

/// In the search, a step larger than this, in standard deviations of one row, is shrunk to it. It
/// stays a change, and its square no longer swamps the digits that weak changes need.
const LARGEST_STEP: f64 = 1e3;

pub(crate) struct Fit<'a> {
    problem: &'a Problem<'a>,
    reading: Reading,

    log_likelihood: f64,
    loading: f64,
    delay: f64,
    rows: OnceCell<Rows>,
    dependence: OnceCell<Dependence>,
}

/// A copy takes little memory: it computes its [`Rows`] again if it is asked for them.
impl Clone for Fit<'_> {
    fn clone(&self) -> Self {
        Self {
            reading: self.reading.clone(),
            rows: OnceCell::new(),
            dependence: self.dependence.clone(),

            ..*self
        }
    }
}

impl<'a> Fit<'a> {
    /// Scores `reading`, whose `deviations` are at hand.
    fn scored(problem: &'a Problem<'a>, reading: Reading, deviations: Array) -> Self {
        let rows = Rows::new(problem.series, &reading, deviations);
        Self {
            problem,
            log_likelihood: rows.log_likelihood,
            reading,
            loading: rows.filter.loading(),
            delay: rows.filter.overshoot().sum(),
            rows: rows.into(),
            dependence: OnceCell::new(),
        }
    }

    /// Scores `reading` as it is.
    fn evaluated(problem: &'a Problem<'a>, reading: Reading) -> Self {
        let deviations = deviations(problem.series, &reading);
        Self::scored(problem, reading, deviations)
    }

    /// The reading alone. The rows are given back at once.
    fn into_reading(self) -> Reading {
        self.reading
    }

    /// The reading and its deviations.
    fn into_parts(self) -> (Reading, Array) {
        let held = self.rows.into_inner().map(|rows| rows.deviations);
        let deviations = held.unwrap_or_else(|| deviations(self.problem.series, &self.reading));
        (self.reading, deviations)
    }

    pub fn problem(&self) -> &'a Problem<'a> {
        self.problem
    }

    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    pub fn rows(&self) -> &Rows {
        let (series, reading) = (self.problem.series, &self.reading);
        self.rows
            .get_or_init(|| Rows::new(series, reading, deviations(series, reading)))
    }

    pub fn dependence(&self) -> Dependence {
        *self.dependence.get_or_init(|| Dependence::of(self))
    }

    /// The BIC, without any charge for the moves and the trend.
    pub fn cost(&self) -> f64 {
        self.reading.charge() - 2.0 * self.log_likelihood
    }

    /// `1 - sum(rho)`: how far the intercept moves when the level moves by 1.
    pub fn loading(&self) -> f64 {
        self.loading
    }

    /// `sum(lag * rho[lag])`.
    pub fn delay(&self) -> f64 {
        self.delay
    }

    /// What one of the values in `rows` says about the level, on average: the inverse of the long-run variance.
    pub fn information(&self, rows: Range<usize>) -> f64 {
        self.rows().sums(rows.clone()).weight * self.loading.powi(2) / rows.len() as f64
    }

    /// The length in units of the noise's memory: `n * (1 - rho)` for an AR(1).
    pub fn memories(&self) -> f64 {
        self.reading.len as f64 * self.loading / (self.loading + self.delay).max(self.loading)
    }

    /// Whether the noise is Gaussian and has no volatility, so that least squares are as good as the scores.
    pub fn is_quadratic(&self) -> bool {
        let model = &self.reading.model;
        model.noise().parameters().is_empty() && model.scale().order() == 0
    }

    /// Whether the noise is so persistent that it has no level to return to. Fitted levels and curves make any
    /// noise look less so.
    pub fn wanders(&self) -> bool {
        let terms = self.reading.count() + self.reading.trend.terms.len();
        self.memories() < UNIT_ROOT * (1.0 + 0.5 * terms as f64) && self.loading < WALK_LOADING
    }

    /// Whether a segment of this `length` outlasts the noise's memory. If not, a change of intercept
    /// before it is a change of drift, and the level that it leads to is never seen.
    pub fn settles_in(&self, length: usize) -> bool {
        self.memories() * length as f64 >= SETTLING * self.reading.len as f64
    }

    /// What the search sees: the sums of the scores, with the steps put back. A ramp is put back as
    /// a step at its middle.
    pub fn sums(&self) -> Sums<'_> {
        let (reading, rows) = (&self.reading, self.rows());

        let mut levels = vec![(reading.halfway(0), 0.0)];
        for (j, step) in reading.steps.iter().enumerate() {
            let largest =
                LARGEST_STEP / rows.weights[step.at].min(rows.weights[step.at - 1]).sqrt();
            let shift = (reading.shift(j) * self.loading).max(-largest).min(largest);
            levels.push((reading.halfway(j + 1), levels[j].1 + shift));
        }
        Sums::new(&rows.scores, Some(&rows.weights), levels)
    }
}

//! A reading that has been estimated and scored.
//!
//! A [`Fit`] never changes. The functions of [`estimate`] take one by value and return another,
//! so that its arrays serve again.

mod cells;
mod dependence;
pub(crate) mod estimate;
mod rows;
mod slow;
mod trend;
mod working;

use std::{cell::OnceCell, ops::Range};

pub(crate) use cells::Cells;
pub(crate) use dependence::Dependence;
pub(crate) use rows::Rows;
use rows::deviations;
pub(crate) use slow::slow_advantage;
pub(crate) use trend::trend_advantage;
pub(crate) use working::{Working, lag_coefficients};

use crate::{
    constants::{HIDING_LOADING, HIDING_MEMORIES, SETTLING, WANDERING_MEMORIES},
    prepare::{Array, Problem},
    reading::{Reading, Slow},
    search::Sums,
};

/// In the search, a step larger than this, in standard deviations of one row, is shrunk to it. It
/// stays a change, and its square no longer swamps the digits that weak changes need.
const LARGEST_STEP: f64 = 1e3;

pub(crate) struct Fit<'a> {
    problem: &'a Problem<'a>,
    reading: Reading,
    /// Less half the roughness of the slow component.
    log_likelihood: f64,
    loading: f64,
    delay: f64,
    rows: OnceCell<Rows>,
    dependence: OnceCell<Dependence>,
    slow_charge: OnceCell<f64>,
}

/// A copy takes little memory: it computes its [`Rows`] again if it is asked for them.
impl Clone for Fit<'_> {
    fn clone(&self) -> Self {
        Self {
            reading: self.reading.clone(),
            rows: OnceCell::new(),
            dependence: self.dependence.clone(),
            slow_charge: self.slow_charge.clone(),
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
            log_likelihood: rows.log_likelihood
                - 0.5 * reading.slow.as_ref().map_or(0.0, Slow::roughness),
            reading,
            loading: rows.filter.loading(),
            delay: rows.filter.overshoot().sum(),
            rows: rows.into(),
            dependence: OnceCell::new(),
            slow_charge: OnceCell::new(),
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

    /// The same fit, to be put aside: it gives back the memory of its rows.
    pub fn without_rows(self) -> Self {
        Self {
            rows: OnceCell::new(),
            ..self
        }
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

    /// The deviations with the trend and the slow component left in.
    pub fn deviations_with_curves(&self) -> Array {
        let trend = self.reading.trend.with_terms(Vec::new());
        deviations(
            self.problem.series,
            &Reading {
                trend,
                slow: None,
                ..self.reading.clone()
            },
        )
    }

    pub fn dependence(&self) -> Dependence {
        *self.dependence.get_or_init(|| Dependence::of(self))
    }

    /// The BIC, without any charge for the steps. A slow component is integrated out.
    pub fn cost(&self) -> f64 {
        let of_slow = || {
            let cells = self.reading.slow.as_ref().map(|_| Cells::new(self));
            cells.map_or(0.0, |cells| cells.slow_charge(&cells.rigid()))
        };
        self.reading.charge() + self.slow_charge.get_or_init(of_slow) - 2.0 * self.log_likelihood
    }

    /// The cost, with the search's penalty for each step.
    pub fn penalized(&self) -> f64 {
        self.cost() + self.problem.penalty() * self.reading.count() as f64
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

    /// How near to a random walk the noise is, from 0 to 1.
    pub fn wandering(&self) -> f64 {
        (1.0 - self.memories() / self.reading.len as f64)
            / (1.0 + self.memories() / WANDERING_MEMORIES)
    }

    /// Whether the noise is so persistent that it could stand in for a trend.
    pub fn may_hide_a_trend(&self) -> bool {
        self.memories() < HIDING_MEMORIES && self.loading < HIDING_LOADING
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

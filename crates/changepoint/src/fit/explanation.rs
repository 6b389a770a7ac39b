//! One reading of a series: steps, trend, cycles and a model of what remains.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use charn_model::{Model, Past, Scale, engine::Selector, scale::Piecewise};

use crate::{
    problem::Problem,
    structure::{Curve, Wave},
};

/// The fewest values that a segment's own variance is estimated from, and the most such segments.
const SHORTEST_REGIME: usize = 15;
const MOST_REGIMES: usize = 10;
/// After this many lengths of memory a gradual step has gone 95% of its way.
const SETTLING: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    /// The number of values before it.
    pub at: usize,
    pub known: bool,
    /// The intercept jumps and the level follows, as in the paper; otherwise the level jumps.
    pub gradual: bool,
}

impl Step {
    pub fn new(at: usize) -> Self {
        Self {
            at,
            known: false,
            gradual: false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub len: usize,
    pub steps: Vec<Step>,
    /// One for each segment.
    pub levels: Vec<f64>,
    pub trend: Curve,
    pub waves: Vec<Wave>,
    pub model: Model,
    /// Whether each segment has a variance of its own.
    pub regimes: bool,
    pub log_likelihood: f64,
    /// `1 - sum(rho)`.
    pub loading: f64,
    /// `sum(lag * rho[lag])`.
    pub delay: f64,
    /// Equal only for copies of one evaluation, which saves repeating it.
    pub version: u64,
}

impl Explanation {
    /// The known steps alone, not yet fitted.
    pub fn blank(problem: &Problem<'_>) -> Self {
        let steps: Vec<Step> = problem
            .space
            .known
            .iter()
            .map(|&at| Step {
                known: true,
                ..Step::new(at)
            })
            .collect();
        Self {
            len: problem.series.len(),
            levels: vec![0.0; steps.len() + 1],
            steps,
            trend: Curve::none(problem.series.rows),
            waves: Vec::new(),
            model: Model::default(),
            regimes: false,
            log_likelihood: f64::NEG_INFINITY,
            loading: 1.0,
            delay: 0.0,
            version: 0,
        }
    }

    pub(super) fn record(&mut self, log_likelihood: f64, loading: f64, delay: f64) {
        static EVALUATIONS: AtomicU64 = AtomicU64::new(1);
        self.log_likelihood = if log_likelihood.is_nan() {
            f64::NEG_INFINITY
        } else {
            log_likelihood
        };
        (self.loading, self.delay, self.version) =
            (loading, delay, EVALUATIONS.fetch_add(1, Ordering::Relaxed));
    }

    pub(super) fn apply(&mut self, levels: &[f64], coefficients: &[f64], length: f64) {
        let all = self.levels.iter_mut().chain(&mut self.trend.coefficients);
        all.zip(levels.iter().chain(coefficients))
            .filter(|pair| pair.1.is_finite())
            .for_each(|(x, by)| *x += length * by);
    }

    /// The start of segment `j`, or the length for the one past the last.
    pub fn edge(&self, j: usize) -> usize {
        j.checked_sub(1).map_or(0, |step| {
            self.steps.get(step).map_or(self.len, |step| step.at)
        })
    }

    pub fn segment(&self, j: usize) -> Range<usize> {
        self.edge(j)..self.edge(j + 1)
    }

    pub fn segment_at(&self, index: usize) -> usize {
        self.steps.partition_point(|step| step.at <= index)
    }

    /// The two segments on either side of step `j`.
    pub fn window(&self, j: usize) -> Range<usize> {
        self.edge(j)..self.edge(j + 2)
    }

    pub fn shift(&self, j: usize) -> f64 {
        self.levels[j + 1] - self.levels[j]
    }

    /// The numbers of the steps that are not known.
    pub fn found(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.steps.len()).filter(|&j| !self.steps[j].known)
    }

    pub fn count(&self) -> usize {
        self.found().count()
    }

    /// The known steps, and the others that `keep` accepts by number.
    pub fn steps_where(&self, mut keep: impl FnMut(usize) -> bool) -> Vec<Step> {
        (0..self.steps.len())
            .filter(|&j| self.steps[j].known || keep(j))
            .map(|j| self.steps[j])
            .collect()
    }

    pub fn gradual_shifts(&self) -> Vec<(usize, f64)> {
        (0..self.steps.len())
            .filter(|&j| self.steps[j].gradual)
            .map(|j| (self.steps[j].at, self.shift(j)))
            .collect()
    }

    /// A scale with a variance for each segment, taken from the present one; `None` if a segment is
    /// too short for that.
    pub(super) fn scale_by_segment(&self) -> Option<Arc<dyn Scale>> {
        let (scale, segments) = (
            self.model.scale(),
            (0..self.levels.len()).map(|j| self.segment(j)),
        );
        let variance = |rows: Range<usize>| {
            let past = Past::new(&[]).at_time(rows.start.midpoint(rows.end));
            (rows.len() >= SHORTEST_REGIME).then(|| {
                if scale.order() == 0 {
                    scale.variance(&past)
                } else {
                    1.0
                }
            })
        };
        let breaks: Vec<usize> = self.steps.iter().map(|step| step.at).collect();
        let scale = Piecewise::new(
            &breaks,
            &segments.map(variance).collect::<Option<Vec<f64>>>()?,
        )
        .ok()?;
        (1..=MOST_REGIMES)
            .contains(&breaks.len())
            .then(|| Arc::new(scale) as _)
    }

    /// The length in units of the noise's memory: `n * (1 - rho)` for an AR(1).
    pub fn memories(&self) -> f64 {
        self.len as f64 * self.loading / (self.loading + self.delay).max(self.loading)
    }

    /// Whether the segment after step `j` outlasts the noise's memory. If not, a change of intercept is
    /// a change of drift, and the level that it leads to is never seen.
    pub fn settles(&self, j: usize) -> bool {
        self.memories() * self.segment(j + 1).len() as f64 >= SETTLING * self.len as f64
    }

    /// The BIC, without any charge for the steps.
    pub fn cost(&self) -> f64 {
        let structure = self.trend.price() + self.waves.iter().map(Wave::price).sum::<f64>();
        let log_n = (self.len as f64).ln();
        // Breaks of the variance at the steps have no places of their own to pay for.
        let model = if self.regimes {
            self.model.parameters().len() as f64 * log_n
        } else {
            Selector::penalty(&self.model, self.len)
        };
        model + structure * log_n - 2.0 * self.log_likelihood
    }
}

//! The strength of the changes in an explanation, each given its neighbours.

use std::ops::{Range, RangeInclusive};

use super::{Tail, tail::end_handicap, tilt};
use crate::{
    fit::{Cells, Dependence, Fit, Merge},
    problem::{FURTHER_SHARE, JOINT_SHARE, Problem},
};

/// The calibration of one change between its neighbours.
pub(crate) struct Local {
    window: Range<usize>,
    /// The scan's tail with and without the boundary that rises at the ends, each with the factor
    /// that turns it into a p-value for the whole series.
    tails: Vec<(Tail, f64, bool)>,
}

impl Local {
    /// For a change `at` in `window`, in an explanation with `count` changes and `terms` of trend.
    pub fn new(
        problem: &Problem<'_>,
        window: Range<usize>,
        at: usize,
        count: usize,
        terms: usize,
    ) -> Self {
        let space = &problem.space;
        let open = space.around(window.start, at, window.end);
        let open = open.start.min(at)..open.end.max(at + 1);
        // A trend lets the scan forget its past faster, which is like searching more.
        let searches = (1.0 + 0.6 * terms as f64) / if count > 1 { FURTHER_SHARE } else { 1.0 };
        let tail = |weighted: bool, factor: f64| {
            (
                Tail::of_window(&window, open.clone(), weighted),
                factor * searches,
                weighted,
            )
        };
        let tails = if space.areas.is_empty() {
            let windows = space.len as f64 / window.len() as f64;
            vec![
                tail(true, windows / problem.scan_share()),
                tail(false, count as f64 / JOINT_SHARE),
            ]
        } else {
            vec![tail(
                false,
                space.areas.len().saturating_sub(count - 1).max(1) as f64,
            )]
        };
        Self { window, tails }
    }

    pub fn of_step(fit: &Fit<'_>, j: usize, count: usize) -> Self {
        let explanation = &fit.explanation;
        Self::new(
            fit.problem,
            explanation.window(j),
            explanation.steps[j].at,
            count,
            explanation.trend.terms.len(),
        )
    }

    fn handicap(&self, at: usize, weighted: bool) -> f64 {
        if weighted {
            end_handicap(at - self.window.start, self.window.end - at)
        } else {
            0.0
        }
    }

    pub fn p_value(&self, at: usize, statistic: f64) -> f64 {
        let each = self.tails.iter().map(|(tail, factor, weighted)| {
            factor * tail.p_value(statistic - self.handicap(at, *weighted))
        });
        each.fold(1.0, f64::min)
    }

    /// The statistic whose p-value is `alpha`, as a function of the location.
    pub fn boundary(&self, alpha: f64) -> impl Fn(usize) -> f64 + '_ {
        let heights: Vec<_> = self
            .tails
            .iter()
            .map(|(tail, factor, weighted)| (tail.threshold(alpha / factor), *weighted))
            .collect();
        move |at| {
            heights
                .iter()
                .map(|&(height, weighted)| height + self.handicap(at, weighted))
                .fold(f64::INFINITY, f64::min)
        }
    }
}

impl Fit<'_> {
    /// The noncentrality of `steps` under the present model, less what chance gives.
    pub fn strength(&self, steps: RangeInclusive<usize>, dependence: Dependence) -> f64 {
        let merge = self.merge(steps.clone());
        let handicap = self.jump_handicap(&merge, steps.clone().count());
        self.bounded(
            steps,
            (merge.total - handicap) / (dependence.inflation * merge.excess),
        )
    }

    /// The statistic of each step given all others; infinite for a known one.
    pub fn statistics(&self, dependence: Dependence) -> Vec<f64> {
        let variances =
            (!self.explanation.trend.is_none()).then(|| Cells::new(self, false).shift_variances());
        let apart = |j: usize| {
            variances
                .as_ref()
                .map_or(1.0, |variances| variances[j].0 / variances[j].1)
        };
        let own = |j: usize| {
            if self.explanation.steps[j].known {
                f64::INFINITY
            } else {
                self.statistic(j, dependence, apart(j))
            }
        };
        (0..self.explanation.steps.len()).map(own).collect()
    }

    /// The statistic of step `j` once the trend and the autocorrelation may adapt to its absence.
    /// `apart` is the share of its information that the trend leaves.
    fn statistic(&self, j: usize, dependence: Dependence, apart: f64) -> f64 {
        let merge = self.merge(j..=j);
        let scale = dependence.inflation * merge.excess;
        let lasting = (merge.total - merge.of_jumps) * apart / scale;
        // Without the step the lags would take its place, the better the less is known of them.
        let doubt = lasting * dependence.uncertainty;
        let lasting = if doubt > 1e-9 {
            lasting * doubt.ln_1p() / doubt
        } else {
            lasting
        };
        self.bounded(
            j..=j,
            lasting + (merge.of_jumps - self.jump_handicap(&merge, 1)) / scale,
        )
    }

    fn bounded(&self, steps: RangeInclusive<usize>, statistic: f64) -> f64 {
        if !self.problem.series.is_tied() {
            return statistic;
        }
        let edges: Vec<usize> = (*steps.start()..=steps.end() + 2)
            .map(|j| self.explanation.edge(j))
            .collect();
        tilt::bound(self, &edges).map_or(statistic, |bound| statistic.min(bound))
    }

    /// The part of the evidence of `count` jumps that chance would give. Every row is a new chance
    /// for one large shock, and under heavy tails a shock's density overstates its rarity.
    pub(super) fn jump_handicap(&self, merge: &Merge, count: usize) -> f64 {
        let heavy =
            merge.squared_jumps.ln_1p() * (1.0 - merge.of_jumps / merge.squared_jumps).max(0.0);
        merge
            .of_jumps
            .min(count as f64 * (self.problem.penalty() - 7.0 + heavy))
    }
}

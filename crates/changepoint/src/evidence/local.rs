//! The strength of the changes in an explanation: each given its neighbours, and all together.

use std::ops::{Range, RangeInclusive};

use super::{Tail, tail::end_handicap, tilt};
use crate::{
    fit::{Dependence, Explanation, Fit, Merge},
    problem::{Problem, SCAN_SHARE},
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
        let searches = 1.0 + 0.6 * terms as f64;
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
                tail(true, windows / SCAN_SHARE),
                tail(false, count as f64 / (1.0 - SCAN_SHARE)),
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

    /// The statistic of step `j` once the trend and the autocorrelation may adapt to its absence.
    /// `apart` is the share of its information that the trend leaves.
    pub fn statistic(&self, j: usize, dependence: Dependence, apart: f64) -> f64 {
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
    fn jump_handicap(&self, merge: &Merge, count: usize) -> f64 {
        let heavy =
            merge.squared_jumps.ln_1p() * (1.0 - merge.of_jumps / merge.squared_jumps).max(0.0);
        merge
            .of_jumps
            .min(count as f64 * (self.problem.penalty() - 7.0 + heavy))
    }

    /// The jump handicaps of all changes found, for [`advantage`].
    pub fn total_handicap(&self) -> f64 {
        if self.filter.order() == 0 {
            return 0.0;
        }
        self.explanation
            .found()
            .map(|j| self.jump_handicap(&self.jumps(j..=j).1, 1))
            .sum()
    }
}

/// What chance adds to each change's likelihood ratio in a series with few memories: up to about
/// as much again, in a random walk.
fn wandering(a: &Explanation, b: &Explanation) -> f64 {
    1.0 / (1.0 + a.memories().min(b.memories()) / 20.0)
}

/// By how much `one` beats `other` when each change costs `penalty`. Each comes with its total
/// jump handicap.
pub(crate) fn advantage(one: (&Explanation, f64), other: (&Explanation, f64), penalty: f64) -> f64 {
    let wandering = wandering(one.0, other.0);
    let cost = |(explanation, handicap): (&Explanation, f64)| {
        let charge = explanation.count() as f64 * penalty;
        explanation.cost() + charge + handicap.max(charge * wandering)
    };
    cost(other) - cost(one)
}

/// A bound on the chance that the joint search finds changes as good as those of `fit`, when
/// `null` is true. There are about `n^(1/2)` distinguishable places for each.
pub(crate) fn joint_p_value(fit: &Fit<'_>, null: &Explanation, dependence: Dependence) -> f64 {
    let (explanation, each) = (&fit.explanation, fit.problem.log_n() + 1.5);
    let charges = explanation.count() as f64 * each;
    let ratio = advantage((explanation, fit.total_handicap()), (null, 0.0), each) + charges;
    let edges: Vec<usize> = (0..=explanation.levels.len())
        .map(|j| explanation.edge(j))
        .collect();
    let ratio =
        (ratio / dependence.inflation).min(tilt::bound(fit, &edges).unwrap_or(f64::INFINITY));
    (1.5 * (-0.5 * (ratio - charges)).exp()).min(1.0)
}

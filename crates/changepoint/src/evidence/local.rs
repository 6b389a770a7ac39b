//! The calibration of a change between its neighbours.

use std::ops::Range;

use charn_model::engine::vector;

use super::{Tail, shifts, tilt};
use crate::{
    constants::{FURTHER_SHARE, JOINT_SHARE, WALD_SLACK},
    fit::{Fit, estimate},
    prepare::Problem,
    regression::end_handicap,
};

/// The squared size of each step in standard errors, as a normal deviate. It is at most the likelihood ratio, and
/// is discounted where the scores vary more than the model says.
pub(crate) fn statistics(fit: &Fit<'_>) -> Vec<f64> {
    let bounded = |(j, shift): (usize, &super::Shift)| {
        let bound = tilt::bound(fit, &[j, j + 1, j + 2].map(|j| fit.reading().edge(j)));
        let (reading, wald) = (fit.reading(), shift.statistic() * WALD_SLACK);
        // The fit without it is spared where it would change nothing.
        let is_sure = wald > 150.0
            && [j, j + 1]
                .iter()
                .all(|&side| reading.segment(side).len() >= 40);
        let exact = if is_sure || fit.is_quadratic() || !reading.is_found(j) {
            f64::INFINITY
        } else {
            estimate::with_steps(fit.clone(), reading.steps_where(|other| other != j)).cost()
                - fit.cost()
        };
        let scores = &fit.rows().scores[reading.window(j)];
        let ratio = vector::dot(scores, scores) / fit.rows().sums(reading.window(j)).weight;
        let excess = if ratio > 1.0 + 2.0 * (2.0 / scores.len() as f64).sqrt() {
            ratio
        } else {
            1.0
        };
        (wald.min(exact.max(0.0)) / excess).min(bound.unwrap_or(f64::INFINITY))
    };
    shifts(fit).iter().enumerate().map(bounded).collect()
}

/// The p-value of each step, if the other steps were the only ones; 0 for a known step.
pub(crate) fn own_p_values(fit: &Fit<'_>) -> Vec<f64> {
    let (reading, count) = (fit.reading(), fit.reading().count());
    let own = |(j, statistic): (usize, f64)| {
        if reading.is_found(j) {
            Local::of_step(fit, j, count).p_value(reading.steps[j].middle(), statistic)
        } else {
            0.0
        }
    };
    statistics(fit).into_iter().enumerate().map(own).collect()
}

/// The calibration of one change between its neighbours.
pub(crate) struct Local {
    window: Range<usize>,
    /// The scan's tail with and without the boundary that rises at the ends, each with the factor
    /// that turns it into a p-value for the whole series.
    tails: Vec<(Tail, f64, bool)>,
}

impl Local {
    /// For a change `at` in `window`, in a reading with `count` changes.
    pub fn new(problem: &Problem<'_>, window: Range<usize>, at: usize, count: usize) -> Self {
        let space = &problem.space;
        let open = space.around(window.start, at, window.end);
        let open = open.start.min(at)..open.end.max(at + 1);
        let searches = if count > 1 {
            FURTHER_SHARE.recip()
        } else {
            1.0
        };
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
        let reading = fit.reading();
        Self::new(
            fit.problem(),
            reading.window(j),
            reading.steps[j].middle(),
            count,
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

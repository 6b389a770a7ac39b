//! The calibration of a change between its neighbours.

use std::ops::Range;

use super::{Tail, statistics};
use crate::{
    constants::{FURTHER_SHARE, JOINT_SHARE},
    fit::Fit,
    prepare::Problem,
    regression::end_handicap,
};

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
    statistics(fit, fit.dependence())
        .into_iter()
        .enumerate()
        .map(own)
        .collect()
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
        Self::beside(fit, reading.window(j), reading.steps[j].middle(), count)
    }

    /// As [`new`](Self::new), beside the curves of `fit`. A slow component leaves a step only the
    /// evidence nearby, so every place is a chance of its own.
    pub fn beside(fit: &Fit<'_>, window: Range<usize>, at: usize, count: usize) -> Self {
        if fit.reading().slow.is_none() {
            return Self::new(fit.problem(), window, at, count);
        }
        let factor = (FURTHER_SHARE * fit.problem().scan_share()).recip();
        Self {
            window,
            tails: vec![(Tail::of_unrelated(fit.problem().len()), factor, false)],
        }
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

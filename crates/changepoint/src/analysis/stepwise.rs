//! Adds and removes changes by their significance beside the others.

use super::settle::{MOST_ROUNDS, Pick, weakest};
use crate::{
    Trend,
    evidence::{Local, Scan},
    fit::{Dependence, Fit, Step},
    problem::FURTHER_SHARE,
};

impl Fit<'_> {
    /// Adds changes while the scan finds one. Returns the p-value of the last that it added.
    pub(super) fn add_further(&mut self, trend: Trend) -> Option<f64> {
        let (share, mut last) = (FURTHER_SHARE * self.problem.scan_share(), None);
        for _ in 0..MOST_ROUNDS {
            let (level, before) = (share * self.problem.alpha(), self.explanation.clone());
            let scan = Scan::new(self, level, true);
            let peaks: Vec<usize> = scan
                .peaks(self, scan.threshold)
                .iter()
                .map(|peak| peak.at)
                .collect();
            if peaks.is_empty() || scan.p_value > level {
                break;
            }
            let Some(added) = self.add(&peaks, trend) else {
                self.load(&before);
                break;
            };
            self.remove_insignificant(&added);
            last = Some(scan.p_value / share);
            if self.explanation.count() <= before.count() {
                break;
            }
        }
        last
    }

    /// Adds steps near `indices`, refits, and returns where they came to lie; `None` if none of them
    /// leads to a new level.
    pub(super) fn add(&mut self, indices: &[usize], trend: Trend) -> Option<Vec<usize>> {
        let mut steps = self.explanation.steps.clone();
        indices
            .iter()
            .for_each(|&at| self.insert(&mut steps, Step::new(at)));
        let numbers: Vec<usize> = (0..steps.len())
            .filter(|&j| indices.binary_search(&steps[j].at).is_ok())
            .collect();
        self.set_steps(steps);
        self.relocate(Pick::Mode, Dependence::NONE);
        if trend != Trend::None {
            self.choose_trend(trend);
        }
        self.reselect();
        self.try_regimes();
        let settles = numbers.iter().any(|&j| self.explanation.settles(j));
        settles.then(|| {
            numbers
                .iter()
                .map(|&j| self.explanation.steps[j].at)
                .collect()
        })
    }

    /// Removes the steps that are not significant beside the others, except those at `spared` and
    /// the last one left.
    pub(super) fn remove_insignificant(&mut self, spared: &[usize]) {
        let mut spared: Vec<bool> = self
            .explanation
            .steps
            .iter()
            .map(|step| step.known || spared.binary_search(&step.at).is_ok())
            .collect();
        for _ in 0..4 * MOST_ROUNDS {
            let count = self.explanation.count();
            if count < 2 {
                return;
            }
            let statistics = self.statistics(Dependence::of(self));
            let surprise = |j: usize| {
                let clear = spared[j] || statistics[j] > 4.0 * self.problem.penalty();
                if clear {
                    f64::INFINITY
                } else {
                    -Local::of_step(self, j, count)
                        .p_value(self.explanation.steps[j].at, statistics[j])
                        .ln()
                }
            };
            let surprises: Vec<f64> = (0..statistics.len()).map(surprise).collect();
            let mut doomed = weakest(&surprises, -self.problem.alpha().ln());
            let Some(first) = doomed.iter().position(|&doomed| doomed) else {
                return;
            };
            doomed[first] = doomed.iter().filter(|&&doomed| doomed).count() < count;
            self.set_steps(self.explanation.steps_where(|j| !doomed[j]));
            self.relocate(Pick::Mode, Dependence::NONE);
            self.refit(true);
            spared = spared
                .iter()
                .zip(&doomed)
                .filter(|pair| !pair.1)
                .map(|pair| *pair.0)
                .collect();
        }
    }
}

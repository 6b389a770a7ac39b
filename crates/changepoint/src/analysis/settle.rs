//! Alternates the joint search and the fit of the model until they agree.

use crate::{
    Trend,
    evidence::Scan,
    fit::{Dependence, Explanation, Fit, Posterior, Step},
    search::{self, Sums},
};

pub(super) const MOST_ROUNDS: usize = 8;
/// A shock of this many standard deviations in a persistent series may be a jump of the level.
const JUMP: f64 = 4.0;
/// Above this many memories, the model barely changes when one step goes.
const STABLE: f64 = 400.0;

/// More steps than this wait for the next round to move after each removal.
const FEW: usize = 30;
/// A longer series has evidence to spare, and skips the costly refinements.
pub(super) const LONG: usize = 20_000;

/// Which location of a posterior to take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pick {
    /// The one with the largest likelihood, and so the largest estimated power.
    Mode,
    /// The median, which errs less for a weak change.
    Median,
}

impl Fit<'_> {
    /// Searches and refits in turn. It stops early, returning `false`, on reaching one of `seen`.
    pub(super) fn settle(&mut self, trend: Trend, seen: &[&Explanation]) -> bool {
        let penalty = self.problem.penalty();
        for round in 0..MOST_ROUNDS {
            let before = self.explanation.steps.clone();
            let proposal = self.propose(penalty);
            if proposal != before {
                self.set_steps(proposal);
            }
            self.relocate(Pick::Mode, Dependence::NONE);
            self.prune(penalty);
            let reshaped = trend != Trend::None && self.choose_trend(trend);
            let same = |other: &&Explanation| {
                other.steps == self.explanation.steps
                    && other.trend.terms == self.explanation.trend.terms
            };
            if seen.iter().any(same) {
                return false;
            }
            // Bends move a little in every round.
            if self.explanation.steps == before && (!reshaped || round > 1) {
                break;
            }
            self.refit(true);
        }
        self.try_regimes();
        self.drop_doubtful(penalty);
        true
    }

    /// Gives each segment its own variance if that beats a scale that varies otherwise. Real series
    /// often change both at once, and then the variance helps to show and to place the change.
    pub(super) fn try_regimes(&mut self) {
        if self.explanation.regimes
            || self.explanation.model.scale().is_constant()
            || self.explanation.count() == 0
            || self.len() > LONG
        {
            return;
        }
        let before = self.explanation.clone();
        if !self.start_regimes() {
            return;
        }
        for select in [false, true] {
            self.relocate(Pick::Mode, Dependence::NONE);
            self.refit(select);
        }
        // A change of variance that has a place of its own must not drag a nearby step to it lightly.
        let margin = if before.model.scale().breaks().is_empty() {
            0.0
        } else {
            self.problem.log_n()
        };
        if !self.explanation.regimes || self.explanation.cost() + margin >= before.cost() {
            self.load(&before);
        }
    }

    /// The joint search's changes, and those that it cannot see: jumps in a persistent series, and
    /// steps that a trend has bent to.
    fn propose(&self, penalty: f64) -> Vec<Step> {
        let (explanation, space) = (&self.explanation, &self.problem.space);
        let sums = Sums::of_fit(self);
        let found = search::penalized(
            &sums,
            space,
            &search::candidates(&sums, space, penalty),
            penalty,
        );
        let mut wanted = Vec::new();
        if explanation.delay.abs() > 0.1 {
            let by_jump = |j: &usize| self.jumps(*j..=*j).1.total > 0.5 * penalty;
            wanted.extend(
                explanation
                    .found()
                    .filter(by_jump)
                    .map(|j| explanation.steps[j].at),
            );
            wanted.extend(self.large_shocks());
        }
        let mut steps = explanation.steps_where(|_| false);
        for at in wanted.into_iter().chain(found) {
            let old = explanation.steps.binary_search_by_key(&at, |step| step.at);
            self.insert(
                &mut steps,
                old.map_or(Step::new(at), |j| explanation.steps[j]),
            );
        }
        if !explanation.trend.is_none() {
            for peak in Scan::new(self, self.problem.alpha(), false).peaks(self, 0.5 * penalty) {
                self.insert(&mut steps, Step::new(peak.at));
            }
        }
        steps
    }

    /// Adds `step` to the sorted `steps` if there is room for it.
    pub(super) fn insert(&self, steps: &mut Vec<Step>, step: Step) {
        let place = steps.partition_point(|other| other.at < step.at);
        let (left, right) = (
            place.checked_sub(1).map_or(0, |j| steps[j].at),
            steps.get(place).map_or(self.len(), |next| next.at),
        );
        if self
            .problem
            .space
            .open(left, right)
            .iter()
            .any(|range| range.contains(&step.at))
        {
            steps.insert(place, step);
        }
    }

    /// The rows of the largest shocks that the next few values do not take back, largest first.
    fn large_shocks(&self) -> Vec<usize> {
        let (n, gap) = (self.len(), self.problem.space.gap.min(5));
        let least = JUMP / self.information.sqrt();
        let lasts = |t: &usize| {
            let (before, jump) = (
                self.deviations[t - 1],
                self.deviations[*t] - self.deviations[t - 1],
            );
            self.deviations[*t..n.min(t + gap)]
                .iter()
                .all(|x| (x - before) / jump > 0.6)
        };
        let rows = (1..n)
            .filter(|&t| self.residuals[t].abs() > least)
            .filter(lasts)
            .collect();
        largest(rows, n, |t| self.residuals[t].abs())
    }

    /// Moves each step, in turn, to where its likelihood says, and gives it the likelier shape.
    pub fn relocate(&mut self, pick: Pick, dependence: Dependence) {
        let steps = self.relocated(pick, dependence).0;
        if steps != self.explanation.steps {
            self.set_steps(steps);
        }
    }

    /// The steps that [`relocate`](Self::relocate) would set, and the posterior of each found one.
    pub fn relocated(&self, pick: Pick, dependence: Dependence) -> (Vec<Step>, Vec<Posterior>) {
        let (mut steps, mut posteriors) = (self.explanation.steps.clone(), Vec::new());
        for j in self.explanation.found() {
            let left = j.checked_sub(1).map_or(0, |before| steps[before].at);
            let posterior =
                self.posterior(j, left, self.explanation.edge(j + 2), dependence.inflation);
            let at = if pick == Pick::Mode {
                posterior.mode()
            } else {
                posterior.quantile(0.5)
            };
            steps[j] = Step {
                at,
                gradual: posterior.gradual,
                ..steps[j]
            };
            posteriors.push(posterior);
        }
        (steps, posteriors)
    }

    /// Removes the steps, and the pairs of steps, that do not pay `penalty` each.
    fn prune(&mut self, penalty: f64) {
        for _ in 0..2 * MOST_ROUNDS {
            let steps = &self.explanation.steps;
            let strength = |j: usize| {
                if steps[j].known {
                    f64::INFINITY
                } else {
                    self.strength(j..=j, Dependence::NONE)
                }
            };
            let mut strengths: Vec<f64> = (0..steps.len()).map(strength).collect();
            let mut doomed = weakest(&strengths, penalty);
            for j in 1..if doomed.contains(&true) {
                0
            } else {
                steps.len()
            } {
                let (low, high) = (
                    strengths[j - 1].min(strengths[j]),
                    strengths[j - 1].max(strengths[j]),
                );
                if low < 4.0 * penalty
                    && high.is_finite()
                    && self.strength(j - 1..=j, Dependence::NONE) < 2.0 * penalty
                {
                    (doomed[j - 1], doomed[j], strengths[j]) = (true, true, f64::INFINITY);
                }
            }
            if !doomed.contains(&true) {
                return;
            }
            self.set_steps(self.explanation.steps_where(|j| !doomed[j]));
            if doomed.len() < FEW {
                self.relocate(Pick::Mode, Dependence::NONE);
            }
        }
    }

    /// Removes the weakest step while a model refitted without it does as well.
    fn drop_doubtful(&mut self, penalty: f64) {
        for _ in 0..2 * MOST_ROUNDS {
            if self.explanation.count() < 2
                || self.explanation.memories() > STABLE
                || self.problem.selector.is_independent()
            {
                return;
            }
            let strengths = self
                .explanation
                .found()
                .map(|j| (j, self.strength(j..=j, Dependence::NONE)));
            let Some((weak, _)) = strengths
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|weak| weak.1 < 4.0 * penalty)
            else {
                return;
            };
            let before = self.standing();
            self.set_steps(before.explanation.steps_where(|j| j != weak));
            self.reselect();
            self.relocate(Pick::Mode, Dependence::NONE);
            self.prune(penalty);
            self.try_regimes();
            if before.beats(&self.standing(), self.problem) {
                return self.load(&before.explanation);
            }
        }
    }
}

/// The few of `rows` with the largest `size`, in a series of `n` values, largest first.
pub(super) fn largest(mut rows: Vec<usize>, n: usize, size: impl Fn(usize) -> f64) -> Vec<usize> {
    rows.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    rows.truncate(4 + n / 200);
    rows
}

/// Marks the values below `least` that are lower than both neighbours. Removing a step strengthens
/// its neighbours, so only these can go at once.
pub(super) fn weakest(strengths: &[f64], least: f64) -> Vec<bool> {
    let lowest = |j: usize| {
        (j == 0 || strengths[j] < strengths[j - 1])
            && strengths
                .get(j + 1)
                .is_none_or(|&next| strengths[j] <= next)
    };
    (0..strengths.len())
        .map(|j| strengths[j] < least && lowest(j))
        .collect()
}

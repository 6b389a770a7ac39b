//! Compares whole explanations, each with its own model.

use super::tilt;
use crate::{
    fit::{Dependence, Explanation, Fit},
    problem::{JOINT_SHARE, Problem},
};

/// The least that chance adds to each change where the changes take the place of lags: a staircase follows a
/// slow movement of the noise well.
const REPLACING_LAGS: f64 = 4.0;
/// Over more changes than this, what chance adds begins to average out.
const FEW: f64 = 5.0;

/// An explanation with the corrections that a comparison needs.
pub(crate) struct Standing {
    pub explanation: Explanation,
    dependence: Dependence,
    /// The part of the evidence of its jumps that chance would give.
    handicap: f64,
    /// A bound on the evidence for all its changes.
    bound: f64,
}

impl Fit<'_> {
    /// The larger p-value of the pairs that step `j` forms with its neighbours. The two ends of a
    /// chance excursion each look strong beside the other.
    pub fn p_value_in_pairs(&self, j: usize, dependence: Dependence) -> f64 {
        let is_found = |j: usize| {
            self.explanation
                .steps
                .get(j)
                .is_some_and(|step| !step.known)
        };
        let pairs =
            (j.saturating_sub(1)..=j).filter(|&first| is_found(first) && is_found(first + 1));
        let each = pairs.map(|first| {
            chance(
                self.strength(first..=first + 1, dependence),
                2,
                self.problem,
            ) / JOINT_SHARE
        });
        each.fold(0.0, f64::max).min(1.0)
    }
    pub fn standing(&self) -> Standing {
        let explanation = self.explanation.clone();
        let handicap = explanation
            .found()
            .map(|j| self.jump_handicap(&self.jumps(j..=j).1, 1))
            .sum();
        let edges: Vec<usize> = (0..=explanation.levels.len())
            .map(|j| explanation.edge(j))
            .collect();
        let bound = (explanation.count() > 0)
            .then(|| tilt::bound(self, &edges))
            .flatten()
            .unwrap_or(f64::INFINITY);
        Standing {
            explanation,
            dependence: Dependence::of(self),
            handicap,
            bound,
        }
    }
}

/// How near to a random walk an explanation's noise is, from 0 to 1.
pub(crate) fn wandering(explanation: &Explanation) -> f64 {
    (1.0 - explanation.memories() / explanation.len as f64) / (1.0 + explanation.memories() / 20.0)
}

/// The charge for the places of `count` changes: about what chance finds in a joint search. Many
/// changes have less room each.
fn places(count: usize, problem: &Problem<'_>) -> f64 {
    let count = count as f64;
    count * (problem.log_n() + 1.5 - (count / FEW).max(1.0).ln())
}

/// About the chance that the best `count` changes in a series with none have this likelihood `ratio`.
fn chance(ratio: f64, count: usize, problem: &Problem<'_>) -> f64 {
    (1.5 * (-0.5 * (ratio - places(count, problem))).exp()).min(1.0)
}

impl Standing {
    /// How much better this fits than `other`, less what jumps and wandering give by chance.
    fn lead(&self, other: &Self, problem: &Problem<'_>) -> f64 {
        let (rich, poor) = if self.explanation.count() > other.explanation.count() {
            (self, other)
        } else {
            (other, self)
        };
        let replacing =
            poor.explanation.model.mean().order() > rich.explanation.model.mean().order();
        let wandering = wandering(&self.explanation).max(wandering(&other.explanation));
        let chance = |count: usize| {
            let of_lags = f64::from(replacing)
                * REPLACING_LAGS
                * (count as f64).min((FEW * count as f64).sqrt());
            (wandering * places(count, problem)).max(of_lags)
        };
        let cost = |one: &Self| {
            one.explanation.cost() - one.dependence.slack
                + one.handicap.max(chance(one.explanation.count()))
        };
        cost(other) - cost(self)
    }

    /// The one with more changes must justify them: each by the penalty, or all by the joint test.
    pub fn beats(&self, other: &Self, problem: &Problem<'_>) -> bool {
        let more = self.explanation.count() as f64 - other.explanation.count() as f64;
        let extra =
            places(self.explanation.count(), problem) - places(other.explanation.count(), problem);
        let together = extra.abs() - 2.0 * (JOINT_SHARE * problem.alpha()).ln();
        self.lead(other, problem)
            > (more.abs() * problem.penalty())
                .min(together)
                .copysign(more)
    }

    /// About the chance that the joint search finds changes as good as these when `null` is true.
    pub fn p_value(&self, null: &Self, problem: &Problem<'_>) -> f64 {
        // Autocorrelation left beside the changes inflates nothing if the null has allowed for it.
        let ratio =
            self.lead(null, problem) / self.dependence.inflation.min(null.dependence.inflation);
        // For one step among tied values, their own distribution is the better judge.
        let plain = self.bound.is_finite() && self.explanation.count() == 1;
        let ratio = if plain {
            self.bound / self.dependence.inflation
        } else {
            ratio.min(self.bound)
        };
        chance(ratio, self.explanation.count(), problem)
    }
}

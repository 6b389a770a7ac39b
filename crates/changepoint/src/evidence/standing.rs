//! Compares whole readings, each with its own model.

use super::{jumps, shifts, strength::jump_handicap, tilt};
use crate::{
    Calibration, Test, TestKind,
    fit::{Dependence, Fit},
    prepare::{JOINT_SHARE, Problem, REFERENCE_LEVEL},
};

/// The least that chance adds to each change where the changes take the place of lags: a staircase follows a
/// slow movement of the noise well.
const REPLACING_LAGS: f64 = 4.0;
/// Over more changes than this, what chance adds begins to average out.
const FEW: f64 = 5.0;

/// A fit that is ready to be compared with others.
#[derive(Clone)]
pub(crate) struct Rated<'a> {
    pub fit: Fit<'a>,
    pub standing: Standing,
}

impl<'a> Rated<'a> {
    pub fn new(fit: Fit<'a>) -> Self {
        Self {
            standing: Standing::of(&fit),
            fit,
        }
    }
}

/// What a comparison needs to know of a fit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    cost: f64,
    count: usize,
    order: usize,
    wandering: f64,
    dependence: Dependence,
    /// The part of the evidence of its jumps that chance would give.
    handicap: f64,
    /// A bound on the evidence for all its changes.
    bound: f64,
}

/// How near to a random walk a fit's noise is, from 0 to 1.
pub(crate) fn wandering(fit: &Fit<'_>) -> f64 {
    (1.0 - fit.memories() / fit.problem().len() as f64) / (1.0 + fit.memories() / 20.0)
}

/// The charge for the places of `count` changes: about what chance finds in a joint search. Many
/// changes have less room each.
fn places(count: usize, problem: &Problem<'_>) -> f64 {
    let count = count as f64;
    count * (problem.log_n() + 1.5 - (count / FEW).max(1.0).ln())
}

/// About the chance that the joint search reaches this `statistic` in a series with no change.
fn chance(statistic: f64) -> f64 {
    (1.5 * (-0.5 * statistic).exp()).min(1.0)
}

/// The test of the changes in `found`, which must beat each of the `nulls`.
pub(crate) fn joint_test(found: &Rated<'_>, nulls: &[Standing]) -> Test {
    let statistics = nulls
        .iter()
        .map(|null| found.standing.statistic(null, found.fit.problem()));
    let statistic = statistics.fold(f64::INFINITY, f64::min);
    let test = Test {
        kind: TestKind::Joint,
        statistic,
        p_value: chance(statistic),
        share: JOINT_SHARE,
        calibration: Calibration::Simulated,
    };
    with_a_shift(test, &found.fit)
}

/// A reading can fit better for its variance alone, or for one stray value. So a `test` of it says no
/// more than its clearest shift does.
pub(crate) fn with_a_shift(test: Test, fit: &Fit<'_>) -> Test {
    let shifts = shifts(fit);
    let clearest = fit
        .reading()
        .found()
        .map(|j| shifts[j].p_value())
        .fold(1.0, f64::min);
    if clearest <= test.adjusted() {
        return test;
    }
    Test {
        p_value: clearest * test.share,
        calibration: Calibration::Shift,
        ..test
    }
}

impl Standing {
    pub fn of(fit: &Fit<'_>) -> Self {
        let reading = fit.reading();
        let edges: Vec<usize> = (0..=reading.levels.len())
            .map(|j| reading.edge(j))
            .collect();
        let bound = (reading.count() > 0).then(|| tilt::bound(fit, &edges));
        Self {
            cost: fit.cost(),
            count: reading.count(),
            order: reading.model.mean().order(),
            wandering: wandering(fit),
            dependence: fit.dependence(),
            handicap: reading
                .found()
                .map(|j| jump_handicap(fit, &jumps(fit, j..=j).1, 1))
                .sum(),
            bound: bound.flatten().unwrap_or(f64::INFINITY),
        }
    }

    /// How much better this fits than `other`, less what jumps and wandering give by chance.
    fn lead(&self, other: &Self, problem: &Problem<'_>) -> f64 {
        let (rich, poor) = if self.count > other.count {
            (self, other)
        } else {
            (other, self)
        };
        let replacing = poor.order > rich.order;
        let wandering = self.wandering.max(other.wandering);
        let chance = |count: usize| {
            let of_lags = f64::from(replacing)
                * REPLACING_LAGS
                * (count as f64).min((FEW * count as f64).sqrt());
            (wandering * places(count, problem)).max(of_lags)
        };
        let cost =
            |one: &Self| one.cost - one.dependence.slack + one.handicap.max(chance(one.count));
        cost(other) - cost(self)
    }

    /// The one with more changes must justify them: each by the penalty, or all by the joint test.
    pub fn beats(&self, other: &Self, problem: &Problem<'_>) -> bool {
        let more = self.count as f64 - other.count as f64;
        let extra = places(self.count, problem) - places(other.count, problem);
        let together = extra.abs() - 2.0 * (JOINT_SHARE * REFERENCE_LEVEL).ln();
        self.lead(other, problem)
            > (more.abs() * problem.penalty())
                .min(together)
                .copysign(more)
    }

    /// The likelihood ratio against `null`, less the charge for the places.
    fn statistic(&self, null: &Self, problem: &Problem<'_>) -> f64 {
        // Autocorrelation left beside the changes inflates nothing if the null has allowed for it.
        let ratio =
            self.lead(null, problem) / self.dependence.inflation.min(null.dependence.inflation);
        // For one step among tied values, their own distribution is the better judge.
        let plain = self.bound.is_finite() && self.count == 1;
        let ratio = if plain {
            self.bound / self.dependence.inflation
        } else {
            ratio.min(self.bound)
        };
        ratio - places(self.count, problem)
    }
}

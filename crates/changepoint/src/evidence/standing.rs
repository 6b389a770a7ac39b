//! Compares whole readings, each with its own model.

use super::{jumps, regular_charge, shifts, tilt};
use crate::{
    Calibration, Test, TestKind,
    constants::{AVERAGING, BY_CHANCE, JOINT_TAIL, PLACE, REPLACING_LAGS},
    fit::Fit,
    prepare::Problem,
    reading::Wave,
};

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
    /// The parameters of its trend.
    trend: f64,
    wandering: f64,
    /// What a fading memory in place of the lags would take off the cost.
    slack: f64,
    /// The part of the evidence of its jumps that chance would give.
    handicap: f64,
    /// A bound on the evidence for all its changes.
    bound: f64,
}

/// The charge for the places of `count` changes: about what chance finds in a joint search. Many
/// changes have less room each.
fn places(count: usize, problem: &Problem<'_>) -> f64 {
    let count = count as f64;
    count * (problem.log_n() + PLACE - (count / AVERAGING).max(1.0).ln())
}

/// What the joint test charges for the places of the steps of `fit`. `lines` are the waves that the
/// spectrum shows.
pub(crate) fn charge_for_places(fit: &Fit<'_>, lines: &[Wave]) -> f64 {
    let count = fit.reading().count();
    let regular = regular_charge(fit, lines).map_or(f64::INFINITY, |each| each * count as f64);
    places(count, fit.problem()).min(regular)
}

/// The chance that the joint search reaches this `statistic` in a series with no change.
fn chance(statistic: f64) -> f64 {
    (JOINT_TAIL.rate * ((JOINT_TAIL.threshold - statistic) / JOINT_TAIL.mean_excess).exp()).min(1.0)
}

/// The test of the changes in `found`, against `null`: their likelihood ratio, less the charge for their
/// places. `lines` are the waves that the spectrum shows.
pub(crate) fn joint_test(found: &Rated<'_>, null: &Standing, lines: &[Wave]) -> Test {
    let (problem, standing) = (found.fit.problem(), &found.standing);
    // Where one value dominates, lags fit its runs too cheaply. For one step the values' own
    // distribution is the better judge: without it, `hard` misses counts that begin in a short series.
    let ratio = if standing.count == 1 && standing.bound.is_finite() {
        standing.bound
    } else {
        // Steps that only patch a stiffer curve get no credit for the charge that they spare it, up to
        // their own two parameters each.
        let patches = 2.0 * standing.count as f64 * f64::from(standing.trend > 1.0);
        let spared = (null.trend - standing.trend).clamp(0.0, patches)
            * (problem.log_n() - BY_CHANCE).max(0.0);
        ((standing.lead(null, problem) - spared) / found.fit.reading().overfit())
            .min(standing.bound)
    };
    // A slow component leaves a step only the evidence nearby, so each reach is a search of its own.
    let searches = found
        .fit
        .reading()
        .slow
        .as_ref()
        .map_or(1.0, |slow| (problem.len() as f64 / slow.reach).max(1.0));
    let statistic =
        ratio - charge_for_places(&found.fit, lines) - standing.count as f64 * searches.ln();
    let test = Test {
        kind: TestKind::Joint,
        statistic,
        p_value: chance(statistic),
        share: problem.joint_share(),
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
            trend: reading.trend.parameters(),
            wandering: fit.wandering(),
            slack: fit.dependence().slack,
            handicap: reading
                .found()
                .map(|j| jumps(fit, j..=j).handicap(1, fit.problem()))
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
                * (count as f64).min((AVERAGING * count as f64).sqrt());
            (wandering * places(count, problem)).max(of_lags)
        };
        let cost = |one: &Self| one.cost - one.slack + one.handicap.max(chance(one.count));
        cost(other) - cost(self)
    }

    /// The one with more changes must justify each by the penalty.
    pub fn beats(&self, other: &Self, problem: &Problem<'_>) -> bool {
        self.lead(other, problem) > (self.count as f64 - other.count as f64) * problem.penalty()
    }
}

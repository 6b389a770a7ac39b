//! Steps against a trend. The step is the default reading.

use super::{
    decide::{Decision, decide},
    starts::Start,
};
use crate::{
    Trend, Warning,
    evidence::wandering,
    fit::{Dependence, Explanation, Fit, Step},
    structure::Wave,
};

/// By how much, in twice the log-likelihood, a line must fit better than a step that is barely
/// significant to replace it. A line explains three quarters of a step, so without a margin it would
/// take one weak step in ten.
const TREND_MARGIN: f64 = 1.0;
/// What a step costs beyond its penalty if it goes the way of the last. Steps fitted to a slope
/// gain more by chance than real ones do.
const STAIR: f64 = 5.0;
/// The same if it goes against the trend: such a pair can mimic three steps that alternate.
const OPPOSED: f64 = 8.0;
/// A rival reading that loses by less than this is worth a warning.
const CLOSE: f64 = 4.0;
/// The share of the penalty that a change pays in a contest. It has already passed its test.
const CONTEST_SHARE: f64 = 0.9;
/// A step this many times as strong as its penalty is kept as a start when a trend is tried.
const SOLID: f64 = 4.0;
/// With fewer memories than this, the noise model may be hiding a trend.
const WANDERING: f64 = 40.0;
/// What chance adds to the gain of a trend in a random walk, as a share of the trend's price.
const WANDERING_PRICE: f64 = 0.6;

/// The decision given these cycles, under the trend that the options call for.
pub(super) fn with_waves(fit: &mut Fit<'_>, waves: &[Wave]) -> Decision {
    let trend = fit.problem.options.trend;
    let blank = Explanation {
        waves: waves.to_vec(),
        ..Explanation::blank(fit.problem)
    };
    let flat = decide(fit, &blank, Trend::None, &[], None);
    if matches!(trend, Trend::None | Trend::MovingAverage(_)) {
        return flat;
    }
    let (solid, at_stake) = solid_steps(fit, &flat);
    let (explanation, explained) = (&flat.explanation, fit.explained());
    // A trend may add to the solid steps, or it may take the place of all steps.
    let adds = || fit.trend_advantage(&solid) > at_stake;
    let replaces = || {
        let reach = 2.0 * fit.problem.penalty() * explanation.count() as f64;
        solid != blank.steps && fit.trend_advantage(&blank.steps) > explained - reach
    };
    if trend == Trend::Auto && !(wanders(explanation) || adds() || replaces()) {
        return flat;
    }
    let starts = [
        Start::Steps(&solid),
        Start::Jumps,
        Start::Sharp(&explanation.steps),
    ];
    let trended = decide(fit, &blank, trend, &starts, Some(&flat.null));
    if trend == Trend::Auto {
        judge(fit, flat, explained, trended)
    } else {
        trended
    }
}

fn wanders(explanation: &Explanation) -> bool {
    explanation.memories() < WANDERING && explanation.loading < 0.3
}

/// The winner between steps alone, whose noncentrality is `explained`, and steps on a trend.
fn judge(fit: &Fit<'_>, flat: Decision, explained: f64, trended: Decision) -> Decision {
    let (steps, curve) = (&flat.explanation, &trended.explanation);
    // Steps that fit better than the trend may be uncertain, but they do not make it true.
    let fits_better =
        |rejected: &Explanation| contest_cost(fit, rejected) + CLOSE < contest_cost(fit, curve);
    if curve.trend.is_none() || flat.rejected.as_ref().is_some_and(fits_better) {
        return flat;
    }
    // A curve fits a wandering series well by chance.
    let surcharge = WANDERING_PRICE * wandering(steps) * curve.trend.price() * fit.problem.log_n();
    // The stronger a step, the narrower its place, and the more its freedom to choose one is worth.
    let freedom = 1.5 * (explained / fit.problem.penalty()).clamp(1.0, 10.0).ln();
    let margin = TREND_MARGIN - if curve.count() == 0 { freedom } else { 0.0 };
    // A trend without steps claims little, and comes with a warning while it is in doubt.
    let charged = if curve.count() == 0 {
        0.4 * surcharge
    } else {
        surcharge
    };
    let lead = contest_cost(fit, steps) - contest_cost(fit, curve) - charged - margin;
    let close = curve.count() < steps.count() && lead.abs() < CLOSE;
    if lead <= 0.0 {
        return Decision {
            doubt: close.then_some(Warning::TrendFitsAsWell),
            ..flat
        };
    }
    let may_wander =
        (wanders(steps) && lead + charged < 3.0 * surcharge).then_some(Warning::NearRandomWalk);
    Decision {
        doubt: may_wander.or(close.then_some(Warning::StepFitsAsWell)),
        ..trended
    }
}

/// The steps of a decision that no trend could explain away, and the least that a trend must gain
/// to compete with the others. It leaves `fit` at that decision.
fn solid_steps(fit: &mut Fit<'_>, decision: &Decision) -> (Vec<Step>, f64) {
    fit.load(&decision.explanation);
    let (penalty, mut at_stake) = (fit.problem.penalty(), 0.0);
    let solid = decision.explanation.steps_where(|j| {
        let strength = fit.strength(j..=j, Dependence::NONE);
        at_stake += if strength > SOLID * penalty {
            0.0
        } else {
            (0.5 * strength - penalty).max(0.0)
        };
        strength > SOLID * penalty
    });
    (solid, at_stake)
}

pub(super) fn better(fit: &Fit<'_>, one: Decision, other: Decision) -> Decision {
    if contest_cost(fit, &other.explanation) < contest_cost(fit, &one.explanation) {
        other
    } else {
        one
    }
}

/// The BIC, with the step as the default reading: alone, the first costs no more than a slope.
fn contest_cost(fit: &Fit<'_>, explanation: &Explanation) -> f64 {
    let (count, each) = (explanation.count(), CONTEST_SHARE * fit.problem.penalty());
    let rebate = if explanation.trend.is_none() && count > 0 {
        each - fit.problem.log_n()
    } else {
        0.0
    };
    let rises: Vec<bool> = explanation
        .found()
        .map(|j| explanation.shift(j) > 0.0)
        .collect();
    let stairs = rises.windows(2).filter(|pair| pair[0] == pair[1]).count();
    let rise = explanation.trend.rise();
    let opposed = rises
        .iter()
        .filter(|&&up| rise != 0.0 && up != (rise > 0.0))
        .count();
    explanation.cost() + count as f64 * each + stairs as f64 * STAIR + opposed as f64 * OPPOSED
        - rebate
}

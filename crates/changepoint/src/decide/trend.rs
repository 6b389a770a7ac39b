//! Steps against a trend. The step is the default reading.

use super::{starts::Start, trial::Trial, verdict::Verdict};
use crate::{
    Trend, Warning,
    evidence::{strength, wandering},
    fit::{Dependence, Fit, trend_advantage},
    prepare::{Problem, REFERENCE_LEVEL},
    reading::{Reading, Step, Wave},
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
pub(super) fn with_waves<'a>(problem: &'a Problem<'a>, waves: &[Wave]) -> Verdict<'a> {
    let (allowed, blank) = (problem.options.trend, Reading::blank(problem, waves));
    let flat = Verdict::new(
        Trial::new(problem, &blank, Trend::None, &[], None),
        REFERENCE_LEVEL,
    );
    if matches!(allowed, Trend::None | Trend::MovingAverage(_)) {
        return flat;
    }
    let ((solid, at_stake), explained) = (solid_steps(&flat.fit), explained(&flat.fit));
    // A trend may add to the solid steps, or it may take the place of all steps.
    let adds = || trend_advantage(&flat.fit, &solid) > at_stake;
    let replaces = || {
        let reach = 2.0 * problem.penalty() * flat.fit.reading().count() as f64;
        solid != blank.steps && trend_advantage(&flat.fit, &blank.steps) > explained - reach
    };
    if allowed == Trend::Auto && !(wanders(&flat.fit) || adds() || replaces()) {
        return flat;
    }
    let flat = Verdict {
        fit: flat.fit.without_rows(),
        ..flat
    };
    let starts = [
        Start::Steps(&solid),
        Start::Jumps,
        Start::Sharp(&flat.fit.reading().steps),
    ];
    let trended = Verdict::new(
        Trial::new(problem, &blank, allowed, &starts, Some(&flat.trial.null)),
        REFERENCE_LEVEL,
    );
    if allowed == Trend::Auto {
        judge(flat, explained, trended)
    } else {
        trended
    }
}

fn wanders(fit: &Fit<'_>) -> bool {
    fit.memories() < WANDERING && fit.loading() < 0.3
}

/// The winner between steps alone, whose noncentrality is `explained`, and steps on a trend.
fn judge<'a>(flat: Verdict<'a>, explained: f64, trended: Verdict<'a>) -> Verdict<'a> {
    let (steps, curve, problem) = (&flat.fit, &trended.fit, flat.fit.problem());
    let (trend, bare) = (&curve.reading().trend, curve.reading().count() == 0);
    // Steps that fit better than the trend may be uncertain, but they do not make it true.
    let fits_better = |rejected: &Fit<'_>| contest_cost(rejected) + CLOSE < contest_cost(curve);
    if trend.is_none() || flat.rejected().is_some_and(fits_better) {
        return flat;
    }
    // A curve fits a wandering series well by chance.
    let surcharge = WANDERING_PRICE * wandering(steps) * trend.price() * problem.log_n();
    // The stronger a step, the narrower its place, and the more its freedom to choose one is worth.
    let freedom = 1.5 * (explained / problem.penalty()).clamp(1.0, 10.0).ln();
    let margin = TREND_MARGIN - if bare { freedom } else { 0.0 };
    // A trend without steps claims little, and comes with a warning while it is in doubt.
    let charged = if bare { 0.4 * surcharge } else { surcharge };
    let lead = contest_cost(steps) - contest_cost(curve) - charged - margin;
    let close = curve.reading().count() < steps.reading().count() && lead.abs() < CLOSE;
    if lead <= 0.0 {
        return Verdict {
            doubt: close.then_some(Warning::TrendFitsAsWell),
            ..flat
        };
    }
    let may_wander =
        (wanders(steps) && lead + charged < 3.0 * surcharge).then_some(Warning::NearRandomWalk);
    Verdict {
        doubt: may_wander.or(close.then_some(Warning::StepFitsAsWell)),
        ..trended
    }
}

/// The steps that no trend could explain away, and the least that a trend must gain to compete with
/// the others.
fn solid_steps(fit: &Fit<'_>) -> (Vec<Step>, f64) {
    let (penalty, mut at_stake) = (fit.problem().penalty(), 0.0);
    let solid = fit.reading().steps_where(|j| {
        let strength = strength(fit, j..=j, Dependence::NONE);
        at_stake += if strength > SOLID * penalty {
            0.0
        } else {
            (0.5 * strength - penalty).max(0.0)
        };
        strength > SOLID * penalty
    });
    (solid, at_stake)
}

/// The noncentrality of all steps found, given the known ones.
fn explained(fit: &Fit<'_>) -> f64 {
    let (reading, levels) = (fit.reading(), &fit.reading().levels);
    let weight = |j: usize| fit.rows().sums(reading.segment(j)).weight;
    let spread = |group: &[usize]| {
        let mean = group.iter().map(|&j| weight(j) * levels[j]).sum::<f64>()
            / group.iter().map(|&j| weight(j)).sum::<f64>();
        group
            .iter()
            .map(|&j| weight(j) * (levels[j] - mean).powi(2))
            .sum::<f64>()
    };
    let segments: Vec<usize> = (0..levels.len()).collect();
    fit.loading().powi(2)
        * segments
            .chunk_by(|&j, _| !reading.steps[j].known)
            .map(spread)
            .sum::<f64>()
}

pub(super) fn better<'a>(one: Verdict<'a>, other: Verdict<'a>) -> Verdict<'a> {
    if contest_cost(&other.fit) < contest_cost(&one.fit) {
        other
    } else {
        one
    }
}

/// The BIC, with the step as the default reading: alone, the first costs no more than a slope.
fn contest_cost(fit: &Fit<'_>) -> f64 {
    let (reading, problem) = (fit.reading(), fit.problem());
    let (count, each) = (reading.count(), CONTEST_SHARE * problem.penalty());
    let rebate = if reading.trend.is_none() && count > 0 {
        each - problem.log_n()
    } else {
        0.0
    };
    let rises: Vec<bool> = reading.found().map(|j| reading.shift(j) > 0.0).collect();
    let stairs = rises.windows(2).filter(|pair| pair[0] == pair[1]).count();
    let rise = reading.trend.rise();
    let opposed = rises
        .iter()
        .filter(|&&up| rise != 0.0 && up != (rise > 0.0))
        .count();
    fit.cost() + count as f64 * each + stairs as f64 * STAIR + opposed as f64 * OPPOSED - rebate
}

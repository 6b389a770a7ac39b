//! Removes the steps that do not pay the search's penalty.

use lan_test::sums::Sum;

use super::variance::with_best_variance;
use crate::{
    constants::{HOPELESS, MANY_STEPS, MOST_ROUNDS, SOLID, STABLE},
    evidence::{Standing, jumps, statistics, strength},
    fit::{Dependence, Fit, estimate},
    locate::at_modes,
};

/// Without the steps, and the pairs of steps, that do not pay the penalty each.
pub(super) fn pruned(fit: Fit<'_>) -> Fit<'_> {
    without_marked(fit, unpaid)
}

/// Without those of many steps that are far from paying. Sums of weights tell that, so the steps go one
/// after another with a single fit at the end.
pub(super) fn without_hopeless(fit: Fit<'_>) -> Fit<'_> {
    let (reading, problem) = (fit.reading(), fit.problem());
    if reading.count() <= MANY_STEPS || reading.slow.is_some() || reading.has_two_modes() {
        return fit;
    }
    let sum = |j: usize| {
        let weight = fit.rows().sums(reading.segment(j)).weight;
        Sum {
            score: weight * fit.loading() * reading.levels[j],
            weight,
        }
    };
    let of_jump = |j: usize| {
        let jumps = jumps(&fit, j..=j);
        if reading.is_found(j) {
            jumps.loss - jumps.handicap(1, problem)
        } else {
            f64::INFINITY
        }
    };
    // Each step that is left, the evidence of its jump, and the segment after it.
    let mut left = Vec::from_iter((0..reading.steps.len()).map(|j| (j, of_jump(j), sum(j + 1))));
    let mut first = sum(0);
    loop {
        let before = [first].into_iter().chain(left.iter().map(|step| step.2));
        let strengths = Vec::from_iter(
            before
                .zip(&left)
                .map(|(before, step)| before.contrast(step.2) + step.1),
        );
        let doomed = weakest(&strengths, HOPELESS * problem.penalty());
        if !doomed.contains(&true) {
            break;
        }
        for (step, is_doomed) in std::mem::take(&mut left).into_iter().zip(doomed) {
            let last = left.last_mut().map_or(&mut first, |last| &mut last.2);
            if is_doomed {
                *last = *last + step.2
            } else {
                left.push(step)
            }
        }
    }
    if left.len() == reading.steps.len() {
        return fit;
    }
    let steps = Vec::from_iter(left.iter().map(|step| reading.steps[step.0]));
    estimate::with_steps(fit, steps)
}

/// Removes the steps that `mark` dooms, and estimates the levels again, until it dooms none.
pub(super) fn without_marked(mut fit: Fit<'_>, mark: impl Fn(&Fit<'_>) -> Vec<bool>) -> Fit<'_> {
    loop {
        let doomed = mark(&fit);
        if !doomed.contains(&true) {
            break;
        }
        let steps = fit.reading().steps_where(|j| !doomed[j]);
        fit = estimate::with_steps(fit, steps);
    }
    fit
}

/// Marks the weakest steps that do not pay the penalty or, if there are none, such pairs.
fn unpaid(fit: &Fit<'_>) -> Vec<bool> {
    let (steps, penalty) = (&fit.reading().steps, fit.problem().penalty());
    let own = |j: usize| {
        if steps[j].known {
            f64::INFINITY
        } else {
            strength(fit, j..=j, Dependence::NONE)
        }
    };
    // A slow component would take over most of what a step explains.
    let mut strengths: Vec<f64> = match fit.reading().slow {
        Some(_) => statistics(fit, Dependence::NONE),
        None => (0..steps.len()).map(own).collect(),
    };
    let mut doomed = weakest(&strengths, penalty);
    if doomed.contains(&true) {
        return doomed;
    }
    for j in 1..steps.len() {
        let (one, other) = (strengths[j - 1], strengths[j]);
        if one.min(other) < SOLID * penalty
            && one.max(other).is_finite()
            && strength(fit, j - 1..=j, Dependence::NONE) < 2.0 * penalty
        {
            (doomed[j - 1], doomed[j], strengths[j]) = (true, true, f64::INFINITY);
        }
    }
    doomed
}

/// Removes the weakest step while a model refitted without it does as well.
pub(super) fn without_doubtful(mut fit: Fit<'_>) -> Fit<'_> {
    let problem = fit.problem();
    for _ in 0..2 * MOST_ROUNDS {
        if fit.reading().count() < 2 || fit.memories() > STABLE || problem.selector.is_independent()
        {
            break;
        }
        let strengths = fit
            .reading()
            .found()
            .map(|j| (j, strength(&fit, j..=j, Dependence::NONE)));
        let least = strengths.min_by(|a, b| a.1.total_cmp(&b.1));
        let Some((weak, _)) = least.filter(|weak| weak.1 < SOLID * problem.penalty()) else {
            break;
        };
        let fewer = estimate::with_steps(fit.clone(), fit.reading().steps_where(|j| j != weak));
        let fewer = with_best_variance(pruned(at_modes(estimate::with_free_scale(fewer))));
        if Standing::of(&fit).beats(&Standing::of(&fewer), problem) {
            break;
        }
        fit = fewer;
    }
    fit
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

//! The joint search, from several starts.

use super::{
    propose::proposal,
    prune::pruned,
    settle::settled,
    starts::{Start, starts, thinned},
};
use crate::{
    Trend,
    constants::ROOMY,
    evidence::Rated,
    fit::{Fit, estimate},
    reading::{Reading, Step, Wave},
};

/// The best fit with changes that the joint search reaches.
/// Unmodelled changes look like autocorrelation and the reverse, so it starts from both ends.
pub(super) fn joint_search<'a>(
    blank: &Reading,
    null: &Fit<'a>,
    allowed: Trend,
    flat: &[Step],
    lines: &[Wave],
) -> Option<Rated<'a>> {
    let problem = null.problem();
    let (mut best, mut tried): (Option<Rated<'a>>, _) = (None, vec![blank.steps.clone()]);
    for start in starts(null, allowed, flat) {
        let so_far = best.as_ref().map(|best| &best.fit);
        let roomy = so_far.is_some_and(|best| {
            best.memories() > ROOMY * best.reading().levels.len() as f64
                && best.cost() < null.cost()
        });
        let fit = match start {
            _ if (roomy && allowed == Trend::None) || problem.options.progress.is_stopped() => {
                break;
            }
            Start::Jumps if roomy => continue,
            // If the null proposes nothing, this saves scoring a copy of it.
            Start::Null if allowed == Trend::None && proposal(null) == blank.steps => continue,
            Start::Null => null.clone(),
            Start::Among(steps) => pruned(estimate::with_steps(null.clone(), steps.to_vec())),
            Start::Line => estimate::afresh(problem, blank, blank.steps.clone(), Trend::Linear),
            _ => {
                let steps = start.steps(problem, blank);
                if tried.contains(&steps)
                    || so_far.is_some_and(|best| best.reading().steps == steps)
                {
                    continue;
                }
                tried.push(steps.clone());
                let fit = estimate::afresh(problem, blank, steps, allowed);
                match start {
                    Start::Eager(block) => match thinned(fit, null, blank, block, lines) {
                        // With no step left it is the null, which has its own turn.
                        fit if fit.reading().count() == 0 && !problem.is_plain() => continue,
                        fit => fit,
                    },
                    _ => fit,
                }
            }
        };
        let seen: Vec<&Reading> = [null].into_iter().chain(so_far).map(Fit::reading).collect();
        let found = settled(fit, allowed, &seen)
            .filter(|fit| fit.reading().count() > 0)
            .map(|fit| or_from_null(fit, null))
            .map(Rated::new);
        let wins = |found: &Rated<'_>| {
            best.as_ref()
                .is_none_or(|best| found.standing.beats(&best.standing, problem))
        };
        best = found.filter(wins).or(best);
    }
    best
}

/// More steps cannot fit worse than none. If they do, the choice of the noise model has gone astray, and
/// that of `null` is the better start.
fn or_from_null<'a>(fit: Fit<'a>, null: &Fit<'a>) -> Fit<'a> {
    if fit.cost() <= null.cost() {
        return fit;
    }
    let rival = estimate::improved(estimate::with_steps(
        null.clone(),
        fit.reading().steps.clone(),
    ));
    if rival.cost() < fit.cost() {
        rival
    } else {
        fit
    }
}

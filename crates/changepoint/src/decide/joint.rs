//! The joint search, from several starts.

use super::{settle::settled, starts::Start};
use crate::{
    Trend,
    evidence::Rated,
    fit::{Fit, estimate},
    reading::Reading,
};

/// Segments that average this many lengths of the noise's memory have not soaked it up, so no other
/// start is needed.
const ROOMY: f64 = 80.0;

/// The best fit with changes that the joint search reaches.
/// Unmodelled changes look like autocorrelation and the reverse, so it starts from both ends.
pub(super) fn joint_search<'a>(
    blank: &Reading,
    null: &Fit<'a>,
    allowed: Trend,
    starts: &[Start<'_>],
) -> Option<Rated<'a>> {
    let (problem, model) = (null.problem(), &null.reading().model);
    let mut starts = starts.to_vec();
    if allowed == Trend::None {
        // Frequent steps spoil the means of blocks, and show as more lags or as heavy tails.
        let jumpy = model.mean().order() > 1
            || (null.loading() < 0.4 && !model.noise().parameters().is_empty());
        let fine = problem.len() < 200 || problem.selector.is_independent();
        starts.push(Start::Eager(if fine { 1 } else { 8 }));
        starts.extend((!fine && jumpy).then_some(Start::Eager(1)));
    }
    starts.extend((allowed != Trend::None || !problem.is_plain()).then_some(Start::Null));
    starts.extend(
        (allowed == Trend::Auto && null.reading().trend.terms.len() > 1).then_some(Start::Line),
    );

    let (mut best, mut tried): (Option<Rated<'a>>, _) = (None, vec![blank.steps.clone()]);
    for start in starts {
        let so_far = best.as_ref().map(|best| &best.fit);
        let roomy = so_far.is_some_and(|best| {
            best.memories() > ROOMY * best.reading().levels.len() as f64
                && best.cost() < null.cost()
        });
        let fit = match start {
            _ if roomy && allowed == Trend::None => break,
            Start::Jumps if roomy => continue,
            Start::Null => null.clone(),
            Start::Line => estimate::afresh(problem, blank, blank.steps.clone(), Trend::Linear),
            _ => {
                let steps = start.steps(blank, null);
                if tried.contains(&steps)
                    || so_far.is_some_and(|best| best.reading().steps == steps)
                {
                    continue;
                }
                tried.push(steps.clone());
                estimate::afresh(problem, blank, steps, allowed)
            }
        };
        let seen: Vec<&Reading> = [null].into_iter().chain(so_far).map(Fit::reading).collect();
        let found = settled(fit, allowed, &seen)
            .filter(|fit| fit.reading().count() > 0)
            .map(Rated::new);
        let wins = |found: &Rated<'_>| {
            best.as_ref()
                .is_none_or(|best| found.standing.beats(&best.standing, problem))
        };
        best = found.filter(wins).or(best);
    }
    best
}

//! The joint search, from several starts.

use super::starts::Start;
use crate::{
    Trend,
    evidence::Standing,
    fit::{Explanation, Fit},
};

/// Segments that average this many lengths of the noise's memory have not soaked it up, so no other
/// start is needed.
const ROOMY: f64 = 80.0;

/// The best explanation with changes that the joint search reaches.
/// Unmodelled changes look like autocorrelation and the reverse, so it starts from both ends.
pub(super) fn joint_search(
    fit: &mut Fit<'_>,
    blank: &Explanation,
    null: &Explanation,
    trend: Trend,
    starts: &[Start<'_>],
) -> Option<Standing> {
    let mut starts = starts.to_vec();
    if trend == Trend::None {
        // Frequent steps spoil the means of blocks, and show as more lags or as heavy tails.
        let jumpy = null.model.mean().order() > 1
            || (null.loading < 0.4 && !null.model.noise().parameters().is_empty());
        let fine = fit.len() < 200 || fit.problem.selector.is_independent();
        starts.push(Start::Eager(if fine { 1 } else { 8 }));
        starts.extend((!fine && jumpy).then_some(Start::Eager(1)));
    }
    starts.extend((trend != Trend::None || !fit.problem.is_plain()).then_some(Start::Null));
    starts.extend((trend == Trend::Auto && null.trend.terms.len() > 1).then_some(Start::Line));

    let (mut best, mut tried): (Option<Standing>, _) = (None, vec![blank.steps.clone()]);
    for start in starts {
        let so_far = best.as_ref().map(|best| &best.explanation);
        let roomy = so_far.is_some_and(|best| {
            best.memories() > ROOMY * best.levels.len() as f64 && best.cost() < null.cost()
        });
        match start {
            _ if roomy && trend == Trend::None => break,
            Start::Jumps if roomy => continue,
            Start::Null => fit.load(null),
            Start::Line => fit.restart(blank, blank.steps.clone(), Trend::Linear),
            _ => {
                let steps = start.steps(fit, blank, null);
                if tried.contains(&steps) || so_far.is_some_and(|best| best.steps == steps) {
                    continue;
                }
                tried.push(steps.clone());
                fit.restart(blank, steps, trend);
            }
        }
        let seen: Vec<&Explanation> = [null].into_iter().chain(so_far).collect();
        if fit.settle(trend, &seen) && fit.explanation.count() > 0 {
            let standing = fit.standing();
            if best
                .as_ref()
                .is_none_or(|best| standing.beats(best, fit.problem))
            {
                best = Some(standing);
            }
        }
    }
    best
}

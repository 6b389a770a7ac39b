//! Alternates the joint search and the fit of the model until they agree.

use super::{
    propose::proposal,
    prune::{pruned, without_doubtful},
    variance::with_best_variance,
};
use crate::{
    Trend,
    constants::MOST_ROUNDS,
    fit::{
        Fit,
        estimate::{self, Families},
    },
    locate::at_modes,
    reading::Reading,
};

/// Searches and refits in turn; `None` as soon as that leads to one of `seen`.
pub(super) fn settled<'a>(mut fit: Fit<'a>, allowed: Trend, seen: &[&Reading]) -> Option<Fit<'a>> {
    for round in 0..MOST_ROUNDS {
        let (steps, terms) = (
            fit.reading().steps.clone(),
            fit.reading().trend.terms.clone(),
        );
        let proposal = proposal(&fit);
        if proposal != steps {
            fit = estimate::with_steps(fit, proposal);
        }
        fit = estimate::with_trend(pruned(at_modes(fit)), allowed);
        let now = fit.reading();
        if seen
            .iter()
            .any(|other| other.steps == now.steps && other.trend.terms == now.trend.terms)
        {
            return None;
        }
        // Bends move a little in every round.
        if now.steps == steps && (now.trend.terms == terms || round > 1) {
            break;
        }
        fit = estimate::again(fit, Families::Choose);
    }
    Some(without_doubtful(with_best_variance(fit)))
}

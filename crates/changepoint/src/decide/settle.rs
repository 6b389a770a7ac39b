//! Alternates the joint search and the fit of the model until they agree.

use super::{
    propose::proposal,
    prune::{pruned, without_doubtful},
    ramps::with_ramps,
    variance::with_best_variance,
};
use crate::{
    Trend,
    constants::MOST_ROUNDS,
    fit::{Fit, estimate},
    locate::at_modes,
    reading::Reading,
};

/// Searches and refits in turn; `None` as soon as that leads to one of `seen`.
pub(super) fn settled<'a>(mut fit: Fit<'a>, allowed: Trend, seen: &[&Reading]) -> Option<Fit<'a>> {
    for round in 0..MOST_ROUNDS {
        let (steps, curves) = (fit.reading().steps.clone(), fit.reading().curves());
        let proposal = proposal(&fit);
        if proposal != steps {
            fit = estimate::with_steps(fit, proposal);
        }
        fit = estimate::with_trend(with_ramps(pruned(at_modes(fit))), allowed);
        let now = fit.reading();
        if seen
            .iter()
            .any(|other| other.steps == now.steps && other.curves() == now.curves())
        {
            return None;
        }
        // Bends move a little in every round.
        if now.steps == steps && (now.curves() == curves || round > 1) {
            break;
        }
        fit = estimate::improved(fit);
    }
    Some(without_doubtful(with_best_variance(fit)))
}

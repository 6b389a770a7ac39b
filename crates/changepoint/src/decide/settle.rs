//! Alternates the joint search and the fit of the model until they agree.

use super::{
    propose::proposal,
    prune::{pruned, without_doubtful, without_hopeless},
    ramps::with_ramps,
    variance::with_best_variance,
};
use crate::{
    Trend,
    constants::{MOST_ROUNDS, RESTLESS},
    fit::{Fit, estimate},
    locate::at_modes,
    reading::Reading,
};

/// Searches and refits in turn; `None` as soon as that leads to one of `seen`.
pub(super) fn settled<'a>(mut fit: Fit<'a>, allowed: Trend, seen: &[&Reading]) -> Option<Fit<'a>> {
    let mut last = (0, f64::INFINITY);
    for round in 0..MOST_ROUNDS {
        let (steps, curves) = (fit.reading().steps.clone(), fit.reading().curves());
        let proposal = proposal(&fit);
        if proposal != steps {
            fit = estimate::with_steps(fit, proposal);
        }
        fit = estimate::with_trend(with_ramps(pruned(at_modes(without_hopeless(fit)))), allowed);
        let now = fit.reading();
        if seen
            .iter()
            .any(|other| other.steps == now.steps && other.curves() == now.curves())
        {
            return None;
        }
        // Bends move a little in every round.
        if now.steps == steps && (now.has_about(&curves) || round > 1) {
            break;
        }
        fit = estimate::improved(fit);
        // Weak steps can move to and fro, or come and go, without end.
        let (count, cost) = (fit.reading().count(), fit.penalized());
        if count.abs_diff(last.0) <= count / RESTLESS && (cost - last.1).abs() < count as f64 {
            break;
        }
        last = (count, cost);
    }
    Some(without_doubtful(with_best_variance(fit)))
}

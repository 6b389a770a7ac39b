//! Whether the variance changes where the level does.

use crate::{
    constants::LONGEST_BY_SEGMENT,
    fit::{
        Fit,
        estimate::{self, Families},
    },
    locate::at_modes,
};

/// Gives each segment its own variance if that beats a scale that varies otherwise. Real series
/// often change both at once, and then the variance helps to show and to place the change.
pub(super) fn with_best_variance(fit: Fit<'_>) -> Fit<'_> {
    let (reading, problem) = (fit.reading(), fit.problem());
    if reading.variance_by_segment
        || reading.model.scale().is_constant()
        || reading.count() == 0
        || problem.len() > LONGEST_BY_SEGMENT
    {
        return fit;
    }
    let Some(mut rival) = estimate::with_variance_by_segment(&fit) else {
        return fit;
    };
    for families in [Families::Keep, Families::Choose] {
        rival = estimate::again(at_modes(rival), families);
    }
    // A change of variance that has a place of its own must not drag a nearby step to it lightly.
    let margin = if reading.model.scale().breaks().is_empty() {
        0.0
    } else {
        problem.log_n()
    };
    if rival.reading().variance_by_segment && rival.cost() + margin < fit.cost() {
        rival
    } else {
        fit
    }
}

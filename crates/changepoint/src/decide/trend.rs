//! Whether a trend is worth a trial.

use crate::{
    constants::SOLID,
    evidence::{noncentrality, strength},
    fit::{Dependence, Fit, trend_advantage},
};

/// Whether a trend could replace the noise of a fit that has none, add to the steps that no trend
/// could explain away, or come within twice their penalty of replacing all its steps.
pub(super) fn may_have_trend(flat: &Fit<'_>) -> bool {
    let (reading, penalty) = (flat.reading(), flat.problem().penalty());
    let solid = reading.steps_where(|j| strength(flat, j..=j, Dependence::NONE) > SOLID * penalty);
    let replaces = || {
        let reach = 2.0 * penalty * reading.count() as f64;
        solid != reading.known_steps()
            && trend_advantage(flat, &reading.known_steps()) > noncentrality(flat) - reach
    };
    flat.may_hide_a_trend() || trend_advantage(flat, &solid) > 0.0 || replaces()
}

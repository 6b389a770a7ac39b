//! Whether a trend or a slow component is worth a trial.

use super::score::{solid, step_charge};
use crate::{
    constants::{SAME_WAY, SHARP_SIZE},
    fit::{Cells, Fit, slow_advantage, trend_advantage},
    reading::{Step, Wave},
};

/// Whether a trend could replace the noise of a fit that has none, add to the steps that no trend
/// could explain away, or come within twice their penalty of replacing all its steps.
pub(super) fn may_have_trend(flat: &Fit<'_>) -> bool {
    let (reading, is_solid) = (flat.reading(), solid(flat));
    let (solid, known) = (reading.steps_where(|j| is_solid[j]), reading.known_steps());
    let replaces = || {
        solid != known
            && trend_advantage(flat, &known) > to_beat(flat, &known, 2.0 * flat.problem().penalty())
    };
    flat.may_hide_a_trend() || trend_advantage(flat, &solid) > 0.0 || replaces()
}

/// Whether a slow component could replace all but the sharp steps, or add to them. Without a step to
/// question, the noise model serves as well.
pub(super) fn may_be_slow(fit: &Fit<'_>, lines: &[Wave]) -> bool {
    let reading = fit.reading();
    if reading.count() == 0 {
        return false;
    }
    let is_sharp = |j: usize| {
        reading.steps[j].ramp.is_none()
            && reading.shift(j).abs() * fit.information(reading.window(j)).sqrt() > SHARP_SIZE
    };
    let sharp = reading.steps_where(is_sharp);
    // It may also spare a curve and all lags but one, which are held fixed here. With no step and no
    // curve to replace, one parameter more is asked of it.
    let lags = reading.model.mean().order() as f64;
    let spared = if sharp == reading.steps && reading.trend.terms.len() < 2 {
        lags.max(1.0) - 2.0
    } else {
        2.0 * reading.trend.parameters() + lags - 1.0
    };
    slow_advantage(fit, &sharp) + spared * fit.problem().log_n()
        > to_beat(fit, &sharp, step_charge(fit, lines) + SAME_WAY)
}

/// What the steps of `fit` other than `kept` gain, less `each` for each.
fn to_beat(fit: &Fit<'_>, kept: &[Step], each: f64) -> f64 {
    Cells::with_steps(fit, kept).loss() - each * (fit.reading().steps.len() - kept.len()) as f64
}

//! Steps that switch to and fro at regular intervals. They have little freedom to choose their places,
//! and pay less for them.

use crate::{
    constants::{REGULAR_STEP, ROUGHLY_REGULAR_STEP, STEPS_PER_CYCLE},
    fit::Fit,
    reading::Wave,
};

/// The doubtful wave among `lines` that the steps of `fit` trace, if its own cycles do not.
pub(crate) fn traced_wave<'w>(fit: &Fit<'_>, lines: &'w [Wave]) -> Option<&'w Wave> {
    let reading = fit.reading();
    let is_traced = |wave: &&Wave| {
        !wave.certain && STEPS_PER_CYCLE.contains(&(reading.count() as f64 / wave.dial.repeats()))
    };
    lines
        .iter()
        .find(is_traced)
        .filter(|_| reading.waves.iter().all(|wave| wave.certain))
}

/// What each step of `fit` pays if they trace one of `lines`, the waves that the spectrum shows.
pub(crate) fn regular_charge(fit: &Fit<'_>, lines: &[Wave]) -> Option<f64> {
    traced_wave(fit, lines).map(|wave| {
        if wave.is_like_steps() {
            REGULAR_STEP
        } else {
            ROUGHLY_REGULAR_STEP
        }
    })
}

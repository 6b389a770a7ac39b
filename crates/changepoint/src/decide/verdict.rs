//! From the tests of a [`Trial`] to the changes that stand at a given level.

use super::{
    stepwise,
    trial::{Single, Trial},
};
use crate::{
    Warning,
    evidence::Standing,
    fit::{Fit, estimate},
};

#[derive(Clone)]
pub(crate) struct Verdict<'a> {
    pub trial: Trial<'a>,
    /// It has changes exactly if the trial's p-value is at most the level.
    pub fit: Fit<'a>,
    /// A rival reading that fits about as well.
    pub doubt: Option<Warning>,
}

impl<'a> Verdict<'a> {
    /// Once a test succeeds, changes are added and removed until each is significant beside the
    /// others and no further one is.
    pub(super) fn new(trial: Trial<'a>, level: f64) -> Self {
        let kept = trial.clone();
        let fit = if trial.p_value() > level {
            trial.null.fit
        } else {
            let refined = stepwise::with_further(first_changes(trial, level), kept.allowed, level);
            if stepwise::every_shift_is_clear(&refined, level) {
                refined
            } else {
                as_tested(&kept, level)
            }
        };
        Self {
            trial: kept,
            fit,
            doubt: None,
        }
    }

    /// The best fit with changes, if they are not significant.
    pub(super) fn rejected(&self) -> Option<&Fit<'a>> {
        let joint = self.trial.joint.as_ref().map(|joint| &joint.found.fit);
        joint.filter(|_| self.fit.reading().count() == 0)
    }
}

/// The changes of the joint search, or the scan's one if only the scan succeeds and they fit no better.
fn first_changes(trial: Trial<'_>, level: f64) -> Fit<'_> {
    let Trial {
        allowed,
        null,
        joint,
        single,
    } = trial;
    let joint = match joint {
        Some(joint) if joint.test.adjusted() <= level => {
            return stepwise::without_insignificant(joint.found.fit, level);
        }
        other => other.map(|joint| joint.found),
    };
    let peak = single.as_ref().map(Single::peak).unwrap_or_default();
    let one = single
        .and_then(|single| single.found)
        .unwrap_or_else(|| stepwise::with_added(null.fit, &peak, allowed).0);
    joint
        .filter(|joint| {
            joint.fit.reading().count() > 1
                && joint.standing.beats(&Standing::of(&one), one.problem())
        })
        .map_or(one, |joint| {
            stepwise::without_insignificant(joint.fit, level)
        })
}

/// The very fit that a successful test saw, for when refining it has left no clear shift.
fn as_tested<'a>(trial: &Trial<'a>, level: f64) -> Fit<'a> {
    let (null, single) = (&trial.null.fit, trial.single.as_ref());
    let of_joint = trial
        .joint
        .as_ref()
        .filter(|joint| joint.test.adjusted() <= level)
        .map(|joint| &joint.found.fit);
    of_joint
        .or(single.and_then(|single| single.found.as_ref()))
        .cloned()
        .unwrap_or_else(|| {
            let peak = single.map(Single::peak).unwrap_or_default();
            estimate::with_steps(null.clone(), null.reading().steps_with(&peak))
        })
}

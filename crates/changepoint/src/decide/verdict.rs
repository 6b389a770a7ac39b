//! From the tests of a [`Trial`] to the changes that stand at a given level.

use super::{
    stepwise,
    trial::{Single, Trial},
};
use crate::{
    Fate,
    fit::{Fit, estimate},
};

pub(super) struct Verdict<'a> {
    pub trial: Trial<'a>,
    /// It has changes exactly if the trial's p-value is at most the level.
    pub fit: Fit<'a>,
}

impl<'a> Verdict<'a> {
    /// Once a test succeeds, changes are added and removed until each is significant beside the
    /// others and no further one is.
    pub fn new(trial: Trial<'a>, level: f64) -> Self {
        let kept = trial.clone();
        let fit = if trial.p_value() > level {
            trial.null
        } else {
            let refined = stepwise::with_further(first_changes(trial, level), kept.allowed, level);
            if stepwise::every_shift_is_clear(&refined, level) {
                refined
            } else {
                as_tested(&kept, level)
            }
        };
        Self { trial: kept, fit }
    }

    /// The same verdict, to be put aside while another is made.
    pub fn without_rows(self) -> Self {
        Self {
            fit: self.fit.without_rows(),
            ..self
        }
    }

    /// The reading that the tests ruled out, if there was one to rule out.
    pub fn dismissed(&self) -> Option<(&Fit<'a>, Fate)> {
        if self.fit.reading().count() > 0 {
            return Some((&self.trial.null, Fate::Refuted));
        }
        let of_scan = self
            .trial
            .single
            .as_ref()
            .and_then(|single| single.found.as_ref());
        let of_joint = self.trial.joint.as_ref().map(|joint| &joint.found);
        Some((of_joint.or(of_scan)?, Fate::NotSignificant))
    }
}

/// The changes of the joint search or, if only the scan succeeds, its one.
fn first_changes(trial: Trial<'_>, level: f64) -> Fit<'_> {
    let Trial {
        allowed,
        null,
        joint,
        single,
    } = trial;
    if let Some(joint) = joint.filter(|joint| joint.test.adjusted() <= level) {
        drop(null);
        return stepwise::without_insignificant(joint.found, level);
    }
    let peak = single.as_ref().map(Single::peak).unwrap_or_default();
    single
        .and_then(|single| single.found)
        .unwrap_or_else(|| stepwise::with_added(null, &peak, allowed))
}

/// The very fit that a successful test saw, for when refining it has left no clear shift.
fn as_tested<'a>(trial: &Trial<'a>, level: f64) -> Fit<'a> {
    let (null, single) = (&trial.null, trial.single.as_ref());
    let of_joint = trial
        .joint
        .as_ref()
        .filter(|joint| joint.test.adjusted() <= level)
        .map(|joint| &joint.found);
    of_joint
        .or(single.and_then(|single| single.found.as_ref()))
        .cloned()
        .unwrap_or_else(|| {
            let peak = single.map(Single::peak).unwrap_or_default();
            estimate::with_steps(null.clone(), null.reading().steps_with(&peak))
        })
}

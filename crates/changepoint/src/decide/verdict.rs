//! From the tests of a [`Trial`] to the changes that stand at a given level.

use super::{stepwise, trial::Trial};
use crate::{
    Fate,
    constants::REFERENCE_LEVEL,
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
            let first = tested(trial, level, |null, peak| {
                stepwise::with_added(null, peak, kept.allowed)
            });
            let refined = stepwise::with_further(
                stepwise::without_insignificant(first, level),
                kept.allowed,
                level,
            );
            if stepwise::every_shift_is_clear(&refined, level) {
                refined
            } else {
                // Refining has left no clear shift, so the model stays the very one that was tested.
                tested(kept.clone(), level, estimate::with_changes)
            }
        };
        Self { trial: kept, fit }
    }

    /// The verdict at the reference level, with its trial completed.
    pub fn completed(self) -> Self {
        let had_passed = self.trial.p_value() <= REFERENCE_LEVEL;
        let trial = self.trial.completed();
        if had_passed == (trial.p_value() <= REFERENCE_LEVEL) {
            Self {
                trial,
                fit: self.fit,
            }
        } else {
            Self::new(trial, REFERENCE_LEVEL)
        }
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

/// The fit that a test which succeeds at `level` saw. `unfitted` makes one from the null and the
/// scan's peak, if the scan's change has not been fitted yet.
fn tested<'a>(
    trial: Trial<'a>,
    level: f64,
    unfitted: impl FnOnce(Fit<'a>, &[usize]) -> Fit<'a>,
) -> Fit<'a> {
    let Trial {
        null,
        joint,
        single,
        ..
    } = trial;
    let peak = Vec::from_iter(single.as_ref().and_then(|single| single.peak));
    let of_joint = joint
        .filter(|joint| joint.test.adjusted() <= level)
        .map(|joint| joint.found);
    of_joint
        .or(single.and_then(|single| single.found))
        .unwrap_or_else(|| unfitted(null, &peak))
}

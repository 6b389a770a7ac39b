//! Tests for changes under one structure: given cycles, and a kind of trend. Nothing here depends on
//! `alpha`.
//!
//! The scan for one change is sharp, and finds a weak one. The joint search is cautious, and finds
//! changes that are large, short or many, which would pass for autocorrelation in the scan.

use super::{joint::joint_search, single::Single};
use crate::{
    Test, Trend,
    constants::{DECISIVE, HIDING_LOADING, REFERENCE_LEVEL, TREND_ROUNDS},
    evidence::{Rated, Standing, joint_test},
    fit::{
        Fit,
        estimate::{self, Families},
    },
    options::LARGEST_ALPHA,
    prepare::Problem,
    reading::{Reading, Step, Wave},
};

#[derive(Clone)]
pub(crate) struct Trial<'a> {
    /// The trends that its fits may have.
    pub allowed: Trend,
    /// The best fit without any change.
    pub null: Fit<'a>,
    pub joint: Option<Joint<'a>>,
    /// `None` if the joint test left no doubt, or the scan is put off until the trial is completed.
    pub single: Option<Single<'a>>,
}

/// The best fit with changes that the joint search reached.
#[derive(Clone)]
pub(crate) struct Joint<'a> {
    pub found: Fit<'a>,
    pub test: Test,
}

impl<'a> Trial<'a> {
    /// Against the `null` with the cycles of `blank` and a trend that `allowed` admits. `flat` are the steps that were
    /// found without a trend, and `lines` the waves that the spectrum shows. The scan is put off if
    /// the cost stays above `hopeless`, with the steps of the joint search and without.
    pub(super) fn new(
        null: Fit<'a>,
        blank: &Reading,
        allowed: Trend,
        flat: &[Step],
        lines: &[Wave],
        hopeless: f64,
    ) -> Self {
        null.problem().options.progress.begin_trial();
        let null = Rated::new(null);
        // Judged by means, every leap of a persistent series would pass for a step.
        let is_joint = !(blank.by_means && null.fit.loading() < HIDING_LOADING);
        let joint = is_joint
            .then(|| joint_search(blank, &null.fit, allowed, flat, lines))
            .flatten()
            .map(|found| Joint {
                test: joint_test(&found, &best_without(&found, &null, lines), lines),
                found: found.fit,
            });
        let to_beat = joint.as_ref().map_or(1.0, |joint| joint.test.adjusted());
        let least = joint
            .iter()
            .map(|joint| joint.found.penalized())
            .fold(null.fit.cost(), f64::min);
        let single = (to_beat > REFERENCE_LEVEL && least < hopeless)
            .then(|| Single::new(&null.fit, allowed, to_beat, false));
        Self {
            allowed,
            null: null.fit,
            joint,
            single,
        }
    }

    /// With a p-value that holds at every level. A new trial only decides at the reference level, since
    /// most lose their contest.
    pub(super) fn completed(mut self) -> Self {
        let to_beat = self
            .joint
            .as_ref()
            .map_or(1.0, |joint| joint.test.adjusted());
        if to_beat > DECISIVE && !self.single.as_ref().is_some_and(Single::is_complete) {
            self.single = Some(Single::new(&self.null, self.allowed, to_beat, true));
        }
        self
    }

    /// The same trial, as one of two that share `alpha`.
    pub(super) fn halved(mut self) -> Self {
        let of_scan = self.single.iter_mut().map(|single| &mut single.test);
        of_scan
            .chain(self.joint.iter_mut().map(|joint| &mut joint.test))
            .for_each(|test| test.share /= 2.0);
        self
    }

    /// Its tests, the one that decides first.
    pub fn tests(&self) -> Vec<Test> {
        let mut tests = Vec::from_iter(self.single.as_ref().map(|single| single.test));
        tests.extend(self.joint.as_ref().map(|joint| joint.test));
        tests.sort_by(|a, b| a.adjusted().total_cmp(&b.adjusted()));
        tests
    }

    /// For "no change anywhere that was searched".
    pub fn p_value(&self) -> f64 {
        self.tests()
            .first()
            .map_or(1.0, Test::adjusted)
            .max(f64::MIN_POSITIVE)
    }
}

/// The standing of `null`, or a better one from the noise model of `found`. For awkward noise the choice of
/// that model can end far short of the best, and the steps must not get the credit for a luckier one.
fn best_without(found: &Rated<'_>, null: &Rated<'_>, lines: &[Wave]) -> Standing {
    let reading = found.fit.reading();
    let is_awkward = null.fit.may_hide_a_trend() && found.fit.may_hide_a_trend();
    if !is_awkward || joint_test(found, &null.standing, lines).adjusted() > LARGEST_ALPHA {
        return null.standing;
    }

    let rival = estimate::improved(estimate::with_steps(
        found.fit.clone(),
        reading.known_steps(),
    ));
    if rival.cost() < null.fit.cost() {
        Standing::of(&rival)
    } else {
        null.standing
    }
}

/// The best fit with only the steps of `blank`.
pub(crate) fn without_changes<'a>(
    problem: &'a Problem<'a>,
    blank: &Reading,
    allowed: Trend,
) -> Fit<'a> {
    let mut fit = estimate::afresh(problem, blank, blank.steps.clone(), allowed);
    // The trend and the noise model are each chosen given the other.
    for _ in 0..TREND_ROUNDS {
        let curves = fit.reading().curves();
        fit = estimate::with_trend(fit, allowed);
        if fit.reading().has_about(&curves) {
            break;
        }
        fit = estimate::again(fit, Families::Choose);
    }
    fit
}

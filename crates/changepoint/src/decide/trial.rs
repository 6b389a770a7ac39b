//! Tests for changes under one structure: given cycles, and a kind of trend. Nothing here depends on
//! `alpha`.
//!
//! The scan for one change is sharp, and finds a weak one. The joint search is cautious, and finds
//! changes that are large, short or many, which would pass for autocorrelation in the scan.

use super::{joint::joint_search, stepwise};
use crate::{
    Calibration, Test, Trend,
    constants::{DECISIVE, REFERENCE_LEVEL, TREND_ROUNDS},
    evidence::{Rated, Scan, joint_test, with_a_shift},
    fit::{
        Fit,
        estimate::{self, Families},
    },
    options::LARGEST_ALPHA,
    prepare::Problem,
    reading::{Reading, Step},
};

#[derive(Clone)]
pub(crate) struct Trial<'a> {
    /// The trends that its fits may have.
    pub allowed: Trend,
    /// The best fit without any change.
    pub null: Fit<'a>,
    pub joint: Option<Joint<'a>>,
    /// `None` if the joint test left no doubt.
    pub single: Option<Single<'a>>,
}

/// The best fit with changes that the joint search reached.
#[derive(Clone)]
pub(crate) struct Joint<'a> {
    pub found: Fit<'a>,
    pub test: Test,
}

/// The scan for one change.
#[derive(Clone)]
pub(crate) struct Single<'a> {
    pub scan: Scan,
    pub test: Test,
    /// The fit with that change, if it was needed to confirm the test.
    pub found: Option<Fit<'a>>,
}

impl<'a> Trial<'a> {
    /// With the cycles of `blank` and a trend that `allowed` admits. `flat` are the steps that were
    /// found without a trend.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        blank: &Reading,
        allowed: Trend,
        flat: &[Step],
    ) -> Self {
        let null = Rated::new(without_changes(problem, blank, allowed));
        let joint = joint_search(blank, &null.fit, allowed, flat).map(|found| Joint {
            test: joint_test(&found, &null.standing),
            found: found.fit,
        });
        let to_beat = joint.as_ref().map_or(1.0, |joint| joint.test.adjusted());
        let single = (to_beat > DECISIVE).then(|| Single::new(&null.fit, allowed, to_beat));
        Self {
            allowed,
            null: null.fit,
            joint,
            single,
        }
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

impl<'a> Single<'a> {
    /// The scan holds the model of `null` fixed. Where it would decide, with a p-value of at most
    /// `to_beat`, the change must also show as a new level once the model is estimated beside it.
    fn new(null: &Fit<'a>, allowed: Trend, to_beat: f64) -> Self {
        let share = null.problem().scan_share();
        let scan = Scan::new(null, share * LARGEST_ALPHA);
        let (test, reading) = (scan.test(share), null.reading());
        // A p-value that few would act on is not worth a fit, unless the series may have no level.
        let worth_a_fit = |at: usize| {
            let settles = null.settles_in(reading.segment(reading.segment_at(at)).end - at);
            test.adjusted()
                <= to_beat.min(if settles {
                    REFERENCE_LEVEL
                } else {
                    LARGEST_ALPHA
                })
        };
        let Some(best) = scan.best().filter(|best| worth_a_fit(best.at)) else {
            return Self {
                scan,
                test,
                found: None,
            };
        };
        let found = stepwise::with_added(null.clone(), &[best.at], allowed);
        let is_level = found
            .reading()
            .found()
            .any(|j| found.settles_in(found.reading().segment(j + 1).len()));
        let test = if is_level {
            with_a_shift(test, &found)
        } else {
            Test {
                p_value: 1.0,
                calibration: Calibration::Drift,
                ..test
            }
        };
        Self {
            scan,
            test,
            found: Some(found),
        }
    }

    /// What the excess of a point must reach for a report at `level`.
    pub fn threshold(&self, level: f64) -> f64 {
        let threshold = self.scan.threshold(self.test.share * level);
        // A peak that the fit did not confirm has not reached it.
        if self.test.adjusted() > level {
            threshold.max(self.test.statistic)
        } else {
            threshold
        }
    }

    /// The place of its strongest point, if it tried any.
    pub(super) fn peak(&self) -> Vec<usize> {
        Vec::from_iter(self.scan.best().map(|best| best.at))
    }
}

/// The best fit with no change.
fn without_changes<'a>(problem: &'a Problem<'a>, blank: &Reading, allowed: Trend) -> Fit<'a> {
    let mut fit = estimate::afresh(problem, blank, blank.steps.clone(), allowed);
    // The trend and the noise model are each chosen given the other.
    for _ in 0..TREND_ROUNDS {
        let terms = fit.reading().trend.terms.clone();
        fit = estimate::with_trend(fit, allowed);
        if fit.reading().trend.terms == terms {
            break;
        }
        fit = estimate::again(fit, Families::Choose);
    }
    fit
}

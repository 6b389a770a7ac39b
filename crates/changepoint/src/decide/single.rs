//! The test for one change: the scan, or a Bayes factor for a short series, confirmed by a fit.

use super::stepwise;
use crate::{
    Calibration, Test,
    constants::REFERENCE_LEVEL,
    evidence::{Local, Purpose, Scan, shifts, short},
    fit::Fit,
    options::LARGEST_ALPHA,
    others::memory,
};

#[derive(Clone)]
pub(crate) struct Single<'a> {
    pub scan: Scan,
    pub test: Test,
    /// The place that it points to, if it tried any.
    pub peak: Option<usize>,
    /// The fit with that change, if it was needed to confirm the test.
    pub found: Option<Fit<'a>>,
}

impl<'a> Single<'a> {
    /// The scan holds the model of `null` fixed. Where it would decide, with a p-value of at most
    /// `to_beat`, the change must also show as a new level once the model is estimated beside it.
    pub(super) fn new(null: &Fit<'a>, to_beat: f64) -> Self {
        let share = null.problem().scan_share();
        // If the joint test has passed, only a smaller p-value can matter.
        let purpose = Purpose::Report(
            share
                * if to_beat <= REFERENCE_LEVEL {
                    to_beat
                } else {
                    LARGEST_ALPHA
                },
        );
        let (scan, test, peak) = match short::test(null, share) {
            Some((test, place)) => (Scan::rough(null), test, Some(place)),
            None => {
                let scan = Scan::new(null, purpose);
                let (test, peak) = (scan.test(share), scan.best().map(|best| best.at));
                (scan, test, peak)
            }
        };
        let reading = null.reading();
        let settles =
            peak.is_none_or(|at| null.settles_in(reading.segment(reading.segment_at(at)).end - at));
        // A p-value that few would act on is not worth a fit, unless the series may have no level.
        let highest = if settles {
            REFERENCE_LEVEL
        } else {
            LARGEST_ALPHA
        };
        let Some(at) = peak.filter(|_| test.adjusted() <= to_beat.min(highest)) else {
            return Self {
                scan,
                test,
                peak,
                found: None,
            };
        };
        let found = stepwise::with_added(null.clone(), &[at]);
        let is_level = found
            .reading()
            .found()
            .any(|j| found.settles_in(found.reading().segment(j + 1).len()));
        let test = if is_level {
            with_a_shift(beside_memory(test, null, &found), &found)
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
            peak,
            found: Some(found),
        }
    }

    /// What the excess of a point must reach for a report at `level`.
    pub fn threshold(&self, level: f64) -> f64 {
        let threshold = self.scan.threshold(self.test.share * level);
        // A peak that the fit did not confirm has not reached it.
        if self.test.adjusted() > level {
            threshold.max(self.scan.best().map_or(0.0, |best| best.excess()))
        } else {
            threshold
        }
    }
}

/// The scan takes the memory to be the same throughout. Where it is not, a `test` says no more than the step that was
/// `found` does beside the lags of each stretch.
fn beside_memory(test: Test, null: &Fit<'_>, found: &Fit<'_>) -> Test {
    let reading = found.reading();
    let step = reading
        .found()
        .next()
        .filter(|_| !null.problem().series.is_tied());
    let own = step.and_then(|j| {
        let ratio = memory::ratio_beside(null, found)?.max(0.0);
        Some(Local::of_step(found, j, 1).p_value(reading.steps[j].middle(), ratio))
    });
    match own {
        Some(own) if own > test.adjusted() => Test {
            p_value: own * test.share,
            calibration: Calibration::Shift,
            ..test
        },
        _ => test,
    }
}

/// A reading can fit better for its variance alone, or for one stray value. So a `test` of it says no
/// more than its clearest shift does.
fn with_a_shift(test: Test, fit: &Fit<'_>) -> Test {
    let shifts = shifts(fit);
    let clearest = fit
        .reading()
        .found()
        .map(|j| shifts[j].p_value())
        .fold(1.0, f64::min);
    if clearest <= test.adjusted() {
        return test;
    }
    Test {
        p_value: clearest * test.share,
        calibration: Calibration::Shift,
        ..test
    }
}

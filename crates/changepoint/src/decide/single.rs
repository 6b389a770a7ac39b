//! The test for one change: the scan, confirmed by a fit.

use super::stepwise;
use crate::{
    Calibration, Test, Trend,
    constants::REFERENCE_LEVEL,
    evidence::{Scan, with_a_shift},
    fit::Fit,
    options::LARGEST_ALPHA,
};

#[derive(Clone)]
pub(crate) struct Single<'a> {
    pub scan: Scan,
    pub test: Test,
    /// The fit with that change, if it was needed to confirm the test.
    pub found: Option<Fit<'a>>,
}

impl<'a> Single<'a> {
    /// The scan holds the model of `null` fixed. Where it would decide, with a p-value of at most
    /// `to_beat`, the change must also show as a new level once the model is estimated beside it.
    pub(super) fn new(null: &Fit<'a>, allowed: Trend, to_beat: f64) -> Self {
        let share = null.problem().scan_share();
        let scan = Scan::new(null, share * LARGEST_ALPHA);
        let (test, reading) = (scan.test(share), null.reading());
        // A p-value that few would act on is not worth a fit, unless the series may have no level.
        let worth_a_fit = |at: usize| {
            let settles = null.settles_in(reading.segment(reading.segment_at(at)).end - at);
            let highest = if settles {
                REFERENCE_LEVEL
            } else {
                LARGEST_ALPHA
            };
            test.adjusted() <= to_beat.min(highest)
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

//! The test for one change: the scan, or a Bayes factor for a short series, confirmed by a fit.

use super::stepwise;
use crate::{
    Calibration, Test, Trend,
    constants::{CURVE_SHARE, REFERENCE_LEVEL},
    evidence::{Purpose, Scan, short, with_a_shift},
    fit::{Fit, estimate},
    options::LARGEST_ALPHA,
};

#[derive(Clone)]
pub(crate) struct Single<'a> {
    pub scan: Scan,
    pub test: Test,
    /// The place that it points to, if it tried any.
    pub peak: Option<usize>,
    /// The fit with that change, if it was needed to confirm the test.
    pub found: Option<Fit<'a>>,
    /// Whether a change at the peak would lead to a level.
    settles: bool,
}

impl<'a> Single<'a> {
    /// The scan holds the model of `null` fixed. Where it would decide, with a p-value of at most
    /// `to_beat`, the change must also show as a new level once the model is estimated beside it.
    /// Unless it `is_final`, the test serves only to decide at the reference level.
    pub(super) fn new(null: &Fit<'a>, allowed: Trend, to_beat: f64, is_final: bool) -> Self {
        let share = null.problem().scan_share();
        let level = if is_final {
            LARGEST_ALPHA
        } else {
            REFERENCE_LEVEL
        };
        // If the joint test has passed, only a smaller p-value can matter.
        let purpose = if is_final {
            Purpose::Report(
                share
                    * if to_beat <= REFERENCE_LEVEL {
                        to_beat
                    } else {
                        level
                    },
            )
        } else {
            Purpose::Decide(share * level)
        };
        let (scan, test, peak) = match short::test(null, share) {
            Some((test, place)) => (Scan::rough(null), test, Some(place)),
            None => {
                let is_curved = null.reading().trend.terms.len() > 1;
                let freer =
                    is_curved.then(|| estimate::with_trend_at(null.clone(), allowed, CURVE_SHARE));
                let scan = Scan::new(freer.as_ref().unwrap_or(null), purpose);
                let (test, peak) = (scan.test(share), scan.best().map(|best| best.at));
                (scan, test, peak)
            }
        };
        let reading = null.reading();
        let settles =
            peak.is_none_or(|at| null.settles_in(reading.segment(reading.segment_at(at)).end - at));
        // A p-value that few would act on is not worth a fit, unless the series may have no level.
        let highest = if settles { REFERENCE_LEVEL } else { level };
        let Some(at) = peak.filter(|_| test.adjusted() <= to_beat.min(highest)) else {
            return Self {
                scan,
                test,
                peak,
                found: None,
                settles,
            };
        };
        let found = stepwise::with_added(null.clone(), &[at], allowed);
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
            peak,
            found: Some(found),
            settles,
        }
    }

    /// Whether it would be the same if it were final.
    pub(super) fn is_complete(&self) -> bool {
        !self.scan.is_provisional
            && (self.found.is_some() || self.test.adjusted() > LARGEST_ALPHA || self.settles)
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

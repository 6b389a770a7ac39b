//! Plants steps in the series in hand, to see how large one must be.

use crate::{
    Trend,
    decide::{with_added, without_changes},
    evidence::{Local, Rated, Scan, joint_test, short},
    fit::{Fit, estimate},
    reading::{Reading, Step},
};

/// A step that is not found is tried again this much larger, at most so many times.
const GROWTH: f64 = 1.3;
const TRIES: usize = 20;

/// The least shift from `size` on that is found at each of `places`, up and down in turn. The largest of
/// four thresholds exceeds a fifth 4 times in 5. Infinite if none is found.
/// `threshold` is that of the scan, if it found no change.
pub(super) fn least_found(
    fit: &Fit<'_>,
    places: &[usize],
    mut size: f64,
    threshold: Option<f64>,
) -> f64 {
    let mut tries = 0;
    for (&at, sign) in places.iter().zip([1.0, -1.0].into_iter().cycle()) {
        while !is_found(fit, at, sign * size, threshold) {
            if tries == TRIES {
                return f64::INFINITY;
            }
            (size, tries) = (size * GROWTH, tries + 1);
        }
    }
    size
}

/// Whether the tests tell a step `at` from the best that the curves and the noise model make of it.
fn is_found(fit: &Fit<'_>, at: usize, shift: f64, threshold: Option<f64>) -> bool {
    let series = fit.problem().series.raised(at, shift);
    let (problem, reading) = (fit.problem().on(&series), fit.reading());
    let allowed = if reading.is_flat() {
        Trend::None
    } else {
        problem.options.trend
    };
    let bare = Reading {
        trend: reading.trend.with_terms(Vec::new()),
        ..reading.clone()
    };
    let null = Rated::new(without_changes(&problem, &bare, allowed));

    let (j, mut with) = (reading.segment_at(at), reading.clone());
    with.steps.insert(j, Step::new(at));
    with.levels.insert(j, with.levels[j]);
    with.levels[j + 1..]
        .iter_mut()
        .for_each(|level| *level += shift);
    with.variance_by_segment = false;
    let found = Rated::new(estimate::as_it_is(&problem, with));
    let passes = |found: &Rated<'_>| match reading.count() {
        0 => joint_test(found, &null.standing, &[]).adjusted() <= problem.options.level(),
        _ => found.standing.beats(&null.standing, &problem),
    };
    let is_near = |place: usize| place.abs_diff(at) <= series.len() / 10;
    if let Some((test, place)) = short::test(&null.fit, problem.scan_share()) {
        return passes(&found) || (test.adjusted() <= problem.options.level() && is_near(place));
    }
    let by_scan = || {
        let local = Local::of_step(&found.fit, j, found.fit.reading().count());
        let needed = threshold.unwrap_or_else(|| local.boundary(problem.options.level())(at));
        let scan = Scan::rough(&null.fit);
        scan.best()
            .is_some_and(|best| is_near(best.at) && best.excess() >= needed)
    };
    // The fit without the step may have come upon better curves or noise, which serve the step too.
    passes(&found)
        || (!null.fit.may_hide_a_trend() && by_scan())
        || passes(&Rated::new(with_added(null.fit.clone(), &[at], allowed)))
}

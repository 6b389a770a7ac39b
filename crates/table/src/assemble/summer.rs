//! Local times without a zone, whose clock is put back in autumn and forward in spring.

use crate::time::DAY;

const HOUR: f64 = 3600.0;

/// Whether clocks may change at this time: from 23:00 on a Saturday to 04:00 on the Sunday.
fn is_night_of_change(time: f64) -> bool {
    // The fourth day of 1970 was a Sunday.
    (time - 3.0 * DAY + HOUR).rem_euclid(7.0 * DAY) < 5.0 * HOUR
}

/// The times on a clock that is never changed. None if they go back for another reason than a repeated hour.
pub(super) fn unfolded(times: &[f64]) -> Option<Vec<f64>> {
    let (mut steady, mut shift) = (vec![*times.first()?], 0.0);
    let (mut last_turn, mut last_step) = (f64::NEG_INFINITY, f64::NAN);
    for pair in times.windows(2) {
        let (time, step) = (pair[1], pair[1] - pair[0]);
        if step < 0.0 {
            // A meter stamps the end of each interval, so that its hour runs from just after one stroke to the next.
            let is_same_hour = [f64::floor, f64::ceil]
                .iter()
                .any(|round| round(time / HOUR) == round(pair[0] / HOUR));
            (is_same_hour && is_night_of_change(time) && time - last_turn > 300.0 * DAY)
                .then_some(())?;
            (shift, last_turn) = (shift + HOUR, time);
        } else if step == last_step + HOUR && is_night_of_change(time) {
            shift -= HOUR;
        }
        last_step = step;
        steady.push(time + shift);
    }
    Some(steady)
}

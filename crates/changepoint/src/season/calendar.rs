//! The periods that the times of a series suggest.

use crate::{
    constants::FEWEST_REPEATS,
    prepare::{CYCLES, Clock},
};

/// The periods in ticks, in ascending order, that the series is long and fine enough to show.
/// The `likely` ones count rows, so they serve only if the rows are evenly spaced.
pub(super) fn periods(clock: &Clock, likely: &[f64]) -> Vec<f64> {
    let in_ticks = |seconds: f64| {
        CYCLES.map(|cycle| {
            // Months differ in length, so a year is twelve of them only on average.
            let period = cycle / seconds;
            let drift = (period - period.round()).abs() * clock.repeats(period);
            if clock.on_grid && drift < 0.25 {
                period.round()
            } else {
                period
            }
        })
    };
    let mut periods = Vec::from_iter(clock.seconds.into_iter().flat_map(in_ticks));
    for &period in likely.iter().filter(|_| clock.is_even()) {
        if periods
            .iter()
            .all(|other| (period / other - 1.0).abs() > 0.01)
        {
            periods.push(period);
        }
    }
    // Irregular times see every phase of a cycle, however short it is.
    let shortest = if clock.on_grid { 2.0 } else { 0.01 };
    periods.retain(|&period| period >= shortest && clock.repeats(period) >= FEWEST_REPEATS);
    periods.sort_by(f64::total_cmp);
    periods
}

#[cfg(test)]
mod tests {
    use super::*;

    const DAY: f64 = 86_400.0;

    /// By the calendar.
    #[test]
    fn a_period_needs_two_rows_and_about_two_repeats() {
        let of = |seconds: f64, rows: usize| {
            let times = (0..rows).map(|row| row as f64 * seconds).collect();
            periods(&Clock::of_times(times, rows).unwrap(), &[])
        };
        assert_eq!(of(3600.0, 1000), [24.0, 168.0]);
        assert_eq!(of(DAY, 730), [7.0, 365.2425]);
        assert_eq!(of(DAY, 500), [7.0]);
        assert_eq!(of(30.43 * DAY, 60), [12.0]);
    }
}

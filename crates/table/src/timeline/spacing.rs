//! The steps between times: whether they are even, and which seasons they suggest.

use super::clock::Clock;
use crate::time::DAY;

/// A step this many times the median is a gap. A long weekend in weekday data is not.
const GAP: f64 = 5.5;

pub(crate) struct Spacing {
    /// The mean of the regular steps, which evens out months and rounding.
    step: f64,
    /// The longest step, in median steps, and the row after it.
    pub longest: (f64, usize),
    /// The share of the steps, zeros included, within a quarter of the median.
    regular: f64,
    /// The share of the steps, without zeros, more than a factor of two from the median.
    wild: f64,
    /// The steps that are long enough to have skipped a row.
    skips: usize,
}

impl Spacing {
    /// None unless the times, which must not decrease, differ.
    pub(crate) fn of(times: &[f64]) -> Option<Self> {
        let steps = || times.windows(2).map(|pair| pair[1] - pair[0]);
        // Runs of steps from all along a long series give its median without a copy of them all.
        let runs = steps()
            .enumerate()
            .filter(|(index, _)| times.len() < 1 << 16 || index % 1024 < 64);
        let mut some: Vec<f64> = runs
            .map(|(_, step)| step)
            .filter(|&step| step > 0.0)
            .collect();
        some.extend(steps().find(|&step| step > 0.0).filter(|_| some.is_empty()));
        let middle = some.len().checked_sub(1)? / 2;
        let median = *some.select_nth_unstable_by(middle, f64::total_cmp).1;

        let (mut moving, mut wild, mut regular, mut regular_sum) = (0, 0, 0, 0.0);
        let (mut longest, mut skips) = ((0.0, 0), 0);
        for (step, row) in steps().zip(1..).filter(|(step, _)| *step > 0.0) {
            moving += 1;
            skips += usize::from(step > 1.75 * median);
            if (0.75 * median..=1.25 * median).contains(&step) {
                (regular, regular_sum) = (regular + 1, regular_sum + step);
            } else if !(0.49 * median..=2.04 * median).contains(&step) {
                wild += 1;
            }
            if step > longest.0 {
                longest = (step, row);
            }
        }
        Some(Self {
            step: regular_sum / f64::from(regular),
            longest: (longest.0 / median, longest.1),
            regular: f64::from(regular) / steps().len() as f64,
            wild: f64::from(wild) / f64::from(moving),
            skips,
        })
    }

    pub(crate) fn is_even(&self) -> bool {
        // One step in five of weekday data is a weekend.
        self.longest.0 <= GAP && self.wild <= 0.35
    }

    /// The number of places where otherwise regular times lack rows, if enough do to blur a season.
    /// Weekday data lack their weekends by design.
    pub(crate) fn absences(&self, times: &[f64]) -> Option<usize> {
        let weekdays = || (self.step / DAY - 1.0).abs() < 0.05 && has_no_weekends(times);
        (self.skips >= 3 && self.regular >= 0.75 && !weekdays()).then_some(self.skips)
    }

    /// The rows in an hour, a day, a week or a year, where the steps are regular enough for seasons to
    /// keep their place.
    pub(crate) fn periods(&self, clock: Clock, times: &[f64]) -> Vec<usize> {
        const YEAR: f64 = 365.25 * DAY;
        let seconds = match clock {
            Clock::Number { years: true, .. } => self.step * YEAR,
            Clock::Calendar(_) | Clock::Epoch { .. } => self.step,
            _ => return Vec::new(),
        };
        let is_daily = (seconds / DAY - 1.0).abs() < 0.05;
        if is_daily && self.regular >= 0.7 && has_no_weekends(times) {
            return vec![5];
        }
        let cycles: &[f64] = match seconds {
            _ if self.regular < 0.9 => &[],
            _ if is_daily => &[7.0 * DAY, YEAR],
            ..=61.0 => &[3600.0, DAY, 7.0 * DAY],
            ..DAY => &[DAY, 7.0 * DAY],
            _ => &[YEAR],
        };
        let whole = |cycle: &f64| {
            let rows = cycle / seconds;
            // Months differ in length, and a year is no whole number of weeks.
            let slack = if *cycle == YEAR {
                0.03 * rows
            } else {
                0.0002 * rows + 0.01
            };
            (rows > 1.5 && (rows - rows.round()).abs() <= slack).then(|| rows.round() as usize)
        };
        cycles.iter().filter_map(whole).collect()
    }
}

/// Whether more than a week of daily times fall on only five days of the week.
fn has_no_weekends(times: &[f64]) -> bool {
    let weekday = |time: &f64| ((time - times[0]) / DAY).round() as u64 % 7;
    times.len() > 7
        && times
            .iter()
            .fold(0_u8, |seen, time| seen | 1 << weekday(time))
            .count_ones()
            == 5
}

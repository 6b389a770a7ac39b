//! When each row was observed.

use std::sync::Arc;

use charn_model::engine::summary;

use crate::Error;

/// In seconds.
pub(crate) const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;
const WEEK: f64 = 7.0 * DAY;
const YEAR: f64 = 365.2425 * DAY;
/// The cycles of the calendar.
pub const CYCLES: [f64; 4] = [HOUR, DAY, WEEK, YEAR];

/// Steps within this share of the median one count as usual. Months differ by a tenth.
const USUAL: f64 = 0.15;
/// Times lie on a grid if all but this share of them are within [`USUAL`] of a whole tick.
const STRAYS: f64 = 0.1;

/// The time of each row, in *ticks* from the first. A tick is the usual step, or the mean one if the
/// steps are irregular. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Clock {
    rows: usize,
    /// `None` if each row is one tick after the last.
    ticks: Option<Arc<[f64]>>,
    /// The length of a tick, if the real times are known.
    pub seconds: Option<f64>,
    /// Whether every time is a whole number of ticks.
    pub on_grid: bool,
}

impl Clock {
    pub fn of_rows(rows: usize) -> Self {
        Self {
            rows,
            ticks: None,
            seconds: None,
            on_grid: true,
        }
    }

    /// For `rows` rows with these `times`, in seconds.
    pub fn of_times(mut times: Vec<f64>, rows: usize) -> Result<Self, Error> {
        if times.len() != rows {
            return Err(Error::Times {
                times: times.len(),
                rows,
            });
        }
        if let Some(index) = times.iter().position(|time| !time.is_finite()) {
            return Err(Error::Time { index });
        }
        close_long_gap(&mut times);
        let [first, .., last] = times[..] else {
            return Ok(Self::of_rows(rows));
        };
        let steps = || times.windows(2).map(|pair| pair[1] - pair[0]);
        // A time that is far out of order is mistyped, and so may others be.
        if !(last - first).is_normal() || steps().any(|step| 2.0 * step.abs() > last - first) {
            return Ok(Self::of_rows(rows));
        }
        let mut some = summary::thinned(rows - 1, |row| times[row + 1] - times[row]);
        some.retain(|&step| step > 0.0);
        let median = summary::median(&mut some);
        let usual = steps().filter(|step| (step / median - 1.0).abs() < USUAL);
        let (sum, count) = usual.fold((0.0, 0.0), |(sum, count), step| (sum + step, count + 1.0));
        let is_near = |time: &&f64| {
            let ticks = (*time - first) * count / sum;
            (ticks - ticks.round()).abs() < USUAL
        };
        let on_grid = count > 0.0
            && times.iter().filter(is_near).count() as f64 >= (1.0 - STRAYS) * rows as f64;
        let seconds = if on_grid {
            sum / count
        } else {
            (last - first) / (rows - 1) as f64
        };
        for time in &mut times {
            let ticks = (*time - first) / seconds;
            *time = if on_grid { ticks.round() } else { ticks };
        }
        let is_even = times
            .iter()
            .enumerate()
            .all(|(row, &tick)| tick == row as f64);
        Ok(Self {
            rows,
            ticks: (!is_even).then(|| times.into()),
            seconds: Some(seconds),
            on_grid,
        })
    }

    /// Whether each row is one tick after the last.
    pub fn is_even(&self) -> bool {
        self.ticks.is_none()
    }

    /// The time of a row. Past the last row, each is one tick later.
    #[inline]
    pub fn tick(&self, row: usize) -> f64 {
        match &self.ticks {
            None => row as f64,
            Some(ticks) => {
                let last = row.min(self.rows - 1);
                ticks[last] + (row - last) as f64
            }
        }
    }

    /// The time between rows.
    pub fn at(&self, row: f64) -> f64 {
        if self.is_even() {
            return row;
        }
        let whole = row as usize;
        let before = self.tick(whole);
        before + (row - whole as f64) * (self.tick(whole.saturating_add(1)) - before)
    }

    /// The row nearest to a time, or the first after it.
    pub fn row(&self, tick: f64) -> usize {
        match &self.ticks {
            None => tick.round() as usize,
            Some(ticks) => ticks
                .partition_point(|&other| other < tick - 0.5)
                .min(self.rows - 1),
        }
    }

    /// The time from the first row to the last; at least 1.
    pub fn span(&self) -> f64 {
        self.tick(self.rows.saturating_sub(1)).max(1.0)
    }

    /// How often a cycle of `period` ticks repeats in the series.
    pub fn repeats(&self, period: f64) -> f64 {
        (self.span() + 1.0) / period
    }
}

/// Shortens a gap that is most of the span, which would squeeze the rest to a point. It takes out whole
/// years, and then weeks, days and hours while the gap is still too long, so the shorter cycles keep their phase.
fn close_long_gap(times: &mut [f64]) {
    let step = |row: &usize| times[*row] - times[row - 1];
    let Some(after) = (1..times.len()).max_by(|a, b| step(a).total_cmp(&step(b))) else {
        return;
    };
    let whole = step(&after);
    let rest = times[times.len() - 1] - times[0] - whole;
    if rest <= 0.0 || whole <= rest {
        return;
    }
    let usual = rest / (times.len() - 2) as f64;
    let mut gap = whole;
    for cycle in CYCLES.into_iter().rev() {
        if gap > rest {
            let cut = cycle * ((gap - 0.5 * usual) / cycle).floor();
            gap -= if cycle == YEAR && usual < 2.0 * WEEK {
                WEEK * (cut / WEEK).floor()
            } else {
                cut
            };
        }
    }
    let cut = whole - if gap > rest { usual } else { gap };
    times[after..].iter_mut().for_each(|time| *time -= cut);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clock(days: &[f64]) -> Clock {
        Clock::of_times(days.iter().map(|day| day * DAY).collect(), days.len()).unwrap()
    }

    /// By the calendar.
    #[test]
    fn months_are_even_and_weekends_are_not() {
        assert!(clock(&[0.0, 31.0, 59.0, 90.0, 120.0, 151.0, 181.0]).is_even());
        let business = clock(&[0.0, 1.0, 2.0, 3.0, 4.0, 7.0, 8.0, 9.0]);
        assert_eq!(
            (business.seconds, business.tick(5), business.row(6.0)),
            (Some(DAY), 7.0, 5)
        );
        assert!(!clock(&[0.0, 0.4, 1.7, 2.0, 3.9, 4.6, 6.1]).on_grid);
    }

    #[test]
    fn a_mistyped_time_leaves_the_rows() {
        assert_eq!(clock(&[0.0, 1.0, 9000.0, 3.0, 4.0]), Clock::of_rows(5));
    }

    #[test]
    fn a_long_gap_keeps_the_weekday() {
        let days = Vec::from_iter((0..30).chain(3000..3030).map(f64::from));
        let tick = clock(&days).tick(30);
        assert!(
            (30.0..90.0).contains(&tick) && (3000.0 - tick) % 7.0 == 0.0,
            "{tick}"
        );
    }
}

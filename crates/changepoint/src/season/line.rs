//! The clearest line in the spectrum of a series of any length and spacing.

use std::borrow::Cow;

use charn_model::engine::vector;

use super::{is_usual, periodogram::Spectrum};
use crate::{
    constants::{COMMON_PERIODS, MANY_CYCLES},
    prepare::Series,
};

/// A long series is first searched in a stretch of this length.
const STRETCH: usize = 16_384;

pub(super) struct Line {
    /// In ticks.
    pub period: f64,
    frequency: f64,
    /// How far the true frequency may lie from it.
    slack: f64,
}

impl Line {
    pub fn is_harmonic_of(&self, period: f64) -> bool {
        let harmonic = (period * self.frequency).round().max(1.0);
        (self.frequency - harmonic / period).abs() < self.slack
    }
}

/// The line of `values`, one for each value of `series`.
pub(super) fn strongest(values: &[f64], series: &Series) -> Option<Line> {
    let (even, mut step) = evenly_spaced(values, series);
    // A short cycle shows in any long stretch. If there is none, means of blocks show the long ones.
    let has_short = |stretch: &[f64]| {
        let line = Spectrum::new(stretch).and_then(|spectrum| spectrum.line());
        line.is_some_and(|(frequency, _)| frequency * STRETCH as f64 > MANY_CYCLES)
    };
    let spectrum = if even.len() <= 2 * STRETCH || has_short(&even[even.len() / 2..][..STRETCH]) {
        Spectrum::new(&even)?
    } else {
        let block = (even.len() / STRETCH).next_power_of_two();
        step *= block as f64;
        Spectrum::new(
            &even
                .chunks_exact(block)
                .map(vector::sum)
                .collect::<Vec<_>>(),
        )?
    };
    let (frequency, slack) = spectrum
        .line()
        .map(|(frequency, slack)| (frequency / step, slack / step))?;
    let clock = &series.clock;
    let common = COMMON_PERIODS
        .into_iter()
        .filter(|&period| clock.repeats(period) >= MANY_CYCLES);
    let mut usual = common.chain(Some(frequency.recip().round()).filter(|&whole| is_usual(whole)));
    let snapped = usual.find(|period| clock.on_grid && (frequency - period.recip()).abs() < slack);
    Some(Line {
        period: snapped.unwrap_or(frequency.recip()).max(2.0),
        frequency,
        // Steps and trends pull a line a little further than noise does.
        slack: slack.max(0.15 / clock.span()),
    })
}

/// `values` at evenly spaced times, and the ticks between those. Straight lines cross the gaps: zeros
/// there would turn regular gaps, such as weekends, into a cycle.
fn evenly_spaced<'v>(values: &'v [f64], series: &Series) -> (Cow<'v, [f64]>, f64) {
    let clock = &series.clock;
    if clock.is_even() && series.len() == series.rows {
        return (Cow::from(values), 1.0);
    }
    let step = (clock.span() / (4 * series.rows) as f64).ceil();
    let (mut out, mut last) = (Vec::new(), (-1.0, values[0]));
    for (row, &value) in series.each_row().zip(values) {
        let time = clock.tick(row).min(clock.span()) / step;
        while out.len() as f64 <= time {
            out.push(value + (last.1 - value) * (time - out.len() as f64) / (time - last.0));
        }
        last = (time, value);
    }
    (Cow::from(out), step)
}

//! A cycle: a profile of any shape over the phase of one period.

use std::sync::Arc;

use charn_model::engine::memory;

use super::{Curve, Term};
use crate::{
    constants::{BY_CHANCE, DEAR_PARAMETERS, LONG_PERIOD, MANY_CYCLES},
    prepare::{Clock, Series},
};

/// Cuts a period into bins, and says which one a row falls in.
#[derive(Clone, Debug)]
pub(crate) struct Dial {
    pub clock: Clock,
    /// In ticks of the clock.
    pub period: f64,
    pub bins: usize,
}

impl Dial {
    #[inline]
    pub fn bin(&self, row: usize) -> usize {
        let turns = self.clock.tick(row).abs() * self.period.recip();
        let bin = ((turns - (turns as i64) as f64) * self.bins as f64 + 0.5) as u32 as usize;
        if bin < self.bins { bin } else { 0 }
    }

    /// Whether each row has the bin after that of the last.
    pub fn is_stepwise(&self) -> bool {
        self.clock.is_even() && self.bins as f64 == self.period
    }

    pub fn repeats(&self) -> f64 {
        self.clock.repeats(self.period)
    }
}

/// The profile is estimated once, before any reading: no step can be mistaken for a pattern that
/// repeats often. Harmonics that repeat only a few times can, so each fit corrects those.
#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub dial: Dial,
    /// The height in each bin, at the middle row.
    pub profile: Arc<[f64]>,
    /// The effective number of parameters of the profile.
    pub freedom: f64,
    pub correction: Curve,
    /// The length of the period in rows, as the user would count them.
    pub rows: f64,
    pub middle: f64,
    /// The share by which the wave grows from one row to the next.
    pub growth: f64,
    /// Whether it is surely a cycle, so that steps need not be tried in its place.
    pub certain: bool,
    /// Whether it switches between two levels.
    pub square: bool,
}

impl Wave {
    #[inline]
    fn uncorrected(&self, row: usize) -> f64 {
        self.profile[self.dial.bin(row)] * (1.0 + self.growth * (row as f64 - self.middle))
    }

    pub fn at(&self, row: usize) -> f64 {
        self.uncorrected(row) + self.correction.at(row as f64)
    }

    /// Subtracts the wave from the values of consecutive rows.
    pub fn subtract(&self, values: &mut [f64], first_row: usize) {
        if self.dial.is_stepwise() {
            self.subtract_in_turn(values, first_row);
        } else if self.dial.clock.is_even() {
            self.subtract_by_phase(values, first_row);
        } else {
            values
                .iter_mut()
                .zip(first_row..)
                .for_each(|(x, row)| *x -= self.uncorrected(row));
        }
        self.correction.subtract(values, first_row);
    }

    /// Subtracts the profile itself, one period after another.
    fn subtract_in_turn(&self, mut values: &mut [f64], mut row: usize) {
        let mut heights = &self.profile[row % self.profile.len()..];
        while !values.is_empty() {
            let (part, rest) = values.split_at_mut(heights.len().min(values.len()));
            let strength = 1.0 + self.growth * (row as f64 - self.middle);
            for (i, (x, height)) in part.iter_mut().zip(heights).enumerate() {
                *x -= height * (strength + self.growth * f64::from(i as i32));
            }
            (row, values, heights) = (row + part.len(), rest, &self.profile);
        }
    }

    /// The same for a period that is not whole. The phase is a fraction of 2^64, so it wraps by itself.
    fn subtract_by_phase(&self, values: &mut [f64], first_row: usize) {
        let (bins, step) = (
            self.profile.len() as u64,
            (2_f64.powi(64) / self.dial.period) as u128 as u64,
        );
        let mut phase = step
            .wrapping_mul(first_row as u64)
            .wrapping_add(u64::MAX / bins / 2);
        let strength = 1.0 + self.growth * (first_row as f64 - self.middle);
        for (x, i) in values.iter_mut().zip(0..) {
            *x -= self.profile[(((phase >> 32) * bins) >> 32) as usize]
                * (strength + self.growth * f64::from(i));
            phase = phase.wrapping_add(step);
        }
    }

    /// Its height at each value of `series`.
    pub fn heights(&self, series: &Series) -> Vec<f64> {
        let mut heights = memory::zeros(series.len());
        self.subtract_from(&mut heights, series);
        heights.iter_mut().for_each(|height| *height = -*height);
        heights
    }

    /// Subtracts the wave from one number for each value of `series`.
    pub fn subtract_from(&self, values: &mut [f64], series: &Series) {
        let stretches = series.gaps.stretches(values.len());
        stretches.for_each(|(indices, row)| self.subtract(&mut values[indices], row));
    }

    /// How much the residuals of `len` values understate the noise, since the profiles of `waves` have taken some.
    pub fn overfit<'w>(waves: impl IntoIterator<Item = &'w Self>, len: usize) -> f64 {
        let each = waves
            .into_iter()
            .map(|wave| (wave.freedom - wave.correction.parameters()).max(0.0));
        (1.0 - each.sum::<f64>() / len as f64).max(0.25).recip()
    }

    /// Whether steps are the default reading: it switches between two levels seldom, or slowly.
    pub fn is_like_steps(&self) -> bool {
        self.square && (self.dial.repeats() < MANY_CYCLES || self.dial.period >= LONG_PERIOD)
    }

    /// Whether fits may correct its period and the drift of its strength.
    pub fn is_tilted(&self) -> bool {
        self.correction
            .terms
            .iter()
            .any(|term| matches!(term, Term::Harmonic { tilted: true, .. }))
    }

    /// Its charge, in the BIC's parameters of `log_n` each. The period counts twice if it is in doubt.
    /// The finer points of a profile are no separate claims, and pay only what they gain by chance.
    pub fn parameters(&self, log_n: f64) -> f64 {
        // A square wave has a height, a phase and a width, and the rest follows.
        let (dear, each) = if self.square && !self.is_like_steps() {
            (3.0, 1.0)
        } else {
            (DEAR_PARAMETERS, BY_CHANCE)
        };
        let fine = (self.freedom - dear).max(0.0);
        self.freedom - fine * (1.0 - each / log_n)
            + f64::from(self.growth != 0.0)
            + 2.0 * f64::from(self.is_tilted())
            + if self.certain { 1.0 } else { 2.0 }
    }

    /// Its lowest and highest point, in the cycles around the middle row.
    pub fn extremes(&self) -> (f64, f64) {
        let reach = self.rows.max(50.0).min(self.middle);
        let heights = ((self.middle - reach) as usize..(self.middle + reach) as usize)
            .map(|row| self.at(row));
        heights.fold((0.0, 0.0), |(low, high): (f64, f64), x| {
            (low.min(x), high.max(x))
        })
    }
}

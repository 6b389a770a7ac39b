//! A cycle: a few harmonics of one period, held as a table over the phase.

use std::{f64::consts::TAU, sync::Arc};

use charn_model::engine::Gaps;

/// The phases that a period is cut into unless it is a whole number of rows.
const FINE_PHASES: usize = 2048;

#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub period: f64,
    harmonics: Vec<usize>,
    table: Vec<f64>,
    /// The sine and the cosine at each phase.
    circle: Arc<[(f64, f64)]>,
    /// Whether it is surely a cycle, so that steps need not be tried in its place.
    pub certain: bool,
}

impl Wave {
    /// A wave that is still flat.
    pub fn new(period: f64, harmonics: Vec<usize>, certain: bool) -> Self {
        let whole = period.fract() == 0.0 && period <= 32.0 * FINE_PHASES as f64;
        let phases = if whole { period as usize } else { FINE_PHASES };
        let circle = (0..phases)
            .map(|phase| (TAU * phase as f64 / phases as f64).sin_cos())
            .collect();
        Self {
            period,
            harmonics,
            table: vec![0.0; phases],
            circle,
            certain,
        }
    }

    /// The phases of the rows from `row` on.
    fn phases(&self, row: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.table.len() as f64;
        let (step, mut position) = (
            count / self.period,
            (row as f64 % self.period) * (count / self.period) + 0.5,
        );
        std::iter::repeat_with(move || {
            position -= if position >= count { count } else { 0.0 };
            let phase = position as u32 as usize;
            position += step;
            phase
        })
    }

    pub fn at(&self, row: usize) -> f64 {
        self.phases(row)
            .next()
            .map_or(0.0, |phase| self.table[phase])
    }

    /// Subtracts the wave from the values of consecutive rows.
    pub fn subtract(&self, values: &mut [f64], first_row: usize) {
        values
            .iter_mut()
            .zip(self.phases(first_row))
            .for_each(|(value, phase)| *value -= self.table[phase]);
    }

    /// Moves what its harmonics explain of `deviations` into the wave. Deviations count up to `limit`.
    pub fn absorb(&mut self, deviations: &mut [f64], gaps: &Gaps, limit: f64) {
        let count = self.table.len();
        let (mut sums, mut counts) = (vec![0.0; count], vec![0.0; count]);
        for (indices, row) in gaps.stretches(deviations.len()) {
            for (value, phase) in deviations[indices].iter().zip(self.phases(row)) {
                sums[phase] += value.clamp(-limit, limit);
                counts[phase] += 1.0;
            }
        }
        let mean = sums.iter().sum::<f64>() / deviations.len() as f64;
        sums.iter_mut()
            .zip(&counts)
            .for_each(|(sum, count)| *sum -= count * mean);
        // Harmonics are nearly orthogonal, so fitting them one after another converges at once.
        let mut added = Self {
            table: vec![0.0; count],
            ..self.clone()
        };
        for (harmonic, sine) in self.harmonics.iter().flat_map(|&h| [(h, false), (h, true)]) {
            let shape = || {
                (0..count)
                    .map(|phase| self.circle[phase * harmonic % count])
                    .map(|c| if sine { c.0 } else { c.1 })
            };
            let (along, norm) = shape()
                .zip(sums.iter().zip(&counts))
                .fold((0.0, 0.0), |(along, norm), (x, (sum, count))| {
                    (along + x * sum, norm + x * x * count)
                });
            if norm > 1e-3 * deviations.len() as f64 {
                for (phase, x) in shape().enumerate() {
                    added.table[phase] += along / norm * x;
                    sums[phase] -= along / norm * x * counts[phase];
                }
            }
        }
        gaps.stretches(deviations.len())
            .for_each(|(indices, row)| added.subtract(&mut deviations[indices], row));
        self.table
            .iter_mut()
            .zip(&added.table)
            .for_each(|(value, more)| *value += more);
    }

    /// Its charge, in multiples of the BIC's charge for one parameter.
    pub fn price(&self) -> f64 {
        2.0 * self.harmonics.len() as f64 + 1.0
    }

    pub fn swing(&self) -> f64 {
        let extreme = |pick: fn(f64, f64) -> f64| self.table.iter().copied().fold(0.0, pick);
        extreme(f64::max) - extreme(f64::min)
    }

    /// Whether two levels explain more of it than the 81% that they explain of a sine, by a margin.
    pub fn is_square(&self) -> bool {
        let count = self.table.len() as f64;
        let (high, sum) = self
            .table
            .iter()
            .filter(|&&x| x > 0.0)
            .fold((0.0, 0.0), |(n, sum), x| (n + 1.0, sum + x));
        sum * sum * count / (high * (count - high))
            > 0.87 * self.table.iter().map(|x| x * x).sum::<f64>()
    }
}

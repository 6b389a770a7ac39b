//! A cycle: a few harmonics of one period, held as a table over the phase.

use std::{f64::consts::TAU, sync::Arc};

use charn_model::engine::Gaps;

use crate::constants::{GROWTH_EVIDENCE, SQUARE};

/// The phases that a period is cut into unless it is a whole number of rows.
const FINE_PHASES: usize = 2048;
/// The parts of a period that are compared when two levels are fitted to it.
const PARTS: usize = 60;

#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub period: f64,
    harmonics: Vec<usize>,
    /// The wave at the middle row.
    table: Vec<f64>,
    /// The sine and the cosine at each phase.
    circle: Arc<[(f64, f64)]>,
    middle: f64,
    /// The share by which the wave grows from one row to the next, as a season does with its level.
    growth: f64,
    /// Whether it is surely a cycle, so that steps need not be tried in its place.
    pub certain: bool,
    /// Whether it switches between two levels, so that steps are the default reading.
    pub square: bool,
}

impl Wave {
    /// A wave that is still flat, for a series of `rows` rows.
    pub fn new(period: f64, harmonics: Vec<usize>, rows: usize) -> Self {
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
            middle: (rows / 2) as f64,
            growth: 0.0,
            certain: false,
            square: false,
        }
    }

    /// The phase of each row from `row` on, and its distance from the middle.
    fn phases(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        let count = self.table.len() as f64;
        let (step, mut distance) = (count / self.period, row as f64 - self.middle - 1.0);
        let mut position = (row as f64 - self.middle).rem_euclid(self.period) * step + 0.5;
        std::iter::repeat_with(move || {
            position -= if position >= count { count } else { 0.0 };
            let phase = position as u32 as usize;
            (position, distance) = (position + step, distance + 1.0);
            (phase, distance)
        })
    }

    fn height(&self, (phase, distance): (usize, f64)) -> f64 {
        self.table[phase] * (1.0 + self.growth * distance)
    }

    pub fn at(&self, row: usize) -> f64 {
        self.phases(row)
            .next()
            .map_or(0.0, |place| self.height(place))
    }

    /// Adds `factor` times the wave to the values of consecutive rows.
    pub fn add_to_rows(&self, values: &mut [f64], first_row: usize, factor: f64) {
        values
            .iter_mut()
            .zip(self.phases(first_row))
            .for_each(|(value, place)| *value += factor * self.height(place));
    }

    /// Adds `factor` times the wave to a whole series.
    pub fn add_to(&self, values: &mut [f64], gaps: &Gaps, factor: f64) {
        gaps.stretches(values.len())
            .for_each(|(indices, row)| self.add_to_rows(&mut values[indices], row, factor));
    }

    /// Calls `visit` with each value of a series, its phase and its distance from the middle.
    fn walk(&self, values: &[f64], gaps: &Gaps, mut visit: impl FnMut(f64, usize, f64)) {
        for (indices, row) in gaps.stretches(values.len()) {
            values[indices]
                .iter()
                .zip(self.phases(row))
                .for_each(|(&value, (phase, distance))| visit(value, phase, distance));
        }
    }

    /// Moves what the wave can explain of `deviations` into it. Deviations count up to `limit`.
    pub fn absorb(&mut self, deviations: &mut [f64], gaps: &Gaps, limit: f64) {
        let (count, n) = (self.table.len(), deviations.len() as f64);
        let mean = deviations
            .iter()
            .map(|x| x.clamp(-limit, limit))
            .sum::<f64>()
            / n;
        let (mut sums, mut weights) = (vec![0.0; count], vec![0.0; count]);
        let (mut along, mut norm, mut squares, mut ahead, mut steepness) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        let tunable = count == FINE_PHASES && self.period != FINE_PHASES as f64;
        self.walk(deviations, gaps, |value, phase, distance| {
            let (value, strength) = (
                value.clamp(-limit, limit) - mean,
                1.0 + self.growth * distance,
            );
            sums[phase] += value * strength;
            weights[phase] += strength * strength;
            if tunable {
                let slip = 0.5
                    * (self.table[(phase + 1) % FINE_PHASES]
                        - self.table[(phase + FINE_PHASES - 1) % FINE_PHASES])
                    * distance;
                (ahead, steepness) = (ahead + value * slip, steepness + slip * slip);
            }
            let swell = self.table[phase] * distance;
            (along, norm, squares) = (
                along + value * swell,
                norm + swell * swell,
                squares + value * value,
            );
        });
        self.add_to(deviations, gaps, 1.0);
        if steepness > 0.0 {
            // A Newton step for the frequency, of at most a tenth of a cycle at the ends.
            let most = 0.1 / self.middle;
            self.period = (self.period.recip()
                + (ahead / steepness / count as f64).clamp(-most, most))
            .recip()
            .max(2.0);
        }
        if norm > 0.0
            && (self.growth != 0.0 || along * along / norm > GROWTH_EVIDENCE * squares / n)
        {
            self.growth =
                (self.growth + along / norm).clamp(-self.middle.recip(), self.middle.recip());
        }
        // Harmonics are nearly orthogonal, so fitting them one after another converges at once.
        for (harmonic, sine) in self.harmonics.iter().flat_map(|&h| [(h, false), (h, true)]) {
            let shape = || {
                (0..count)
                    .map(|phase| self.circle[phase * harmonic % count])
                    .map(|c| if sine { c.0 } else { c.1 })
            };
            let (along, norm) = shape()
                .zip(sums.iter().zip(&weights))
                .fold((0.0, 0.0), |(along, norm), (x, (sum, weight))| {
                    (along + x * sum, norm + x * x * weight)
                });
            if norm > 1e-3 * n {
                for (phase, x) in shape().enumerate() {
                    self.table[phase] += along / norm * x;
                    sums[phase] -= along / norm * x * weights[phase];
                }
            }
        }
        self.add_to(deviations, gaps, -1.0);
    }

    /// Two for each harmonic, its growth, and its period, which counts twice if it is in doubt.
    pub fn parameters(&self) -> f64 {
        2.0 * self.harmonics.len() as f64
            + f64::from(self.growth != 0.0)
            + if self.certain { 1.0 } else { 2.0 }
    }

    pub fn swing(&self) -> f64 {
        let extreme = |pick: fn(f64, f64) -> f64| self.table.iter().copied().fold(0.0, pick);
        extreme(f64::max) - extreme(f64::min)
    }

    /// Whether switching between two levels explains centred `values` about as well as the wave.
    /// It explains 81% of a sine.
    pub fn is_square(&self, values: &[f64], gaps: &Gaps) -> bool {
        let (count, n) = (self.table.len(), values.len() as f64);
        let (mut parts, mut explained) = (vec![(0.0, 0.0); count.min(PARTS)], 0.0);
        self.walk(values, gaps, |value, phase, distance| {
            let part = &mut parts[phase * count.min(PARTS) / count];
            *part = (part.0 + value, part.1 + 1.0);
            explained += self.height((phase, distance)).powi(2);
        });
        let arcs = (0..parts.len()).flat_map(|start| {
            parts[start..].iter().scan((0.0, 0.0), |arc, part| {
                *arc = (arc.0 + part.0, arc.1 + part.1);
                Some(*arc)
            })
        });
        arcs.filter(|arc| arc.1 > 0.0 && arc.1 < n)
            .any(|(sum, size)| sum * sum * n / (size * (n - size)) > SQUARE * explained)
    }
}

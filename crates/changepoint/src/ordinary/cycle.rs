//! A cycle: its profile, the harmonics that repeat too seldom to be told from moves beforehand, and the
//! differences from one repeat to the next.

use std::f64::consts::TAU;

use charn_model::engine::{linear::Nested, summary, vector};

use super::{Bands, Component, Regime};
use crate::{
    constants::{SEASON_MEMORIES, VARYING_HARMONICS},
    prepare::Problem,
    reading::{Reading, Wave},
};

struct Cycle {
    wave: Wave,
    /// Its period in blocks.
    blocks: f64,
    charge: f64,
}

pub(super) fn components(
    problem: &Problem<'_>,
    waves: &[Wave],
    block: usize,
) -> Vec<Box<dyn Component>> {
    let cycle = |wave: &Wave| {
        let charge = wave.parameters(problem.log_n()) * problem.log_n();
        Box::new(Cycle {
            wave: wave.clone(),
            blocks: wave.rows / block as f64,
            charge: if wave.certain { 0.0 } else { charge },
        }) as Box<dyn Component>
    };
    waves
        .iter()
        .filter(|wave| wave.certain || !(wave.is_like_steps() || is_stairs(wave, problem)))
        .map(cycle)
        .collect()
}

/// Whether `wave` is a sawtooth that mostly cancels the rise of the series, so that together they draw even stairs.
fn is_stairs(wave: &Wave, problem: &Problem<'_>) -> bool {
    let (values, period) = (&problem.series.values, wave.rows as usize);
    let Some(span) = values.len().checked_sub(period).filter(|_| period >= 4) else {
        return false;
    };
    let (heights, quarter) = (wave.heights(problem.series), period / 4);
    let median =
        |rise: &dyn Fn(usize) -> f64| summary::median(&mut summary::thinned(span.max(1), rise));
    let of_series =
        median(&|t| (values[(t + period).min(values.len() - 1)] - values[t]) / period as f64);
    let left =
        median(&|t| ((heights[t + quarter] - heights[t]) / quarter as f64 + of_series).abs());
    left < 0.25 * of_series.abs()
}

/// The sum of the squares that a level and the `columns` leave of `heights`.
fn beyond(columns: &[Vec<f64>], heights: &[f64]) -> f64 {
    let (level, mut system) = (vec![1.0; heights.len()], Nested::default());
    let all = Vec::from_iter(columns.iter().chain([&level]));
    for column in &all {
        system.push(
            |j| vector::dot(column, all[j]),
            vector::dot(column, heights),
        );
    }
    vector::dot(heights, heights) - vector::dot(system.rotated(), system.rotated())
}

impl Component for Cycle {
    /// A profile that is beyond doubt has been subtracted, and needs no column. Nor does one that adds less
    /// than the noise of one value to its slow harmonics: its size could be anything.
    fn columns(&self, problem: &Problem<'_>) -> Vec<Vec<f64>> {
        let corrections = self.wave.correction.terms.iter();
        let mut columns = Vec::from_iter(corrections.map(|term| term.heights(problem.series)));
        let profile = (!self.wave.certain).then(|| self.wave.heights(problem.series));
        columns.extend(profile.filter(|profile| beyond(&columns, profile) > 1.0));
        columns
    }

    fn charge(&self, _: Regime) -> Option<f64> {
        Some(self.charge)
    }

    /// A season that varies in size and timing broadens each of its harmonics.
    fn spectra(&self, bands: &Bands) -> Vec<Vec<f64>> {
        let harmonics = ((0.5 * self.blocks) as usize).min(VARYING_HARMONICS);
        let peaks = |(repeats, power): (f64, i32)| {
            let width = (repeats * self.blocks).recip();
            bands.means(|at| {
                let peak = |h: f64| {
                    h.powi(-power) / (1.0 + ((at.angle - h * TAU / self.blocks) / width).powi(2))
                };
                (1..=harmonics).map(|h| peak(h as f64)).sum()
            })
        };
        let all = SEASON_MEMORIES
            .into_iter()
            .filter(|_| self.wave.certain && harmonics > 0);
        all.map(peaks).collect()
    }

    fn write(&self, sizes: &[f64], reading: &mut Reading) {
        let mut wave = self.wave.clone();
        let (corrections, profile) = sizes.split_at(wave.correction.terms.len());
        wave.correction.coefficients = corrections.to_vec();
        if !wave.certain {
            let factor = profile.first().unwrap_or(&0.0);
            wave.profile = wave.profile.iter().map(|height| factor * height).collect();
        }
        reading.waves.push(wave);
        reading
            .waves
            .sort_by(|a, b| a.dial.period.total_cmp(&b.dial.period));
    }
}

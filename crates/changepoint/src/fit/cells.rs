//! Weighted least squares for the levels and the curves, on a few sums of scores.
//!
//! The levels and the corrections of the cycles are projected out of every
//! [`Column`], and a trend is fitted to what they leave.

mod chain;
mod layout;
mod probe;

use charn_model::engine::{linear::Nested, vector};

use chain::Chain;
use layout::{Layout, Shares};
use probe::Probe;

use super::Fit;
use crate::reading::{Curve, Move, Term};

/// A curve is taken as straight within each of this many stretches.
const RESOLUTION: usize = 128;
pub(crate) struct Cells<'a, 'p> {
    fit: &'a Fit<'p>,
    layout: Layout<'a, 'p>,
    chain: Chain,
    probe: Probe,
    shares: Shares,
    /// What the mean's filter makes of each correction of the cycles.
    wave_responses: Vec<Vec<f64>>,
    /// The same, made orthonormal.
    waves: Vec<Column>,
}

/// A regressor or a response, less its projection.
#[derive(Default)]
struct Column {
    /// One for each cell.
    values: Vec<f64>,
    /// What was taken out of it: a level for each segment, then the corrections of the cycles.
    parts: Vec<f64>,
}

/// A scoring step, and the gain in log-likelihood that it promises.
pub(super) struct Update {
    pub levels: Vec<f64>,
    /// For the corrections of the cycles, then for the trend.
    pub coefficients: Vec<f64>,
    pub gain: f64,
}

impl<'a, 'p> Cells<'a, 'p> {
    pub fn new(fit: &'a Fit<'p>) -> Self {
        let reading = fit.reading();
        let resolution = if reading.has_curve() { RESOLUTION } else { 1 };
        Self::build(fit, &reading.steps, resolution)
    }

    /// Cells that resolve any trend, for any steps. Levels of the reading that these lack count
    /// as residuals.
    pub fn with_steps(fit: &'a Fit<'p>, steps: &[Move]) -> Self {
        Self::build(fit, steps, RESOLUTION)
    }

    fn build(fit: &'a Fit<'p>, steps: &[Move], resolution: usize) -> Self {
        let layout = Layout::new(fit, steps, resolution);
        let probe = Probe::new(fit, if resolution > 1 { &layout.cells } else { &[] });
        let cells = Self {
            wave_responses: fit
                .reading()
                .wave_terms()
                .map(|term| probe.response(term))
                .collect(),
            probe,
            shares: Shares::new(&layout),
            fit,
            chain: Chain::new(&layout),
            layout,
            waves: Vec::new(),
        };
        cells.with_waves()
    }

    fn with_waves(mut self) -> Self {
        for i in 0..self.wave_responses.len() {
            let mut column = self.column(self.wave_responses[i].clone());
            column.parts[self.layout.segments + i] -= 1.0;
            let (size, whole) = (
                column.dot(&column),
                self.fit.information(0..self.fit.problem().len()) * self.fit.problem().len() as f64,
            );
            // A harmonic that the levels already trace needs no correction.
            let factor = if size > 1e-9 * whole {
                size.sqrt().recip()
            } else {
                0.0
            };
            column
                .values
                .iter_mut()
                .chain(&mut column.parts)
                .for_each(|x| *x *= factor);
            self.waves.push(column);
        }
        self
    }

    fn trend(&self) -> &'a Curve {
        &self.fit.reading().trend
    }

    /// The `values` of the cells less their weighted projection.
    fn column(&self, mut values: Vec<f64>) -> Column {
        let count = self.layout.segments;
        let mut parts = Vec::with_capacity(count + self.wave_responses.len());
        parts.resize(count, 0.0);
        let segments = || self.shares.ranges.iter().cloned().enumerate();
        for (j, cells) in segments() {
            parts[j] += vector::dot(&values[cells.clone()], &self.shares.pulls[0][cells.clone()]);
            parts[j.saturating_sub(1)] +=
                vector::dot(&values[cells.clone()], &self.shares.pulls[1][cells]);
        }
        self.chain.solve(&mut parts);
        for (j, cells) in segments() {
            let [own, previous] = self
                .shares
                .responses
                .each_ref()
                .map(|all| &all[cells.clone()]);
            let (level, before) = (parts[j], parts[j.saturating_sub(1)]);
            for ((value, own), previous) in values[cells].iter_mut().zip(own).zip(previous) {
                *value -= own * level + previous * before;
            }
        }
        vector::multiply(&mut values, &self.shares.roots);
        parts.resize(count + self.wave_responses.len(), 0.0);

        for wave in &self.waves {
            let along = vector::dot(&values, &wave.values);
            vector::add_scaled(&mut values, -along, &wave.values);
            vector::add_scaled(&mut parts, -along, &wave.parts);
        }
        Column { values, parts }
    }

    fn term(&self, term: Term) -> Column {
        self.column(self.probe.response(term))
    }

    /// The scoring step for the levels and the curves.
    pub(super) fn update(&self) -> Update {
        let cells = &self.layout.cells;
        let response = self.column(cells.iter().map(|cell| cell.residual).collect());
        let present: f64 = cells
            .iter()
            .map(|cell| cell.weight * cell.residual.powi(2))
            .sum();
        let (columns, system) = self.regress(&response);
        let gain = 0.5
            * (present - response.dot(&response) + vector::dot(system.rotated(), system.rotated()));
        let (of_trend, mut levels) = (system.coefficients(), response.parts);
        for (column, coefficient) in columns.iter().zip(&of_trend) {
            vector::add_scaled(&mut levels, -coefficient, &column.parts);
        }
        let of_waves = levels.split_off(self.layout.segments);
        Update {
            levels,
            coefficients: [of_waves, of_trend].concat(),
            gain,
        }
    }

    /// On the terms of the trend.
    fn regress(&self, response: &Column) -> (Vec<Column>, Nested) {
        let (columns, mut system): (Vec<Column>, _) = (
            self.trend()
                .terms
                .iter()
                .map(|&term| self.term(term))
                .collect(),
            Nested::default(),
        );
        for column in &columns {
            system.push(|j| column.dot(&columns[j]), column.dot(response));
        }
        (columns, system)
    }

    /// The variance of each step's shift: without the uncertainty of the curves, and with it.
    pub fn shift_variances(&self) -> Vec<(f64, f64)> {
        let (columns, system) = self.regress(&Column::default());
        let with_curves = |(j, alone): (usize, f64)| {
            let part = |column: &Column| column.parts[j + 1] - column.parts[j];
            let of_waves: f64 = self.waves.iter().map(|wave| part(wave).powi(2)).sum();
            (
                alone,
                alone + of_waves + system.variance(|term| part(&columns[term])),
            )
        };
        self.chain
            .move_variances()
            .into_iter()
            .enumerate()
            .map(with_curves)
            .collect()
    }
}

impl Column {
    fn dot(&self, other: &Self) -> f64 {
        vector::dot(&self.values, &other.values)
    }
}

//! Weighted least squares for the levels and the curves, on a few sums of scores.
//!
//! The levels, the slow component and the corrections of the cycles are projected out of every
//! [`Column`], and a trend is fitted to what they leave.

mod chain;
mod layout;
mod probe;

use charn_model::engine::{linear::Nested, vector};

pub(super) use chain::Chain;
use layout::{Layout, Piece, Shares};
use probe::Probe;

use super::Fit;
use crate::reading::{Curve, Slow, Step, Term};

/// A curve is taken as straight within each of this many stretches.
const RESOLUTION: usize = 128;
/// A slow component whose reach is this many times the series' length does not move.
const RIGID: f64 = 30.0;

pub(crate) struct Cells<'a, 'p> {
    pub(super) fit: &'a Fit<'p>,
    pub(super) slow: Option<&'a Slow>,
    layout: Layout<'a, 'p>,
    chain: Chain,
    probe: Probe,
    shares: Shares,
    /// What the mean's filter makes of each correction of the cycles.
    wave_responses: Vec<Vec<f64>>,
    /// The same, made orthonormal.
    waves: Vec<Column>,
    /// The values, less one for each level.
    pub(super) freedom: usize,
}

/// A regressor or a response, less its projection.
#[derive(Default)]
pub(super) struct Column {
    /// One for each cell, then one for each link of the slow component.
    values: Vec<f64>,
    /// What was taken out of it: a level for each piece, then the corrections of the cycles.
    parts: Vec<f64>,
}

/// A scoring step, and the gain in log-likelihood that it promises.
pub(super) struct Update {
    pub levels: Vec<f64>,
    /// For the corrections of the cycles, then for the trend.
    pub coefficients: Vec<f64>,
    /// The new heights of the slow component, not their moves.
    pub heights: Vec<f64>,
    pub gain: f64,
}

impl<'a, 'p> Cells<'a, 'p> {
    pub fn new(fit: &'a Fit<'p>) -> Self {
        let reading = fit.reading();
        let resolution = if reading.has_curve() { RESOLUTION } else { 1 };
        Self::build(fit, &reading.steps, reading.slow.as_ref(), resolution)
    }

    /// Cells that resolve any trend, for any steps. Levels of the reading that these lack count
    /// as residuals.
    pub fn with_steps(fit: &'a Fit<'p>, steps: &[Step]) -> Self {
        Self::build(fit, steps, fit.reading().slow.as_ref(), RESOLUTION)
    }

    /// The same, beside a `slow` component that the reading lacks.
    pub(super) fn with_slow(fit: &'a Fit<'p>, steps: &[Step], slow: &'a Slow) -> Self {
        Self::build(fit, steps, Some(slow), RESOLUTION)
    }

    fn build(fit: &'a Fit<'p>, steps: &[Step], slow: Option<&'a Slow>, resolution: usize) -> Self {
        let layout = Layout::new(fit, steps, slow, resolution);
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
            slow,
            chain: Chain::new(&layout, slow.map_or(0.0, |slow| slow.stiffness)),
            layout,
            waves: Vec::new(),
            freedom: fit.problem().len() - steps.len() - 1,
        };
        cells.with_waves()
    }

    /// With another stiffness of the slow component.
    pub(super) fn stiffened(self, stiffness: f64) -> Self {
        let chain = Chain::new(&self.layout, stiffness);
        Self {
            chain,
            waves: Vec::new(),
            ..self
        }
        .with_waves()
    }

    fn with_waves(mut self) -> Self {
        for i in 0..self.wave_responses.len() {
            let mut column = self.column(self.wave_responses[i].clone());
            column.parts[self.layout.pieces.len() + i] -= 1.0;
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

    pub(super) fn trend(&self) -> &'a Curve {
        &self.fit.reading().trend
    }

    /// The stiffness at which the slow component has this `reach`.
    pub(super) fn stiffness_for(&self, reach: f64) -> f64 {
        self.fit.information(0..self.fit.problem().len()) * reach * reach
            / self.slow.map_or(1, |slow| slow.stride) as f64
    }

    /// The equations that would hold if the slow component did not move.
    pub(super) fn rigid(&self) -> Chain {
        Chain::new(
            &self.layout,
            self.stiffness_for(RIGID * self.fit.problem().len() as f64),
        )
    }

    /// What the freedom of the slow component costs in minus twice the marginal log-likelihood.
    pub(super) fn slow_charge(&self, rigid: &Chain) -> f64 {
        let links = self.links().count();
        self.chain.log_determinant(links) - rigid.log_determinant(links)
    }

    /// The pieces that the slow component links to the one before, by number.
    fn links(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.layout.pieces.len()).filter(|&j| self.layout.pieces[j].linked)
    }

    /// The `values` of the cells less their weighted projection.
    fn column(&self, mut values: Vec<f64>) -> Column {
        let count = self.layout.pieces.len();
        let mut parts = Vec::with_capacity(count + self.wave_responses.len());
        parts.resize(count, 0.0);
        let pieces = || self.shares.ranges.iter().cloned().enumerate();
        for (j, cells) in pieces() {
            parts[j] += vector::dot(&values[cells.clone()], &self.shares.pulls[0][cells.clone()]);
            parts[j.saturating_sub(1)] +=
                vector::dot(&values[cells.clone()], &self.shares.pulls[1][cells]);
        }
        self.chain.solve(&mut parts);
        for (j, cells) in pieces() {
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
        let root = self.chain.stiffness.sqrt();
        if self.slow.is_some() {
            values.extend(self.links().map(|j| root * (parts[j - 1] - parts[j])));
        }
        parts.resize(count + self.wave_responses.len(), 0.0);

        for wave in &self.waves {
            let along = vector::dot(&values, &wave.values);
            vector::add_scaled(&mut values, -along, &wave.values);
            vector::add_scaled(&mut parts, -along, &wave.parts);
        }
        Column { values, parts }
    }

    pub(super) fn term(&self, term: Term) -> Column {
        self.column(self.probe.response(term))
    }

    /// The working values, with the slow component put back.
    fn working(&self) -> Vec<f64> {
        self.layout
            .cells
            .iter()
            .map(|cell| cell.residual + cell.held)
            .collect()
    }

    /// The same, with the present trend put back too.
    pub(super) fn response(&self) -> Column {
        let mut values = self.working();
        for (&term, &coefficient) in self.trend().terms.iter().zip(&self.trend().coefficients) {
            vector::add_scaled(&mut values, coefficient, &self.probe.response(term));
        }
        self.column(values)
    }

    /// The sum of squares that the best of everything leaves, with the present terms of the trend.
    pub(super) fn misfit(&self) -> f64 {
        let response = self.response();
        let system = self.regress(&self.trend().terms, &response).1;
        response.dot(&response) - vector::dot(system.rotated(), system.rotated())
    }

    /// The sum of squares as the fit stands.
    fn present_misfit(&self) -> f64 {
        let squares = self
            .layout
            .cells
            .iter()
            .map(|cell| cell.weight * (cell.residual - cell.forgone).powi(2));
        squares.sum::<f64>()
            + self
                .fit
                .reading()
                .slow
                .as_ref()
                .map_or(0.0, Slow::roughness)
    }

    /// What the fit would lose with only the steps of these cells, once its curves have adapted.
    pub fn loss(&self) -> f64 {
        self.misfit() - self.present_misfit()
    }

    /// The scoring step for the levels and the present terms.
    pub(super) fn update(&self) -> Update {
        let response = self.column(self.working());
        let of_levels = 0.5 * (self.present_misfit() - response.dot(&response));
        let update = self.solve(&self.trend().terms, response);
        Update {
            gain: update.gain + of_levels,
            ..update
        }
    }

    /// The step for the levels, and the coefficients of `terms` in place of the present trend.
    pub(super) fn replace_trend(&self, terms: &[Term]) -> Update {
        self.solve(terms, self.response())
    }

    fn solve(&self, terms: &[Term], response: Column) -> Update {
        let (columns, system) = self.regress(terms, &response);
        let (of_trend, mut parts) = (system.coefficients(), response.parts);
        for (column, coefficient) in columns.iter().zip(&of_trend) {
            vector::add_scaled(&mut parts, -coefficient, &column.parts);
        }
        let of_waves = parts.split_off(self.layout.pieces.len());

        // A move at a link belongs to the slow component, and any other to the levels.
        let (mut levels, mut heights, mut height) = (Vec::new(), Vec::new(), 0.0);
        for (j, &Piece { start, linked }) in self.layout.pieces.iter().enumerate() {
            match self.slow.filter(|_| linked) {
                Some(slow) => {
                    heights.resize(start / slow.stride, height);
                    height += parts[j] - parts[j - 1];
                }
                None => levels.push(parts[j] - height),
            }
        }
        heights.resize(self.slow.map_or(0, |slow| slow.heights.len()), height);
        Update {
            levels,
            coefficients: [of_waves, of_trend].concat(),
            heights,
            gain: 0.5 * vector::dot(system.rotated(), system.rotated()),
        }
    }

    pub(super) fn regress(&self, terms: &[Term], response: &Column) -> (Vec<Column>, Nested) {
        let (columns, mut system): (Vec<Column>, _) = (
            terms.iter().map(|&term| self.term(term)).collect(),
            Nested::default(),
        );
        for column in &columns {
            system.push(|j| column.dot(&columns[j]), column.dot(response));
        }
        (columns, system)
    }

    /// The variance of the move to each piece that is `linked`, or to each that is not. The first of
    /// each pair is its place among all moves.
    fn move_variances(&self, linked: bool) -> Vec<(usize, f64)> {
        let (columns, system) = self.regress(&self.trend().terms, &Column::default());
        let moves = self.chain.move_variances().into_iter().enumerate();
        let with_curves = |(j, alone): (usize, f64)| {
            let part = |column: &Column| column.parts[j + 1] - column.parts[j];
            let of_waves: f64 = self.waves.iter().map(|wave| part(wave).powi(2)).sum();
            (
                j,
                alone + of_waves + system.variance(|term| part(&columns[term])),
            )
        };
        moves
            .filter(|&(j, _)| self.layout.pieces[j + 1].linked == linked)
            .map(with_curves)
            .collect()
    }

    /// The variance of each step's shift: without the uncertainty of the curves, and with it.
    pub fn shift_variances(&self) -> Vec<(f64, f64)> {
        let alone = match self.slow {
            Some(_) => self.rigid().move_variances(),
            None => self.chain.move_variances(),
        };
        self.move_variances(false)
            .into_iter()
            .map(|(j, variance)| (alone[j], variance))
            .collect()
    }

    /// The place of each link of the slow component, and what a free step there would gain. This is
    /// the smoothed disturbance of de Jong and Penzer (1998).
    pub fn link_gains(&self) -> Vec<(usize, f64)> {
        let Some(slow) = self.slow else {
            return Vec::new();
        };
        let (heights, stiffness) = (self.update().heights, self.chain.stiffness);
        let gain = |(j, variance): (usize, f64)| {
            let at = self.layout.pieces[j + 1].start;
            let moved = heights[at / slow.stride] - heights[at / slow.stride - 1];
            (
                at,
                stiffness * moved * moved / (1.0 - stiffness * variance).max(1e-9),
            )
        };
        self.move_variances(true).into_iter().map(gain).collect()
    }
}

impl Column {
    pub(super) fn dot(&self, other: &Self) -> f64 {
        vector::dot(&self.values, &other.values)
    }
}

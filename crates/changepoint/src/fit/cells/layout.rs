//! Cuts a fit into cells of rows that respond alike.

use std::ops::Range;

use charn_model::engine::scores_and_weights;
use lan_test::sums::Sum;

use crate::{fit::Fit, reading::Move};

/// A ramp is taken as level within each of this many stretches.
const RAMP_CELLS: usize = 16;

pub(in crate::fit) struct Cell {
    pub segment: usize,
    /// Its middle, and half its width.
    pub row: f64,
    pub radius: f64,
    pub weight: f64,

    /// The scoring step for the intercept: `sum(s) / sum(w)`.
    pub residual: f64,
    /// The response to the level of its own segment, and of the one before.
    pub own: f64,
    pub previous: f64,
    /// The response to the trend's slope.
    pub delay: f64,
}

pub(in crate::fit) struct Layout<'a, 'p> {
    fit: &'a Fit<'p>,

    /// Whether the steps are those of the fit.
    own_steps: bool,

    pub cells: Vec<Cell>,
    pub segments: usize,
}

impl<'a, 'p> Layout<'a, 'p> {
    /// With about `resolution` cells or more. The residuals hold only for the fit's own `steps`.
    pub fn new(fit: &'a Fit<'p>, steps: &[Move], resolution: usize) -> Self {
        let n = fit.problem().len();
        let mut layout = Self {
            fit,
            own_steps: steps == fit.reading().steps,

            cells: Vec::with_capacity(resolution + 2 * steps.len() + 2),
            segments: 0,
        };
        for segment in 0..=steps.len() {
            let step = segment.checked_sub(1).map(|j| steps[j]);
            let rows = step.map_or(0, |step| step.at)..steps.get(segment).map_or(n, |step| step.at);
            // A slope shows only between the cells of one segment.
            let longest = n
                .div_ceil(resolution)
                .min(rows.len().div_ceil(resolution.min(3)));
            layout.segments += 1;
            let settled = layout.onset(step, rows.clone());
            layout.rest(settled..rows.end, longest);
        }
        layout
    }

    /// Adds the rows of a segment that still feel the level before it, and returns where they end.
    fn onset(&mut self, step: Option<Move>, rows: Range<usize>) -> usize {
        let Some(step) = step else {
            // The first row has no past through which a slope could reach it.
            self.cells.push(Cell {
                delay: 0.0,
                ..self.cell(0..1, 0.0)
            });
            return 1;
        };
        match step.is_ramp() {
            _ if !self.own_steps || step.is_gradual() => rows.start,
            true => self.ramp(step, rows),
            false => {
                for (t, extra) in rows.clone().zip(self.fit.rows().filter.overshoot()) {
                    let (weight, residual) = lone_row(self.fit, t);
                    let cell = self.cell(t..t + 1, extra * self.fit.rows().jump_factor(t));
                    self.cells.push(Cell {
                        weight,

                        residual,
                        ..cell
                    });
                }
                rows.end.min(rows.start + self.fit.rows().filter.order())
            }
        }
    }

    fn ramp(&mut self, ramp: Move, rows: Range<usize>) -> usize {
        let lags = self.fit.rows().filter.coefficients();
        let (end, stride) = (
            rows.end.min(ramp.end() + lags.len()),
            (ramp.width - 1).div_ceil(RAMP_CELLS),
        );
        for start in (rows.start..end).step_by(stride) {
            let part = start..end.min(start + stride);
            let i = 0.5 * (part.start + part.end - 1) as f64 - rows.start as f64;
            let past: f64 = lags
                .iter()
                .zip(1..)
                .map(|(rho, lag)| rho * ramp.share(i - f64::from(lag)))
                .sum();
            self.cells
                .push(self.cell(part, ramp.share(i) - past - self.fit.loading()));
        }
        end
    }

    /// Adds the other `rows` of a segment, in cells of at most `longest`.
    fn rest(&mut self, rows: Range<usize>, longest: usize) {
        for start in rows.clone().step_by(longest) {
            self.cells
                .push(self.cell(start..rows.end.min(start + longest), 0.0));
        }
    }

    /// The cell of `rows` in the last segment, which feel its move from the segment before by `extra`.
    fn cell(&self, rows: Range<usize>, extra: f64) -> Cell {
        let fit = self.fit;
        let (gaps, Sum { score, weight }) =
            (&fit.problem().series.gaps, fit.rows().sums(rows.clone()));
        Cell {
            segment: self.segments - 1,
            row: 0.5 * (gaps.row(rows.start) + gaps.row(rows.end - 1)) as f64,
            weight,

            residual: score / weight,
            radius: 0.5 * rows.len() as f64,
            own: fit.loading() + extra,
            previous: -extra,
            delay: fit.delay(),
        }
    }
}

/// What ties the cells to the levels, as columns that vector instructions can pass over.
pub(in crate::fit) struct Shares {
    /// The cells of each segment.
    pub ranges: Vec<Range<usize>>,
    /// The response of each cell to the level of its own segment, and to that of the one before.
    pub responses: [Vec<f64>; 2],
    /// The same, times its weight.
    pub pulls: [Vec<f64>; 2],
    /// The square root of its weight.
    pub roots: Vec<f64>,
}

impl Shares {
    pub fn new(layout: &Layout<'_, '_>) -> Self {
        let mut ranges = vec![0..0; layout.segments];
        for (i, cell) in layout.cells.iter().enumerate() {
            let range = &mut ranges[cell.segment];
            *range = i - range.len()..i + 1;
        }
        let cells = || layout.cells.iter();
        Self {
            ranges,
            responses: [
                cells().map(|cell| cell.own).collect(),
                cells().map(|cell| cell.previous).collect(),
            ],
            pulls: [
                cells().map(|cell| cell.weight * cell.own).collect(),
                cells().map(|cell| cell.weight * cell.previous).collect(),
            ],
            roots: cells().map(|cell| cell.weight.sqrt()).collect(),
        }
    }
}

/// The weight and the working residual of a row that stands alone. Its own curvature serves
/// better than the information, which is an average.
fn lone_row(fit: &Fit<'_>, t: usize) -> (f64, f64) {
    let (noise, reach, residual) = (
        fit.reading().model.noise().as_ref(),
        fit.rows().reach(t),
        fit.rows().residuals[t],
    );
    let (mut score, mut weight) = ([0.0], [0.0]);
    scores_and_weights(noise, &[residual], &mut score, &mut weight);
    (weight[0] * reach * reach, score[0] / (weight[0] * reach))
}

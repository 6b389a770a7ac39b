//! Cuts a fit into cells of rows that respond alike, and into pieces that each have one level.
//!
//! A piece is a segment, or the part of one that shares a knot of the slow component.

use std::ops::Range;

use charn_model::engine::scores_and_weights;
use lan_test::sums::Sum;

use crate::{
    fit::Fit,
    reading::{Ramp, Slow, Step},
};

/// A ramp is taken as level within each of this many stretches.
const RAMP_CELLS: usize = 16;

pub(in crate::fit) struct Cell {
    pub piece: usize,
    /// Its middle, and half its width.
    pub row: f64,
    pub radius: f64,
    pub weight: f64,

    /// The scoring step for the intercept: `sum(s) / sum(w)`.
    pub residual: f64,
    /// What the slow component has taken out of that.
    pub held: f64,
    /// What the steps that are left out have added to it.
    pub forgone: f64,
    /// The response to the level of its own piece, and of the one before.
    pub own: f64,
    pub previous: f64,
    /// The response to the trend's slope.
    pub delay: f64,
}

#[derive(Clone, Copy)]
pub(in crate::fit) struct Piece {
    pub start: usize,
    /// Whether the slow component links it to the piece before. Otherwise it starts a segment.
    pub linked: bool,
}

pub(in crate::fit) struct Layout<'a, 'p> {
    fit: &'a Fit<'p>,
    slow: Option<&'a Slow>,
    /// Whether the steps are those of the fit.
    own_steps: bool,
    /// Where the last segment so far starts.
    segment: usize,
    pub cells: Vec<Cell>,
    pub pieces: Vec<Piece>,
}

impl<'a, 'p> Layout<'a, 'p> {
    /// With about `resolution` cells or more. Levels of the reading that `steps` lack count as residuals.
    pub fn new(
        fit: &'a Fit<'p>,
        steps: &[Step],
        slow: Option<&'a Slow>,
        resolution: usize,
    ) -> Self {
        let n = fit.problem().len();
        let mut layout = Self {
            fit,
            slow,
            own_steps: steps == fit.reading().steps,
            segment: 0,
            cells: Vec::with_capacity(resolution + 2 * steps.len() + 2),
            pieces: Vec::with_capacity(steps.len() + 1),
        };
        for segment in 0..=steps.len() {
            let step = segment.checked_sub(1).map(|j| steps[j]);
            let rows = step.map_or(0, |step| step.at)..steps.get(segment).map_or(n, |step| step.at);
            // A slope shows only between the cells of one segment.
            let longest = n
                .div_ceil(resolution)
                .min(rows.len().div_ceil(resolution.min(3)));
            layout.pieces.push(Piece {
                start: rows.start,
                linked: false,
            });
            layout.segment = rows.start;
            let settled = layout.onset(step, rows.clone());
            layout.rest(settled..rows.end, longest);
        }
        layout
    }

    /// Adds the rows of a segment that still feel the level before it, and returns where they end.
    fn onset(&mut self, step: Option<Step>, rows: Range<usize>) -> usize {
        let Some(step) = step else {
            // The first row has no past through which a slope could reach it.
            self.cells.push(Cell {
                delay: 0.0,
                ..self.cell(0..1, 0.0)
            });
            return 1;
        };
        match step.ramp {
            _ if !self.own_steps || step.gradual => rows.start,
            Some(ramp) => self.ramp(ramp, rows),
            None => {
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

    fn ramp(&mut self, ramp: Ramp, rows: Range<usize>) -> usize {
        let lags = self.fit.rows().filter.coefficients();
        let (end, stride) = (
            rows.end.min(rows.start + ramp.len + lags.len()),
            ramp.len.div_ceil(RAMP_CELLS),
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
        let (reading, mut next) = (self.fit.reading(), rows.start);
        while next < rows.end {
            let mut end = rows.end.min(next + longest);
            if !self.own_steps {
                end = end.min(reading.edge(reading.segment_at(next) + 1));
            }
            let mut extra = 0.0;
            if let Some(slow) = self.slow {
                if next.is_multiple_of(slow.stride) && self.piece().start < next {
                    self.pieces.push(Piece {
                        start: next,
                        linked: true,
                    });
                }
                end = end.min((next + 1).next_multiple_of(slow.stride));
                // The slow component is smooth, so its move from the last knot is spread over this one.
                extra = f64::from(self.piece().linked) * self.fit.delay() / slow.stride as f64;
            }
            self.cells.push(self.cell(next..end, extra));
            next = end;
        }
    }

    fn piece(&self) -> Piece {
        self.pieces[self.pieces.len() - 1]
    }

    /// The level of the reading in the middle of `rows`, which lie in one of its segments.
    fn level(&self, rows: &Range<usize>) -> f64 {
        let (reading, j) = (
            self.fit.reading(),
            self.fit.reading().segment_at(rows.start),
        );
        // The ramp of a step that is kept stays out of the residuals.
        let ramp = j
            .checked_sub(1)
            .filter(|_| reading.edge(j) != self.segment)
            .and_then(|step| reading.steps[step].ramp);
        let middle = 0.5 * (rows.start + rows.end - 1) as f64 - reading.edge(j) as f64;
        reading.levels[j]
            + ramp.map_or(0.0, |ramp| {
                reading.shift(j - 1) * (ramp.share(middle) - 1.0)
            })
    }

    /// The cell of `rows` in the last piece, which feel its move from the piece before by `extra`.
    fn cell(&self, rows: Range<usize>, extra: f64) -> Cell {
        let (fit, reading) = (self.fit, self.fit.reading());
        let (gaps, Sum { score, weight }) =
            (&fit.problem().series.gaps, fit.rows().sums(rows.clone()));
        let forgone = if self.own_steps {
            0.0
        } else {
            fit.loading() * self.level(&rows)
        };
        let own = fit.loading() + extra;
        let held = |slow: &Slow| {
            own * slow.at(rows.start) - extra * slow.at(self.piece().start.saturating_sub(1))
        };
        Cell {
            piece: self.pieces.len() - 1,
            row: 0.5 * (gaps.row(rows.start) + gaps.row(rows.end - 1)) as f64,
            weight,

            residual: score / weight + forgone,
            forgone,
            radius: 0.5 * rows.len() as f64,
            held: reading.slow.as_ref().map_or(0.0, held),
            own,
            previous: -extra,
            delay: fit.delay(),
        }
    }
}

/// What ties the cells to the levels, as columns that vector instructions can pass over.
pub(in crate::fit) struct Shares {
    /// The cells of each piece.
    pub ranges: Vec<Range<usize>>,
    /// The response of each cell to the level of its own piece, and to that of the one before.
    pub responses: [Vec<f64>; 2],
    /// The same, times its weight.
    pub pulls: [Vec<f64>; 2],
    /// The square root of its weight.
    pub roots: Vec<f64>,
}

impl Shares {
    pub fn new(layout: &Layout<'_, '_>) -> Self {
        let mut ranges = vec![0..0; layout.pieces.len()];
        for (i, cell) in layout.cells.iter().enumerate() {
            let range = &mut ranges[cell.piece];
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

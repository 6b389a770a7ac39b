//! Weighted least squares for the levels and the trend, on a few sums of scores.
//!
//! A row responds to its own segment's level, and just after an abrupt step to the previous level
//! too. So the levels' normal equations are tridiagonal, and a trend is fitted to what they leave.

use std::ops::Range;

use charn_model::engine::{linear::Nested, scores_and_weights};
use lan_test::sums::Sum;

use super::Fit;
use crate::reading::{Curve, Step, Term};

/// A trend is taken as straight within each of this many stretches.
const RESOLUTION: usize = 128;

/// Consecutive rows that respond alike.
struct Cell {
    segment: usize,
    row: f64,
    weight: f64,
    root: f64,
    /// The scoring step for the intercept: `sum(s) / sum(w)`.
    residual: f64,
    /// The response to the own and to the previous level.
    own: f64,
    previous: f64,
    /// The response to the trend's slope.
    delay: f64,
}

pub(crate) struct Cells<'a> {
    cells: Vec<Cell>,
    pub(super) trend: &'a Curve,
    /// The values, less one for each level.
    pub(super) freedom: usize,
    loading: f64,
    diagonal: Vec<f64>,
    /// Between each level and the one before it.
    coupling: Vec<f64>,
    pivots: Vec<f64>,
}

/// A regressor or a response with the levels projected out.
pub(super) struct Column {
    values: Vec<f64>,
    /// The levels that were taken out of it.
    levels: Vec<f64>,
}

/// A scoring step, and the gain in log-likelihood that it promises.
pub(super) struct Update {
    pub levels: Vec<f64>,
    pub coefficients: Vec<f64>,
    pub gain: f64,
}

impl<'a> Cells<'a> {
    pub fn new(fit: &'a Fit<'_>) -> Self {
        let resolution = if fit.reading().trend.is_none() {
            1
        } else {
            RESOLUTION
        };
        Self::build(fit, &fit.reading().steps, resolution)
    }

    /// Cells that resolve any trend, for any steps. Levels of the reading that these lack count
    /// as residuals.
    pub fn with_steps(fit: &'a Fit<'_>, steps: &[Step]) -> Self {
        Self::build(fit, steps, RESOLUTION)
    }

    fn build(fit: &'a Fit<'_>, steps: &[Step], resolution: usize) -> Self {
        let (reading, gaps) = (fit.reading(), &fit.problem().series.gaps);
        let (loading, n) = (fit.loading(), fit.problem().len());
        let (own_steps, stride) = (steps == reading.steps, n.div_ceil(resolution));
        let mut cells = Vec::with_capacity(resolution + 2 * steps.len() + 2);
        for segment in 0..=steps.len() {
            let step = segment.checked_sub(1).map(|j| steps[j]);
            let (start, end) = (
                step.map_or(0, |step| step.at),
                steps.get(segment).map_or(n, |step| step.at),
            );
            let cell = |rows: Range<usize>| {
                let Sum { score, weight } = fit.rows().sums(rows.clone());
                let row = 0.5 * (gaps.row(rows.start) + gaps.row(rows.end - 1)) as f64;
                let level = if own_steps {
                    0.0
                } else {
                    reading.levels[reading.segment_at(rows.start)]
                };
                // The first row has no past through which a slope could reach it.
                let delay = if rows.start == 0 { 0.0 } else { fit.delay() };
                Cell {
                    segment,
                    row,
                    weight,
                    root: weight.sqrt(),
                    residual: score / weight + loading * level,
                    own: loading,
                    previous: 0.0,
                    delay,
                }
            };
            let mut next = start;
            if segment == 0 {
                cells.push(cell(0..1));
                next = 1;
            } else if own_steps && step.is_some_and(|step| !step.gradual) {
                for (t, extra) in (start..end).zip(fit.rows().filter.overshoot()) {
                    let extra = extra * fit.rows().jump_factor(t);
                    let (weight, residual) = lone_row(fit, t);
                    cells.push(Cell {
                        weight,
                        root: weight.sqrt(),
                        residual,
                        own: loading + extra,
                        previous: -extra,
                        ..cell(t..t + 1)
                    });
                    next = t + 1;
                }
            }
            // A slope shows only between the cells of one segment.
            let stride = if resolution > 1 {
                stride.min((end - start).div_ceil(3))
            } else {
                stride
            };
            while next < end {
                let boundary = if own_steps {
                    end
                } else {
                    reading.edge(reading.segment_at(next) + 1).min(end)
                };
                let to = boundary.min(next + stride);
                cells.push(cell(next..to));
                next = to;
            }
        }
        let (mut diagonal, mut coupling) = (vec![0.0; steps.len() + 1], vec![0.0; steps.len() + 1]);
        for cell in &cells {
            diagonal[cell.segment] += cell.weight * cell.own * cell.own;
            diagonal[cell.segment.saturating_sub(1)] += cell.weight * cell.previous * cell.previous;
            coupling[cell.segment] += cell.weight * cell.own * cell.previous;
        }
        let mut pivots = diagonal.clone();
        for j in 1..pivots.len() {
            pivots[j] =
                (pivots[j] - coupling[j] * coupling[j] / pivots[j - 1]).max(1e-12 * diagonal[j]);
        }
        Self {
            cells,
            trend: &reading.trend,
            freedom: n - steps.len() - 1,
            loading,
            diagonal,
            coupling,
            pivots,
        }
    }

    /// `value(cell)` less its weighted projection on the levels.
    fn column(&self, value: impl Fn(&Cell) -> f64) -> Column {
        let mut values: Vec<f64> = self.cells.iter().map(value).collect();
        let mut levels = vec![0.0; self.pivots.len()];
        // Summing in registers spares each cell a wait for the last one's store.
        let (mut segment, mut own, mut previous) = (0, 0.0, 0.0);
        for (cell, value) in self.cells.iter().zip(&values) {
            if cell.segment != segment {
                (levels[segment], segment) = (own, cell.segment);
                levels[segment.saturating_sub(2)] += previous;
                (own, previous) = (0.0, 0.0);
            }
            own += cell.weight * cell.own * value;
            previous += cell.weight * cell.previous * value;
        }
        levels[segment] = own;
        levels[segment.saturating_sub(1)] += previous;
        for j in 1..levels.len() {
            levels[j] -= self.coupling[j] / self.pivots[j - 1] * levels[j - 1];
        }
        for j in (0..levels.len()).rev() {
            let later = levels
                .get(j + 1)
                .map_or(0.0, |level| self.coupling[j + 1] * level);
            levels[j] = (levels[j] - later) / self.pivots[j];
        }
        for (cell, value) in self.cells.iter().zip(&mut values) {
            let level = cell.own * levels[cell.segment]
                + cell.previous * levels[cell.segment.saturating_sub(1)];
            *value = (*value - level) * cell.root;
        }
        Column { values, levels }
    }

    /// What the mean's filter makes of the function `at` of the row.
    fn filtered(&self, cell: &Cell, at: impl Fn(f64) -> f64) -> f64 {
        let here = at(cell.row);
        self.loading * here
            + if cell.delay == 0.0 {
                0.0
            } else {
                cell.delay * (here - at(cell.row - 1.0))
            }
    }

    pub(super) fn term(&self, term: Term) -> Column {
        self.column(|cell| self.filtered(cell, |row| term.at(self.trend.position(row))))
    }

    /// The working values, with the present trend put back.
    pub(super) fn response(&self) -> Column {
        self.column(|cell| cell.residual + self.filtered(cell, |row| self.trend.at(row)))
    }

    /// The scoring step for the levels and the present terms.
    pub(super) fn update(&self) -> Update {
        let response = self.column(|cell| cell.residual);
        let total: f64 = self
            .cells
            .iter()
            .map(|cell| cell.weight * cell.residual * cell.residual)
            .sum();
        let of_levels = 0.5 * (total - response.dot(&response));
        let update = self.solve(&self.trend.terms, response);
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
        let (coefficients, mut levels) = (system.coefficients(), response.levels);
        for (column, coefficient) in columns.iter().zip(&coefficients) {
            levels
                .iter_mut()
                .zip(&column.levels)
                .for_each(|(level, part)| *level -= coefficient * part);
        }
        Update {
            levels,
            coefficients,
            gain: 0.5 * system.rotated().iter().map(|x| x * x).sum::<f64>(),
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

    /// The variance of each step's shift: without the trend's uncertainty, and with it.
    pub fn shift_variances(&self) -> Vec<(f64, f64)> {
        let (columns, system) = self.regress(
            &self.trend.terms,
            &Column {
                values: Vec::new(),
                levels: Vec::new(),
            },
        );
        let mut backward = self.diagonal.clone();
        for j in (1..backward.len()).rev() {
            backward[j - 1] = (backward[j - 1] - self.coupling[j].powi(2) / backward[j])
                .max(1e-12 * self.diagonal[j - 1]);
        }
        let variance = |j: usize| {
            let (before, after, coupling) = (self.pivots[j], backward[j + 1], self.coupling[j + 1]);
            let alone = (before + after + 2.0 * coupling) / (before * after - coupling * coupling);
            // Rounding spoils the ratio when only the jump tells the levels apart.
            let alone = if alone > 0.0 && alone.is_finite() {
                alone
            } else {
                coupling.abs().recip()
            };
            (
                alone,
                alone
                    + system.variance(|term| columns[term].levels[j + 1] - columns[term].levels[j]),
            )
        };
        (0..backward.len() - 1).map(variance).collect()
    }
}

impl Column {
    pub(super) fn dot(&self, other: &Self) -> f64 {
        charn_model::engine::vector::dot(&self.values, &other.values)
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

//! The normal equations for the levels of the segments. Each is tied only to its neighbours, so they are
//! tridiagonal.

use super::layout::Layout;

pub(in crate::fit) struct Chain {
    diagonal: Vec<f64>,
    /// Between each level and the one before it.
    coupling: Vec<f64>,
    pivots: Vec<f64>,
    /// Their inverses, which spare each step of a solution its division.
    inverses: Vec<f64>,
}

impl Chain {
    pub fn new(layout: &Layout<'_, '_>) -> Self {
        let count = layout.segments;
        let (mut diagonal, mut coupling) = (vec![0.0; count], vec![0.0; count]);
        for cell in &layout.cells {
            diagonal[cell.segment] += cell.weight * cell.own * cell.own;
            diagonal[cell.segment.saturating_sub(1)] += cell.weight * cell.previous * cell.previous;
            coupling[cell.segment] += cell.weight * cell.own * cell.previous;
        }
        let mut pivots = diagonal.clone();
        for j in 1..count {
            pivots[j] =
                (pivots[j] - coupling[j] * coupling[j] / pivots[j - 1]).max(1e-12 * diagonal[j]);
        }
        Self {
            diagonal,
            coupling,
            inverses: pivots.iter().map(|pivot| pivot.recip()).collect(),
            pivots,
        }
    }

    /// Turns the right-hand side into the solution.
    pub fn solve(&self, levels: &mut [f64]) {
        let (mut last, mut inverse) = (0.0, 0.0);
        for ((level, coupling), own) in levels.iter_mut().zip(&self.coupling).zip(&self.inverses) {
            *level -= coupling * inverse * last;
            (last, inverse) = (*level, *own);
        }
        let (mut next, mut coupling) = (0.0, 0.0);
        for ((level, own), inverse) in levels
            .iter_mut()
            .zip(&self.coupling)
            .zip(&self.inverses)
            .rev()
        {
            *level = *level * inverse - coupling * inverse * next;
            (next, coupling) = (*level, *own);
        }
    }

    /// The variance of each level less the one before it, from the second on.
    pub fn move_variances(&self) -> Vec<f64> {
        let mut backward = self.diagonal.clone();
        for j in (1..backward.len()).rev() {
            backward[j - 1] = (backward[j - 1] - self.coupling[j].powi(2) / backward[j])
                .max(1e-12 * self.diagonal[j - 1]);
        }
        let variance = |j: usize| {
            let (before, after, coupling) = (self.pivots[j - 1], backward[j], self.coupling[j]);
            let variance =
                (before + after + 2.0 * coupling) / (before * after - coupling * coupling);
            // Rounding spoils the ratio when only the jump tells the levels apart.
            if variance > 0.0 && variance.is_finite() {
                variance
            } else {
                coupling.abs().recip()
            }
        };
        (1..backward.len()).map(variance).collect()
    }
}

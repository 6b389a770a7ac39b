//! The normal equations for the levels of the pieces. Each is tied only to its neighbours, so they are
//! tridiagonal.

use super::layout::Layout;

pub(in crate::fit) struct Chain {
    /// Of each link of the slow component.
    pub stiffness: f64,
    diagonal: Vec<f64>,
    /// Between each level and the one before it.
    coupling: Vec<f64>,
    pivots: Vec<f64>,
}

impl Chain {
    pub fn new(layout: &Layout<'_, '_>, stiffness: f64) -> Self {
        let count = layout.pieces.len();
        let (mut diagonal, mut coupling) = (vec![0.0; count], vec![0.0; count]);
        for cell in &layout.cells {
            diagonal[cell.piece] += cell.weight * cell.own * cell.own;
            diagonal[cell.piece.saturating_sub(1)] += cell.weight * cell.previous * cell.previous;
            coupling[cell.piece] += cell.weight * cell.own * cell.previous;
        }
        for j in (1..count).filter(|&j| layout.pieces[j].linked) {
            diagonal[j - 1] += stiffness;
            diagonal[j] += stiffness;
            coupling[j] -= stiffness;
        }
        let mut pivots = diagonal.clone();
        for j in 1..count {
            pivots[j] =
                (pivots[j] - coupling[j] * coupling[j] / pivots[j - 1]).max(1e-12 * diagonal[j]);
        }
        Self {
            stiffness,
            diagonal,
            coupling,
            pivots,
        }
    }

    /// Turns the right-hand side into the solution.
    pub fn solve(&self, levels: &mut [f64]) {
        for j in 1..levels.len() {
            levels[j] -= self.coupling[j] / self.pivots[j - 1] * levels[j - 1];
        }
        for j in (0..levels.len()).rev() {
            let later = levels
                .get(j + 1)
                .map_or(0.0, |level| self.coupling[j + 1] * level);
            levels[j] = (levels[j] - later) / self.pivots[j];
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

    /// The log of the determinant, less that of the `links`' own precision.
    pub fn log_determinant(&self, links: usize) -> f64 {
        charn_model::engine::vector::sum_of_logs(&self.pivots, |x| x)
            - links as f64 * self.stiffness.ln()
    }
}

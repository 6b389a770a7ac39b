//! The evidence that an abrupt step leaves in the first rows after it, where the lags still hold the
//! old level.

use std::ops::RangeInclusive;

use crate::{constants::JUMP_REBATE, fit::Fit, prepare::Problem};

pub(crate) struct Jumps {
    /// Each of those rows, and how far its residual would rise were the step gradual.
    pub moves: Vec<(usize, f64)>,
    /// Twice what the log-likelihood would then lose.
    pub loss: f64,
    /// What that would be under Gaussian noise.
    squared: f64,
}

/// The jumps of those of `steps` that are abrupt.
pub(crate) fn jumps(fit: &Fit<'_>, steps: RangeInclusive<usize>) -> Jumps {
    let (reading, rows, noise) = (fit.reading(), fit.rows(), fit.reading().model.noise());
    let (mut moves, mut loss, mut squared) = (Vec::new(), 0.0, 0.0);
    for j in steps.filter(|&j| reading.steps[j].is_abrupt()) {
        for (t, effect) in rows.jump_effects(reading.steps[j].at, reading.edge(j + 2)) {
            let (residual, jump) = (rows.residuals[t], effect * reading.shift(j));
            loss += 2.0 * (noise.log_density(residual) - noise.log_density(residual + jump));
            squared += jump * jump * rows.information;
            moves.push((t, jump));
        }
    }
    Jumps {
        moves,
        loss: loss.max(0.0),
        squared,
    }
}

impl Jumps {
    /// The part of the loss of `count` jumps that chance would give. Every row is a new chance for one
    /// large shock, and under heavy tails a shock's density overstates its rarity.
    pub fn handicap(&self, count: usize, problem: &Problem<'_>) -> f64 {
        let heavy = self.squared.ln_1p() * (1.0 - self.loss / self.squared).max(0.0);
        self.loss
            .min(count as f64 * (problem.penalty() - JUMP_REBATE + heavy))
    }
}

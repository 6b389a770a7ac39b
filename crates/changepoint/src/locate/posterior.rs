//! Where one step lies, given its neighbours: the likelihood of each location under both shapes.

use std::ops::Range;

use charn_model::engine::vector;
use lan_test::sums::Sum;

use crate::{
    constants::{GRADUAL_ODDS, UNEQUAL},
    fit::Fit,
    reading::Move,
};

/// A jump with this much evidence of its own is not elsewhere.
const PINNED: f64 = 40.0;

/// The relative likelihood of each location, from `first` on.
pub(crate) struct Posterior {
    first: usize,
    /// Sums to 1.
    mass: Vec<f64>,
    pub gradual: bool,
}

/// What the rows of a stretch would be under the level on one side.
struct Side {
    residuals: Vec<f64>,
    log_densities: Vec<f64>,
    scores: Vec<f64>,
    reach: Vec<f64>,
    /// The factor on each row's inverse scale, and its log.
    factors: Vec<(f64, f64)>,
}

/// The posterior of step `j` between the boundaries `left` and `right`. `inflation` is how much
/// the likelihood overstates the evidence. Locations are tried out to where the noncentrality of the
/// misplaced rows reaches `horizon`.
pub(crate) fn posterior(
    fit: &Fit<'_>,
    j: usize,
    left: usize,
    right: usize,
    inflation: f64,
    horizon: f64,
) -> Posterior {
    let reading = fit.reading();
    let (step, shift, window) = (reading.steps[j], reading.shift(j), reading.window(j));
    let (order, noise) = (fit.rows().filter.order(), reading.model.noise());
    let sides = [window.start..step.at, step.at..window.end];
    let totals = sides.clone().map(|side| fit.rows().sums(side));
    let intercept = shift * fit.loading();
    let typical =
        (totals[0].weight / sides[0].len() as f64).min(totals[1].weight / sides[1].len() as f64);
    let pinned = jump_evidence(fit, j) > PINNED * inflation;
    let radius = if pinned {
        0.0
    } else {
        horizon * inflation / (intercept * intercept * typical)
    };
    let radius = radius.min(fit.problem().len() as f64) as usize + 8;
    let allowed =
        fit.problem()
            .space
            .around(left.max(window.start), step.at, right.min(window.end));
    let range = allowed
        .start
        .max(step.at.saturating_sub(radius))
        .min(step.at)..allowed.end.min(step.at + radius).max(step.at + 1);
    let rows = range.start..(range.end + order).min(window.end);

    let reach: Vec<f64> = rows.clone().map(|t| fit.rows().reach(t)).collect();
    let mut own = fit.rows().residuals[rows.clone()].to_vec();
    if !step.is_gradual() {
        fit.rows()
            .jump_effects(step.at, rows.end)
            .for_each(|(t, effect)| own[t - rows.start] += shift * effect);
    }
    // Under a variance for each segment, a row that changes sides changes its scale too.
    let ratio = if reading.variance_by_segment {
        let edge = fit.rows().plain_weights(step.at - 1..step.at + 1);
        (edge[0] / edge[1]).sqrt()
    } else {
        1.0
    };
    let scales = side_scales(fit, &sides);
    let side = |which: usize| {
        let (mut residuals, mut factors) =
            (Vec::with_capacity(own.len()), Vec::with_capacity(own.len()));
        for (rows, crossing) in [
            (0..step.at - rows.start, -(which as i32)),
            (step.at - rows.start..own.len(), 1 - which as i32),
        ] {
            let (factor, moved) = (
                scales[which] * ratio.powi(crossing),
                intercept * f64::from(crossing),
            );
            residuals.extend(rows.map(|i| (own[i] + moved * reach[i]) * factor));
            factors.resize(residuals.len(), (factor, factor.ln()));
        }
        let log_densities = residuals
            .iter()
            .zip(&factors)
            .map(|(&z, factor)| noise.log_density(z) + factor.1)
            .collect();
        let mut scores = residuals.clone();
        noise.scores(&mut scores).unwrap_or_default();
        let reach: Vec<f64> = reach
            .iter()
            .zip(&factors)
            .map(|(reach, factor)| reach * factor.0)
            .collect();
        vector::multiply(&mut scores, &reach);
        Side {
            residuals,
            log_densities,
            scores,
            reach,
            factors,
        }
    };
    let (before, after) = (side(0), side(1));

    // The sums on each side for a step at the start of the range.
    let (head, tail) = (
        fit.rows().sums(range.start..step.at),
        fit.rows().sums(step.at..rows.end),
    );
    let beyond = |side: usize, inside: Sum| {
        let (rest, factor) = (totals[side] - inside, scales[side].powi(2));
        Sum {
            score: rest.score * factor,
            weight: rest.weight * factor,
        }
    };
    let information = fit.rows().information;
    let mut on_left = beyond(0, head);
    let mut on_right = beyond(1, tail)
        + Sum {
            score: vector::sum(&after.scores),
            weight: information * vector::dot(&after.reach, &after.reach),
        };
    let row = |side: &Side, i: usize| Sum {
        score: side.scores[i],
        weight: information * side.reach[i].powi(2),
    };
    // Lags whose effect is slight change no location.
    let strong =
        |extra: f64| (extra * shift).abs() * (typical / fit.rows().information).sqrt() > 0.03;
    let overshoot: Vec<f64> = fit.rows().filter.overshoot().collect();
    let overshoot = &overshoot[..overshoot
        .iter()
        .rposition(|&extra| strong(extra))
        .map_or(0, |last| last + 1)];
    let pull: Vec<f64> = rows
        .clone()
        .zip(&after.reach)
        .map(|(t, reach)| shift * reach * fit.rows().jump_factor(t))
        .collect();
    let odds = if fit.settles_in(sides[1].len()) {
        GRADUAL_ODDS
    } else {
        f64::NEG_INFINITY
    };
    let (mut running, mut logs) = (0.0, Vec::with_capacity(range.len()));
    for i in 0..range.len() {
        let refitted = 0.5 * (on_left.noncentrality() + on_right.noncentrality());
        let landing = (i..own.len()).zip(overshoot).map(|(row, extra)| {
            noise.log_density(after.residuals[row] - extra * pull[row]) + after.factors[row].1
                - after.log_densities[row]
        });
        let gradual = running + refitted;
        logs.push([
            (gradual + landing.sum::<f64>()) / inflation,
            gradual / inflation + odds,
        ]);
        running += before.log_densities[i] - after.log_densities[i];
        (on_left, on_right) = (on_left + row(&before, i), on_right - row(&after, i));
    }
    Posterior::new(range.start, &logs).unwrap_or(Posterior::certain(step))
}

/// Twice what the log-likelihood would lose in the first rows after step `j`, were it gradual.
fn jump_evidence(fit: &Fit<'_>, j: usize) -> f64 {
    let (reading, rows, noise) = (fit.reading(), fit.rows(), fit.reading().model.noise());
    let effects = rows
        .jump_effects(reading.steps[j].at, reading.edge(j + 2))
        .filter(|_| !reading.steps[j].is_gradual());
    let loss = |(t, effect): (usize, f64)| {
        noise.log_density(rows.residuals[t])
            - noise.log_density(rows.residuals[t] + effect * reading.shift(j))
    };
    2.0 * effects.map(loss).sum::<f64>()
}

/// The inverse scale of the residuals on each side: 1, unless they differ widely, as when counts
/// begin after a run of zeros.
fn side_scales(fit: &Fit<'_>, sides: &[Range<usize>; 2]) -> [f64; 2] {
    if !fit.problem().series.is_tied() || sides.iter().any(|side| side.len() < 10) {
        return [1.0; 2];
    }
    let variances = sides.clone().map(|side| {
        let count = side.len() as f64;
        vector::dot(
            &fit.rows().residuals[side.clone()],
            &fit.rows().residuals[side],
        ) / count
    });
    let (low, high) = (
        variances[0].min(variances[1]),
        variances[0].max(variances[1]),
    );
    if high > UNEQUAL * low && high > 0.1 {
        variances.map(|v| v.max(0.01 * high).sqrt().recip())
    } else {
        [1.0; 2]
    }
}

impl Posterior {
    /// With all its mass at the middle of `step`.
    pub(super) fn certain(step: Move) -> Self {
        Self {
            first: step.middle(),
            mass: vec![1.0],
            gradual: step.is_gradual(),
        }
    }

    /// From the log weights of an abrupt and a gradual step at each location.
    fn new(first: usize, logs: &[[f64; 2]]) -> Option<Self> {
        let top = logs
            .iter()
            .flatten()
            .copied()
            .fold(f64::NEG_INFINITY, f64::max);
        let weight = |log: f64| {
            if log - top > -30.0 {
                (log - top).exp()
            } else {
                0.0
            }
        };
        let (mut mass, mut of_gradual) = (Vec::with_capacity(logs.len()), 0.0);
        for &[abrupt, gradual] in logs {
            let gradual = weight(gradual);
            of_gradual += gradual;
            mass.push(weight(abrupt) + gradual);
        }
        let total = vector::sum(&mass);
        mass.iter_mut().for_each(|x| *x /= total);
        (total > 0.0).then_some(Self {
            first,
            mass,
            gradual: of_gradual > 0.5 * total,
        })
    }

    /// The most likely location.
    pub fn mode(&self) -> usize {
        self.first
            + (0..self.mass.len())
                .rev()
                .max_by(|&a, &b| self.mass[a].total_cmp(&self.mass[b]))
                .unwrap_or(0)
    }

    /// The first location at which the mass so far reaches `share`.
    pub fn quantile(&self, share: f64) -> usize {
        let mut so_far = 0.0;
        let reached = self.mass.iter().position(|mass| {
            so_far += mass;
            so_far >= share
        });
        self.first + reached.unwrap_or(self.mass.len() - 1)
    }
}

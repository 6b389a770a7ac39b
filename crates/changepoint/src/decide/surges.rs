//! The structure in which the large jumps of a series fade again.
//!
//! Without it, a few storms read as steps up with a trend or ramps that undo them, or as steps in noise
//! so persistent that their levels are never seen.

use charn_model::engine::vector;

use super::starts::{large_moves, less_cycles};
use crate::{
    Trend,
    constants::{FADED, ROWS_PER_SURGE, TREND_ROUNDS},
    fit::{Fit, estimate},
    reading::{Reading, Surges},
};

/// Each lifetime that is tried is this many times the last.
const GROWTH: f64 = 1.5;
/// The series must go on for this many lifetimes after its first surge, when a twentieth is left of it.
const SEEN_TO_FADE: f64 = 3.0;

/// `blank` with the large moves as surges, if a step of `best` is one of them and they tend to fade.
/// The moves at `lasting` are left to be steps.
pub(super) fn with_surges(best: &Fit<'_>, blank: &Reading, lasting: &[usize]) -> Option<Reading> {
    let (problem, reading) = (best.problem(), best.reading());
    if reading.count() == 0 {
        return None;
    }
    let values = less_cycles(problem, blank);
    let mut moves = large_moves(&values);
    moves.truncate(1 + problem.len() / ROWS_PER_SURGE);
    moves.retain(|at| problem.space.known.binary_search(at).is_err());
    moves.sort_unstable();
    if !reading
        .found()
        .any(|j| moves.iter().any(|at| at.abs_diff(reading.steps[j].at) <= 1))
    {
        return None;
    }
    let jumps = moves
        .iter()
        .filter(|at| !lasting.contains(at))
        .map(|&at| (at, values[at] - values[at - 1]));
    let mut surges = fading(&values, jumps.collect(), &moves)?;
    if surges.jumps.first()?.0 as f64 + SEEN_TO_FADE * surges.lifetime() > problem.len() as f64 {
        return None;
    }
    // The series may begin while an earlier one still fades.
    let later = (moves[0] - 1).min(2 * surges.lifetime() as usize);
    let first = (values[0] - values[later]) / (1.0 - surges.keeps.powi(later as i32)).max(0.5);
    surges.jumps.insert(0, (0, first));

    let mut steps = blank.steps_with(lasting);
    steps.dedup_by_key(|step| step.at);
    let mut fit = estimate::afresh(
        problem,
        &Reading {
            surges,
            ..blank.clone()
        },
        steps,
        Trend::None,
    );
    for _ in 0..TREND_ROUNDS {
        fit = estimate::with_surge_sizes(fit);
    }
    Some(Reading {
        surges: fit.reading().surges.clone(),
        ..blank.clone()
    })
}

/// The `jumps` at the rate that leaves `values` most level between the `moves`, unless they are about as
/// level if nothing fades.
fn fading(values: &[f64], jumps: Vec<(usize, f64)>, moves: &[usize]) -> Option<Surges> {
    let with = |lifetime: f64| Surges {
        jumps: jumps.clone(),
        keeps: (-lifetime.recip()).exp(),
    };
    let misfit = |lifetime: f64| {
        let mut rest = values.to_vec();
        with(lifetime).subtract(&mut rest);
        let parts = moves
            .iter()
            .zip(moves[1..].iter().copied().chain([values.len()]))
            .map(|(&from, to)| &rest[from..to]);
        parts
            .map(|part| vector::dot(part, part) - vector::sum(part).powi(2) / part.len() as f64)
            .sum::<f64>()
    };
    let best = |lifetimes: Vec<f64>| {
        let tried = lifetimes
            .into_iter()
            .map(|lifetime| (lifetime, misfit(lifetime)));
        tried.min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let all = std::iter::successors(Some(2.0), |lifetime| Some(lifetime * GROWTH));
    let rough = best(
        all.take_while(|lifetime| 4.0 * lifetime < values.len() as f64)
            .collect(),
    )?;
    if rough.1 >= FADED * misfit(f64::INFINITY) {
        return None;
    }
    let fine = best(
        (-5..=5)
            .map(|tenths| rough.0 * GROWTH.powf(0.1 * f64::from(tenths)))
            .collect(),
    )?;
    Some(with(fine.0))
}

/// The surges of `fit` that one of its steps makes last: it follows within their life, and is about as large.
pub(super) fn lasting(fit: &Fit<'_>) -> Vec<usize> {
    let (reading, lifetime) = (fit.reading(), fit.reading().surges.lifetime());
    let surge_of = |j: usize| {
        let delay = |at: usize| (reading.steps[j].middle() as f64 - at as f64) / lifetime;
        let alike = reading.surges.jumps.iter().filter(|&&(at, size)| {
            (-1.0..4.0).contains(&delay(at)) && (0.3..3.0).contains(&(size / reading.shift(j)))
        });
        alike
            .min_by(|a, b| {
                (delay(a.0) - 0.7)
                    .abs()
                    .total_cmp(&(delay(b.0) - 0.7).abs())
            })
            .map(|jump| jump.0)
    };
    reading.found().filter_map(surge_of).collect()
}

//! Chooses the terms of a trend: none, a polynomial, or a line with bends.

use super::{Cells, Fit, cells::Column};
use crate::{
    Trend,
    constants::{CLEAR_ROWS, CLEARANCE, MAX_BENDS, MAX_DEGREE, VALUES_PER_TERM},
    reading::{Step, Term},
};

/// The knots tried for a bend before the best is refined.
const KNOTS: i32 = 12;
/// Bends are moved in turn at most so many times, and until that gains less than this.
const SWEEPS: usize = 12;
const SETTLED: f64 = 0.5;

/// What the best trend would gain beyond its charge, were the steps these and the model fixed.
pub(crate) fn trend_advantage(fit: &Fit<'_>, steps: &[Step]) -> f64 {
    choose(
        &Cells::with_steps(fit, steps),
        Trend::Auto,
        fit.problem().log_n(),
    )
    .1
}

/// The best terms that `allowed` admits, and their gain beyond `charge` for each parameter.
pub(super) fn choose(cells: &Cells<'_, '_>, allowed: Trend, charge: f64) -> (Vec<Term>, f64) {
    let response = cells.response();
    let net = |terms: &[Term], gain: f64| {
        (
            terms.to_vec(),
            gain - charge * terms.iter().map(|term| term.parameters()).sum::<f64>(),
        )
    };
    let degree = (cells.freedom / VALUES_PER_TERM).clamp(1, MAX_DEGREE as usize) as i32;
    // A slow component takes the finer turns.
    let is_alone = cells.slow.is_none();
    let (least, most) = match allowed {
        Trend::Auto if !is_alone => (0, degree.min(2)),
        Trend::Auto => (0, degree),
        Trend::Linear => (1, 1),
        Trend::Curved => (2, degree.max(2)),
        // The line stands in where a series is too short for a bend.
        Trend::Bent => (1, 1),
        _ => return (Vec::new(), 0.0),
    };
    let powers: Vec<Term> = (1..=most).map(Term::Power).collect();
    let system = cells.regress(&powers, &response).1;
    let gain = |degree: usize| {
        system.rotated()[..degree]
            .iter()
            .map(|x| x * x)
            .sum::<f64>()
    };
    let mut candidates: Vec<_> = (least..=most)
        .map(|degree| net(&powers[..degree as usize], gain(degree as usize)))
        .collect();
    // The longest polynomial shows about what any smooth curve could gain over a line.
    let room = gain(powers.len()) - gain(1);
    if allowed == Trend::Bent
        || (allowed == Trend::Auto && is_alone && room > charge * Term::Bend(0.0).parameters())
    {
        let (mut terms, mut best) = (vec![Term::Power(1)], f64::NEG_INFINITY);
        while terms.len() <= MAX_BENDS {
            let Some(gain) = add_bend(cells, &response, &mut terms) else {
                break;
            };
            let candidate = net(&terms, gain);
            if candidate.1 <= best {
                break;
            }
            best = candidate.1;
            candidates.retain(|other| allowed != Trend::Bent || other.0.len() > 1);
            candidates.push(candidate);
        }
    }
    candidates
        .into_iter()
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
        .unwrap_or_default()
}

/// Adds the best bend, moves all to suit each other, and returns the gain of all terms. A bend that is
/// a few rows off leaves what looks like a step.
fn add_bend(cells: &Cells<'_, '_>, response: &Column, terms: &mut Vec<Term>) -> Option<f64> {
    let coarse: Vec<f64> = (0..KNOTS)
        .map(|i| f64::from(2 * i + 1) / f64::from(KNOTS) - 1.0)
        .collect();
    let (knot, mut gain) = best_knot(cells, response, terms, &coarse)?;
    terms.push(Term::Bend(knot));
    for round in 0..if terms.len() > 2 { SWEEPS } else { 0 } {
        let before = gain;
        for j in 1..terms.len() {
            let Term::Bend(old) = terms.remove(j) else {
                continue;
            };
            // The first bends were placed to stand in for the later ones, and may now belong elsewhere.
            let starts = [&[old][..], if round == 0 { &coarse } else { &[] }].concat();
            let (knot, moved) = best_knot(cells, response, terms, &starts).unwrap_or((old, gain));
            terms.insert(j, Term::Bend(knot));
            gain = moved;
        }
        if gain < before + SETTLED {
            break;
        }
    }
    Some(gain)
}

/// The best knot to add to `terms`, found from the best of `starts` by ever smaller moves.
fn best_knot(
    cells: &Cells<'_, '_>,
    response: &Column,
    terms: &[Term],
    starts: &[f64],
) -> Option<(f64, f64)> {
    let (columns, mut system) = cells.regress(terms, response);
    let base: f64 = system.rotated().iter().map(|x| x * x).sum();
    let clearance = CLEARANCE.max(CLEAR_ROWS * cells.trend().pace).min(0.8);
    let mut better = |best: Option<(f64, f64)>, knot: f64| {
        let crowded = terms
            .iter()
            .any(|term| matches!(term, Term::Bend(other) if (other - knot).abs() < clearance));
        if crowded || knot.abs() > 1.0 - 0.8 * clearance {
            return best;
        }
        let column = cells.term(Term::Bend(knot));
        let gain = base
            + system.push(
                |j| column.dot(columns.get(j).unwrap_or(&column)),
                column.dot(response),
            );
        system.truncate(terms.len());
        if best.is_none_or(|best| gain > best.1) {
            Some((knot, gain))
        } else {
            best
        }
    };
    let mut best = starts.iter().copied().fold(None, &mut better)?;
    let mut step = 1.0 / f64::from(KNOTS);
    // A strong trend pins its bends more finely.
    for _ in 0..12 {
        let sides = [best.0 - step, best.0 + step].map(|knot| better(None, knot));
        let is_flat = sides
            .iter()
            .all(|side| side.is_some_and(|side| (side.1 - best.1).abs() < SETTLED));
        best = sides
            .into_iter()
            .flatten()
            .fold(best, |best, side| if side.1 > best.1 { side } else { best });
        if is_flat {
            break;
        }
        step /= 2.0;
    }
    Some(best)
}

//! Fisher scoring within bounds, to the precision that standard errors need.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::{
    equations::{self, Criterion, Loading},
    problem::{Point, Problem},
};
use crate::{Error, engine::linear::Nested};

const MAX_STEPS: usize = 200;
/// The squared distance to the maximum, in standard errors, at which the search ends.
const TOLERANCE: f64 = 1e-6;
/// A search that cannot go on, as on a kink of the Laplace likelihood, has still converged if that
/// distance is below this for each parameter.
const CLOSE_ENOUGH: f64 = 0.25;
const MAX_HALVINGS: usize = 20;

/// Moves the `free` parameters of `point` to a maximum of `criterion`, and says whether it got there.
pub(super) fn ascend(
    problem: &Problem,
    point: &mut Point,
    criterion: Criterion,
    free: Range<usize>,
) -> Result<bool, Error> {
    let free: Vec<usize> = free
        .filter(|&j| problem.bounds[j].0 < problem.bounds[j].1)
        .collect();
    for _ in 0..MAX_STEPS {
        let (step, distance) = direction(problem, point, criterion, &free)?;
        let gain = match search(problem, point, criterion, &step, distance) {
            Some((next, gain)) => {
                *point = next;
                gain
            }
            None => 0.0,
        };
        let reached_bound =
            (0..step.len()).any(|j| step[j] != 0.0 && problem.is_on_bound(point, j));
        if distance < TOLERANCE || gain == 0.0 || (gain < 0.1 * TOLERANCE && !reached_bound) {
            return Ok(distance <= CLOSE_ENOUGH * free.len() as f64);
        }
    }
    Ok(false)
}

/// The scoring step for all parameters, and its squared length in standard errors.
fn direction(
    problem: &Problem,
    point: &Point,
    criterion: Criterion,
    free: &[usize],
) -> Result<(Vec<f64>, f64), Error> {
    let mut loadings: Vec<Loading> = free
        .iter()
        .map(|&j| Loading::of(problem, point, j))
        .collect();
    let sizes: Vec<f64> = loadings.iter_mut().map(Loading::normalize).collect();
    let instruments = criterion.instruments(point, &loadings);
    let (channels, slopes) = criterion.channels(point)?;
    let gradient = equations::sums(&instruments, &channels);
    let curvature = equations::cross(&instruments, &slopes, &loadings);

    let mut held = vec![false; free.len()];
    loop {
        let (solution, distance) = solve(&curvature, &gradient, &held);
        let blocked = |i: &usize| {
            let (value, (lower, upper)) = (point.values[free[*i]], problem.bounds[free[*i]]);
            (value <= lower && solution[*i] < 0.0) || (value >= upper && solution[*i] > 0.0)
        };
        // A parameter whose own gradient points out of bounds is held first, since it may be
        // what pushes the others out.
        let outward = |i: &usize| solution[*i] * gradient[*i] > 0.0;
        if let Some(i) = (0..free.len()).filter(blocked).max_by_key(outward) {
            held[i] = true;
            continue;
        }
        let mut step = vec![0.0; point.values.len()];
        (0..free.len()).for_each(|i| step[free[i]] = solution[i] / sizes[i]);
        return Ok((step, distance));
    }
}

fn solve(curvature: &DMatrix<f64>, gradient: &DVector<f64>, held: &[bool]) -> (Vec<f64>, f64) {
    let (mut system, mut distance) = (Nested::default(), 0.0);
    for (i, &is_held) in held.iter().enumerate() {
        distance += system.push(
            |j| if is_held { 0.0 } else { curvature[(i, j)] },
            gradient[i],
        );
    }
    (system.coefficients(), distance)
}

/// A better point along `step`, and its gain. `slope` is the criterion's derivative along it.
fn search(
    problem: &Problem,
    point: &Point,
    criterion: Criterion,
    step: &[f64],
    slope: f64,
) -> Option<(Point, f64)> {
    // A positive parameter falls to a tenth at most in one step.
    let limits: Vec<(f64, f64)> = (problem.bounds.iter().zip(&point.values))
        .map(|(&(lower, upper), value)| {
            (
                if lower > 0.0 {
                    lower.max(0.1 * value)
                } else {
                    lower
                },
                upper,
            )
        })
        .collect();
    let base = criterion.value(point, point);
    let trial = |length: f64| {
        let moved = |j: usize| {
            (point.values[j] + length * step[j])
                .max(limits[j].0)
                .min(limits[j].1)
        };
        let next = problem.at(&point.model, (0..step.len()).map(moved).collect())?;
        let gain = criterion.value(&next, point) - base;
        (gain > 0.0).then_some((next, gain))
    };
    if let Some(full) = trial(1.0) {
        // The top of the parabola through both points helps where the curvature was misjudged.
        let best = 0.5 / (1.0 - full.1 / slope).max(0.125);
        let other = (!(0.8..1.25).contains(&best))
            .then(|| trial(best))
            .flatten();
        return Some(other.filter(|other| other.1 > full.1).unwrap_or(full));
    }
    let room = |j: usize| {
        (if step[j] < 0.0 {
            limits[j].0
        } else {
            limits[j].1
        } - point.values[j])
            / step[j]
    };
    let to_bound = (0..step.len())
        .filter(|&j| step[j] != 0.0)
        .map(|j| room(j) * (1.0 + 1e-9));
    let lengths = std::iter::successors(Some(to_bound.fold(0.5, f64::min)), |length| {
        Some(0.5 * length)
    });
    lengths.take(MAX_HALVINGS).find_map(trial)
}

//! Fisher scoring for the parameters of any family, with numerical derivatives.

use super::{linear::Nested, vector};
use crate::{Parameter, parameter};

const MAX_STEPS: usize = 25;
/// A gain in log-likelihood too small to affect a choice by BIC.
const TOLERANCE: f64 = 0.05;

/// A log-likelihood that depends on the parameters through one value a row: a *path* of
/// conditional means or variances.
pub(super) trait Problem {
    /// Writes the path for `parameters`; `None` if the family refuses them.
    fn path(&self, parameters: &[f64], out: &mut [f64]) -> Option<()>;

    fn log_likelihood(&mut self, path: &[f64]) -> f64;

    /// Writes each row's score and information for its own value of the path.
    fn linearize(&mut self, path: &[f64], scores: &mut [f64], weights: &mut [f64]);
}

/// The parameters that the ascent from `start` ends at.
pub(super) fn ascend(problem: &mut impl Problem, start: &[Parameter], n: usize) -> Vec<f64> {
    let mut values = parameter::values(start);
    let [mut path, mut trial, mut scores, mut weights] = [(); 4].map(|()| vec![0.0; n]);
    let mut columns = vec![vec![0.0; n]; start.len()];
    if problem.path(&values, &mut path).is_none() {
        return values;
    }
    let mut best = problem.log_likelihood(&path);
    for _ in 0..MAX_STEPS {
        problem.linearize(&path, &mut scores, &mut weights);
        for (j, column) in columns.iter_mut().enumerate() {
            derivative(problem, &values, j, start[j].bounds(), &path, column);
        }
        let (step, promised) = direction(&columns, &scores, &weights, |j, change| {
            let (lower, upper) = start[j].bounds();
            (values[j] <= lower && change < 0.0) || (values[j] >= upper && change > 0.0)
        });
        if promised < TOLERANCE {
            break;
        }
        let found = [1.0, 0.5, 0.2, 0.05, 0.01].into_iter().find_map(|length| {
            let next: Vec<f64> = (0..values.len())
                .map(|j| bounded(&start[j], values[j], length * step[j]))
                .collect();
            problem.path(&next, &mut trial)?;
            Some((next, problem.log_likelihood(&trial))).filter(|(_, value)| *value > best)
        });
        let Some((next, value)) = found else { break };
        let gain = value - best;
        (values, best) = (next, value);
        std::mem::swap(&mut path, &mut trial);
        if gain < TOLERANCE {
            break;
        }
    }
    values
}

/// `value + change` within the bounds. A positive lower bound is only ever approached.
fn bounded(parameter: &Parameter, value: f64, change: f64) -> f64 {
    let (lower, upper) = parameter.bounds();
    (value + change)
        .max(if lower > 0.0 {
            lower.max(0.1 * value)
        } else {
            lower
        })
        .min(upper)
}

fn derivative(
    problem: &impl Problem,
    values: &[f64],
    j: usize,
    bounds: (f64, f64),
    path: &[f64],
    out: &mut [f64],
) {
    let size = 1e-6
        * if bounds.0 > 0.0 {
            values[j]
        } else {
            values[j].abs().max(0.01)
        };
    let step = if values[j] + size > bounds.1 {
        -size
    } else {
        size
    };
    let mut moved = values.to_vec();
    moved[j] += step;
    let factor = if problem.path(&moved, out).is_some() {
        step.recip()
    } else {
        0.0
    };
    out.iter_mut()
        .zip(path)
        .for_each(|(out, base)| *out = (*out - base) * factor);
}

/// The scoring step and the gain it promises, holding each parameter that is `blocked` by a bound.
fn direction(
    columns: &[Vec<f64>],
    scores: &[f64],
    weights: &[f64],
    blocked: impl Fn(usize, f64) -> bool,
) -> (Vec<f64>, f64) {
    let mut free = vec![true; columns.len()];
    loop {
        let (mut system, mut promised) = (Nested::default(), 0.0);
        for (column, &is_free) in columns.iter().zip(&free) {
            let product = |i: usize| {
                if is_free {
                    vector::dot3(column, &columns[i], weights)
                } else {
                    0.0
                }
            };
            promised += 0.5 * system.push(product, vector::dot(column, scores));
        }
        let step = system.coefficients();
        match (0..step.len()).find(|&j| blocked(j, step[j])) {
            Some(j) => free[j] = false,
            None => return (step, promised),
        }
    }
}

//! The sets of steps that the joint search begins from.

use charn_model::engine::{summary, vector};

use super::settle::{MOST_ROUNDS, largest, weakest};
use crate::{
    Trend,
    evidence::statistics,
    fit::{Dependence, Fit, estimate},
    prepare::Problem,
    reading::{Curve, Reading, Step, Term, with_room},
    search::{self, Sums},
};

/// Where the joint search begins.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    /// The fit with no change.
    Null,
    /// No change on a straight line, since a curve can bend to a step.
    Line,
    Steps(&'a [Step]),
    /// The moves from one value to the next that stand far out of the others.
    Jumps,
    /// Those of these steps that a flexible curve cannot replace.
    Sharp(&'a [Step]),
    /// Too many steps, with the noise judged from blocks of this length.
    Eager(usize),
}

impl Start<'_> {
    /// Its steps, the known ones of `blank` included.
    pub fn steps(self, blank: &Reading, null: &Fit<'_>) -> Vec<Step> {
        let problem = null.problem();
        match self {
            Self::Null | Self::Line => blank.steps.clone(),
            Self::Steps(steps) => steps.to_vec(),
            Self::Jumps => jump_steps(problem, blank),
            Self::Sharp(steps) => sharp_steps(problem, blank, steps),
            Self::Eager(block) => eager_steps(
                problem,
                blank,
                block,
                !null.reading().model.scale().is_constant(),
            ),
        }
    }
}

fn sharp_steps(problem: &Problem<'_>, blank: &Reading, steps: &[Step]) -> Vec<Step> {
    if steps == blank.steps {
        return steps.to_vec();
    }
    let degree = (problem.len() / 30).clamp(2, 6);
    let trend = Curve {
        terms: (1..=degree as i32).map(Term::Power).collect(),
        coefficients: vec![0.0; degree],
        ..blank.trend
    };
    let curved = Reading {
        trend,
        ..blank.clone()
    };
    let mut fit = estimate::afresh(problem, &curved, steps.to_vec(), Trend::None);
    for _ in 0..4 * MOST_ROUNDS {
        let doomed = weakest(&statistics(&fit, Dependence::NONE), 0.8 * problem.penalty());
        if !doomed.contains(&true) {
            break;
        }
        let steps = fit.reading().steps_where(|j| !doomed[j]);
        fit = estimate::with_steps(fit, steps);
    }
    fit.reading().steps.clone()
}

/// Steps at the largest moves, if they stand out. They show a step on a steep trend.
fn jump_steps(problem: &Problem<'_>, blank: &Reading) -> Vec<Step> {
    let (values, n) = (&problem.series.values, problem.len());
    let mut some = summary::thinned(n - 1, |t| values[t + 1] - values[t]);
    let centre = summary::median(&mut some);
    some.iter_mut().for_each(|x| *x = (*x - centre).abs());
    let least = (8.0 * summary::median(&mut some)).max(0.01);
    let size = |t: usize| (values[t] - values[t - 1] - centre).abs();
    let rows = largest((1..n).filter(|&t| size(t) > least).collect(), n, size);
    with_room(
        &problem.space,
        blank.steps.clone(),
        rows.into_iter().map(Step::new),
    )
}

/// Steps found as if the values, less `blank`'s cycles, were independent: too many, if they are
/// not. The noise is judged from the means of `block` values, which allows for short memory.
/// In a `volatile` series, wild stretches count for less.
pub(super) fn eager_steps(
    problem: &Problem<'_>,
    blank: &Reading,
    block: usize,
    volatile: bool,
) -> Vec<Step> {
    let series = problem.series;
    let mut values = std::borrow::Cow::from(&series.values);
    for wave in &blank.waves {
        wave.add_to(values.to_mut(), &series.gaps, -1.0);
    }
    let sum = |start: usize| vector::sum(&values[start..start + block]);
    let mut moves = summary::thinned((series.len() + 1).saturating_sub(2 * block), |t| {
        (sum(t + block) - sum(t)).abs()
    });
    let variance = (summary::MAD_TO_SD * summary::median(&mut moves)).powi(2) / (2 * block) as f64;
    let weights = volatile.then(|| calm_weights(&values));
    if let Some(weights) = &weights {
        vector::multiply(values.to_mut(), weights);
    }
    let sums = Sums::of_values(&values, weights.as_deref());
    blank.steps_with(&search::best_changes(
        &sums,
        &problem.space,
        problem.penalty() * variance.max(0.01),
    ))
}

/// For standardized values: 1 in a calm stretch, and the inverse variance in a wild one.
fn calm_weights(values: &[f64]) -> Vec<f64> {
    let stretches = values.chunks(24).flat_map(|stretch| {
        let moves = stretch.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        // The largest move may be a change.
        let (sum, largest) = moves.fold((0.0, 0.0_f64), |(sum, largest), size| {
            (sum + size, largest.max(size))
        });
        std::iter::repeat_n(
            ((sum - largest) / stretch.len() as f64).max(1.0).powi(-2),
            stretch.len(),
        )
    });
    stretches.collect()
}

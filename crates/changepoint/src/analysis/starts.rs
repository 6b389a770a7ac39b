//! The sets of steps that the joint search begins from.

use charn_model::engine::{summary, vector};

use super::settle::{MOST_ROUNDS, largest, weakest};
use crate::{
    Trend,
    fit::{Dependence, Explanation, Fit, Step},
    search::{self, Sums},
    structure::{Curve, Term},
};

/// Where the joint search begins.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    /// The explanation with no change.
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
    /// Its steps, the known ones of `blank` included. It may leave `fit` at any explanation.
    pub fn steps(self, fit: &mut Fit<'_>, blank: &Explanation, null: &Explanation) -> Vec<Step> {
        match self {
            Self::Null | Self::Line => blank.steps.clone(),
            Self::Steps(steps) => steps.to_vec(),
            Self::Jumps => fit.jump_steps(blank),
            Self::Sharp(steps) => sharp_steps(fit, blank, steps),
            Self::Eager(block) => fit.eager_steps(blank, block, !null.model.scale().is_constant()),
        }
    }
}

fn sharp_steps(fit: &mut Fit<'_>, blank: &Explanation, steps: &[Step]) -> Vec<Step> {
    if steps == blank.steps {
        return steps.to_vec();
    }
    let degree = (fit.len() / 30).clamp(2, 6);
    let trend = Curve {
        terms: (1..=degree as i32).map(Term::Power).collect(),
        coefficients: vec![0.0; degree],
        ..blank.trend
    };
    fit.restart(
        &Explanation {
            trend,
            ..blank.clone()
        },
        steps.to_vec(),
        Trend::None,
    );
    for _ in 0..4 * MOST_ROUNDS {
        let doomed = weakest(
            &fit.statistics(Dependence::NONE),
            0.8 * fit.problem.penalty(),
        );
        if !doomed.contains(&true) {
            break;
        }
        fit.set_steps(fit.explanation.steps_where(|j| !doomed[j]));
    }
    fit.explanation.steps.clone()
}

impl Fit<'_> {
    /// Steps at the largest moves, if they stand out. They show a step on a steep trend.
    fn jump_steps(&self, blank: &Explanation) -> Vec<Step> {
        let (moves, mut steps): (Vec<f64>, _) = (
            self.problem
                .series
                .values
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .collect(),
            blank.steps.clone(),
        );
        let mut some = summary::thinned(moves.len(), |t| moves[t]);
        let centre = summary::median(&mut some);
        some.iter_mut().for_each(|x| *x = (*x - centre).abs());
        let (least, size) = ((8.0 * summary::median(&mut some)).max(0.01), |t: usize| {
            (moves[t - 1] - centre).abs()
        });
        let rows = (1..self.len()).filter(|&t| size(t) > least).collect();
        largest(rows, self.len(), size)
            .into_iter()
            .for_each(|at| self.insert(&mut steps, Step::new(at)));
        steps
    }

    /// Steps found as if the values, less `blank`'s cycles, were independent: too many, if they are
    /// not. The noise is judged from the means of `block` values, which allows for short memory.
    /// In a `volatile` series, wild stretches count for less.
    pub fn eager_steps(&self, blank: &Explanation, block: usize, volatile: bool) -> Vec<Step> {
        let (series, space) = (&self.problem.series, &self.problem.space);
        let mut values = std::borrow::Cow::from(&series.values);
        blank
            .waves
            .iter()
            .for_each(|wave| wave.add_to(values.to_mut(), &series.gaps, -1.0));
        let sum = |start: usize| vector::sum(&values[start..start + block]);
        let mut moves = summary::thinned((series.len() + 1).saturating_sub(2 * block), |t| {
            (sum(t + block) - sum(t)).abs()
        });
        let variance =
            (summary::MAD_TO_SD * summary::median(&mut moves)).powi(2) / (2 * block) as f64;
        let weights = volatile.then(|| calm_weights(&values));
        if let Some(weights) = &weights {
            vector::multiply(values.to_mut(), weights);
        }
        let (sums, penalty) = (
            Sums::of_values(&values, weights.as_deref()),
            self.problem.penalty() * variance.max(0.01),
        );
        let mut steps = blank.steps.clone();
        steps.extend(
            search::penalized(
                &sums,
                space,
                &search::candidates(&sums, space, penalty),
                penalty,
            )
            .into_iter()
            .map(Step::new),
        );
        steps.sort_by_key(|step| step.at);
        steps
    }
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

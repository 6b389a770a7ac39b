//! The sets of steps that the joint search begins from.

use std::borrow::Cow;

use charn_model::engine::{summary, vector};

use super::{
    propose::most_jumps,
    prune::{weakest, without_marked},
};
use crate::{
    Trend,
    constants::{
        BLOCKED_FROM, CONTRAST, EAGER_BLOCK, JUMPY_LOADING, LARGE_MOVE, MANY_STEPS, NOISELESS,
        SHARP_DEGREES, SHARP_SHARE, THINNING, VALUES_PER_DEGREE,
    },
    evidence::{charge_for_places, statistics},
    fit::{Dependence, Fit, estimate},
    prepare::Problem,
    reading::{Reading, Step, Term, Wave, with_room},
    search::{self, Sums, jumps},
};

/// Where the joint search begins.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    /// The fit with no change.
    Null,
    /// No change on a straight line, since a curve can bend to a step.
    Line,
    /// The jumps between the means of a few values that stand out of the others, whatever curve they lie on.
    Contrasts,
    /// The moves from one value to the next that stand far out of the others.
    Jumps,
    /// Those of these steps that a flexible curve cannot replace.
    Sharp(&'a [Step]),
    /// Those of these steps that stand out of the slow component of the fit with no change.
    Among(&'a [Step]),
    /// Too many steps, with the noise judged from blocks of this length.
    Eager(usize),
}

/// The starts for a search against `null`, in order. `flat` are the steps that were found without a trend.
pub(super) fn starts<'a>(null: &Fit<'_>, allowed: Trend, flat: &'a [Step]) -> Vec<Start<'a>> {
    let (problem, reading) = (null.problem(), null.reading());
    if reading.slow.is_some() {
        return vec![Start::Jumps, Start::Among(flat), Start::Null];
    }
    if allowed != Trend::None {
        let is_curved = allowed == Trend::Auto && reading.trend.terms.len() > 1;
        return [Start::Jumps, Start::Sharp(flat), Start::Null]
            .into_iter()
            .chain(
                is_curved
                    .then_some([Start::Line, Start::Contrasts])
                    .into_iter()
                    .flatten(),
            )
            .collect();
    }
    let block = eager_block(problem);
    // Frequent steps spoil the means of blocks, and show as more lags or as heavy tails.
    let jumpy = reading.model.mean().order() > 1
        || (null.loading() < JUMPY_LOADING && !reading.model.noise().parameters().is_empty());
    let mut starts = vec![Start::Eager(block)];
    starts.extend((block > 1 && jumpy).then_some(Start::Eager(1)));
    // A jump inflates the tails of a persistent model, which then cannot see it.
    starts.extend(null.may_hide_a_trend().then_some(Start::Jumps));
    starts.extend((!problem.is_plain()).then_some(Start::Null));
    starts
}

/// The length of the blocks from which an eager search judges the noise.
pub(super) fn eager_block(problem: &Problem<'_>) -> usize {
    if problem.len() < BLOCKED_FROM || problem.selector.is_independent() {
        1
    } else {
        EAGER_BLOCK
    }
}

impl Start<'_> {
    /// Its steps, the known ones of `blank` included.
    pub fn steps(self, problem: &Problem<'_>, blank: &Reading) -> Vec<Step> {
        match self {
            Self::Null | Self::Line => blank.steps.clone(),
            Self::Among(steps) => steps.to_vec(),
            Self::Contrasts => contrast_steps(problem, blank),
            Self::Jumps => jump_steps(problem, blank),
            Self::Sharp(steps) => sharp_steps(problem, blank, steps),
            Self::Eager(block) => eager_steps(problem, blank, block, 1.0),
        }
    }
}

fn sharp_steps(problem: &Problem<'_>, blank: &Reading, steps: &[Step]) -> Vec<Step> {
    if steps == blank.steps {
        return steps.to_vec();
    }
    let degree = (problem.len() / VALUES_PER_DEGREE).clamp(SHARP_DEGREES.0, SHARP_DEGREES.1);
    let trend = blank
        .trend
        .with_terms((1..=degree as i32).map(Term::Power).collect());
    let curved = Reading {
        trend,
        ..blank.clone()
    };
    let fit = estimate::afresh(problem, &curved, steps.to_vec(), Trend::None);
    let least = SHARP_SHARE * problem.penalty();
    let sharp = without_marked(fit, |fit| {
        weakest(&statistics(fit, Dependence::NONE), least)
    });
    sharp.reading().steps.clone()
}

fn contrast_steps(problem: &Problem<'_>, blank: &Reading) -> Vec<Step> {
    let jumps = jumps::clearest(
        &less_cycles(problem, blank),
        CONTRAST,
        problem.len() / VALUES_PER_DEGREE,
    );
    with_room(
        &problem.space,
        blank.steps.clone(),
        jumps.iter().map(|jump| Step::new(jump.at)),
    )
}

/// Steps at the largest moves, if they stand out. They show a step on a steep trend.
fn jump_steps(problem: &Problem<'_>, blank: &Reading) -> Vec<Step> {
    let mut rows = large_moves(&less_cycles(problem, blank));
    rows.truncate(most_jumps(problem.len()));
    with_room(
        &problem.space,
        blank.steps.clone(),
        rows.into_iter().map(Step::new),
    )
}

/// Steps found as if the values, less `blank`'s cycles, were independent: too many, if they are
/// not. The noise is judged from the means of `block` values, which allows for short memory. The penalty
/// is multiplied by `caution`.
pub(super) fn eager_steps(
    problem: &Problem<'_>,
    blank: &Reading,
    block: usize,
    caution: f64,
) -> Vec<Step> {
    let (series, values) = (problem.series, less_cycles(problem, blank));
    let sum = |start: usize| vector::sum(&values[start..start + block]);
    let mut moves = summary::thinned((series.len() + 1).saturating_sub(2 * block), |t| {
        (sum(t + block) - sum(t)).abs()
    });
    let variance = (summary::MAD_TO_SD * summary::median(&mut moves)).powi(2) / (2 * block) as f64;
    let sums = Sums::of_values(&values);
    blank.steps_with(&search::best_changes(
        &sums,
        &problem.space,
        caution * problem.penalty() * variance.max(NOISELESS),
    ))
}

/// In persistent noise an eager `start` has far too many steps, and the search would take them out a few
/// at a time. So while the joint test would rate it below `null`, it is made again with more caution.
pub(super) fn thinned<'a>(
    mut start: Fit<'a>,
    null: &Fit<'a>,
    blank: &Reading,
    block: usize,
    lines: &[Wave],
) -> Fit<'a> {
    let charged = |fit: &Fit<'_>| fit.cost() + charge_for_places(fit, lines);
    let (problem, mut caution) = (null.problem(), 1.0);
    while start.reading().count() > MANY_STEPS && charged(&start) > null.cost() {
        start = start.without_rows();
        caution *= THINNING;
        let fewer = estimate::afresh(
            problem,
            blank,
            eager_steps(problem, blank, block, caution),
            Trend::None,
        );
        if fewer.penalized() >= start.penalized() {
            break;
        }
        start = fewer;
    }
    start
}

/// The rows whose move from the last stands far out of the others, the largest first.
pub(super) fn large_moves(values: &[f64]) -> Vec<usize> {
    let mut some = summary::thinned(values.len() - 1, |t| values[t + 1] - values[t]);
    let centre = summary::median(&mut some);
    some.iter_mut().for_each(|x| *x = (*x - centre).abs());
    let least = (LARGE_MOVE * summary::median(&mut some)).max(NOISELESS);
    let size = |t: usize| (values[t] - values[t - 1] - centre).abs();
    let mut rows = Vec::from_iter((1..values.len()).filter(|&t| size(t) > least));
    rows.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    rows
}

pub(super) fn less_cycles<'a>(problem: &Problem<'a>, blank: &Reading) -> Cow<'a, [f64]> {
    let mut values = Cow::from(&problem.series.values);
    for wave in &blank.waves {
        wave.subtract_from(values.to_mut(), problem.series);
    }
    values
}

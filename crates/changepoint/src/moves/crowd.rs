//! Plain steps that are taken as one partition, with no search for moves: hundreds of them, since a table of moves grows
//! with the square of their number, or those of a long series whose model leaves nothing else to find.

use charn_model::engine::{summary, vector};

use super::{Account, Moves, Search};
use crate::{
    constants::{
        BRIEF_LEVELS, CROWD_CHARGE, LEAST_NOISE, LONGEST_BURST, MOST_PARTITIONED, PARTITION_BLOCK,
        PARTITION_CHARGE,
    },
    prepare::Space,
    reading::Move,
    search::{Sums, best_changes},
};

/// What a step in these `values` must gain if their noise is independent.
pub(super) fn step_penalty(values: &[f64]) -> f64 {
    ((values.len() as f64).ln() + PARTITION_CHARGE) * variance(values)
}

/// That of independent noise with the same moves between blocks of the `values`.
fn variance(values: &[f64]) -> f64 {
    let block = (values.len() / 25).clamp(1, PARTITION_BLOCK);
    let sum = |start: usize| vector::sum(&values[start..start + block]);
    let mut moves = summary::thinned(values.len() + 1 - 2 * block, |t| {
        (sum(t + block) - sum(t)).abs()
    });
    let variance = (summary::MAD_TO_SD * summary::median(&mut moves)).powi(2) / (2 * block) as f64;
    variance.max(LEAST_NOISE)
}

/// The best partition of the `values`, if it has more steps than the search proposes at once.
fn many_steps(values: &[f64], space: &Space) -> Option<Vec<usize>> {
    let places = best_changes(&Sums::of_values(values), space, step_penalty(values));
    (places.len() > MOST_PARTITIONED).then_some(places)
}

/// A stair on a ramp, with a rise of `d` and `n` values, would gain `n d^2 / 16` by being cut in two. So a partition
/// leaves none for which `n d^2` is more than this many penalties.
const STAIR: f64 = 16.0;

impl Search<'_> {
    /// The clear steps of a long series that was given as levels in plain Gaussian noise. `None` if two of them may be
    /// stairs on one ramp.
    fn plain_steps(&self) -> Option<Vec<usize>> {
        let (problem, ordinary) = (self.problem, self.habitat.ordinary);
        let (given, values) = (&problem.selector, &ordinary.values);
        let is_plain = given.is_independent() && given.is_steady() && given.trusts_every_value();
        (is_plain && ordinary.block > 1 && !self.habitat.has_columns()).then_some(())?;
        let penalty = 2.0 * problem.penalty() * variance(values);
        let places = best_changes(&Sums::of_values(values), &problem.space, penalty);
        let edges = [&[0], &places[..], &[values.len()]].concat();
        let level = |&[start, end]: &[usize; 2]| {
            (
                end - start,
                vector::sum(&values[start..end]) / (end - start) as f64,
            )
        };
        let is_stair = |&[(_, before), (rows, own), (_, after)]: &[(usize, f64); 3]| {
            let rises = (own - before) * (after - own);
            rises > 0.0 && (rises * (rows as f64) < STAIR * penalty || rows < 2 * problem.space.gap)
        };
        let levels = Vec::from_iter(edges.array_windows().map(level));
        (!levels.array_windows().any(is_stair)).then_some(places)
    }

    /// `None` if the series has no partition with so many steps, or if that only traces bursts or memory with brief levels.
    fn crowded_steps(&self) -> Option<Vec<usize>> {
        let (problem, ordinary) = (self.problem, self.habitat.ordinary);
        if ordinary.block > 1 {
            many_steps(&ordinary.cosines.undo(&ordinary.response), &self.space)?;
        }
        let places = many_steps(&ordinary.values, &problem.space)?;
        let is_brief = |pair: &&[usize]| pair[1] - pair[0] <= LONGEST_BURST;
        let brief = places.windows(2).filter(is_brief).count() as f64;
        (brief < BRIEF_LEVELS * places.len() as f64 || problem.selector.is_independent())
            .then_some(places)
    }

    /// Such steps, which count values, and the account of what they leave, whose deviance has their charges.
    pub fn crowd(&self) -> Option<(Moves, Account)> {
        let (problem, ordinary) = (self.problem, self.habitat.ordinary);
        let places = self.plain_steps().or_else(|| self.crowded_steps())?;
        let (mut rest, count) = (ordinary.values.clone(), places.len() as f64);
        let known = problem.known.iter().map(|one| one.at);
        let mut ends = Vec::from_iter(places.iter().copied().chain(known).chain([rest.len()]));
        ends.sort_unstable();
        ends.dedup();
        let (mut steps, mut start, mut before) = (Moves::new(), 0, 0.0);
        for end in ends {
            let level = vector::sum(&rest[start..end]) / (end - start) as f64;
            rest[start..end].iter_mut().for_each(|x| *x -= level);
            if places.binary_search(&start).is_ok() {
                steps.push((Move::step(start), level - before));
            }
            (start, before) = (end, level);
        }
        let mut account = self.of_known(ordinary.coefficients(problem, &rest));
        account.estimate.deviance +=
            count * (2.0 * (rest.len() as f64 / count.max(1.0)).ln() + CROWD_CHARGE);
        Some((steps, account))
    }
}

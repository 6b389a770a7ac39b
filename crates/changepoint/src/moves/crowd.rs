//! Hundreds of plain steps. A table of moves grows with the square of their number, so these are taken as one partition.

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
    let block = (values.len() / 25).clamp(1, PARTITION_BLOCK);
    let sum = |start: usize| vector::sum(&values[start..start + block]);
    let mut moves = summary::thinned(values.len() + 1 - 2 * block, |t| {
        (sum(t + block) - sum(t)).abs()
    });
    let variance = (summary::MAD_TO_SD * summary::median(&mut moves)).powi(2) / (2 * block) as f64;
    ((values.len() as f64).ln() + PARTITION_CHARGE) * variance.max(LEAST_NOISE)
}

/// The best partition of the `values`, if it has more steps than the search proposes at once.
fn many_steps(values: &[f64], space: &Space) -> Option<Vec<usize>> {
    let places = best_changes(&Sums::of_values(values), space, step_penalty(values));
    (places.len() > MOST_PARTITIONED).then_some(places)
}

impl Search<'_> {
    /// The steps of a crowd, which count values, and the account of what they leave, whose deviance has their charges.
    /// `None` if the series has no such partition, or if that only traces bursts or memory with brief levels.
    pub fn crowd(&self) -> Option<(Moves, Account)> {
        let (problem, ordinary) = (self.problem, self.habitat.ordinary);
        if ordinary.block > 1 {
            many_steps(&ordinary.cosines.undo(&ordinary.response), &self.space)?;
        }
        let mut rest = ordinary.values.clone();
        let places = many_steps(&rest, &problem.space)?;
        let count = places.len() as f64;
        let is_brief = |pair: &&[usize]| pair[1] - pair[0] <= LONGEST_BURST;
        let brief = places.windows(2).filter(is_brief).count() as f64;
        (brief < BRIEF_LEVELS * count || problem.selector.is_independent()).then_some(())?;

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
            count * (2.0 * (rest.len() as f64 / count).ln() + CROWD_CHARGE);
        Some((steps, account))
    }
}

//! Changes that lie outside the areas that were to be searched.

use super::{Accounts, Found, Trial};
use crate::{
    Rule,
    constants::{REFERENCE_LEVEL, SURELY},
    ordinary::Ordinary,
    prepare::{Problem, overlap},
    reading::Move,
};

/// The changes that an open search finds, and that surely lie in no area. Left out of the model
/// they would pass for autocorrelation, and hide a change in an area or stand in for one.
pub(crate) fn outside_areas(problem: &Problem<'_>, ordinary: &Ordinary) -> Vec<Move> {
    let areas = &problem.space.areas;
    if areas.is_empty() || problem.options.rule != Rule::Calibrated {
        return Vec::new();
    }
    let open = problem.without_areas();
    let accounts = Accounts::new(&open, ordinary);
    let Found { search, account } = accounts.chosen();
    if Trial::new(&accounts).p_value() > REFERENCE_LEVEL {
        return Vec::new();
    }
    let (of_level, placed) = (accounts.of_level(account), search.in_values(account));
    let is_outside = |&j: &usize| {
        let (first, last) = search.interval(account, j, 2.0 * SURELY).into_inner();
        let places = first.min(placed[j].at)..last.max(placed[j].end()) + 1;
        areas.iter().all(|area| overlap(area, &places).is_empty())
    };
    let clear =
        (0..placed.len()).filter(|&j| of_level[j] && account.marks[j].p_value() <= REFERENCE_LEVEL);
    clear.filter(is_outside).map(|j| placed[j]).collect()
}

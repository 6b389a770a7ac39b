//! A first look for the moves that would hide a cycle, or leave their echo in its profile.

use super::{Moves, Search};
use crate::{
    Options,
    constants::{FIRST_LOOK, STANDS_OUT},
    ordinary::{Ordinary, Regime},
    prepare::{Problem, Series},
    reading::Wave,
};

/// The moves in `values` that stand far out, and are at least half as clear as the clearest. The others may be only
/// its echoes in the profiles of the `waves` that were taken out of the values.
pub(crate) fn clearest(series: &Series, values: &[f64], waves: &[Wave]) -> Moves {
    let options = Options::default();
    let Ok(problem) = Problem::new(&options, series) else {
        return Moves::new();
    };
    let mut values = values.to_vec();
    for wave in waves.iter().filter(|wave| wave.certain) {
        charn_model::engine::vector::add_scaled(&mut values, 1.0, &wave.heights(series));
    }
    let sure = Vec::from_iter(waves.iter().filter(|wave| wave.certain).cloned());
    let ordinary = Ordinary::new(&problem, values, &sure);
    let search = Search {
        at_once: FIRST_LOOK,
        ..Search::new(&problem, &ordinary, Regime::Drifting)
    };
    let null = search.fitted(&Moves::new(), None);
    let Some(moves) = search.promising(&null) else {
        return Moves::new();
    };
    let account = search.settled(&moves, Some(&null.estimate.weights));
    let clarity = |j: usize| account.estimate.sizes[j].abs() / account.marks[j].variance.sqrt();
    let level = Vec::from_iter((0..account.moves.len()).filter(|&j| !account.moves[j].is_bend()));
    let least = level
        .iter()
        .map(|&j| 0.5 * clarity(j))
        .fold(STANDS_OUT, f64::max);
    let placed = search.in_values(&account);
    level
        .into_iter()
        .filter(|&j| clarity(j) >= least)
        .map(|j| (placed[j], account.estimate.sizes[j]))
        .collect()
}

//! Switches that come dozens of times, but that the noise blurs: they show only in the moves that were fitted to them.

use crate::{
    moves::Moves,
    prepare::{Burst, Habit},
    reading::Move,
};

/// If many of the `moves` are undone by the next: the habit, and the places of the moves that are a part of it.
/// `values` give the level before each.
pub(super) fn switches(moves: &Moves, values: &[f64]) -> Option<(Habit, Vec<usize>)> {
    // The ends of the series may cut a stay off.
    let (start, end) = (
        (Move::step(1), -moves.first()?.1),
        (Move::step(values.len()), -moves.last()?.1),
    );
    let moves = [&[start], &moves[..], &[end]].concat();
    let stays = |way: f64| {
        let mut left = 0;
        let pairs = moves.windows(2).filter_map(|pair| {
            let [(out, size), (back, undone)] = *pair else {
                return None;
            };
            let is_undone =
                way * size > 0.0 && (size + undone).abs() < 0.5 * size.abs().max(undone.abs());
            let before = &values[std::mem::replace(&mut left, out.end()).min(out.at - 1)..out.at];
            let base = before.iter().sum::<f64>() / before.len() as f64;
            is_undone.then_some(Burst {
                indices: out.at..back.at,
                base,
                height: size,
            })
        });
        Habit::of(pairs.collect(), values.len())
    };
    let time = |found: &(Habit, Vec<Burst>)| {
        found
            .1
            .iter()
            .map(|burst| burst.indices.len())
            .sum::<usize>()
    };
    let (habit, bursts) = [1.0, -1.0].into_iter().filter_map(stays).min_by_key(time)?;
    Some((
        habit,
        bursts
            .iter()
            .flat_map(|burst| [burst.indices.start, burst.indices.end])
            .collect(),
    ))
}

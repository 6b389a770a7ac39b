//! Where a change of any other kind lies: the median and the quantiles of its likelihood over the places.

use std::ops::{Range, RangeInclusive};

use lan_test::directions::Regression;

use super::Scores;

/// The places that are tried at a time.
const POINTS: usize = 40;
/// A place with this much less evidence than the best has no share of the likelihood.
const NEGLIGIBLE: f64 = 16.0;
/// Blocks longer than this hide the place of a clear change. It is then located again in shorter ones, among
/// so many of the old ones on each side.
const COARSE: usize = 8;
const AROUND: usize = 10;

/// The place of change `j` of those `at`, and its interval at level `1 - alpha`.
pub(super) fn locate(
    scores: &Scores<'_>,
    at: &[usize],
    j: usize,
    alpha: f64,
) -> (usize, RangeInclusive<usize>) {
    let mut blocks = scores.blocks(0..scores.values.len());
    let (gap, left) = (
        scores.gap(&blocks),
        j.checked_sub(1).map_or(0, |last| at[last]),
    );
    let mut room = left + gap..at.get(j + 1).unwrap_or(&blocks.window.end) + 1 - gap;
    loop {
        let null = Regression::new(&blocks, &scores.allowed(&blocks));
        let others = at
            .iter()
            .filter(|&other| *other != at[j] && blocks.window.contains(other));
        let (beside, own) = (
            null.with(others.map(|&other| blocks.change(other))),
            blocks.change(at[j]),
        );
        let (likeliest, discount) = (beside.likeliest_with(&own), beside.with([own]).discount());
        let evidence = |at: usize| likeliest.evidence_with(&blocks.change(at)) / discount;
        let [low, middle, high] = quantiles(
            &evidence,
            room.clone(),
            [0.5 * alpha, 0.5, 1.0 - 0.5 * alpha],
        );
        if blocks.size <= COARSE || 2 * (high - low) > AROUND * blocks.size {
            return (middle, low..=high);
        }
        let around = |reach: usize, within: &Range<usize>| {
            middle.saturating_sub(reach * blocks.size).max(within.start)
                ..(middle + reach * blocks.size).min(within.end)
        };
        room = around(AROUND / 2, &room);
        blocks = scores.blocks(around(AROUND, &blocks.window));
    }
}

fn quantiles(
    evidence_at: &dyn Fn(usize) -> f64,
    room: Range<usize>,
    shares: [f64; 3],
) -> [usize; 3] {
    let stride = room.len().div_ceil(POINTS);
    let places = Vec::from_iter(room.clone().step_by(stride));
    let evidence = Vec::from_iter(places.iter().map(|&at| evidence_at(at)));
    let most = evidence.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let counts = |x: &f64| *x > most - NEGLIGIBLE;
    let first = places[evidence.iter().position(counts).unwrap_or(0)];
    let last = places[evidence
        .iter()
        .rposition(counts)
        .unwrap_or(places.len() - 1)];
    let likely = (first + 1).saturating_sub(stride).max(room.start)..(last + stride).min(room.end);
    if likely.len().div_ceil(POINTS) < stride {
        return quantiles(evidence_at, likely, shares);
    }
    let add = |total: &mut f64, x: &f64| {
        *total += (0.5 * (x - most)).exp();
        Some(*total)
    };
    let totals = Vec::from_iter(evidence.iter().scan(0.0, add));
    let [low, middle, high] = shares.map(|share| {
        let below = totals.partition_point(|&total| total < share * totals[totals.len() - 1]);
        places[below.min(places.len() - 1)]
    });
    // Each point stands for the places around it.
    [
        low.saturating_sub(stride / 2).max(room.start),
        middle,
        (high + stride / 2).min(room.end - 1),
    ]
}

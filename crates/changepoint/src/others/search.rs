//! Finds any number of changes of one kind, and calibrates them.
//!
//! Several changes would pass for slow swings in a scan for one. So the statistic is that of the best set
//! of changes, less a charge for each after the first, and its p-value is that of one scan.

use std::ops::Range;

use lan_test::directions::{Blocks, Regression};

use super::Scores;
use crate::{
    constants::{BLOCKS_PER_CHANGE, FURTHER_CHANGE, MOST_OTHERS, SHORTEST_IN_BLOCKS},
    evidence::Tail,
};

/// With fewer degrees of freedom nothing is tested.
const LEAST_FREEDOM: f64 = 8.0;
/// A p-value of one change that makes sets worth trying.
const SOME_SIGN: f64 = 0.5;

/// The p-value of "no change of this kind", and each change that passes `level` with its own. Unless it must
/// be `exact`, the p-value of a series that is plainly above the level is given as 1.
pub(super) fn search(scores: &Scores<'_>, level: f64, exact: bool) -> (f64, Vec<(usize, f64)>) {
    let (len, nothing) = (scores.values.len(), (1.0, Vec::new()));
    let blocks = scores.blocks(0..len);
    let (gap, allowed) = (scores.gap(&blocks), scores.allowed(&blocks));
    if len < 2 * gap || scores.lack_noise() {
        return nothing;
    }
    let search = Search {
        tail: Tail::of_window(&(0..len), gap..len + 1 - gap, false),
        blocks,
        gap,
    };
    let white = Regression::white(&search.blocks, &allowed);
    if white.freedom() < LEAST_FREEDOM || !(exact || search.may_pass(&white, level)) {
        return nothing;
    }
    let null = Regression::new(&search.blocks, &allowed);
    let (places, statistic) = search.best_set(&white, &null);
    let p_value = search.tail.p_value(statistic).max(f64::MIN_POSITIVE);
    if p_value > level || places.is_empty() {
        return (p_value, Vec::new());
    }
    let places = search.settled(&null, places, level);
    let own = |j: usize| match places.len() {
        1 => p_value,
        count => search.p_value(search.loss(&null, &places, j), count),
    };
    (
        p_value,
        (0..places.len()).map(|j| (places[j], own(j))).collect(),
    )
}

struct Search<'a> {
    blocks: Blocks<'a>,
    gap: usize,
    tail: Tail,
}

impl Search<'_> {
    /// Whether one change or a set passes `level` under `white` noise, which overstates the evidence. A set is
    /// tried only if one change shows some of it.
    fn may_pass(&self, white: &Regression, level: f64) -> bool {
        let of_one = self
            .further(white, &[])
            .map_or(1.0, |best| self.tail.p_value(best.1));
        let passes =
            |places: &Vec<usize>| self.tail.p_value(self.statistic(white, places)) <= level;
        of_one <= level || of_one <= SOME_SIGN && self.growing(white).iter().any(passes)
    }

    fn statistic(&self, null: &Regression, places: &[usize]) -> f64 {
        self.with(null, places).gain_on(null) - FURTHER_CHANGE * (places.len() - 1) as f64
    }

    /// The places with the highest statistic, and that. Single noises propose them, which is quicker.
    fn best_set(&self, white: &Regression, null: &Regression) -> (Vec<usize>, f64) {
        let single = self.further(null, &[]).map(|best| vec![best.0]);
        let sets = single
            .into_iter()
            .chain(self.growing(white))
            .chain(self.growing(&null.likeliest()));
        let scored = sets.map(|places| {
            let statistic = self.statistic(null, &places);
            (places, statistic)
        });
        scored
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
    }

    /// Sets of two places and more, each grown from the last. The first of a pair may gain little alone.
    fn growing(&self, null: &Regression) -> Vec<Vec<usize>> {
        let (mut sets, mut places, mut weak) = (Vec::new(), Vec::new(), 0);
        while weak < 2
            && let Some((at, gain)) = self.further(null, &places)
        {
            let j = places.partition_point(|&other| other < at);
            places.insert(j, at);
            places = self.moved(null, places, j.saturating_sub(1)..j + 2);
            weak = if gain < FURTHER_CHANGE { weak + 1 } else { 0 };
            sets.extend((places.len() > 1).then(|| places.clone()));
        }
        sets
    }

    /// Removes and adds changes until each passes `level` beside the others, and no further one does.
    fn settled(&self, null: &Regression, mut places: Vec<usize>, level: f64) -> Vec<usize> {
        places = self.pruned(null, places, level);
        for _ in 0..MOST_OTHERS {
            match self
                .extended(null, &places, level)
                .map(|more| self.pruned(null, more, level))
            {
                Some(more) if more.len() > places.len() => places = more,
                _ => break,
            }
        }
        places
    }

    /// Without the weakest changes, until each passes `level` or one is left.
    fn pruned(&self, null: &Regression, mut places: Vec<usize>, level: f64) -> Vec<usize> {
        loop {
            let count = places.len();
            places = self.moved(null, places, 0..count);
            let losses = (0..count).map(|j| (j, self.loss(null, &places, j)));
            match losses.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((j, loss)) if count > 1 && self.p_value(loss, count) > level => {
                    places.remove(j)
                }
                _ => return places,
            };
        }
    }

    /// Of one among `count` changes, which has been searched for in as many segments.
    fn p_value(&self, gain: f64, count: usize) -> f64 {
        (self.tail.p_value(gain) * count as f64).clamp(f64::MIN_POSITIVE, 1.0)
    }

    fn with(&self, null: &Regression, places: &[usize]) -> Regression {
        null.with(places.iter().map(|&at| self.blocks.change(at)))
    }

    /// The evidence that is lost without place `j`.
    fn loss(&self, null: &Regression, places: &[usize], j: usize) -> f64 {
        let others = self.with(null, &[&places[..j], &places[j + 1..]].concat());
        others
            .with([self.blocks.change(places[j])])
            .gain_on(&others)
    }

    /// `places` with the best further one, if that passes `level`.
    fn extended(&self, null: &Regression, places: &[usize], level: f64) -> Option<Vec<usize>> {
        let at = self.further(null, places)?.0;
        let j = places.partition_point(|&other| other < at);
        let more = [&places[..j], &[at], &places[j..]].concat();
        (self.p_value(self.loss(null, &more, j), more.len()) <= level).then_some(more)
    }

    /// With each of `which` in turn at its best place between its neighbours.
    fn moved(&self, null: &Regression, mut places: Vec<usize>, which: Range<usize>) -> Vec<usize> {
        let count = places.len();
        for j in which.filter(|&j| j < count && count > 1) {
            let old = places.remove(j);
            let best = self.best_in(&self.with(null, &places), self.room(&places, j));
            places.insert(j, best.map_or(old, |best| best.0));
        }
        places
    }

    /// The best place for one more change, and the evidence that it adds.
    fn further(&self, null: &Regression, places: &[usize]) -> Option<(usize, f64)> {
        if places.len() >= MOST_OTHERS.min(null.freedom() as usize / BLOCKS_PER_CHANGE) {
            return None;
        }
        let beside = self.with(null, places);
        let each = (0..=places.len()).filter_map(|j| self.best_in(&beside, self.room(places, j)));
        each.max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(at, evidence)| (at, evidence - beside.evidence()))
    }

    /// The indices that are open to a change in segment `j`.
    fn room(&self, places: &[usize], j: usize) -> Range<usize> {
        let left = j.checked_sub(1).map_or(0, |last| places[last]);
        left + self.gap
            ..(places.get(j).unwrap_or(&self.blocks.window.end) + 1).saturating_sub(self.gap)
    }

    /// The best place in `room` and its evidence, from a grid and then by ever smaller moves.
    fn best_in(&self, beside: &Regression, room: Range<usize>) -> Option<(usize, f64)> {
        let of = |at: usize| (at, beside.evidence_with(&self.blocks.change(at)));
        let better = |a: (usize, f64), b: (usize, f64)| if b.1 > a.1 { b } else { a };
        let mut stride = SHORTEST_IN_BLOCKS * self.blocks.size;
        let mut best = room.clone().step_by(stride).map(of).reduce(better)?;
        while stride > 1 {
            stride = stride.div_ceil(2);
            let sides = [best.0.saturating_sub(stride), best.0 + stride];
            best = sides
                .into_iter()
                .filter(|at| room.contains(at))
                .map(of)
                .fold(best, better);
        }
        Some(best)
    }
}

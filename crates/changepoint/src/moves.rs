//! The search for moves, beside what is ordinary.
//!
//! One scan proposes steps, ramps, collapses, outages and bends. One loop adds, shifts and removes them under one
//! criterion: the deviance, plus a charge for each that counts the chances that noise had to show it.

mod account;
mod clearest;
mod crowd;
mod judge;
mod lens;
mod power;
mod reading;
mod revise;
mod scan;

use std::ops::Range;

pub(crate) use account::{Account, weakest};
pub(crate) use clearest::clearest;
pub(crate) use judge::Mark;
pub(crate) use power::Point;
pub(crate) use revise::Moves;
use scan::Template;

use charn_model::engine::vector;

use crate::{
    Trend,
    constants::{
        BEND_SHARE, DEFAULT_GAP, MOST_AT_ONCE, MOST_MOVES, MOST_PARTITIONED, MOST_REFITTED,
        MOST_REVISIONS, MOST_ROUNDS, PARTITION_GAIN, SHORTEST_RECOVERY, STEP_MARGIN,
        VALUES_PER_MOVE, WIDEST_RAMP,
    },
    ordinary::{Habitat, Ordinary, Regime},
    prepare::{Problem, Space},
    reading::{Move, Shape},
    search::{Sums, best_changes},
};

/// The search under one regime. Places count blocks.
pub(crate) struct Search<'a> {
    pub problem: &'a Problem<'a>,
    pub habitat: Habitat<'a>,
    space: Space,
    templates: Vec<Template>,
    widest: usize,
    /// The most moves that are proposed at once.
    at_once: usize,
    /// How much the profiles of the cycles have taken of the noise.
    overfit: f64,
}

/// What a move shows beyond what it must.
fn pays(_: Move, mark: Mark) -> f64 {
    mark.excess() - STEP_MARGIN * f64::from(mark.is_favoured)
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem<'a>, ordinary: &'a Ordinary, regime: Regime) -> Self {
        let space = problem.space.in_blocks(ordinary.block);
        let widest = if problem.allows_ramps() {
            ((WIDEST_RAMP * space.len as f64) as usize).max(2)
        } else {
            1
        };
        Self {
            problem,
            habitat: ordinary.habitat(regime),
            templates: Template::all(space.len, space.gap, widest, problem.allows_bends()),
            overfit: ordinary.overfit,
            space,
            widest,
            at_once: MOST_AT_ONCE,
        }
    }

    /// The moves that belong to the null hypothesis.
    pub fn known(&self) -> Moves {
        let each = self.problem.known.iter();
        let mut all = Moves::from_iter(each.map(|one| {
            (
                one.in_blocks(self.habitat.ordinary.block, self.space.len),
                0.0,
            )
        }));
        all.dedup_by_key(|pair| pair.0.at);
        all
    }

    /// The best account that the loop reaches from these `moves`. It gives up once it is far from the cost `to_beat`.
    pub fn best(&self, moves: &Moves, to_beat: f64) -> Account {
        self.problem.options.progress.begin_trial();
        let mut best = self.settled(moves, None);
        let mut has_partitioned = false;
        for _ in 0..MOST_ROUNDS {
            let weights = Some(&best.estimate.weights[..]);
            let is_better = |next: &Account| next.cost() < best.cost() - 0.5;
            // Among many moves, a few more leave the noise much as it was.
            let settled = |moves: Moves| {
                let is_minor = 2 * moves.len() < 3 * best.moves.len();
                self.settled_after(if is_minor { &best.moves } else { &[] }, &moves, weights)
            };
            let mut next = self.promising(&best).map(settled).filter(is_better);
            if next.is_none() && !has_partitioned {
                has_partitioned = true;
                let exposed = self
                    .exposed(&best)
                    .and_then(|exposed| self.proposed(&exposed, false));
                let all = [exposed, self.partitioned(&best), self.bent_in_gap(&best)]
                    .into_iter()
                    .flatten()
                    .map(settled);
                next = all
                    .filter(is_better)
                    .min_by(|a, b| a.cost().total_cmp(&b.cost()));
            }
            match next {
                Some(next) if !self.problem.options.progress.is_stopped() => best = next,
                _ => break,
            }
            if best.moves.len() > MOST_REFITTED && best.cost() > to_beat {
                break;
            }
        }
        let best = self.strongest(best);
        if self.problem.options.trend == Trend::Bent && !best.moves.iter().any(|one| one.is_bend())
        {
            return self.with_a_bend(best);
        }
        best
    }

    /// What the scan proposes, unless nothing new comes near its charge once the noise is fitted beside it. A wide
    /// move swells the noise that it is seen in, so a chance step on its flank can come first and take its room. If
    /// nothing comes of that, the wide ones are proposed alone.
    fn promising(&self, account: &Account) -> Option<Moves> {
        self.refitted(account, self.proposed(account, false)?)
            .or_else(|| self.refitted(account, self.proposed(account, true)?))
    }

    /// The `moves` with their sizes, if one that is new to the `account` comes near its charge.
    fn refitted(&self, account: &Account, mut moves: Moves) -> Option<Moves> {
        let fit = self
            .table(&moves)
            .fit(&vec![true; moves.len()], Some(&account.estimate.weights));
        moves
            .iter_mut()
            .zip(&fit.sizes)
            .for_each(|(pair, &size)| pair.1 = size);
        let is_near = |(&(one, size), error): (&(Move, f64), &f64)| {
            !account.moves.contains(&one)
                && size * size / error > self.charge(&account.scan.lens, one, size, *error, false)
        };
        moves.iter().zip(&fit.errors).any(is_near).then_some(moves)
    }

    /// `moves` at their best places and shapes, without those that do not pay their charge.
    pub fn settled(&self, moves: &Moves, weights: Option<&[f64]>) -> Account {
        self.settled_after(&[], moves, weights)
    }

    /// The same, but those that stand as they did among the `earlier` moves keep their places and shapes.
    fn settled_after(&self, earlier: &[Move], moves: &Moves, weights: Option<&[f64]>) -> Account {
        if moves.iter().all(|pair| pair.0.known) {
            return self.thinned(moves, weights, pays);
        }
        let mut account = self.fitted(moves, weights);
        for _ in 0..MOST_REVISIONS {
            let moves = self
                .revised(&account, earlier)
                .unwrap_or_else(|| account.sized());
            let is_same = account.moves.len() == moves.len()
                && account
                    .moves
                    .iter()
                    .zip(&moves)
                    .all(|(old, new)| *old == new.0);
            if is_same && account.marks.len() == moves.len() {
                break;
            }
            account = self.thinned(&moves, Some(&account.estimate.weights), pays);
        }
        account
    }

    /// Many steps pass for memory, so that none stands out alone. This proposes them all at once: the best partition
    /// of what `account` leaves, as if its noise were independent.
    fn partitioned(&self, account: &Account) -> Option<Moves> {
        let (ordinary, mut steps) = (self.habitat.ordinary, self.known());
        let mut values = account.noise.clone();
        let level = Moves::from_iter(
            account
                .sized()
                .into_iter()
                .filter(|pair| !pair.0.known || !pair.0.is_bend()),
        );
        level
            .iter()
            .for_each(|&(one, size)| vector::add_scaled(&mut values, size, &self.column(one)));
        // A cycle or a line in doubt may be steps.
        self.habitat.put_back(&account.estimate, &mut values, true);
        let values = ordinary.cosines.undo(&values);
        let (sums, least) = (Sums::of_values(&values), crowd::step_penalty(&values));
        let penalties = std::iter::successors(Some(least), |penalty| Some(4.0 * penalty)).take(8);
        let places = penalties
            .map(|penalty| best_changes(&sums, &self.space, penalty))
            .find(|places| places.len() <= self.most_moves().min(MOST_PARTITIONED))?;
        if places.len() < 1 + usize::from(self.habitat.regime == Regime::Drifting)
            || places
                .iter()
                .all(|&at| account.moves.contains(&Move::step(at)))
        {
            return None;
        }
        let more = places.into_iter().map(|at| (Move::step(at), 0.0));
        for (one, size) in more {
            let moves = Vec::from_iter(steps.iter().map(|pair| pair.0));
            if self.fits(&self.room(&moves, one), one) {
                steps.insert(
                    moves.partition_point(|other| other.at < one.at),
                    (one, size),
                );
            }
        }
        // Each must at least pay for its place.
        let weights = Some(&account.estimate.weights[..]);
        let table = self.table(&steps);
        let all = table.fit(&vec![true; steps.len()], weights);
        (all.deviance + PARTITION_GAIN * (steps.len() as f64) < account.cost()).then_some(())?;
        // Steps that only trace a cycle in doubt are not worth revising.
        let adds_nothing = |standing: Account| {
            standing.moves.len() <= account.moves.len() && standing.cost() > account.cost() - 0.5
        };
        let is_traced = !self.habitat.charged(&account.estimate, false).is_empty()
            && adds_nothing(self.thinned_in(&table, &steps, weights, pays));
        (!is_traced).then_some(steps)
    }

    /// The scan takes the values as if they followed each other, so it cannot see a bend within a long gap.
    fn bent_in_gap(&self, account: &Account) -> Option<Moves> {
        let bends = (1..self.space.len)
            .map(|at| Move::new(at, 1, Shape::Bend))
            .filter(|_| account.scan.lens.has_line);
        let series = self.problem.series;
        (!series.clock.is_even() || series.len() < series.rows).then_some(())?;
        let (bend, unseen) = bends
            .map(|one| (one, self.unseen_blocks(one)))
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        let mut moves = account.sized();
        moves.retain(|pair| pair.0.known || (pair.0.at.abs_diff(bend.at) as f64) > 2.0 * unseen);
        let others = Vec::from_iter(moves.iter().map(|pair| pair.0));
        moves.insert(
            others.partition_point(|other| other.at < bend.at),
            (bend, 0.0),
        );
        (unseen >= self.bend_gap() as f64 && self.fits(&self.room(&others, bend), bend))
            .then_some(moves)
    }

    /// A trend that was given as bent has a bend, however weak.
    fn with_a_bend(&self, account: Account) -> Account {
        let bend = Move {
            known: true,
            ..Move::new(0, 1, Shape::Bend)
        };
        let points = self
            .template_like(bend, None)
            .map(|number| &account.scan.sweep(self, &account.moves, number).points);
        let bends = points
            .into_iter()
            .flatten()
            .map(|&(at, gain)| (Move { at, ..bend }, gain));
        let open = bends.filter(|&(one, _)| self.fits(&self.room(&account.moves, one), one));
        let Some((best, _)) = open.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return account;
        };
        let mut moves = account.sized();
        moves.insert(
            moves.partition_point(|other| other.0.at < best.at),
            (best, 0.0),
        );
        self.thinned(&moves, Some(&account.estimate.weights), |_, _| 0.0)
    }

    fn is_favoured(&self, lens: &lens::Lens, one: Move) -> bool {
        !lens.has_line && self.habitat.regime == Regime::Steady && one == Move::step(one.at)
    }

    fn bend_gap(&self) -> usize {
        self.space
            .gap
            .max(DEFAULT_GAP)
            .max(self.space.len / BEND_SHARE)
    }

    fn log_len(&self) -> f64 {
        (self.space.len as f64).ln()
    }

    fn most_moves(&self) -> usize {
        self.problem.known.len() + (self.space.len / VALUES_PER_MOVE).clamp(1, MOST_MOVES)
    }

    /// The places that `one` may take beside the sorted `others`. Bends keep their distance only from each other.
    fn room(&self, others: &[Move], one: Move) -> Range<usize> {
        let (before, after) =
            others.split_at(others.partition_point(|other| other.middle() <= one.middle()));
        let is_alike = |other: &&Move| other.is_bend() == one.is_bend();
        let left = before.iter().rfind(is_alike).map_or(0, |other| other.end());
        let right = after
            .iter()
            .find(is_alike)
            .map_or(self.space.len, |other| other.at);
        if one.is_bend() {
            let gap = self.bend_gap();
            return left + gap..(right + 1).saturating_sub(gap);
        }
        let mut open = self.space.open(left, right).into_iter();
        open.find(|range| range.contains(&one.middle()))
            .unwrap_or(0..0)
    }

    fn fits(&self, room: &Range<usize>, one: Move) -> bool {
        let is_allowed = match one.shape {
            Shape::Bend => self.problem.allows_bends(),
            Shape::Eased => one.width >= 4 && one.width - 2 * one.tail() <= self.widest,
            Shape::Fading(lifetime) => {
                self.widest > 1
                    && one.width <= self.widest
                    && (self.space.gap.max(one.width).max(SHORTEST_RECOVERY)..=self.space.len / 4)
                        .contains(&lifetime)
            }
            Shape::Straight | Shape::Gradual => one.width <= self.widest,
        };
        is_allowed && room.contains(&one.at) && room.contains(&one.end())
    }
}

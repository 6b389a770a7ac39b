//! Proposes further moves, and shifts, reshapes and joins those that there are, all under one fit's noise.

use std::ops::Range;

use super::{
    Account, Search,
    lens::{Beside, Closeup, Lens},
};
use crate::{
    constants::{
        CANCELLED, CANCELLING, DEFAULT_GAP, FIRST_PROPOSALS, FIRST_SHARE, HOPEFUL, LEAST_PEAK,
        MOST_AT_ONCE, MOST_SWEEPS, NEAR, PLATEAU,
    },
    reading::{Knots, Move, Shape},
};

/// A climb takes no step that gains less deviance than this.
const TRIFLE: f64 = 0.02;

/// A move, its size, and what it gains beyond its charge.
#[derive(Clone, Copy)]
struct Offer {
    one: Move,
    size: f64,
    gain: f64,
    charge: f64,
}

/// Moves in order, each with about its size.
pub(crate) type Moves = Vec<(Move, f64)>;

impl Search<'_> {
    /// The moves of `account` and those that its scan calls for, taken in the order of their gains. The first need
    /// to show only a part of their charge, since the noise has been fitted with them still in the series.
    pub(super) fn proposed(&self, account: &Account, only_wide: bool) -> Option<Moves> {
        let (lens, mut peaks) = (&account.scan.lens, Vec::new());
        let templates = self.templates.iter().enumerate();
        for (number, &template) in
            templates.filter(|pair| !only_wide || pair.1.first.width > DEFAULT_GAP)
        {
            let points = &account.scan.sweep(self, &account.moves, number).points;
            let handicap = self.shape_charge(lens, template.first, false)
                + f64::from(template.undone.is_some()) * self.log_len();
            for (i, &(at, gain)) in points.iter().enumerate() {
                let near = &points[i.saturating_sub(1)..points.len().min(i + 2)];
                if gain > handicap + LEAST_PEAK && near.iter().all(|other| other.1 <= gain) {
                    peaks.push((gain - handicap, template, at));
                }
            }
        }
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        peaks.truncate(8 * MOST_AT_ONCE);

        let (mut moves, mut sizes) = (account.moves.clone(), account.estimate.sizes.clone());
        let most = (moves.len() + self.at_once).min(self.most_moves());
        let mut knots = Knots::new();
        for (_, template, at) in peaks {
            if moves.len() >= most {
                break;
            }
            let share = if moves.len() < account.moves.len() + FIRST_PROPOSALS {
                FIRST_SHARE
            } else {
                1.0
            };
            let place = moves.partition_point(|other| other.at < at);
            let mut beside = lens.beside(&moves, place, template.first.is_bend(), Knots::new());
            // Most peaks are only the flanks of a move that has been taken.
            template.draw(at, lens.len, &mut knots);
            let (seen, first) = (
                beside.see(&knots),
                Move {
                    at,
                    ..template.first
                },
            );
            let charge = self.charge(lens, first, seen.size(), seen.information.recip(), false);
            if seen.gain() < HOPEFUL * share * charge {
                continue;
            }
            let (mut with, mut offers) = (moves.clone(), Vec::new());
            let parts = Vec::from_iter(template.moves(at));
            for (i, &part) in parts.iter().enumerate() {
                // The start of an outage shows only beside its end.
                let helped = parts[i + 1..]
                    .iter()
                    .filter(|end| end.at < lens.len)
                    .copied()
                    .fold(beside.clone(), Beside::with);
                let Some(offer) = self.climbed(lens, &helped, &self.room(&with, part), part, false)
                else {
                    break;
                };
                let gain = beside.see_move(offer.one).gain();
                with.insert(
                    with.partition_point(|other| other.at < offer.one.at),
                    offer.one,
                );
                beside = beside.with(offer.one);
                offers.push(Offer { gain, ..offer });
            }
            let net: f64 = offers
                .iter()
                .map(|offer| offer.gain - share * offer.charge)
                .sum();
            if offers.len() == parts.len() && net > 0.0 && with.len() <= most {
                for offer in offers {
                    let place = moves.partition_point(|other| other.at < offer.one.at);
                    moves.insert(place, offer.one);
                    sizes.insert(place, 0.0);
                }
            }
        }
        (moves.len() > account.moves.len()).then(|| moves.into_iter().zip(sizes).collect())
    }

    /// Each move in turn, alone or together with the next, gives way to the best that could stand there. That goes on
    /// while a move has a new neighbour. A move that had the same neighbours in an `earlier` account has had its turn.
    /// `None` if all stay.
    pub(super) fn revised(&self, account: &Account, earlier: &[Move]) -> Option<Moves> {
        let (lens, first) = (&account.scan.lens, account.sized());
        let in_surges = account.surges().contains(&true);
        // The lens cannot see a gap, and would draw a bend out of it.
        let is_free = |one: Move| {
            !(one.known || one.is_bend() && self.unseen_blocks(one) >= self.bend_gap() as f64)
        };
        let around =
            |moves: &[Move], j: usize| [j.wrapping_sub(1), j, j + 1].map(|i| moves.get(i).copied());
        let is_new =
            |j: usize| (0..earlier.len()).all(|i| around(earlier, i) != around(&account.moves, j));
        let (mut all, mut due) = (first.clone(), Vec::from_iter((0..first.len()).map(is_new)));
        for _ in 0..MOST_SWEEPS * first.len() {
            let Some(j) = due.iter().position(|&is_due| is_due) else {
                break;
            };
            due[j] = false;
            // Where the moves around it differ from those that the lens was fitted with.
            let near = j.checked_sub(4).map_or(0, |i| all[i].0.at)
                ..all.get(j + 4).map_or(lens.len, |pair| pair.0.at);
            let gone = first.iter().filter(|old| !all.contains(old)).copied();
            let come = all
                .iter()
                .filter(|new| !first.contains(new))
                .map(|&(one, size)| (one, -size));
            let residue =
                Moves::from_iter(gone.chain(come).filter(|pair| near.contains(&pair.0.at)));
            let runs = [j..j + 2, j..j + 1].into_iter().filter(|run| {
                all.get(run.clone())
                    .is_some_and(|some| some.iter().all(|pair| is_free(pair.0)))
            });
            let better = { runs }.find_map(|run| {
                Some((
                    self.replacement(lens, &all, run.clone(), &residue, in_surges)?,
                    run,
                ))
            });
            if let Some((new, run)) = better {
                due.splice(run.clone(), new.iter().map(|_| new.len() != run.len()));
                all.splice(run.clone(), new.iter().map(|offer| (offer.one, offer.size)));
                all.sort_by_key(|pair| pair.0.at);
                for neighbour in [j.wrapping_sub(1), j + new.len()] {
                    due.get_mut(neighbour)
                        .into_iter()
                        .for_each(|is_due| *is_due = true);
                }
            }
        }
        (all != first).then_some(all)
    }

    /// What is better than the `run` of `all`: one move, or two in place of one.
    fn replacement(
        &self,
        lens: &Lens,
        all: &Moves,
        run: Range<usize>,
        residue: &Moves,
        in_surges: bool,
    ) -> Option<Vec<Offer>> {
        let old = &all[run.clone()];
        let others = Vec::from_iter(
            all[..run.start]
                .iter()
                .chain(&all[run.end..])
                .map(|pair| pair.0),
        );
        let knots = old.iter().chain(residue).flat_map(|&(one, size)| {
            one.knots(lens.len)
                .into_iter()
                .map(move |(at, by)| (at, by * size))
        });
        let has_bend = old.iter().any(|pair| pair.0.is_bend());
        let beside = lens.beside(&others, run.start, has_bend, knots.collect());
        let (first, last) = (old[0].0, old[old.len() - 1].0);
        let span = first.at..last.end().max(first.end()) + 1;

        // What is gained in a storm counts for less.
        let storm = lens
            .storminess(Move::new(span.start, span.len(), Shape::Straight), NEAR)
            .max(self.least_noise(last))
            .max(1.0);
        let (mut present, mut with) = (0.0, beside.clone());
        for &(one, size) in old {
            let seen = with.see_move(one);
            let rest = old
                .iter()
                .filter(|other| other.0 != one)
                .fold(beside.clone(), |all, other| all.with(other.0));
            present += seen.gain() / storm
                - self.charge(
                    lens,
                    one,
                    size,
                    rest.see_move(one).information.recip(),
                    in_surges,
                );
            with = with.with(one);
        }
        if old.try_into().is_ok_and(|pair| self.are_one_event(pair)) {
            present = 0.0;
        }

        let offers = self
            .starts(span.clone(), first)
            .into_iter()
            .filter_map(|starts| {
                let room = self.room(&others, *starts.first()?);
                let open = starts.into_iter().filter(|&one| self.fits(&room, one));
                let gains = open.map(|one| (one, beside.see_move(one).gain()));
                let (start, _) = gains.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| {
                    best.1 / storm > HOPEFUL * present + self.shape_charge(lens, best.0, in_surges)
                })?;
                self.climbed(lens, &beside, &room, start, in_surges)
            });
        let net = |offer: &Offer| offer.gain / storm - offer.charge;
        let splits = if run.len() == 1 {
            halves(first)
        } else {
            Vec::new()
        };
        let pairs = splits
            .into_iter()
            .filter_map(|pair| self.pair(lens, &beside, &others, pair));
        let pairs =
            pairs.filter(|pair| !self.are_one_event([0, 1].map(|i| (pair[i].one, pair[i].size))));
        // The first bend brings the line in.
        let of_line = |offers: &[Offer]| {
            if !lens.has_line && offers[0].one.is_bend() {
                self.habitat.line_charge()
            } else {
                0.0
            }
        };
        let total = |offers: &Vec<Offer>| offers.iter().map(net).sum::<f64>() - of_line(offers);
        let best = offers
            .map(|offer| vec![offer])
            .chain(pairs)
            .max_by(|a, b| total(a).total_cmp(&total(b)))?;
        (total(&best) > present + 0.2 && (run.len() > 1 || best[0].one != first)).then_some(best)
    }

    /// Whether two neighbours are only the parts of one ramp: they go one way with hardly a pause, or they are the
    /// bends at its ends.
    fn are_one_event(&self, [(first, size), (second, other)]: [(Move, f64); 2]) -> bool {
        let pause = second.at.saturating_sub(first.end());
        match (first.is_bend(), second.is_bend()) {
            (false, false) => {
                size * other > 0.0
                    && (first.is_ramp() || second.is_ramp())
                    && (pause as f64) < PLATEAU * (first.width + second.width) as f64
            }
            (true, true) => {
                let left = (size + other).abs() / size.abs().max(other.abs());
                // The less they leave of the slope, the longer the ramp may be.
                let longest = if left < CANCELLED {
                    self.widest
                } else {
                    (self.space.len / 12).max(12)
                };
                left < CANCELLING && pause <= longest.min(self.widest)
            }
            _ => false,
        }
    }

    /// The best two moves that are reached from these.
    fn pair(
        &self,
        lens: &Lens,
        beside: &Beside<'_>,
        others: &[Move],
        [first, second]: [Move; 2],
    ) -> Option<Vec<Offer>> {
        let room = self.room(others, first);
        let apart = if first.is_bend() {
            self.bend_gap()
        } else {
            self.space.gap
        };
        let (mut first, mut second) = (
            first,
            Some(second)
                .filter(|&second| self.fits(&room, second) && self.space.areas.is_empty())?,
        );
        let mut offers = Vec::new();
        for _ in 0..2 {
            let end = self.climbed(
                lens,
                &beside.clone().with(first),
                &(first.end() + apart..room.end),
                second,
                false,
            )?;
            let start = self.climbed(
                lens,
                &beside.clone().with(end.one),
                &(room.start..end.one.at + 1 - apart),
                first,
                false,
            )?;
            (first, second) = (start.one, end.one);
            offers = vec![
                start,
                Offer {
                    gain: beside.see_move(second).gain(),
                    ..end
                },
            ];
        }
        Some(offers)
    }

    /// For each shape, the moves around a `span` from which its best is sought.
    fn starts(&self, span: Range<usize>, old: Move) -> Vec<Vec<Move>> {
        let (middle, len) = (span.start.midpoint(span.end - 1), self.space.len);
        let doubling = |from: usize| {
            std::iter::successors(Some(from), |x| Some(2 * x)).take_while(move |&x| x <= len)
        };
        let ramps = |shape: Shape| {
            let centred =
                doubling(2).map(|width| Move::new(middle.saturating_sub(width / 2), width, shape));
            Vec::from_iter(
                [Move::new(span.start, span.len().max(2), shape)]
                    .into_iter()
                    .chain(centred),
            )
        };
        let ends = |shape: Shape| {
            Vec::from([middle, span.start, span.end - 1].map(|at| Move::new(at, 1, shape)))
        };
        let lifetimes = old.lifetime().into_iter().chain(doubling(DEFAULT_GAP));
        let collapses =
            lifetimes.map(|lifetime| Move::new(old.at, old.width, Shape::Fading(lifetime)));
        vec![
            ends(Shape::Straight),
            ramps(Shape::Straight),
            ramps(Shape::Eased),
            collapses.collect(),
            ends(Shape::Bend),
        ]
    }

    /// The best move of the shape of `start` within `room`, by changes of its ends and its lifetime. They grow
    /// while they succeed, and shrink when they fail.
    fn climbed(
        &self,
        lens: &Lens,
        beside: &Beside<'_>,
        room: &Range<usize>,
        start: Move,
        in_surges: bool,
    ) -> Option<Offer> {
        let mut closeup = Closeup::new(beside);
        let mut value = |one: Move| {
            self.fits(room, one)
                .then(|| closeup.see(one).gain() - self.shape_charge(lens, one, in_surges))
        };
        let (mut best, mut most) = (start, value(start)?);
        let reach = if start.is_bend() {
            lens.len / 8
        } else {
            start.width / 2
        }
        .max(4) as f64;
        let may_widen = start.is_ramp() || start.lifetime().is_some();
        let (mut scale, mut is_under_way) = (1.0_f64, false);
        while scale * reach > 0.5 || (best.lifetime().is_some() && scale > 0.05) {
            let (by, from) = ((scale * reach).ceil() as isize, best);
            let ends = [
                (-by, -by),
                (by, by),
                (-by, 0),
                (by, 0),
                (0, -by),
                (0, by),
                (-by, by),
                (by, -by),
            ];
            let placed =
                ends[..if may_widen { 8 } else { 2 }]
                    .iter()
                    .filter_map(|&(first, last)| {
                        let width = from
                            .width
                            .checked_add_signed(last - first)
                            .filter(|&width| width > 0)?;
                        Some(Move {
                            at: from.at.checked_add_signed(first)?,
                            width,
                            ..from
                        })
                    });
            let lived = from.lifetime().into_iter().flat_map(|lifetime| {
                let by = (0.4 * scale.min(1.0) * lifetime as f64).ceil() as usize;
                [lifetime - by, lifetime + by].map(|lifetime| Move {
                    shape: Shape::Fading(lifetime),
                    ..from
                })
            });
            for one in placed.chain(lived) {
                if let Some(value) = value(one).filter(|&value| value > most + TRIFLE) {
                    (best, most) = (one, value);
                }
            }
            scale *= match (best == from, is_under_way) {
                (true, _) => 0.5,
                (false, false) => 1.0,
                (false, true) => 2.0,
            };
            is_under_way = best != from;
        }
        let seen = closeup.see(best);
        Some(Offer {
            one: best,
            size: seen.size(),
            gain: seen.gain(),
            charge: self.charge(lens, best, seen.size(), seen.information.recip(), in_surges),
        })
    }
}

/// The pairs that `one` may stand for: a ramp for two bends, and a collapse for a move and its return.
fn halves(one: Move) -> Vec<[Move; 2]> {
    let Some(lifetime) = one.lifetime() else {
        let bends = [one.at, one.end() + 1].map(|at| Move::new(at, 1, Shape::Bend));
        return Vec::from_iter(one.is_ramp().then_some(bends));
    };
    let back = |width: usize| Move::new(one.end() + lifetime - width / 2, width, Shape::Straight);
    [1, lifetime / 2]
        .map(|width| {
            [
                Move {
                    shape: Shape::Straight,
                    ..one
                },
                back(width),
            ]
        })
        .into()
}

//! A set of moves, fitted together with what is ordinary, and thinned until each stands beside the others.

use super::{Mark, Search, lens::Lens, revise::Moves, scan::Scan};
use crate::{
    constants::{
        CLEAR_GAIN, FEW_SURGES, FURTHER_MOVE_CHARGE, MOST_REFITTED, SAME_WAY_CHARGE, UNUSUAL_BURST,
    },
    ordinary::{Estimate, Table},
    reading::{Move, Term},
};

/// One account of a series. Places count blocks.
pub(crate) struct Account {
    /// In order.
    pub moves: Vec<Move>,
    pub estimate: Estimate,
    /// One for each move. They are empty until the account is thinned.
    pub marks: Vec<Mark>,
    /// The coefficients of the noise.
    pub noise: Vec<f64>,
    pub(super) scan: Scan,
}

impl Account {
    /// The criterion: the deviance, and the charge for each move.
    pub fn cost(&self) -> f64 {
        self.estimate.deviance + self.charges(&vec![true; self.moves.len()])
    }

    /// Of the moves that are `kept`: their own, and those for being many, or for climbing a slope as stairs.
    fn charges(&self, kept: &[bool]) -> f64 {
        let found = Vec::from_iter((0..kept.len()).filter(|&j| kept[j] && !self.moves[j].known));
        let (marks, sizes) = (&self.marks, &self.estimate.sizes);
        let same_way = found.windows(2).filter(|pair| {
            pair.iter()
                .all(|&j| marks[j].is_favoured && marks[j].gain < 2.0 * CLEAR_GAIN)
                && sizes[pair[0]] * sizes[pair[1]] > 0.0
        });
        // The same clear steps in another order are no further chance.
        let clear = found
            .iter()
            .filter(|&&j| marks[j].is_favoured && marks[j].gain > CLEAR_GAIN);
        let in_any_order: f64 = (4..=clear.count()).map(|k| 2.0 * (k as f64).ln()).sum();
        found.iter().map(|&j| marks[j].charge).sum::<f64>()
            + SAME_WAY_CHARGE * same_way.count() as f64
            + FURTHER_MOVE_CHARGE * found.len().saturating_sub(2) as f64
            - in_any_order
    }

    /// Whether move `j` is not clear, and heavy tails are not the only reason.
    pub fn is_weak(&self, j: usize) -> bool {
        let mark = self.marks[j];
        mark.gain < CLEAR_GAIN && self.estimate.sizes[j].powi(2) / mark.variance < 2.0 * CLEAR_GAIN
    }

    pub fn sized(&self) -> Moves {
        self.moves
            .iter()
            .copied()
            .zip(self.estimate.sizes.iter().copied())
            .collect()
    }

    /// For each move, whether it is one of several that jump the same way and fade again. One that dwarfs all the
    /// others, or lasts far longer than most, is an event.
    pub fn surges(&self) -> Vec<bool> {
        let (sizes, mut surges) = (&self.estimate.sizes, vec![false; self.moves.len()]);
        for way in [1.0, -1.0] {
            let fades = |&j: &usize| self.moves[j].lifetime().is_some() && way * sizes[j] > 0.0;
            let mut all = Vec::from_iter((0..sizes.len()).filter(fades));
            let lifetime = |j: usize| self.moves[j].lifetime().unwrap_or(0) as f64;
            all.sort_by_key(|&j| self.moves[j].lifetime());
            let usual = all.get(all.len() / 2).map_or(0.0, |&j| lifetime(j));
            all.retain(|&j| lifetime(j) <= UNUSUAL_BURST.powi(2) * usual);
            all.sort_by(|&a, &b| sizes[a].abs().total_cmp(&sizes[b].abs()));
            if matches!(all[..], [.., next, largest] if sizes[largest] / sizes[next] > UNUSUAL_BURST)
            {
                all.pop();
            }
            all.iter()
                .for_each(|&j| surges[j] = all.len() >= FEW_SURGES);
        }
        surges
    }
}

impl Search<'_> {
    /// The coefficients of a move. A bend follows the times, if those are uneven.
    pub(super) fn column(&self, one: Move) -> Vec<f64> {
        let (series, ordinary) = (self.problem.series, self.habitat.ordinary);
        if one.is_bend() && !(series.clock.is_even() && series.len() == series.rows) {
            let (term, factor) = Term::bend(series, one.at * ordinary.block, ordinary.block);
            return Vec::from_iter(
                ordinary
                    .transformed(&term.heights(series))
                    .iter()
                    .map(|x| x * factor),
            );
        }
        ordinary.cosines.of_knots(&one.knots(ordinary.len()))
    }

    pub(super) fn table(&self, moves: &Moves) -> Table<'_> {
        self.table_for(self.habitat.ordinary.response.clone(), moves)
    }

    /// The same for a series with other coefficients.
    pub(super) fn table_for(&self, response: Vec<f64>, moves: &Moves) -> Table<'_> {
        Table::new(
            &self.habitat,
            response,
            moves,
            moves.iter().map(|pair| self.column(pair.0)).collect(),
        )
    }

    /// The account of those of `moves` that are `kept`.
    fn account(
        &self,
        table: &Table<'_>,
        moves: &Moves,
        kept: &[bool],
        mut estimate: Estimate,
    ) -> Account {
        let noise = table.noise(&estimate);
        let lens = Lens::new(&self.habitat, &estimate, noise.clone());
        (estimate.sizes, estimate.errors) =
            (only(kept, estimate.sizes), only(kept, estimate.errors));
        let moves = only(kept, moves.iter().map(|pair| pair.0));
        Account {
            moves,
            estimate,
            marks: Vec::new(),
            noise,
            scan: Scan::new(self, lens),
        }
    }

    /// With all of `moves`. The fit starts from the `weights` of another.
    pub(super) fn fitted(&self, moves: &Moves, weights: Option<&[f64]>) -> Account {
        let (table, all) = (self.table(moves), vec![true; moves.len()]);
        self.account(&table, moves, &all, table.fit(&all, weights))
    }

    /// With only the known moves, of a series with other coefficients.
    pub(super) fn of_known(&self, response: Vec<f64>) -> Account {
        let moves = self.known();
        self.thinned_in(&self.table_for(response, &moves), &moves, None, |_, _| 0.0)
    }

    /// Takes out the weakest of `moves` while their `margin` is below zero. They go back into the noise, so a move
    /// stands only if it is clearly more than the series' lesser moves.
    pub fn thinned(
        &self,
        moves: &Moves,
        weights: Option<&[f64]>,
        margin: impl Fn(Move, Mark) -> f64,
    ) -> Account {
        self.thinned_in(&self.table(moves), moves, weights, margin)
    }

    /// The same, with the `table` of those moves at hand.
    pub(super) fn thinned_in(
        &self,
        table: &Table<'_>,
        moves: &Moves,
        weights: Option<&[f64]>,
        margin: impl Fn(Move, Mark) -> f64,
    ) -> Account {
        let mut kept = vec![true; moves.len()];
        let mut estimate = table.fit(&kept, weights);
        loop {
            let mut account = self.account(table, moves, &kept, estimate);
            let numbers = only(&kept, 0..moves.len());
            let (fit, in_surges) = (&account.estimate, account.surges().contains(&true));
            let around = Vec::from_iter((0..numbers.len()).map(|j| self.surroundings(&account, j)));
            let marks = |ratio: &dyn Fn(usize) -> f64| {
                Vec::from_iter(account.moves.iter().enumerate().map(|(j, &one)| {
                    let charge = self.charge(
                        &account.scan.lens,
                        one,
                        fit.sizes[j],
                        fit.errors[j],
                        in_surges,
                    );
                    Mark {
                        is_favoured: self.is_favoured(&account.scan.lens, one),
                        ..around[j].mark(fit.sizes[j], fit.errors[j], ratio(j), charge)
                    }
                }))
            };
            let doomed = |marks: &[Mark]| {
                let each = account.moves.iter().zip(marks);
                weakest(&Vec::from_iter(each.map(|(&one, &mark)| {
                    if one.known {
                        f64::INFINITY
                    } else {
                        margin(one, mark)
                    }
                })))
            };
            let loss = |gone: &[usize]| {
                let mut fewer = kept.clone();
                gone.iter().for_each(|&j| fewer[numbers[j]] = false);
                table.fit(&fewer, Some(&fit.weights)).deviance - fit.deviance
            };

            // The noise is fitted again without each move only if all stand while it is held fixed.
            let rough = marks(&|_| f64::INFINITY);
            let is_refitted = numbers.len() <= MOST_REFITTED && doomed(&rough).is_empty();
            let ratio = |j: usize| {
                if rough[j].is_favoured {
                    return f64::INFINITY;
                }

                // Two moves that undo each other each seem needed beside the other.
                let undoing = [j.wrapping_sub(1), j + 1].into_iter().filter(|&i| {
                    account
                        .moves
                        .get(i)
                        .is_some_and(|other| !other.known && fit.sizes[i] * fit.sizes[j] < 0.0)
                        && rough[i].gain < 4.0 * rough[i].charge
                });
                undoing
                    .map(|i| loss(&[i, j]) - rough[i].charge)
                    .fold(loss(&[j]), f64::min)
            };
            let marks = if is_refitted {
                marks(&ratio)
            } else {
                rough.clone()
            };
            let gone = doomed(&marks);
            if gone.is_empty() || self.problem.options.progress.is_stopped() {
                account.marks = marks;
                return account;
            }
            gone.iter().for_each(|&j| kept[numbers[j]] = false);
            estimate = table.fit(&kept, Some(&fit.weights));
        }
    }

    /// Moves that trace a slow movement each seem needed beside the others. This is the `account` with only so many of
    /// its strongest as cost least.
    pub(super) fn strongest(&self, account: Account) -> Account {
        let mut order =
            Vec::from_iter((0..account.moves.len()).filter(|&j| !account.moves[j].known));
        if order.len() < 2 {
            return account;
        }
        order.sort_by(|&a, &b| {
            account.marks[a]
                .excess()
                .total_cmp(&account.marks[b].excess())
        });
        let (moves, mut kept) = (account.sized(), vec![true; account.moves.len()]);
        let (table, mut weights) = (self.table(&moves), account.estimate.weights.clone());
        let mut best = (account.cost(), kept.clone());
        for some in order.chunks(order.len().div_ceil(MOST_REFITTED)) {
            some.iter().for_each(|&j| kept[j] = false);
            let fit = table.fit(&kept, Some(&weights));
            if fit.deviance + account.charges(&kept) < best.0 {
                best = (fit.deviance + account.charges(&kept), kept.clone());
            }
            weights = fit.weights;
        }
        if !best.1.contains(&false) {
            return account;
        }
        self.settled(&only(&best.1, moves), Some(&account.estimate.weights))
    }

    /// The `account` with the components that had to pay a charge left in the noise, but for the line. A move may
    /// explain the same for less. `None` if it has no such component.
    pub(super) fn exposed(&self, account: &Account) -> Option<Account> {
        let mut noise = account.noise.clone();
        self.habitat
            .put_back(&account.estimate, &mut noise, false)
            .then(|| Account {
                moves: account.moves.clone(),
                estimate: account.estimate.clone(),
                marks: Vec::new(),
                scan: Scan::new(
                    self,
                    Lens::new(&self.habitat, &account.estimate, noise.clone()),
                ),
                noise,
            })
    }

    /// The cost of `account` without the moves that are `gone`.
    pub fn cost_without(&self, account: &Account, gone: impl Fn(usize) -> bool) -> f64 {
        let kept = Vec::from_iter((0..account.moves.len()).map(|j| !gone(j)));
        if !kept.contains(&false) {
            return account.cost();
        }
        let rest = only(&kept, account.sized());
        self.table(&rest)
            .fit(&vec![true; rest.len()], Some(&account.estimate.weights))
            .deviance
            + account.charges(&kept)
    }
}

fn only<T>(kept: &[bool], all: impl IntoIterator<Item = T>) -> Vec<T> {
    all.into_iter()
        .zip(kept)
        .filter(|pair| *pair.1)
        .map(|pair| pair.0)
        .collect()
}

/// The numbers of the `margins` that are below zero and below both neighbours. Taking a move out strengthens its
/// neighbours, so only these can go at once.
pub(crate) fn weakest(margins: &[f64]) -> Vec<usize> {
    let is_lowest = |&j: &usize| {
        margins[j] < 0.0
            && (j == 0 || margins[j] < margins[j - 1])
            && margins.get(j + 1).is_none_or(|&next| margins[j] <= next)
    };
    (0..margins.len()).filter(is_lowest).collect()
}

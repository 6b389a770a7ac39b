//! The best account of a series if it is steady between its moves, and if it drifts. Nothing here depends on `alpha`.

use super::{bursts::without_bursts, habit::switches};
use crate::{
    constants::{
        BENT_LINE_REBATE, DRIFT_CHARGE, FEW_WEAK_STEPS, FIRM_MARGIN, HABIT_COUNT, LINE_CHARGES,
        WANDERING_CHARGE,
    },
    moves::{Account, Mark, Moves, Search},
    ordinary::{Ordinary, Regime},
    prepare::{Habit, Problem},
    reading::{Move, Reading},
};

/// The search under one regime, and where it ended.
pub(crate) struct Found<'a> {
    pub search: Search<'a>,
    pub account: Account,
}

pub(crate) struct Accounts<'a> {
    /// The chosen one comes first.
    both: [Found<'a>; 2],
    /// Steps that were taken as one partition. They count values, and it is the account of what they leave.
    pub crowd: Moves,
    /// What such steps are, if they only switch to and fro.
    switching: Option<Habit>,
}

impl Found<'_> {
    pub fn drifts(&self) -> bool {
        self.search.habitat.regime == Regime::Drifting
    }

    /// The criterion, with the charge for its regime, if the moves that are `gone` are taken out.
    pub fn cost_without(&self, gone: impl Fn(usize) -> bool) -> f64 {
        let moves = self.account.moves.iter().enumerate();
        let kept = Vec::from_iter(moves.filter(|pair| !pair.1.known && !gone(pair.0)));
        // A line is dear so that it leaves weak steps alone, and not so that it loses to a drift.
        let of_regime = match (
            self.drifts(),
            self.search.problem.options.asks_only_of_a_slope(),
            &kept[..],
        ) {
            (true, false, _) => DRIFT_CHARGE,
            (true, true, _) => DRIFT_CHARGE - (LINE_CHARGES.0 - LINE_CHARGES.1),
            (false, false, [(_, only)]) if only.is_bend() => -BENT_LINE_REBATE,
            (false, ..) => 0.0,
        };
        self.search.cost_without(&self.account, gone) + of_regime
    }

    pub fn cost(&self) -> f64 {
        self.cost_without(|_| false)
    }

    /// What the moves that are `tested` show beyond their charges. `None` if there is none.
    fn excess(&self, tested: &[bool]) -> Option<f64> {
        let marks = self.account.marks.iter().zip(tested).filter(|pair| *pair.1);
        marks.map(|pair| pair.0.excess()).reduce(|a, b| a + b)
    }
}

impl<'a> Accounts<'a> {
    /// A crowd of steps takes the place of the steady account, if it costs less than the chosen one and is not mostly a habit.
    /// Noise that was given as independent leaves no other way to explain it.
    pub fn new(problem: &'a Problem<'a>, ordinary: &'a Ordinary) -> Self {
        let steady = Search::new(problem, ordinary, Regime::Steady);
        let Some((crowd, account)) = steady.crowd() else {
            return Self::searched(problem, ordinary);
        };
        let rival = if problem.selector.is_independent() {
            let search = Search::new(problem, ordinary, Regime::Drifting);
            let account = search.settled(&search.known(), None);
            Found { search, account }
        } else {
            let all = Self::searched(problem, ordinary);
            if all.chosen().cost() <= account.cost() {
                return all;
            }
            let is_habit = |found: &(Habit, Vec<usize>)| {
                2 * found.1.len() > crowd.len() && !problem.selector.has_mean()
            };
            if let Some((habit, _)) = switches(&crowd, &ordinary.values).filter(is_habit) {
                return Self {
                    switching: Some(habit),
                    ..all
                };
            }
            let [first, second] = all.both;
            if first.drifts() { first } else { second }
        };
        Self {
            both: [
                Found {
                    search: steady,
                    account,
                },
                rival,
            ],
            crowd,
            switching: None,
        }
    }

    /// Each search starts from where the other ended. The steady account is chosen if it costs less, its noise is
    /// no random walk in disguise, and it needs few weak steps.
    fn searched(problem: &'a Problem<'a>, ordinary: &'a Ordinary) -> Self {
        let found = |regime: Regime, start: Option<&Found<'_>>| {
            let search = Search::new(problem, ordinary, regime);
            let moves = start.map_or_else(|| search.known(), |start| start.account.sized());
            let account = search.best(&moves, start.map_or(f64::INFINITY, Found::cost));
            Found { search, account }
        };
        let mut drifting = found(Regime::Drifting, None);
        let steady = found(Regime::Steady, Some(&drifting));
        if steady.account.moves != drifting.account.moves && !steady.account.moves.is_empty() {
            let other = drifting.search.settled(
                &steady.account.sized(),
                Some(&drifting.account.estimate.weights),
            );
            if other.cost() < drifting.account.cost() - 0.5 {
                drifting.account = drifting.search.best(&other.sized(), f64::INFINITY);
            }
        }
        let doubt = steady.search.habitat.wandering(&steady.account.estimate)
            * WANDERING_CHARGE
            * (1 + steady.account.moves.len()) as f64;
        let is_steady = steady.cost() + doubt <= drifting.cost();
        let mut all = Self {
            both: if is_steady {
                [steady, drifting]
            } else {
                [drifting, steady]
            },
            crowd: Moves::new(),
            switching: None,
        };

        // A steady account that has lost is only a rival, and is left as it is.
        for i in 0..=usize::from(is_steady) {
            if let Some(account) = without_bursts(&all, &all.both[i]) {
                all.both[i].account = account;
            }
        }
        let account = &all.chosen().account;
        let of_level = all.of_level(account);
        let weak = (0..of_level.len()).filter(|&j| of_level[j] && account.is_weak(j));
        if is_steady && weak.count() > FEW_WEAK_STEPS {
            all.both.reverse();
        }
        for found in &mut all.both {
            found.search.absorb_gaps(&mut found.account);
        }
        all
    }

    /// The switches among the moves of an `account`, if they are a habit.
    fn switches(&self, account: &Account) -> Option<(Habit, Vec<usize>)> {
        (account.moves.len() >= 2 * HABIT_COUNT && !self.problem().selector.has_mean())
            .then_some(())?;
        let search = &self.chosen().search;
        let all = search
            .in_values(account)
            .into_iter()
            .zip(account.estimate.sizes.iter().copied());
        switches(
            &all.filter(|pair| !pair.0.is_bend() && !pair.0.known)
                .collect(),
            &search.habitat.ordinary.values,
        )
    }

    pub fn habit(&self) -> Option<Habit> {
        let of_moves = self.switches(&self.chosen().account).map(|found| found.0);
        self.switching.or(of_moves)
    }

    pub fn problem(&self) -> &'a Problem<'a> {
        self.both[0].search.problem
    }

    pub fn chosen(&self) -> &Found<'a> {
        &self.both[0]
    }

    pub fn drifting(&self) -> &Found<'a> {
        &self.both[usize::from(self.rival().drifts())]
    }

    pub fn rival(&self) -> &Found<'a> {
        &self.both[1]
    }

    /// For each move of an `account`, whether it is a surge or a part of a habit.
    pub fn passing(&self, account: &Account) -> Vec<bool> {
        let mut passing = account.surges();
        if let Some((_, places)) = self.switches(account) {
            let placed = self.chosen().search.in_values(account);
            passing
                .iter_mut()
                .zip(placed)
                .for_each(|(is_passing, one)| {
                    *is_passing |= !one.is_bend() && places.contains(&one.at)
                });
        }
        // A burst of the habit may have escaped when the others were set aside.
        if let Some(habit) = self.problem().series.habit {
            let (sizes, block) = (
                &account.estimate.sizes,
                self.chosen().search.habitat.ordinary.block,
            );
            for (j, pair) in account.moves.windows(2).enumerate() {
                let is_plain = pair.iter().all(|one| !one.known && !one.is_bend());
                if is_plain
                    && habit.covers((pair[1].at - pair[0].at) * block, [sizes[j], sizes[j + 1]])
                {
                    passing[j..j + 2].fill(true);
                }
            }
        }
        passing
    }

    /// For each move of an `account`, whether it is a change of level.
    pub fn of_level(&self, account: &Account) -> Vec<bool> {
        let each = account.moves.iter().zip(self.passing(account));
        each.map(|(one, is_passing)| !(one.known || one.is_bend() || is_passing))
            .collect()
    }

    /// The reading of an `account` of the chosen regime.
    pub fn reading(&self, account: &Account) -> Reading {
        self.chosen()
            .search
            .reading(account, &self.passing(account))
    }

    /// How much the chosen account beats both without the moves that are `tested`, and at most what those show
    /// one by one. `None` if it has none.
    pub fn lead(&self, tested: impl Fn(&Account) -> Vec<bool>) -> Option<f64> {
        let own = self.chosen().excess(&tested(&self.chosen().account))?;
        let nulls = self
            .both
            .iter()
            .filter(|found| found.drifts() || !self.chosen().drifts())
            .map(|found| {
                let gone = tested(&found.account);
                found.cost_without(|j| gone[j])
            });
        Some(own.min(nulls.fold(f64::INFINITY, f64::min) - self.chosen().cost()))
    }

    /// How much the drifting account beats itself without its changes of level, and at most what those show one by one.
    pub fn lead_over_drift(&self) -> Option<f64> {
        let found = self.drifting();
        let tested = self.of_level(&found.account);
        Some(
            found
                .excess(&tested)?
                .min(found.cost_without(|j| tested[j]) - found.cost()),
        )
    }

    /// The [`Self::lead`] of the changes of level.
    pub fn lead_of_level(&self) -> Option<f64> {
        self.lead(|account| self.of_level(account))
    }

    /// Those of the chosen account's changes of level.
    pub fn marks_of_level(&self) -> Vec<Mark> {
        let account = &self.chosen().account;
        let each = account.marks.iter().zip(self.of_level(account));
        each.filter(|pair| pair.1).map(|pair| *pair.0).collect()
    }

    /// Those of these `moves`, which count values, that stand firm beside each other in a series that may drift.
    pub fn firm(&self, moves: &Moves) -> Vec<bool> {
        let Found { search, account } = self.drifting();
        let ordinary = search.habitat.ordinary;
        let in_blocks = |one: Move| one.in_blocks(ordinary.block, ordinary.len());
        let (chosen, of_level) = (
            &self.chosen().account,
            self.of_level(&self.chosen().account),
        );
        let others = chosen
            .sized()
            .into_iter()
            .zip(of_level)
            .filter(|pair| !pair.1)
            .map(|pair| pair.0);
        let mut all =
            Moves::from_iter(others.map(|(one, size)| (Move { known: true, ..one }, size)));
        all.extend(moves.iter().map(|&(one, size)| (in_blocks(one), size)));
        all.sort_by_key(|pair| pair.0.at);
        let margin = |_, mark: Mark| mark.excess() - FIRM_MARGIN;
        let weights = Some(&account.estimate.weights[..]);
        let all = if self.chosen().drifts() {
            all
        } else {
            search.settled(&all, weights).sized()
        };
        let firm = search.thinned(&all, weights, margin);
        // Moves that trace a slow movement each seem needed beside the others, so together they must lead too.
        let lead = search.cost_without(&firm, |j| !firm.moves[j].known) - firm.cost();
        let count = firm.moves.iter().filter(|one| !one.known).count();
        let firm = if count > 1 && lead < 2.0 * FIRM_MARGIN {
            Moves::new()
        } else {
            firm.sized()
        };
        let nearest = |&(one, size): &(Move, f64)| {
            let alike = (0..moves.len())
                .filter(|&j| !one.known && !one.is_bend() && moves[j].1 * size > 0.0);
            alike.min_by_key(|&j| in_blocks(moves[j].0).middle().abs_diff(one.middle()))
        };
        let numbers = Vec::from_iter(firm.iter().filter_map(nearest));
        (0..moves.len()).map(|j| numbers.contains(&j)).collect()
    }
}

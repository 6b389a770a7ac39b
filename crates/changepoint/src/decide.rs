//! Decides which changes of level stand.
//!
//! The search for moves gives the joint test. If the series is steady between those moves, the paper's scan looks
//! for a weak step too, and the scores of the fitted noise place and size every change.

mod accounts;
mod areas;
mod bursts;
mod habit;
mod joint;
mod single;
mod stepwise;
pub(crate) mod strategy;
mod variance;

pub(crate) use accounts::{Accounts, Found};
pub(crate) use areas::outside_areas;

pub(crate) use joint::chance;
pub(crate) use stepwise::every_shift_is_clear;

use joint::{Joint, Scored, chance_of_level, without_changes};
use single::Single;

use crate::{
    Calibration, Test, TestKind,
    constants::{DECISIVE, REFERENCE_LEVEL},
    fit::{Fit, estimate},
    moves::{Account, Mark, Moves},
    reading::Move,
};

/// The tests of "no change of level". Nothing here depends on `alpha`.
pub(crate) struct Trial<'a> {
    pub accounts: &'a Accounts<'a>,
    /// `None` if the search found no change of level.
    joint: Option<Test>,
    /// `None` unless the series is steady, and the joint test has left some doubt.
    pub single: Option<Single<'a>>,
    scored: Option<Scored<'a>>,
}

/// The changes that are significant at some level.
pub(crate) struct Decision<'a> {
    /// It has changes exactly if the trial's p-value is at most the level.
    pub fit: Fit<'a>,
    /// The account whose sizes it has, unless they come from its own scores.
    pub account: Option<Account>,
}

impl<'a> Trial<'a> {
    pub fn new(accounts: &'a Accounts<'a>) -> Self {
        let Joint { lead, scored } = Joint::new(accounts);
        let joint = lead.map(|lead| Test {
            kind: TestKind::Joint,
            statistic: lead,
            p_value: chance_of_level(lead, scored.is_some(), accounts.problem().len()),
            share: if scored.is_some() {
                accounts.problem().joint_share()
            } else {
                1.0
            },
            calibration: Calibration::Simulated,
        });
        let to_beat = joint.map_or(1.0, |joint| joint.adjusted());
        let null = scored.as_ref().and_then(|scored| scored.null.as_ref());
        let single = null
            .filter(|_| to_beat > DECISIVE)
            .map(|null| Single::new(null, to_beat));
        Self {
            accounts,
            joint,
            single,
            scored,
        }
    }

    /// Its tests, the one that decides first.
    pub fn tests(&self) -> Vec<Test> {
        let mut tests = Vec::from_iter(
            self.single
                .iter()
                .map(|single| single.test)
                .chain(self.joint),
        );
        tests.sort_by(|a, b| a.adjusted().total_cmp(&b.adjusted()));
        tests
    }

    /// For "no change anywhere that was searched".
    pub fn p_value(&self) -> f64 {
        self.tests()
            .first()
            .map_or(1.0, Test::adjusted)
            .max(f64::MIN_POSITIVE)
    }

    /// The changes that are significant at `level`, each beside the others.
    pub fn decide(&self, level: f64) -> Decision<'a> {
        let Some(scored) = &self.scored else {
            let account = self.significant(level);
            let fit = estimate::as_it_is(
                self.accounts.problem(),
                self.accounts
                    .drifting()
                    .search
                    .reading(&account, &self.accounts.passing(&account)),
            );
            return Decision {
                fit,
                account: Some(account),
            };
        };
        let null = || {
            let anew = || {
                without_changes(
                    self.accounts,
                    self.accounts.reading(&self.accounts.chosen().account),
                )
            };
            scored.null.clone().unwrap_or_else(anew)
        };
        if self.p_value() > level {
            return Decision {
                fit: null(),
                account: None,
            };
        }
        let single = self.single.as_ref();
        let tested = scored
            .found
            .clone()
            .or_else(|| single?.found.clone())
            .unwrap_or_else(|| {
                let peak = Vec::from_iter(single.and_then(|single| single.peak));
                stepwise::with_added(null(), &peak)
            });
        let fit = stepwise::with_further(stepwise::without_insignificant(tested, level), level);
        Decision { fit, account: None }
    }

    /// The chosen account without the changes of level that are not significant. The clearest stays if the series'
    /// test has passed.
    fn significant(&self, level: f64) -> Account {
        let (account, drifting) = (&self.accounts.chosen().account, self.accounts.drifting());
        let (of_level, has_passed) = (self.accounts.of_level(account), self.p_value() <= level);
        let tested = Vec::from_iter((0..of_level.len()).filter(|&j| of_level[j]));
        let clearest = tested.iter().max_by(|&&a, &&b| {
            account.marks[a]
                .excess()
                .total_cmp(&account.marks[b].excess())
        });
        let moves = account
            .sized()
            .into_iter()
            .zip(&of_level)
            .filter(|pair| has_passed || !pair.1);
        let margin = |one: Move, mark: Mark| {
            let is_tested = tested
                .iter()
                .any(|j| account.moves[*j] == one && Some(j) != clearest);
            if is_tested {
                (level / mark.p_value()).ln()
            } else if one.is_bend() {
                (REFERENCE_LEVEL / mark.p_value()).ln()
            } else {
                f64::INFINITY
            }
        };
        drifting.search.thinned(
            &Moves::from_iter(moves.map(|pair| pair.0)),
            Some(&drifting.account.estimate.weights),
            margin,
        )
    }
}

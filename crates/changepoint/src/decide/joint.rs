//! The joint test: how far the moves that the search found lead the same series without them.

use super::{Accounts, stepwise};
use crate::{
    constants::{
        CLEAR_GAIN, DECISIVE, DOUBTFUL_LEADS, DRIFTING_TAIL, FEW_WEAK_STEPS, LEAST_SEEN,
        LONGEST_BURST, PARTITION_BONUS, PARTITION_SHARE, PLAIN_LEAD, REFERENCE_LEVEL,
        SCORED_MARGIN, SCORES_BONUS, SHORTEST_CALIBRATED, STEADY_BONUS, STEADY_TAIL,
        UNSCORED_MARGIN, WALK_ALLOWANCE, WALK_LOADING,
    },
    evidence::{statistics, tilt},
    fit::{Fit, estimate},
    moves::Mark,
    others::memory,
    reading::{Reading, with_room},
    search,
};

pub(super) struct Joint<'a> {
    /// The evidence beyond the charges. `None` if the search found no change of level.
    pub lead: Option<f64>,
    /// `None` unless the series is steady, so that the scores of the fitted noise may judge it.
    pub scored: Option<Scored<'a>>,
}

pub(super) struct Scored<'a> {
    /// The fit with no change of level, unless the lead leaves no doubt.
    pub null: Option<Fit<'a>>,
    /// The fit with the changes of the search, if they are likely.
    pub found: Option<Fit<'a>>,
}

/// The chance that a search reaches this `lead` in a series with no change, which `is_steady` or may drift.
pub(crate) fn chance(lead: f64, is_steady: bool) -> f64 {
    let (tail, allowance) = if is_steady {
        (STEADY_TAIL, 1.0)
    } else {
        (DRIFTING_TAIL, WALK_ALLOWANCE)
    };
    (tail.rate / allowance * ((tail.threshold - lead) / tail.mean_excess).exp())
        .clamp(f64::MIN_POSITIVE, 1.0)
}

/// The same for the changes of level in a series of `len` values.
pub(super) fn chance_of_level(lead: f64, is_steady: bool, len: usize) -> f64 {
    let shortness = if is_steady {
        SHORTEST_CALIBRATED / len as f64
    } else {
        1.0
    };
    (chance(lead, is_steady) * shortness.max(1.0)).min(1.0)
}

impl<'a> Joint<'a> {
    pub fn new(accounts: &Accounts<'a>) -> Self {
        let chosen = accounts.chosen();
        let reading = accounts.reading(&chosen.account);
        if !accounts.crowd.is_empty() {
            return Self::of_crowd(accounts, reading);
        }
        let is_steady = !chosen.drifts() && reading.recoveries.heights().is_none();
        let by_scores = is_steady.then(|| Self::by_scores(accounts, &reading));
        let joint = by_scores
            .flatten()
            .map(|joint| joint.or_partition(chosen.search.habitat.ordinary.block))
            .unwrap_or_else(|| Self::by_account(accounts, &reading));
        let joint = match joint.beside_memory(accounts, &reading) {
            // The scan knows nothing of that stretch.
            Some(lead) => Self {
                lead: Some(lead),
                scored: joint.scored.filter(|_| lead > PLAIN_LEAD),
            },
            None => joint,
        };
        Self {
            lead: joint
                .lead
                .map(|lead| lead.min(among_ties(accounts, &reading))),
            ..joint
        }
    }

    /// The steps of a crowd beside the `reading` of what they leave. They lead by what they gain over their penalties.
    fn of_crowd(accounts: &Accounts<'a>, reading: Reading) -> Self {
        let (problem, crowd) = (accounts.problem(), accounts.crowd.iter());
        let steps = with_room(
            &problem.space,
            reading.steps.clone(),
            crowd.map(|pair| pair.0),
        );
        let levels = vec![0.0; steps.len() + 1];
        let fit = stepwise::refined(estimate::afresh(
            problem,
            Reading {
                steps,
                levels,
                ..reading
            },
        ));
        let own = statistics(&fit);
        let excess = fit.reading().found().map(|j| own[j] - problem.penalty());
        Self {
            lead: Some(excess.map(|excess| excess.max(0.0)).sum()),
            scored: Some(Scored {
                null: None,
                found: Some(fit),
            }),
        }
    }

    /// From the criterion alone. Steps in a steady series give up their rebate, since no scan backs them.
    fn by_account(accounts: &Accounts<'a>, reading: &Reading) -> Self {
        let may_drift = accounts.chosen().drifts()
            || estimate::as_it_is(accounts.problem(), reading.clone()).wanders();
        let lead = if may_drift {
            accounts.lead_over_drift()
        } else {
            accounts.lead_of_level().map(|lead| lead - UNSCORED_MARGIN)
        };
        Self { lead, scored: None }
    }

    /// From the scores of the fitted noise, which know of heavy tails and volatility. `None` if that noise wanders, or
    /// takes a clear move for its own doing.
    fn by_scores(accounts: &Accounts<'a>, reading: &Reading) -> Option<Self> {
        let scored = |lead, null, found| Self {
            lead,
            scored: Some(Scored { null, found }),
        };
        if reading.count() == 0 {
            let null = without_changes(accounts, reading.clone());
            return (!null.wanders()).then(|| scored(None, Some(null), None));
        }
        let fit = stepwise::refined(estimate::afresh(accounts.problem(), reading.clone()));
        let (marks, own) = (accounts.marks_of_level(), statistics(&fit));
        let is_lost = |(j, mark): (usize, &Mark)| {
            let is_seen = own[j] > LEAST_SEEN
                && (fit.reading().shift(j) - reading.shift(j)).powi(2) < 9.0 * mark.variance;
            let shortest = reading.segment(j).len().min(reading.segment(j + 1).len());
            mark.gain > CLEAR_GAIN && !is_seen && shortest > LONGEST_BURST
        };
        if fit.wanders() || reading.found().zip(&marks).any(is_lost) {
            return None;
        }

        let charges: f64 = marks.iter().map(|mark| mark.charge).sum();
        let shown = fit.reading().found().map(|j| own[j]).sum::<f64>() - charges;
        let (over_drift, of_means) = (
            accounts.lead_over_drift(),
            accounts.lead_of_level().unwrap_or(0.0),
        );
        let is_decisive = over_drift.is_some_and(|lead| chance(lead, true) < DECISIVE);
        let null = (!is_decisive).then(|| without_changes(accounts, reading.clone()));
        let over_null = null.as_ref().map(|null| {
            (null.cost() - fit.cost() - charges)
                .min(shown)
                .min(of_means + SCORES_BONUS)
                - SCORED_MARGIN
        });
        // A lead over the drift needs the scores' word too: for all its changes, or for the clearest.
        let clearest = reading
            .found()
            .zip(&marks)
            .map(|(j, mark)| own[j] - mark.charge)
            .fold(shown, f64::max);
        let borne_out = over_drift.map(|lead| {
            if lead > CLEAR_GAIN {
                lead
            } else {
                (lead + STEADY_BONUS).min(clearest)
            }
        });
        let lead = borne_out.into_iter().chain(over_null).reduce(f64::max);
        let passes =
            |lead: f64| chance(lead, true) <= accounts.problem().joint_share() * REFERENCE_LEVEL;
        // The scores of two modes are blind to how often each occurs.
        let plain = if fit.reading().has_two_modes() {
            UNSCORED_MARGIN
        } else {
            PLAIN_LEAD
        };
        if of_means > plain && !lead.is_some_and(passes) {
            return None;
        }
        let is_likely = lead.is_some_and(|lead| chance(lead, true) <= REFERENCE_LEVEL);
        Some(scored(lead, null, is_likely.then_some(fit)))
    }

    /// The search has only the means of each `block` of values. Within those, and under heavy tails or volatility, the
    /// scores see more. This is the test of their own best partition, if that leads by more.
    fn or_partition(self, block: usize) -> Self {
        let null = self.scored.as_ref().and_then(|scored| scored.null.as_ref());
        // Beside surges, such steps only patch what their shapes miss.
        let may_see_more = |null: &&Fit<'_>| {
            (block > 1 || !null.is_quadratic()) && null.reading().passing.heights().is_none()
        };
        let Some(null) = null.filter(may_see_more) else {
            return self;
        };
        let problem = null.problem();
        let places = search::best_changes(
            &null.sums(),
            &problem.space,
            PARTITION_SHARE * problem.penalty(),
        );
        let is_brief = |pair: &[usize]| pair[1] - pair[0] <= LONGEST_BURST;
        if places.len() < 2 || places.windows(2).any(is_brief) {
            return self;
        }
        let fit = stepwise::without_insignificant(
            stepwise::with_added(null.clone(), &places),
            REFERENCE_LEVEL,
        );
        let own = statistics(&fit);
        let shown: f64 = fit.reading().found().map(|j| own[j]).sum();
        let lead = shown.min(null.cost() - fit.cost())
            - fit.reading().count() as f64 * problem.penalty()
            + PARTITION_BONUS;
        let weak = fit.reading().found().filter(|&j| own[j] < CLEAR_GAIN);
        if fit.wanders()
            || fit.reading().count() < 2
            || weak.count() > FEW_WEAK_STEPS
            || self.lead.is_some_and(|other| other >= lead)
        {
            return self;
        }
        let is_likely = chance(lead, true) <= REFERENCE_LEVEL;
        Self {
            lead: Some(lead),
            scored: self.scored.map(|scored| Scored {
                found: is_likely.then_some(fit).or(scored.found),
                ..scored
            }),
        }
    }

    /// A stretch with a longer memory strays from the level as if it had moved. If the series has one, this is the lead
    /// that is left beside it.
    fn beside_memory(&self, accounts: &Accounts<'a>, reading: &Reading) -> Option<f64> {
        let in_doubt = |lead: &f64| {
            (reading.count() > 2 || self.scored.is_some())
                && (DOUBTFUL_LEADS.0..DOUBTFUL_LEADS.1).contains(lead)
        };
        (!accounts.problem().series.is_tied()).then_some(())?;
        let (lead, scored) = (self.lead.filter(in_doubt)?, self.scored.as_ref());
        let moved = scored
            .and_then(|scored| scored.found.clone())
            .unwrap_or_else(|| estimate::as_it_is(accounts.problem(), reading.clone()));
        (moved.loading() > WALK_LOADING).then_some(())?;
        let null = scored
            .and_then(|scored| scored.null.clone())
            .unwrap_or_else(|| without_changes(accounts, reading.clone()));
        let charges: f64 = accounts
            .marks_of_level()
            .iter()
            .map(|mark| mark.full_charge())
            .sum();
        Some(lead.min(memory::ratio_beside(&null, &moved)? - charges))
    }
}

/// The most that a `reading` can lead by, in a series that mostly repeats one value.
fn among_ties(accounts: &Accounts<'_>, reading: &Reading) -> f64 {
    if !accounts.problem().series.is_tied() || reading.count() == 0 {
        return f64::INFINITY;
    }
    let fit = estimate::as_it_is(accounts.problem(), reading.clone());
    let edges = Vec::from_iter((0..=reading.levels.len()).map(|j| reading.edge(j)));
    let charges: f64 = accounts
        .marks_of_level()
        .iter()
        .map(|mark| mark.charge)
        .sum();
    tilt::bound(&fit, &edges).map_or(f64::INFINITY, |bound| bound - charges)
}

/// The fit of a `reading` with only the steps that belong to the null hypothesis.
pub(super) fn without_changes<'a>(accounts: &Accounts<'a>, reading: Reading) -> Fit<'a> {
    let steps = reading.known_steps();
    estimate::afresh(
        accounts.problem(),
        Reading {
            levels: vec![0.0; steps.len() + 1],
            steps,
            ..reading
        },
    )
}

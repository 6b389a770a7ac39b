//! The readings that were compared, kept to explain the decision.

use crate::{
    Fate, Warning,
    constants::CLOSE,
    decide::{Accounts, Found},
    fit::Fit,
    reading::Reading,
};

/// A reading, and how it fared.
pub(crate) struct Compared {
    pub reading: Reading,
    pub drifts: bool,
    /// Its cost, less that of the chosen reading.
    pub score: f64,
    pub fate: Fate,
}

/// The reading of the `fit` that is reported, and then the accounts that differ from it, the best first.
pub(super) fn compared(
    accounts: &Accounts<'_>,
    fit: &Fit<'_>,
    is_significant: bool,
) -> Vec<Compared> {
    let (chosen, count) = (accounts.chosen(), fit.reading().count());
    let of_level = accounts.of_level(&chosen.account);
    let without = chosen.cost_without(|j| of_level[j]);
    let base = if count == 0 { without } else { chosen.cost() };
    let read = |found: &Found<'_>| Reading {
        model: fit.reading().model.clone(),
        ..found
            .search
            .reading(&found.account, &accounts.passing(&found.account))
    };
    let mut all = vec![Compared {
        reading: fit.reading().clone(),
        drifts: chosen.drifts(),
        score: 0.0,
        fate: Fate::Chosen,
    }];
    let mut push = |reading: Reading, found: &Found<'_>, cost: f64, fate: Fate| {
        all.push(Compared {
            reading,
            drifts: found.drifts(),
            score: cost - base,
            fate,
        });
    };
    if count > 0 && is_significant && accounts.crowd.is_empty() {
        push(
            Reading {
                steps: fit.reading().known_steps(),
                ..fit.reading().clone()
            },
            chosen,
            without,
            Fate::Refuted,
        );
    } else if count == 0 && of_level.contains(&true) {
        push(read(chosen), chosen, chosen.cost(), Fate::NotSignificant);
    }
    push(
        read(accounts.rival()),
        accounts.rival(),
        accounts.rival().cost(),
        Fate::Outscored,
    );
    all[1..].sort_by(|a, b| a.score.total_cmp(&b.score));
    all
}

/// What a close rival leaves open of the question "steps or a trend?".
pub(super) fn doubt(all: &[Compared]) -> Option<Warning> {
    let (chosen, rival) = (
        &all[0],
        all.iter().find(|other| other.fate == Fate::Outscored)?,
    );
    let (own, other) = (chosen.reading.count(), rival.reading.count());
    match (
        chosen.reading.trend.is_none(),
        rival.reading.trend.is_none(),
    ) {
        _ if rival.score >= CLOSE => None,
        (true, false) if other < own => Some(Warning::TrendFitsAsWell),
        (false, true) if other > own => Some(Warning::StepFitsAsWell),
        _ => None,
    }
}

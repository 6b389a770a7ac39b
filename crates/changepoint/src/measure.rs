//! What can be said of the chosen reading: each change's place, size and p-value, the evidence along
//! the series, and what could have been missed. All is in indices and standard units.

mod bends;
mod changes;
mod curve;
mod detectable;
mod rivals;
mod warnings;

pub(crate) use bends::bends;
pub(crate) use changes::MeasuredStep;
pub(crate) use rivals::Compared;

use crate::{
    Error, Evidence, Test, Warning,
    constants::CLEAR_GAIN,
    decide::{Accounts, Decision, Found, Trial, strategy},
    evidence::Shift,
    fit::Fit,
    moves::{Account, Moves},
    prepare::Habit,
};

pub(crate) struct Measured<'a> {
    pub fit: Fit<'a>,
    pub p_value: f64,
    pub tests: Vec<Test>,
    /// The readings that were compared, the chosen one first.
    pub candidates: Vec<Compared>,
    /// The changes to list. The fit may allow for more.
    pub changes: Vec<MeasuredStep>,
    /// Where each surge begins.
    pub surges: Vec<usize>,
    pub habit: Option<Habit>,
    pub evidence: Vec<Evidence>,
    pub detectable_shift: f64,
    pub warnings: Vec<Warning>,
}

/// What is measured either by the scores of a fit, or by the account of the moves.
struct Sizes<'a> {
    fit: Fit<'a>,
    changes: Vec<MeasuredStep>,
    evidence: Vec<Evidence>,
    detectable_shift: f64,
}

pub(crate) fn measure<'a>(
    trial: &Trial<'a>,
    decision: Decision<'a>,
) -> Result<Measured<'a>, Error> {
    let (accounts, options) = (trial.accounts, trial.accounts.problem().options);
    let Sizes {
        fit,
        changes,
        evidence,
        detectable_shift,
    } = match decision.account {
        Some(account) if !strategy::applies(&decision.fit) => {
            by_account(accounts, &account, decision.fit)
        }
        _ => by_scores(trial, decision.fit)?,
    };
    let mut changes = changes::listed(changes, trial.p_value(), options);
    if !accounts.crowd.is_empty() {
        // The crowd as a whole has beaten a drift.
        let each = changes.iter_mut();
        each.for_each(|change| change.firm = change.shift.statistic() > CLEAR_GAIN);
    } else if !changes.is_empty() {
        let reading = fit.reading();
        let moves = Moves::from_iter(
            changes
                .iter()
                .map(|change| (reading.steps[change.step], change.shift.size)),
        );
        changes
            .iter_mut()
            .zip(accounts.firm(&moves))
            .for_each(|(change, firm)| change.firm = firm);
    }
    let candidates = rivals::compared(accounts, &fit, trial.p_value() <= options.level());
    let (found, most) = (
        changes.len(),
        strategy::limit(options).unwrap_or(usize::MAX),
    );
    let mut warnings = warnings::warnings(&fit, rivals::doubt(&candidates));
    warnings.extend((found > most).then_some(Warning::MoreChanges { found }));
    let Found { search, account } = accounts.chosen();
    let surges = search.in_values(account).into_iter().zip(account.surges());
    Ok(Measured {
        p_value: trial.p_value(),
        tests: trial.tests(),
        candidates,
        changes: changes::strongest(changes, most),
        surges: surges.filter(|pair| pair.1).map(|pair| pair.0.at).collect(),
        habit: accounts.habit().or(fit.problem().series.habit),
        evidence,
        detectable_shift,
        warnings,
        fit,
    })
}

fn by_scores<'a>(trial: &Trial<'a>, fit: Fit<'a>) -> Result<Sizes<'a>, Error> {
    let (fit, paper) = strategy::apply(fit)?;
    let single = trial.single.as_ref().filter(|_| fit.reading().count() == 0);
    let scan = single.map(|single| {
        (
            &single.scan,
            single.threshold(fit.problem().options.level()),
        )
    });
    let evidence = match (paper, scan) {
        (Some(points), _) => curve::of_paper(&fit, &points),
        (None, Some((scan, threshold))) => curve::of_scan(&fit, scan, threshold),
        (None, None) => curve::around_changes(&fit),
    };
    let detectable_shift =
        detectable::detectable_shift(&fit, scan).max(detectable::planted(trial.accounts, &fit));
    let (fit, changes) = changes::by_scores(fit);
    Ok(Sizes {
        fit,
        changes,
        evidence,
        detectable_shift,
    })
}

/// The `fit` has the reading of the `account`.
fn by_account<'a>(accounts: &Accounts<'a>, account: &Account, fit: Fit<'a>) -> Sizes<'a> {
    let (search, problem, reading) = (&accounts.drifting().search, fit.problem(), fit.reading());
    let of_level = accounts.of_level(account);
    let numbers = (0..of_level.len()).filter(|&j| of_level[j]);
    let measured = |(j, step): (usize, usize)| {
        let (mark, middle) = (account.marks[j], reading.steps[step].middle());
        let (first, last) = search
            .interval(account, j, problem.options.alpha)
            .into_inner();
        MeasuredStep {
            step,
            interval: first.clamp(1, middle)..=last.clamp(middle, problem.len() - 1),
            shift: Shift::new(reading.shift(step), mark.variance, problem.len()),
            p_value: mark.p_value(),
            firm: false,
        }
    };
    let (level, range) = (problem.options.level(), detectable::widest(&problem.space));
    Sizes {
        changes: numbers.zip(reading.found()).map(measured).collect(),
        evidence: curve::of_moves(&fit, &search.curve(account, |j| of_level[j], level)),
        detectable_shift: range.map_or(0.0, |range| search.detectable(account, &range, level)),
        fit,
    }
}

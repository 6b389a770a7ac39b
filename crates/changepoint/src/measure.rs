//! What can be said of the chosen reading: each change's place, size and p-value, the evidence along
//! the series, and what could have been missed. All is in indices and standard units.

mod changes;
mod curve;
mod detectable;
mod planted;
mod warnings;

pub(crate) use changes::MeasuredStep;

use crate::{
    Error, Evidence, Test, Warning,
    decide::{Compared, Decision, strategy},
    fit::Fit,
};

pub(crate) struct Measured<'a> {
    pub fit: Fit<'a>,
    pub p_value: f64,
    pub tests: Vec<Test>,
    /// The readings that were compared, the chosen one first.
    pub candidates: Vec<Compared>,
    /// The changes to list. The fit may allow for more.
    pub changes: Vec<MeasuredStep>,
    pub evidence: Vec<Evidence>,
    pub detectable_shift: f64,
    /// Whether the series has no level to return to.
    pub wanders: bool,
    pub warnings: Vec<Warning>,
}

pub(crate) fn measure(decision: Decision<'_>) -> Result<Measured<'_>, Error> {
    let Decision {
        trial,
        fit,
        record,
        doubt,
        ..
    } = decision;
    let (fit, paper) = strategy::apply(fit)?;
    let (options, candidates) = (fit.problem().options, record.beside(&fit));
    let single = trial.single.as_ref().filter(|_| fit.reading().count() == 0);
    let scan = single.map(|single| (&single.scan, single.threshold(options.level())));
    let evidence = match (paper, scan) {
        (Some(points), _) => curve::of_paper(&fit, &points),
        (None, Some((scan, threshold))) => curve::of_scan(&fit, scan, threshold),
        (None, None) => curve::around_changes(&fit),
    };
    let detectable_shift = detectable::detectable_shift(&fit, scan);
    let (fit, changes) = changes::changes(fit, trial.p_value());
    let (found, most) = (
        changes.len(),
        strategy::limit(options).unwrap_or(usize::MAX),
    );

    let mut warnings = warnings::warnings(&fit, doubt);
    warnings.extend((found > most).then_some(Warning::MoreChanges { found }));
    Ok(Measured {
        p_value: trial.p_value(),
        tests: trial.tests(),
        candidates,
        changes: changes::strongest(changes, most),
        evidence,
        detectable_shift,
        wanders: warnings::wanders(&fit),
        warnings,
        fit,
    })
}

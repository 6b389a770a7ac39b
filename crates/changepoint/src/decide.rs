//! Compares readings of the series, and chooses one with its tests.
//!
//! Each plausible *structure*, a set of cycles with a trend, a slow component or neither, gets a
//! [`Trial`] that tests for changes. One score then chooses among the structures, each with the changes that its trial bore out.

mod areas;
mod contest;
mod joint;
mod propose;
mod prune;
mod ramps;
mod record;
mod score;
mod settle;
mod single;
mod starts;
mod stepwise;
pub(crate) mod strategy;
mod surges;
mod trend;
mod trial;
mod variance;
mod verdict;
mod waves;

pub(crate) use areas::outside_areas;
use contest::contest;
pub(crate) use record::Compared;
use record::Record;
use score::doubt;
pub(crate) use stepwise::{every_shift_is_clear, with_added};

use trial::Trial;
pub(crate) use trial::without_changes;
use verdict::Verdict;
use waves::sharper_waves;

use crate::{
    Warning,
    constants::{LEAPING, REFERENCE_LEVEL},
    fit::Fit,
    prepare::Problem,
    reading::{Reading, Wave},
};

pub(crate) struct Decision<'a> {
    /// The tests of the chosen structure.
    pub trial: Trial<'a>,
    /// It has changes exactly if the trial's p-value is at most the level.
    pub fit: Fit<'a>,
    /// The fit at the reference level, unless that is `fit`.
    pub reference: Option<Fit<'a>>,
    pub record: Record<'a>,
    /// What the contest has left open.
    pub doubt: Option<Warning>,
}

/// The changes that are significant at `level`. The structure, and so the p-value, is the same at
/// every level. `lines` are the cycles worth trying.
pub(crate) fn decide<'a>(problem: &'a Problem<'a>, lines: &[Wave], level: f64) -> Decision<'a> {
    let blank = Reading::blank(problem, &[]);
    let mut rest = contest(problem, &blank, lines);
    let sharper = sharper_waves(&rest[0].fit, lines);
    let lines = sharper.as_deref().unwrap_or(lines);
    if sharper.is_some() {
        rest.clear();
        rest = contest(problem, &blank, lines);
    }
    let is_shared = is_blind(&rest[0].trial.null);
    if is_shared && rest[0].trial.p_value() > 0.5 * REFERENCE_LEVEL {
        let by_means = contest(
            problem,
            &Reading {
                by_means: true,
                ..blank
            },
            lines,
        );
        if by_means[0].trial.p_value() < rest[0].trial.p_value().min(REFERENCE_LEVEL) {
            rest = by_means;
        }
    }
    let mut best = rest.remove(0);
    let doubt = doubt(lines, &best.fit, rest.iter().map(|other| &other.fit));
    let record = Record::new(lines.to_vec(), &best, &rest);
    let reference = (level != REFERENCE_LEVEL).then(|| best.fit.clone());
    if is_shared {
        best = Verdict::new(best.trial.halved(), level);
    } else if level != REFERENCE_LEVEL {
        best = Verdict::new(best.trial, level);
    }
    Decision {
        trial: best.trial,
        fit: best.fit,
        reference,
        record,
        doubt,
    }
}

/// Whether the scores of `null` can miss a change of the mean, so that a second contest must judge by
/// means. Those of two modes do not see how often each occurs. Nor do those of very heavy tails see a
/// series that returns to its level by rare leaps.
fn is_blind(null: &Fit<'_>) -> bool {
    let has_leaps = || {
        null.reading()
            .model
            .noise()
            .information()
            .is_ok_and(|information| information > LEAPING)
    };
    !null.problem().selector.has_spread()
        && (null.reading().has_two_modes() || null.may_hide_a_trend() && has_leaps())
}

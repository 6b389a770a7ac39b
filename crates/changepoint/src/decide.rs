//! Compares readings of the series, and chooses one with its tests.
//!
//! Each plausible *structure*, a set of cycles with a trend, a slow component or neither, gets a
//! [`Trial`] that tests for changes. One score then chooses among the structures, each with the changes that its trial bore out.

mod areas;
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
pub(crate) use record::Compared;
use record::Record;
use score::{are_plateaus, doubt, score};
pub(crate) use stepwise::{every_shift_is_clear, with_added};
use trend::{may_be_slow, may_have_trend};
use trial::Trial;
pub(crate) use trial::without_changes;
use verdict::Verdict;
use waves::sharper_waves;

use crate::{
    Trend, Warning,
    constants::{FEW_SURGES, LEAPING, REFERENCE_LEVEL},
    fit::Fit,
    prepare::Problem,
    reading::{Reading, Slow, Wave},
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

/// A verdict for each structure that is worth a trial, the best first. `blank` has no cycle yet.
fn contest<'a>(problem: &'a Problem<'a>, blank: &Reading, lines: &[Wave]) -> Vec<Verdict<'a>> {
    let with = |waves: Vec<Wave>| Reading {
        waves,
        ..blank.clone()
    };
    let ranked = |mut all: Vec<Verdict<'a>>| {
        if all.len() > 1 {
            let mut scored = Vec::from_iter(
                all.into_iter()
                    .map(|verdict| (score(&verdict.fit, lines), verdict)),
            );
            scored.sort_by(|a, b| a.0.total_cmp(&b.0));
            all = scored.into_iter().map(|pair| pair.1).collect();
        }
        all
    };
    let sure = with(lines.iter().filter(|wave| wave.certain).cloned().collect());
    let mut all = verdicts(problem, &sure, lines);
    if sure.waves.len() < lines.len() && !are_plateaus(&all[0].fit, lines) {
        all = all.into_iter().map(Verdict::without_rows).collect();
        all.extend(verdicts(problem, &with(lines.to_vec()), lines));
    }
    let mut all = ranked(all);
    if problem.options.trend == Trend::Auto && !problem.selector.has_mean() {
        // A long wave that only the spectrum suggests may have stood in for either.
        let waves = all[0]
            .fit
            .reading()
            .waves
            .iter()
            .filter(|wave| !wave.is_tilted());
        let blank = with(waves.cloned().collect());
        let more = [
            slow_verdict(&all[0].fit, &blank, lines),
            surge_verdict(&all[0].fit, &blank, lines),
        ];
        all.extend(more.into_iter().flatten());
    }
    ranked(all)
}

/// With a slow component, if that could stand in for steps of `best`.
fn slow_verdict<'a>(best: &Fit<'a>, blank: &Reading, lines: &[Wave]) -> Option<Verdict<'a>> {
    let problem = best.problem();
    may_be_slow(best, lines).then(|| {
        let slow = Reading {
            slow: Some(Slow::flat(problem.len())),
            ..blank.clone()
        };
        Verdict::new(
            Trial::new(problem, &slow, Trend::Auto, &best.reading().steps, lines),
            REFERENCE_LEVEL,
        )
    })
}

/// With jumps that fade, if those could. The ones that turn out to last are given back to the search.
fn surge_verdict<'a>(best: &Fit<'a>, blank: &Reading, lines: &[Wave]) -> Option<Verdict<'a>> {
    let without = |lasting: &[usize]| {
        let all = verdicts(
            best.problem(),
            &surges::with_surges(best, blank, lasting)?,
            lines,
        );
        all.into_iter()
            .min_by(|a, b| score(&a.fit, lines).total_cmp(&score(&b.fit, lines)))
    };
    let first = without(&[])?;
    let last = match surges::lasting(&first.fit)[..] {
        [] => first,
        ref lasting => without(lasting)?,
    };
    // Beside a curve nothing tells that a jump has faded, nor beside a random walk that one or two have.
    let reading = last.fit.reading();
    let is_told = !last.fit.may_hide_a_trend() || reading.surges.jumps.len() > FEW_SURGES;
    (is_told && reading.trend.terms.len() < 2).then_some(last)
}

/// Given the cycles of `blank`, a verdict for each kind of trend that the options allow and the series
/// suggests.
fn verdicts<'a>(problem: &'a Problem<'a>, blank: &Reading, lines: &[Wave]) -> Vec<Verdict<'a>> {
    let allowed = problem.options.trend;
    let flat = Verdict::new(
        Trial::new(problem, blank, Trend::None, &[], lines),
        REFERENCE_LEVEL,
    );
    match allowed {
        Trend::None | Trend::MovingAverage(_) => return vec![flat],
        Trend::Auto if !may_have_trend(&flat.fit) => return vec![flat],
        _ => {}
    }
    let flat = flat.without_rows();
    let trended = Verdict::new(
        Trial::new(problem, blank, allowed, &flat.fit.reading().steps, lines),
        REFERENCE_LEVEL,
    );
    match allowed {
        Trend::Auto if trended.fit.reading().trend.is_none() => vec![flat],
        Trend::Auto => vec![flat, trended],
        _ => vec![trended],
    }
}

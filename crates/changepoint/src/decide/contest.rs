//! Which structures are worth a trial, and how they rank.

use super::{
    score::{are_plateaus, score, solid},
    starts::{eager_block, eager_steps},
    surges,
    trend::{may_be_slow, may_have_trend},
    trial::{Trial, without_changes},
    verdict::Verdict,
};
use crate::{
    Trend,
    constants::{
        FAR_BEHIND, FEW_SURGES, MIN_CYCLES, REFERENCE_LEVEL, REGULAR_STEP, SLOW_TO_SETTLE,
    },
    fit::{Fit, estimate},
    prepare::Problem,
    reading::{Reading, Slow, Step, Wave},
};

/// A verdict and its score.
type Scored<'a> = (f64, Verdict<'a>);

fn scored<'a>(verdict: Verdict<'a>, lines: &[Wave]) -> Scored<'a> {
    (score(&verdict.fit, lines), verdict)
}

fn ranked(mut all: Vec<Scored<'_>>) -> Vec<Scored<'_>> {
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    all
}

/// A verdict for each structure that is worth a trial, the best first. `blank` has no cycle yet.
pub(super) fn contest<'a>(
    problem: &'a Problem<'a>,
    blank: &Reading,
    lines: &[Wave],
) -> Vec<Verdict<'a>> {
    let mut all = with_and_without_cycles(problem, blank, lines);
    if problem.options.trend == Trend::Auto && !problem.selector.has_mean() {
        let best = &all[0].1;
        // A long wave that only the spectrum suggests may have stood in for either.
        let waves = best
            .fit
            .reading()
            .waves
            .iter()
            .filter(|wave| !wave.is_tilted());
        let blank = Reading {
            waves: waves.cloned().collect(),
            ..blank.clone()
        };
        let more = [
            slow_verdict(best, &blank, lines),
            surge_verdict(&best.fit, &blank, lines),
        ];
        all.extend(more.into_iter().flatten());
    }
    with_leader_completed(ranked(all), lines)
        .into_iter()
        .map(|pair| pair.1)
        .collect()
}

/// Completing a trial can reverse its decision, and so cost it the lead. Then the new leader is completed.
fn with_leader_completed<'a>(mut all: Vec<Scored<'a>>, lines: &[Wave]) -> Vec<Scored<'a>> {
    let mut completed: Vec<Scored<'a>> = Vec::new();
    while all
        .first()
        .is_some_and(|next| completed.iter().all(|done| next.0 < done.0))
    {
        let (score, verdict) = all.remove(0);
        let count = verdict.fit.reading().count();
        let verdict = verdict.completed();
        completed.push(if verdict.fit.reading().count() == count {
            (score, verdict)
        } else {
            scored(verdict, lines)
        });
    }
    completed.append(&mut all);
    ranked(completed)
}

/// The verdicts with all of `lines`, and with only the certain ones. The likelier set goes first, and
/// may leave the other no chance.
fn with_and_without_cycles<'a>(
    problem: &'a Problem<'a>,
    blank: &Reading,
    lines: &[Wave],
) -> Vec<Scored<'a>> {
    let with = |waves: Vec<Wave>| Reading {
        waves,
        ..blank.clone()
    };
    let (every, sure) = (
        with(lines.to_vec()),
        with(lines.iter().filter(|wave| wave.certain).cloned().collect()),
    );
    let mut doubtful = lines.iter().filter(|wave| !wave.certain);
    let has_rival = sure.waves.len() < lines.len();
    // A smooth wave of a sure period that repeats often is seldom steps.
    let cycles_first =
        doubtful.all(|wave| !wave.square && !wave.is_tilted() && wave.dial.repeats() >= MIN_CYCLES);
    let first = ranked(verdicts(
        problem,
        if cycles_first { &every } else { &sure },
        lines,
    ));
    let has_plateaus = |(_, verdict): &Scored<'_>| {
        verdict.trial.allowed == Trend::None && are_plateaus(&verdict.fit, lines)
    };
    let is_settled = || match cycles_first {
        true => is_far_behind(&sure, &first[0]),
        false => first.iter().any(has_plateaus) || adds_nothing(&every, &first[0].1.fit),
    };
    if !has_rival || is_settled() {
        return first;
    }
    let mut all = Vec::from_iter(
        first
            .into_iter()
            .map(|(score, verdict)| (score, verdict.without_rows())),
    );
    all.extend(verdicts(
        problem,
        if cycles_first { &sure } else { &every },
        lines,
    ));
    ranked(all)
}

/// Whether the cycles of `blank` alone are far behind the `best` verdict: with its steps, with none, and with
/// many. A curve could help them only if `best` needed one too, since it takes too many turns to trace a cycle.
fn is_far_behind(blank: &Reading, (to_beat, best): &Scored<'_>) -> bool {
    let (problem, reading) = (best.fit.problem(), best.fit.reading());
    let allowed = if reading.trend.is_none() {
        Trend::None
    } else {
        Trend::Linear
    };
    let loses = |steps: Vec<Step>| {
        // Steps that trace a cycle pay least, and a quick fit may need several where one ramp would do.
        let fit = estimate::afresh(problem, blank, steps, allowed);
        fit.cost() + REGULAR_STEP * fit.reading().count() as f64
            > to_beat + FAR_BEHIND * problem.penalty()
    };
    reading.trend.terms.len() < 2
        && !best.fit.may_hide_a_trend()
        && loses(reading.steps.clone())
        && (reading.count() == 0 || loses(blank.steps.clone()))
        && loses(eager_steps(problem, blank, eager_block(problem), 1.0))
}

/// Whether the cycles of `blank` neither improve the `best` fit nor take anything from its steps, which are all
/// solid. A few large steps often show as a line in the spectrum.
fn adds_nothing(blank: &Reading, best: &Fit<'_>) -> bool {
    let (reading, are_solid) = (best.reading(), |fit: &Fit<'_>| !solid(fit).contains(&false));
    let with_cycles = || {
        let blank = Reading {
            trend: reading.trend.clone(),
            ..blank.clone()
        };
        estimate::afresh(best.problem(), &blank, reading.steps.clone(), Trend::None)
    };
    let is_no_better = |fit: Fit<'_>| fit.cost() > best.cost() && are_solid(&fit);
    reading.count() > 1
        && reading.trend.terms.len() < 2
        && are_solid(best)
        && is_no_better(with_cycles())
}

/// With a slow component, if that could stand in for steps of `best`.
fn slow_verdict<'a>(best: &Verdict<'a>, blank: &Reading, lines: &[Wave]) -> Option<Scored<'a>> {
    let problem = best.fit.problem();
    may_be_slow(&best.fit, lines).then_some(())?;
    let slow = Reading {
        slow: Some(Slow::flat(problem.len())),
        ..blank.clone()
    };
    let null = without_changes(problem, &slow, Trend::Auto);
    // It follows steps better than lags do. If it still fits far worse, the noise has no room for it.
    let margin = FAR_BEHIND * problem.penalty() + SLOW_TO_SETTLE * problem.len() as f64;
    (null.cost() < best.trial.null.cost() + margin).then_some(())?;
    let trial = Trial::new(
        null,
        &slow,
        Trend::Auto,
        &best.fit.reading().steps,
        lines,
        f64::INFINITY,
    );
    Some(scored(Verdict::new(trial, REFERENCE_LEVEL), lines))
}

/// With jumps that fade, if those could. The ones that turn out to last are given back to the search.
fn surge_verdict<'a>(best: &Fit<'a>, blank: &Reading, lines: &[Wave]) -> Option<Scored<'a>> {
    let without = |lasting: &[usize]| {
        let all = verdicts(
            best.problem(),
            &surges::with_surges(best, blank, lasting)?,
            lines,
        );
        ranked(all).into_iter().next()
    };
    let first = without(&[])?;
    let last = match surges::lasting(&first.1.fit)[..] {
        [] => first,
        ref lasting => without(lasting)?,
    };
    // Beside a curve nothing tells that a jump has faded, nor beside a random walk that one or two have.
    let reading = last.1.fit.reading();
    let is_told = !last.1.fit.may_hide_a_trend() || reading.surges.jumps.len() > FEW_SURGES;
    (is_told && reading.trend.terms.len() < 2).then_some(last)
}

/// Given the cycles of `blank`, a verdict for each kind of trend that the options allow and the series
/// suggests.
fn verdicts<'a>(problem: &'a Problem<'a>, blank: &Reading, lines: &[Wave]) -> Vec<Scored<'a>> {
    let allowed = problem.options.trend;
    let with = |null: Fit<'a>, allowed: Trend, flat: &[Step], hopeless: f64| {
        scored(
            Verdict::new(
                Trial::new(null, blank, allowed, flat, lines, hopeless),
                REFERENCE_LEVEL,
            ),
            lines,
        )
    };
    let null = without_changes(problem, blank, Trend::None);
    // Where a trend is sure to be tried, its null shows what the flat reading has to beat.
    let early = (allowed == Trend::Auto && null.may_hide_a_trend())
        .then(|| without_changes(problem, blank, allowed));
    let hopeless = early.as_ref().map_or(f64::INFINITY, |null| {
        score(null, lines) + FAR_BEHIND * problem.penalty()
    });
    let early = early.map(Fit::without_rows);
    let flat = with(null, Trend::None, &[], hopeless);
    match allowed {
        Trend::None | Trend::MovingAverage(_) => return vec![flat],
        Trend::Auto if !may_have_trend(&flat.1.fit) => return vec![flat],
        _ => {}
    }
    let flat = (flat.0, flat.1.without_rows());
    let null = early.unwrap_or_else(|| without_changes(problem, blank, allowed));
    let trended = with(null, allowed, &flat.1.fit.reading().steps, f64::INFINITY);
    match allowed {
        Trend::Auto if trended.1.fit.reading().trend.is_none() => vec![flat],
        Trend::Auto => vec![flat, trended],
        _ => vec![trended],
    }
}

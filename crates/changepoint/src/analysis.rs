//! The default analysis: decide on changes under each plausible structure, and keep the best reading.

mod decide;
mod settle;

pub(crate) use decide::{Decision, statistics};
pub(crate) use settle::Pick;

use crate::{
    Period, Trend, Warning,
    fit::{Dependence, Explanation, Fit, Step},
    structure::{Wave, find_wave},
};

const MOST_WAVES: usize = 3;
/// By how much, in twice the log-likelihood, a line must fit better than a step to replace it. A
/// line explains three quarters of a step, so without a margin it would take one weak step in ten.
const TREND_MARGIN: f64 = 1.0;
/// A rival reading that loses by less than this is worth a warning.
const CLOSE: f64 = 3.0;
/// The share of the penalty that a change pays in a contest. It has already passed its test.
const CONTEST_SHARE: f64 = 0.7;
/// A step this many times as strong as its penalty is kept as a start when a trend is tried.
const SOLID: f64 = 4.0;
/// With fewer memories than this, the noise model may be hiding a trend.
const WANDERING: f64 = 40.0;

/// Analyses the series, and leaves `fit` at the decision's explanation.
pub(crate) fn analyse(fit: &mut Fit<'_>) -> Decision {
    let options = fit.problem.options;
    let waves = more_waves(fit, &[], &fit.problem.series.values);
    let sure: Vec<Wave> = waves.iter().filter(|wave| wave.certain).cloned().collect();
    let mut best = with_waves(fit, &sure);
    if sure.len() < waves.len() {
        let rival = with_waves(fit, &waves);
        best = better(fit, best, rival);
    }
    // Large steps raise the whole spectrum, and can hide a cycle until they are taken out.
    if options.period == Period::Auto
        && (!best.explanation.steps.is_empty() || !best.explanation.trend.is_none())
    {
        fit.load(&best.explanation);
        let waves = more_waves(fit, &best.explanation.waves, &fit.deviations);
        if waves.len() > best.explanation.waves.len() {
            let rival = with_waves(fit, &waves);
            best = if waves.iter().all(|wave| wave.certain) {
                rival
            } else {
                better(fit, best, rival)
            };
        }
    }
    fit.load(&best.explanation);
    best
}

/// `waves`, and those that the spectrum of what they left, `rest`, adds.
fn more_waves(fit: &Fit<'_>, waves: &[Wave], rest: &[f64]) -> Vec<Wave> {
    let (options, series) = (fit.problem.options, &fit.problem.series);
    let (given, most) = match options.period {
        Period::Auto => (None, MOST_WAVES),
        Period::Rows(rows) => (Some(rows), 1),
        Period::None => (None, 0),
    };
    let (mut waves, mut rest) = (waves.to_vec(), std::borrow::Cow::from(rest));
    while waves.len() < most {
        let Some(wave) = find_wave(&rest, &series.gaps, given, &options.likely_periods) else {
            break;
        };
        // A cycle whose strength drifts leaves lines beside its own. The noise model takes those.
        let drifts = |old: &Wave| {
            let harmonic = old.period / wave.period;
            harmonic > 0.75
                && (harmonic - harmonic.round()).abs() * series.rows as f64 / old.period < 3.0
        };
        if waves.iter().any(drifts) {
            break;
        }
        series
            .gaps
            .stretches(rest.len())
            .for_each(|(indices, row)| wave.subtract(&mut rest.to_mut()[indices], row));
        waves.push(wave);
    }
    waves
}

fn with_waves(fit: &mut Fit<'_>, waves: &[Wave]) -> Decision {
    let blank = Explanation {
        waves: waves.to_vec(),
        ..Explanation::blank(fit.problem)
    };
    match fit.problem.options.trend {
        Trend::None | Trend::MovingAverage(_) => decide::decide(fit, &blank, Trend::None, &[]),
        Trend::Auto => contest(fit, &blank),
        given => {
            let flat = decide::decide(fit, &blank, Trend::None, &[]);
            let solid = solid_steps(fit, &flat);
            decide::decide(fit, &blank, given, &[solid, flat.explanation.steps])
        }
    }
}

/// Steps alone against steps on a trend.
fn contest(fit: &mut Fit<'_>, blank: &Explanation) -> Decision {
    let flat = decide::decide(fit, blank, Trend::None, &[]);
    let solid = solid_steps(fit, &flat);
    let explanation = &flat.explanation;
    let wanders = explanation.memories() < WANDERING && explanation.loading < 0.3;
    if !wanders && fit.trend_advantage(&solid) <= 0.0 {
        return flat;
    }
    let trended = decide::decide(fit, blank, Trend::Auto, &[solid, explanation.steps.clone()]);
    if trended.explanation.trend.is_none() {
        return flat;
    }
    let lead = contest_cost(fit, explanation) - contest_cost(fit, &trended.explanation);
    let disagree = trended.explanation.count() < explanation.count();
    let (mut winner, doubt) = if lead > 0.0 {
        (trended, Warning::StepFitsAsWell)
    } else {
        (flat, Warning::TrendFitsAsWell)
    };
    winner.doubt = (disagree && lead.abs() < CLOSE + if lead > 0.0 { 0.0 } else { TREND_MARGIN })
        .then_some(doubt);
    winner
}

/// The steps of a decision that no trend could explain away. It leaves `fit` at that decision.
fn solid_steps(fit: &mut Fit<'_>, decision: &Decision) -> Vec<Step> {
    fit.load(&decision.explanation);
    decision
        .explanation
        .steps_where(|j| fit.strength(j..=j, Dependence::NONE) > SOLID * fit.problem.penalty())
}

fn better(fit: &Fit<'_>, one: Decision, other: Decision) -> Decision {
    if contest_cost(fit, &other.explanation) < contest_cost(fit, &one.explanation) {
        other
    } else {
        one
    }
}

/// The BIC, with the step as the default reading: alone, the first costs no more than a slope.
fn contest_cost(fit: &Fit<'_>, explanation: &Explanation) -> f64 {
    let (count, each) = (explanation.count(), CONTEST_SHARE * fit.problem.penalty());
    let rebate = if !explanation.trend.is_none() {
        -TREND_MARGIN
    } else if count > 0 {
        each - fit.problem.log_n()
    } else {
        0.0
    };
    explanation.cost() + count as f64 * each - rebate
}

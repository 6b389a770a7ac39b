//! The one criterion by which structures are compared: the BIC, plus a charge for each step.

use crate::{
    Trend, Warning,
    constants::{
        AGAINST_TREND, AVERAGING, CLOSE, CURVATURE, LEAST_TREND_CHARGE, LONG_PERIOD, LONG_RAMP,
        SAME_WAY, SLOW_CHARGE, SOLID, WANDERING_GAIN,
    },
    evidence::{noncentrality, regular_charge, statistics, traced_wave},
    fit::{Dependence, Fit},
    reading::{Reading, Wave},
};

/// Lower is better. `lines` are the waves that the spectrum of the series shows.
pub(super) fn score(fit: &Fit<'_>, lines: &[Wave]) -> f64 {
    let (reading, log_n) = (fit.reading(), fit.problem().log_n());
    let (each, solid) = (step_charge(fit, lines), solid(fit));
    let on_ramps: usize = reading.steps.iter().map(|step| step.end() - step.at).sum();
    fit.cost()
        + each * reading.count() as f64
        + favour(reading, &solid) * (log_n - each)
        + imitation_charge(reading, &solid)
        + trend_charge(reading, log_n)
        + SLOW_CHARGE * log_n * f64::from(reading.slow.is_some())
        + LONG_RAMP * log_n * on_ramps as f64 / reading.len as f64
}

/// How far the first step costs only what a slope does, from 0 to 1. The step is the default reading, and
/// has passed its test. With a season of few repeats it can imitate a line, so there it gets half of that,
/// trend or none. Beside a curve or a slow component it must be solid.
fn favour(reading: &Reading, solid: &[bool]) -> f64 {
    match reading.wave_terms().next() {
        _ if reading.count() == 0 => 0.0,
        Some(_) => 0.5,
        None if reading.is_flat() => 1.0,
        None => {
            f64::from(reading.trend.shape() != Trend::Linear && reading.found().any(|j| solid[j]))
        }
    }
}

/// For the steps that imitate a trend, or undo the one that there is. A solid step owes little to chance,
/// whichever way it goes.
fn imitation_charge(reading: &Reading, solid: &[bool]) -> f64 {
    let goes = |j: usize, way: f64| reading.shift(j) * way > 0.0 && !solid[j];
    let pairs = reading.found().zip(reading.found().skip(1));
    let same_way = pairs
        .filter(|&(last, j)| goes(j, reading.shift(last)))
        .count();
    let against = reading
        .found()
        .filter(|&j| goes(j, -reading.trend.rise()))
        .count();
    SAME_WAY * same_way as f64 + AGAINST_TREND * against as f64
}

/// What the trend pays beyond the BIC.
fn trend_charge(reading: &Reading, log_n: f64) -> f64 {
    if reading.trend.is_none() {
        return 0.0;
    }
    let (each, parameters) = (log_n.max(LEAST_TREND_CHARGE), reading.trend.parameters());
    (each - log_n) * parameters + CURVATURE * each * (parameters - 1.0)
}

/// What each step of `fit` pays. Many have less room each.
pub(super) fn step_charge(fit: &Fit<'_>, lines: &[Wave]) -> f64 {
    let crowding = (fit.reading().count() as f64 / AVERAGING).max(1.0).ln();
    regular_charge(fit, lines).unwrap_or(fit.problem().penalty() - crowding)
}

/// For each step, whether it is so strong that it is not questioned.
pub(super) fn solid(fit: &Fit<'_>) -> Vec<bool> {
    let least = SOLID * fit.problem().penalty();
    statistics(fit, Dependence::NONE)
        .iter()
        .map(|&statistic| statistic > least)
        .collect()
}

/// Whether the steps of `fit` switch between long plateaus, too clearly for a smooth wave to pass for them.
pub(super) fn are_plateaus(fit: &Fit<'_>, lines: &[Wave]) -> bool {
    let is_solid =
        || noncentrality(fit) > SOLID * fit.problem().penalty() * fit.reading().count() as f64;
    traced_wave(fit, lines).is_some_and(|wave| wave.square && wave.dial.period >= LONG_PERIOD)
        && is_solid()
}

/// What the best rival on the other side of the question "steps or a trend?" leaves in doubt.
/// `rivals` come best first.
pub(super) fn doubt<'f, 'a: 'f>(
    lines: &[Wave],
    best: &Fit<'_>,
    mut rivals: impl Iterator<Item = &'f Fit<'a>>,
) -> Option<Warning> {
    let (trend, count) = (&best.reading().trend, best.reading().count());
    let rival = rivals.find(|rival| rival.reading().is_flat() != best.reading().is_flat())?;
    let lead = score(rival, lines) - score(best, lines);
    if best.reading().is_flat() {
        return (lead < CLOSE && rival.reading().count() < count)
            .then_some(Warning::TrendFitsAsWell);
    }
    let by_chance =
        WANDERING_GAIN * rival.wandering() * trend.parameters() * best.problem().log_n();
    if rival.may_hide_a_trend() && lead < by_chance {
        return Some(Warning::NearRandomWalk);
    }
    (lead < CLOSE && rival.reading().count() > count).then_some(Warning::StepFitsAsWell)
}

//! The one criterion by which structures are compared: the BIC, plus a charge for each step.

use crate::{
    Trend, Warning,
    constants::{
        AGAINST_TREND, AVERAGING, CLOSE, CURVATURE, HIDING_LOADING, LEAST_TREND_CHARGE,
        LONG_PERIOD, LONG_RAMP, SAME_WAY, SLOW_CHARGE, SOLID, WANDERING_GAIN,
    },
    evidence::{noncentrality, regular_charge, statistics, traced_wave},
    fit::{Dependence, Fit},
    reading::Wave,
};

/// Lower is better. `lines` are the waves that the spectrum of the series shows.
pub(super) fn score(fit: &Fit<'_>, lines: &[Wave]) -> f64 {
    let (reading, problem) = (fit.reading(), fit.problem());
    let found = Vec::from_iter(reading.found());
    let each = step_charge(fit, lines);
    let mut charge = each * found.len() as f64;
    // A solid step owes little to chance, whichever way it goes.
    let solid = solid(fit);
    let goes = |j: usize, way: f64| reading.shift(j) * way > 0.0 && !solid[j];
    charge += SAME_WAY
        * found
            .windows(2)
            .filter(|pair| goes(pair[1], reading.shift(pair[0])))
            .count() as f64;
    // In noise that wanders, jumps that keep going one way pile up levels that are never seen.
    let is_piled = |three: &&[usize]| {
        three
            .iter()
            .all(|&j| reading.shift(j) * reading.shift(three[0]) > 0.0)
    };
    charge += f64::from(fit.loading() < HIDING_LOADING)
        * each
        * found.windows(3).filter(is_piled).count() as f64;
    charge += SLOW_CHARGE * problem.log_n() * f64::from(reading.slow.is_some());
    if !reading.trend.is_none() {
        let (each, parameters) = (
            problem.log_n().max(LEAST_TREND_CHARGE),
            reading.trend.parameters(),
        );
        charge += (each - problem.log_n()) * parameters + CURVATURE * each * (parameters - 1.0);
        charge += AGAINST_TREND
            * found
                .iter()
                .filter(|&&j| goes(j, -reading.trend.rise()))
                .count() as f64;
    }
    // The step is the default reading: the first has passed its test, and costs what a slope does. With a
    // season of few repeats it can imitate a line, so there it gets half of that, trend or none. Beside a
    // curve or a slow component it must be solid.
    let favour = match reading.wave_terms().next() {
        _ if found.is_empty() => 0.0,
        Some(_) => 0.5,
        None if reading.is_flat() => 1.0,
        None => {
            f64::from(reading.trend.shape() != Trend::Linear && found.iter().any(|&j| solid[j]))
        }
    };
    charge += favour * (problem.log_n() - each);
    let on_ramps: usize = reading.steps.iter().map(|step| step.end() - step.at).sum();
    charge += LONG_RAMP * problem.log_n() * on_ramps as f64 / reading.len as f64;
    fit.cost() + charge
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

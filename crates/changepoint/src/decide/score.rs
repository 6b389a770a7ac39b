//! The one criterion by which structures are compared: the BIC, plus a charge for each step.

use crate::{
    Warning,
    constants::{AGAINST_TREND, CLOSE, CURVATURE, LONG_PERIOD, SAME_WAY, SOLID, WANDERING_GAIN},
    evidence::{noncentrality, regular_charge, traced_wave},
    fit::Fit,
    reading::Wave,
};

/// Lower is better. `lines` are the waves that the spectrum of the series shows.
pub(super) fn score(fit: &Fit<'_>, lines: &[Wave]) -> f64 {
    let (reading, problem) = (fit.reading(), fit.problem());
    let rises: Vec<bool> = reading.found().map(|j| reading.shift(j) > 0.0).collect();
    let each = regular_charge(fit, lines).unwrap_or(problem.penalty());
    let mut charge = each * rises.len() as f64;
    charge += SAME_WAY * rises.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64;
    if !reading.trend.is_none() {
        charge += CURVATURE * (reading.trend.parameters() - 1.0) * problem.log_n();
        let trend_rises = reading.trend.rise() > 0.0;
        charge += AGAINST_TREND * rises.iter().filter(|&&up| up != trend_rises).count() as f64;
    } else if !rises.is_empty() {
        // The step is the default reading: the first has passed its test, and costs what a slope does.
        charge += problem.log_n() - each;
    }
    fit.cost() + charge
}

/// Whether the steps of `fit` switch between long plateaus, too clearly for a smooth wave to pass for them.
pub(super) fn are_plateaus(fit: &Fit<'_>, lines: &[Wave]) -> bool {
    let is_solid =
        || noncentrality(fit) > SOLID * fit.problem().penalty() * fit.reading().count() as f64;
    traced_wave(fit, lines).is_some_and(|wave| wave.square && wave.period >= LONG_PERIOD)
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
    let rival = rivals.find(|rival| rival.reading().trend.is_none() != trend.is_none())?;
    let lead = score(rival, lines) - score(best, lines);
    if trend.is_none() {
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

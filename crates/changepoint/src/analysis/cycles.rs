//! Which cycles to allow for.

use std::borrow::Cow;

use super::{
    Decision,
    contest::{better, with_waves},
    settle::LONG,
};
use crate::{
    Period,
    fit::{Explanation, Fit},
    problem::JOINT_SHARE,
    structure::{Wave, find_wave},
};

const MOST_WAVES: usize = 3;
/// What a step gains by chance from choosing its place, on a square wave and on a smooth one. A wave
/// must fit better than two steps in each cycle even when they pay no more than this.
const CHANCE_GAIN: (f64, f64) = (3.5, 8.0);

/// The best decision, with cycles or without.
pub(super) fn best_reading(fit: &mut Fit<'_>) -> Decision {
    let waves = find_waves(fit, &fit.problem.series.values);
    let sure: Vec<Wave> = waves.iter().filter(|wave| wave.certain).cloned().collect();
    let mut best = with_waves(fit, &sure);
    if sure.len() < waves.len() {
        best = against_waves(fit, best, &waves);
    }
    let level_moves = !best.explanation.steps.is_empty() || !best.explanation.trend.is_none();
    if fit.problem.options.period == Period::Auto && level_moves {
        look_again(fit, best)
    } else {
        best
    }
}

/// The better of `best` and the decision with `waves`. A square wave is read as its steps.
fn against_waves(fit: &mut Fit<'_>, best: Decision, waves: &[Wave]) -> Decision {
    let rows = fit.problem.series.rows as f64;
    let is_wave = |steps: &&Explanation| {
        waves.iter().any(|wave| {
            !wave.certain && (steps.count() as f64 * wave.period / rows - 2.0).abs() < 0.7
        })
    };
    let steps = [&best.explanation]
        .into_iter()
        .chain(&best.rejected)
        .find(is_wave);
    let square = waves.iter().any(|wave| wave.square);
    if square && steps.is_some() && best.rejected.is_none() && fit.len() > LONG {
        return best;
    }
    let rival = with_waves(fit, waves);
    let chance = if square { CHANCE_GAIN.0 } else { CHANCE_GAIN.1 };
    let cost = |explanation: &Explanation| explanation.cost() + chance * explanation.count() as f64;
    let Some(steps) = steps.filter(|steps| cost(steps) < cost(&rival.explanation)) else {
        return better(fit, best, rival);
    };
    if best.rejected.is_none() {
        return best;
    }
    // Alone, the steps could be slow noise. Their regular return shows that they are not.
    let p_value =
        (0.5 * (rival.null.explanation.cost() - best.null.explanation.cost())).exp() / JOINT_SHARE;
    if p_value > fit.problem.alpha() {
        return best;
    }
    fit.load(steps);
    fit.remove_insignificant(&[]);
    Decision {
        explanation: fit.explanation.clone(),

        ..Decision::no_change(best.null, p_value, None)
    }
}

/// Large steps raise the whole spectrum, and hide or displace a cycle until they are taken out.
fn look_again(fit: &mut Fit<'_>, best: Decision) -> Decision {
    fit.load(&best.explanation);
    let (old, series) = (&best.explanation.waves, &fit.problem.series);
    let waves = {
        let mut rest = Cow::from(&fit.deviations);
        old.iter()
            .for_each(|wave| wave.add_to(rest.to_mut(), &series.gaps, 1.0));
        find_waves(fit, &rest)
    };
    let cycles = |wave: &Wave| series.rows as f64 / wave.period;
    let is_new = |wave: &Wave| {
        !wave.square
            && old
                .iter()
                .all(|old| (cycles(old) - cycles(wave)).abs() > 0.03)
    };
    if !waves.iter().any(is_new) {
        return best;
    }
    let rival = with_waves(fit, &waves);
    if old.is_empty() && waves.iter().all(|wave| wave.certain) {
        rival
    } else {
        better(fit, best, rival)
    }
}

/// The cycles that the options give, or that the spectrum of `values` shows.
fn find_waves(fit: &Fit<'_>, values: &[f64]) -> Vec<Wave> {
    let (options, series) = (fit.problem.options, &fit.problem.series);
    let (given, most) = match options.period {
        Period::Auto => (None, MOST_WAVES),
        Period::Rows(rows) => (Some(rows), 1),
        Period::None => (None, 0),
    };
    let (mut waves, mut rest) = (Vec::new(), Cow::from(values));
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
        wave.add_to(rest.to_mut(), &series.gaps, -1.0);
        let last = wave.square;
        waves.push(wave);
        if last {
            break;
        }
    }
    waves
}

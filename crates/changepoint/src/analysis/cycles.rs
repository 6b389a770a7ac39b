//! Which cycles to allow for.

use std::borrow::Cow;

use super::{
    Decision,
    contest::{better, with_waves},
    settle::LONG,
};
use crate::{
    Period,
    fit::Fit,
    structure::{Wave, find_wave},
};

const MOST_WAVES: usize = 3;
/// What a step gains by chance from choosing its place. A square wave must fit better than its steps
/// even when they pay no more than this.
const CHANCE_GAIN: f64 = 4.0;

/// The best decision, with cycles or without.
pub(super) fn best_reading(fit: &mut Fit<'_>) -> Decision {
    let rows = fit.problem.series.rows as f64;
    let waves = find_waves(fit, &fit.problem.series.values);
    let sure: Vec<Wave> = waves.iter().filter(|wave| wave.certain).cloned().collect();
    let mut best = with_waves(fit, &sure);
    // Two steps for each cycle account for a square wave, and a long series is spared the contest.
    let per_cycle = |wave: &Wave| best.explanation.count() as f64 * wave.period / rows;
    let as_steps = waves
        .iter()
        .any(|wave| wave.square && (per_cycle(wave) - 2.0).abs() < 0.7);
    if sure.len() < waves.len() && !(as_steps && fit.len() > LONG) {
        let rival = with_waves(fit, &waves);
        let cost =
            |one: &Decision| one.explanation.cost() + CHANCE_GAIN * one.explanation.count() as f64;
        if !as_steps || cost(&rival) < cost(&best) {
            best = better(fit, best, rival);
        }
    }
    let level_moves = !best.explanation.steps.is_empty() || !best.explanation.trend.is_none();
    if fit.problem.options.period == Period::Auto && level_moves {
        look_again(fit, best)
    } else {
        best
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

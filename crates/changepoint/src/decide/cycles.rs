//! Which cycles to allow for.

use std::borrow::Cow;

use super::{
    Verdict,
    settle::LONG,
    trend::{better, with_waves},
    trial::{Joint, Trial},
};
use crate::{
    Calibration, Period, Test, TestKind,
    evidence::{Rated, with_a_shift},
    fit::Fit,
    prepare::{JOINT_SHARE, Problem, REFERENCE_LEVEL},
    reading::Wave,
    spectrum::find_waves,
};

/// What a step gains by chance from choosing its place, on a square wave and on a smooth one. A wave
/// must fit better than two steps in each cycle even when they pay no more than this.
const CHANCE_GAIN: (f64, f64) = (3.5, 8.0);

/// The best decision, with cycles or without.
pub(super) fn best_reading<'a>(problem: &'a Problem<'a>) -> Verdict<'a> {
    let waves = find_waves(problem, &problem.series.values);
    let sure: Vec<Wave> = waves.iter().filter(|wave| wave.certain).cloned().collect();
    let mut best = with_waves(problem, &sure);
    if sure.len() < waves.len() {
        best = against_waves(best, &waves);
    }
    let level_moves = !best.fit.reading().steps.is_empty() || !best.fit.reading().trend.is_none();
    if problem.options.period == Period::Auto && level_moves {
        look_again(best)
    } else {
        best
    }
}

/// The better of `best` and the decision with `waves`. A square wave is read as its steps.
fn against_waves<'a>(best: Verdict<'a>, waves: &[Wave]) -> Verdict<'a> {
    let problem = best.fit.problem();
    let is_wave = |steps: &&Fit<'_>| {
        let per_cycle =
            |wave: &Wave| steps.reading().count() as f64 * wave.period / problem.series.rows as f64;
        waves
            .iter()
            .any(|wave| !wave.certain && (per_cycle(wave) - 2.0).abs() < 0.7)
    };
    let steps = [&best.fit].into_iter().chain(best.rejected()).find(is_wave);
    let square = waves.iter().any(|wave| wave.square);
    if square && steps.is_some() && best.rejected().is_none() && problem.len() > LONG {
        return best;
    }
    let rival = with_waves(problem, waves);
    let chance = if square { CHANCE_GAIN.0 } else { CHANCE_GAIN.1 };
    let cost = |fit: &Fit<'_>| fit.cost() + chance * fit.reading().count() as f64;
    let Some(steps) = steps.filter(|steps| cost(steps) < cost(&rival.fit)) else {
        return better(best, rival);
    };
    if best.rejected().is_none() {
        return best;
    }
    // Alone, the steps could be slow noise. Their regular return shows that they are not.
    let statistic = best.trial.null.fit.cost() - rival.trial.null.fit.cost();
    let test = Test {
        kind: TestKind::Regular,
        statistic,
        p_value: (-0.5 * statistic).exp().min(1.0),
        share: JOINT_SHARE,
        calibration: Calibration::Tail,
    };
    let joint = Some(Joint {
        found: Rated::new(steps.clone()),
        test: with_a_shift(test, steps),
    });
    Verdict::new(
        Trial {
            joint,
            ..best.trial
        },
        REFERENCE_LEVEL,
    )
}

/// Large steps raise the whole spectrum, and hide or displace a cycle until they are taken out.
fn look_again(best: Verdict<'_>) -> Verdict<'_> {
    let (problem, old) = (best.fit.problem(), &best.fit.reading().waves);
    let waves = {
        let mut rest = Cow::from(&best.fit.rows().deviations);
        old.iter()
            .for_each(|wave| wave.add_to(rest.to_mut(), &problem.series.gaps, 1.0));
        find_waves(problem, &rest)
    };
    let cycles = |wave: &Wave| problem.series.rows as f64 / wave.period;
    let is_new = |wave: &Wave| {
        !wave.square
            && old
                .iter()
                .all(|old| (cycles(old) - cycles(wave)).abs() > 0.03)
    };
    if !waves.iter().any(is_new) {
        return best;
    }
    let rival = with_waves(problem, &waves);
    if old.is_empty() && waves.iter().all(|wave| wave.certain) {
        rival
    } else {
        better(best, rival)
    }
}

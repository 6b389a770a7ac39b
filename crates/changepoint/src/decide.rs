//! Compares readings of the series, and chooses one with its tests.

mod areas;

mod cycles;
mod joint;
mod settle;
mod starts;
mod stepwise;
pub(crate) mod strategy;
mod trend;
mod trial;
mod verdict;

use charn_model::engine::vector;

pub(crate) use areas::outside_areas;
pub(crate) use stepwise::every_shift_is_clear;
use trial::{Single, Trial};
pub(crate) use verdict::Verdict;

use crate::{
    Trend, Warning,
    evidence::Rated,
    fit::{Fit, estimate},
    prepare::{Problem, REFERENCE_LEVEL},
    reading::Reading,
};

/// From this many jumps that are all undone, they are the series' way of moving.
const RECURRING: usize = 6;

/// The changes that are significant at `level`. The trend and the cycles, and so the p-value, are the
/// same at every level.
pub(crate) fn decide<'a>(problem: &'a Problem<'a>, level: f64) -> Verdict<'a> {
    let best = unless_sawtooth(cycles::best_reading(problem));
    if level == REFERENCE_LEVEL {
        return best;
    }
    Verdict {
        doubt: best.doubt,
        ..Verdict::new(best.trial, level)
    }
}

fn unless_sawtooth(best: Verdict<'_>) -> Verdict<'_> {
    let problem = best.fit.problem();
    if problem.options.trend != Trend::Auto || !is_sawtooth(&best.fit) {
        return best;
    }
    let blank = Reading::blank(problem, &best.fit.reading().waves);
    let null = estimate::afresh(problem, &blank, blank.steps.clone(), Trend::None);
    let trial = Trial {
        allowed: Trend::None,
        joint: None,
        single: Some(Single::new(&null, Trend::None, 1.0)),
        null: Rated::new(null),
    };
    if trial.p_value() <= REFERENCE_LEVEL {
        return best;
    }
    Verdict {
        doubt: Some(Warning::Sawtooth {
            jumps: best.fit.reading().count(),
        }),
        ..Verdict::new(trial, REFERENCE_LEVEL)
    }
}

/// Whether the changes are jumps in one direction that a drift keeps undoing, as in a tank that is
/// refilled. That is a cycle without a fixed period.
fn is_sawtooth(fit: &Fit<'_>) -> bool {
    let reading = fit.reading();
    let shifts = || reading.found().map(|j| reading.shift(j));
    let (total, size): (f64, f64) = (shifts().sum(), shifts().map(f64::abs).sum());
    let mean = |j: usize| {
        vector::sum(&fit.problem().series.values[reading.segment(j)])
            / reading.segment(j).len() as f64
    };
    let net = || mean(reading.steps.len()) - mean(0);
    reading.count() >= RECURRING && total.abs() > 0.7 * size && net().abs() < 0.15 * total.abs()
}

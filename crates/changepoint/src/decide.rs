//! Compares readings of the series, and chooses one with its tests.

mod areas;
mod changes;
mod cycles;
mod joint;
mod settle;
mod starts;
mod stepwise;
pub(crate) mod strategy;
mod trend;

use charn_model::engine::vector;

pub(crate) use areas::outside_areas;
pub(crate) use changes::Decision;

use crate::{
    Trend, Warning,
    evidence::{Rated, Scan},
    fit::{Fit, estimate},
    prepare::Problem,
    reading::Reading,
};

/// From this many jumps that are all undone, they are the series' way of moving.
const RECURRING: usize = 6;

pub(crate) fn decide<'a>(problem: &'a Problem<'a>) -> Decision<'a> {
    let best = cycles::best_reading(problem);
    if problem.options.trend != Trend::Auto || !is_sawtooth(&best.fit) {
        return best;
    }
    let blank = Reading::blank(problem, &best.fit.reading().waves);
    let null = estimate::afresh(problem, &blank, blank.steps.clone(), Trend::None);
    let scan = Scan::new(&null, problem.scan_share() * problem.alpha(), true);
    let p_value = (scan.p_value / problem.scan_share()).min(1.0);
    if p_value <= problem.alpha() {
        return best;
    }
    Decision {
        doubt: Some(Warning::Sawtooth {
            jumps: best.fit.reading().count(),
        }),
        ..Decision::no_change(Rated::new(null), p_value, Some(scan))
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

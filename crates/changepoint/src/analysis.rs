//! The default analysis: decide on changes under each plausible structure, and keep the best reading.

mod contest;
mod cycles;
mod decide;
mod joint;
mod settle;
mod starts;
mod stepwise;

use charn_model::engine::vector;

pub(crate) use decide::Decision;
pub(crate) use settle::Pick;

use crate::{
    Trend, Warning,
    evidence::Scan,
    fit::{Explanation, Fit},
};

/// From this many jumps that are all undone, they are the series' way of moving.
const RECURRING: usize = 6;

/// Analyses the series, and leaves `fit` at the decision's explanation.
pub(crate) fn analyse(fit: &mut Fit<'_>) -> Decision {
    let (options, mut best) = (fit.problem.options, cycles::best_reading(fit));
    if options.trend == Trend::Auto && is_sawtooth(fit, &best.explanation) {
        let blank = Explanation {
            waves: best.explanation.waves.clone(),
            ..Explanation::blank(fit.problem)
        };
        fit.restart(&blank, blank.steps.clone(), Trend::None);
        let scan = Scan::new(fit, fit.problem.scan_share() * options.alpha, true);
        let p_value = (scan.p_value / fit.problem.scan_share()).min(1.0);
        if p_value > options.alpha {
            let doubt = Some(Warning::Sawtooth {
                jumps: best.explanation.count(),
            });
            best = Decision {
                doubt,
                ..Decision::no_change(fit.standing(), p_value, Some(scan))
            };
        }
    }
    fit.load(&best.explanation);
    best
}

/// Whether the changes are jumps in one direction that a drift keeps undoing, as in a tank that is
/// refilled. That is a cycle without a fixed period.
fn is_sawtooth(fit: &Fit<'_>, explanation: &Explanation) -> bool {
    let (total, size) = explanation
        .found()
        .map(|j| explanation.shift(j))
        .fold((0.0, 0.0), |sums, shift| {
            (sums.0 + shift, sums.1 + shift.abs())
        });
    let mean = |j: usize| {
        vector::sum(&fit.problem.series.values[explanation.segment(j)])
            / explanation.segment(j).len() as f64
    };
    let net = || mean(explanation.steps.len()) - mean(0);
    explanation.count() >= RECURRING && total.abs() > 0.7 * size && net().abs() < 0.15 * total.abs()
}

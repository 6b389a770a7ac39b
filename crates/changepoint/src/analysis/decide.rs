//! The calibrated decision under one structure.
//!
//! Two tests share `alpha`. The scan for one change is sharp, and finds a weak one. The joint search
//! is cautious, and finds changes that are large, short or many, which would pass for
//! autocorrelation in the scan. Once either succeeds, changes are added and removed one at a time
//! until each is significant beside the others and no further one is.

use super::{joint::joint_search, starts::Start};
use crate::{
    Trend, Warning,
    evidence::{Scan, Standing},
    fit::{Explanation, Fit},
    problem::JOINT_SHARE,
};

/// Beside a p-value this small, the scan could add nothing.
const DECISIVE: f64 = 1e-12;

pub(crate) struct Decision {
    /// The best explanation without any change.
    pub null: Standing,
    /// The best explanation with changes, if they were not significant.
    pub rejected: Option<Explanation>,
    pub explanation: Explanation,
    /// For "no change anywhere that was searched".
    pub p_value: f64,
    /// The scan under no change, if no change was accepted.
    pub scan: Option<Scan>,
    /// The p-value with which the scan admitted the last further change; 1 if it admitted none.
    pub last: f64,
    /// A rival reading that fits about as well.
    pub doubt: Option<Warning>,
}

impl Decision {
    pub(super) fn no_change(null: Standing, p_value: f64, scan: Option<Scan>) -> Self {
        Self {
            explanation: null.explanation.clone(),
            null,
            rejected: None,
            p_value,
            scan,
            last: 1.0,
            doubt: None,
        }
    }
}

/// Decides on the changes given the cycles of `blank` and a trend that `trend` admits. `starts` are
/// further sets of steps to search from. With a trend, changes must also beat `flat`, the
/// explanation with neither.
pub(super) fn decide(
    fit: &mut Fit<'_>,
    blank: &Explanation,
    trend: Trend,
    starts: &[Start<'_>],
    flat: Option<&Standing>,
) -> Decision {
    let (problem, alpha) = (fit.problem, fit.problem.alpha());
    without_changes(fit, blank, trend, flat.map(|flat| &flat.explanation));
    let null = fit.standing();
    let joint = joint_search(fit, blank, &null.explanation, trend, starts);
    let against = |null: &Standing| {
        joint
            .as_ref()
            .map_or(1.0, |joint| joint.p_value(null, problem))
    };
    let against_flat = flat.filter(|_| trend == Trend::Auto).map_or(0.0, against);
    let of_joint = (against(&null).max(against_flat) / JOINT_SHARE).min(1.0);
    let scan = (of_joint > DECISIVE).then(|| {
        fit.load(&null.explanation);
        Scan::new(fit, problem.scan_share() * alpha, true)
    });
    let p_value = scan
        .as_ref()
        .map_or(1.0, |scan| scan.p_value / problem.scan_share())
        .min(of_joint);
    if p_value > alpha {
        return Decision {
            rejected: joint.map(|joint| joint.explanation),
            ..Decision::no_change(null, p_value, scan)
        };
    }
    if let Some(best) = scan
        .as_ref()
        .and_then(Scan::best)
        .filter(|_| of_joint > alpha)
        && fit.add(&[best.at], trend).is_none()
    {
        // The scan has found a change of drift in a series that has no level.
        let scan = scan.map(|scan| Scan {
            threshold: best.excess().max(scan.threshold),
            ..scan
        });
        return Decision::no_change(null, of_joint, scan);
    }
    let beats_scan =
        |joint: &Standing| joint.explanation.count() > 1 && joint.beats(&fit.standing(), problem);
    if let Some(joint) = joint.filter(|joint| of_joint <= alpha || beats_scan(joint)) {
        fit.load(&joint.explanation);
        fit.remove_insignificant(&[]);
    }
    let last = fit.add_further(trend).unwrap_or(1.0);
    Decision {
        explanation: fit.explanation.clone(),
        last,
        ..Decision::no_change(null, p_value, None)
    }
}

/// Sets `fit` to the best explanation with no change.
fn without_changes(
    fit: &mut Fit<'_>,
    blank: &Explanation,
    trend: Trend,
    flat: Option<&Explanation>,
) {
    let reshape = |fit: &mut Fit<'_>| {
        for _ in 0..3 {
            if trend == Trend::None || !fit.choose_trend(trend) {
                break;
            }
            fit.refit(true);
        }
        fit.explanation.clone()
    };
    fit.restart(blank, blank.steps.clone(), trend);
    let mut best = reshape(fit);
    // A curve that was chosen as if the noise were independent may only be following its wandering.
    if let Some(flat) = flat.filter(|_| best.trend.terms.len() > 1) {
        fit.load(flat);
        let other = reshape(fit);
        if !other.trend.is_none() && other.cost() < best.cost() {
            best = other;
        }
        fit.load(&best);
    }
}

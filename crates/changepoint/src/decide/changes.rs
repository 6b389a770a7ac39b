//! The calibrated decision under one structure.
//!
//! Two tests share `alpha`. The scan for one change is sharp, and finds a weak one. The joint search
//! is cautious, and finds changes that are large, short or many, which would pass for
//! autocorrelation in the scan. Once either succeeds, changes are added and removed one at a time
//! until each is significant beside the others and no further one is.

use super::{joint::joint_search, starts::Start, stepwise};
use crate::{
    Trend, Warning,
    evidence::{Rated, Scan, Standing},
    fit::{
        Fit,
        estimate::{self, Families},
    },
    prepare::{JOINT_SHARE, Problem},
    reading::Reading,
};

/// Beside a p-value this small, the scan could add nothing.
const DECISIVE: f64 = 1e-12;

#[derive(Clone)]
pub(crate) struct Decision<'a> {
    pub fit: Fit<'a>,
    /// The best fit without any change.
    pub null: Rated<'a>,
    /// The best fit with changes, if they were not significant.
    pub rejected: Option<Fit<'a>>,
    /// For "no change anywhere that was searched".
    pub p_value: f64,
    /// The scan under no change, if no change was accepted.
    pub scan: Option<Scan>,
    /// The p-value with which the scan admitted the last further change; 1 if it admitted none.
    pub last: f64,
    /// A rival reading that fits about as well.
    pub doubt: Option<Warning>,
}

impl<'a> Decision<'a> {
    pub(super) fn no_change(null: Rated<'a>, p_value: f64, scan: Option<Scan>) -> Self {
        Self {
            null: null.clone(),
            fit: null.fit,
            rejected: None,
            p_value,
            scan,
            last: 1.0,
            doubt: None,
        }
    }
}

/// Decides on the changes given the cycles of `blank` and a trend that `allowed` admits. `starts` are
/// further sets of steps to search from. With a trend, changes must also beat `flat`, the
/// fit with neither.
pub(super) fn decide_changes<'a>(
    problem: &'a Problem<'a>,
    blank: &Reading,
    allowed: Trend,
    starts: &[Start<'_>],
    flat: Option<&Rated<'a>>,
) -> Decision<'a> {
    let alpha = problem.alpha();
    let null = Rated::new(without_changes(
        problem,
        blank,
        allowed,
        flat.map(|flat| &flat.fit),
    ));
    let joint = joint_search(blank, &null.fit, allowed, starts);
    let against = |null: &Rated<'_>| {
        joint
            .as_ref()
            .map_or(1.0, |joint| joint.standing.p_value(&null.standing, problem))
    };
    let against_flat = flat.filter(|_| allowed == Trend::Auto).map_or(0.0, against);
    let of_joint = (against(&null).max(against_flat) / JOINT_SHARE).min(1.0);
    let scan =
        (of_joint > DECISIVE).then(|| Scan::new(&null.fit, problem.scan_share() * alpha, true));
    let p_value = scan
        .as_ref()
        .map_or(1.0, |scan| scan.p_value / problem.scan_share())
        .min(of_joint);
    if p_value > alpha {
        return Decision {
            rejected: joint.map(|joint| joint.fit.clone()),
            ..Decision::no_change(null, p_value, scan)
        };
    }
    let (null, mut fit) = (null.clone(), null.fit);
    if let Some(best) = scan
        .as_ref()
        .and_then(Scan::best)
        .filter(|_| of_joint > alpha)
    {
        let Some((added, _)) = stepwise::with_added(fit, &[best.at], allowed) else {
            // The scan has found a change of drift in a series that has no level.
            let scan = scan.map(|scan| Scan {
                threshold: best.excess().max(scan.threshold),
                ..scan
            });
            return Decision::no_change(null, of_joint, scan);
        };
        fit = added;
    }
    let beats_scan = |joint: &Rated<'_>| {
        joint.fit.reading().count() > 1 && joint.standing.beats(&Standing::of(&fit), problem)
    };
    if let Some(joint) = joint.filter(|joint| of_joint <= alpha || beats_scan(joint)) {
        fit = stepwise::without_insignificant(joint.fit, &[]);
    }
    let (fit, last) = stepwise::with_further(fit, allowed);
    Decision {
        fit,
        last: last.unwrap_or(1.0),
        ..Decision::no_change(null, p_value, None)
    }
}

/// The best fit with no change.
fn without_changes<'a>(
    problem: &'a Problem<'a>,
    blank: &Reading,
    allowed: Trend,
    flat: Option<&Fit<'a>>,
) -> Fit<'a> {
    let reshaped = |mut fit: Fit<'a>| {
        for _ in 0..3 {
            let terms = fit.reading().trend.terms.clone();
            fit = estimate::with_trend(fit, allowed);
            if fit.reading().trend.terms == terms {
                break;
            }
            fit = estimate::again(fit, Families::Choose);
        }
        fit
    };
    let best = reshaped(estimate::afresh(
        problem,
        blank,
        blank.steps.clone(),
        allowed,
    ));
    // A curve that was chosen as if the noise were independent may only be following its wandering.
    let other = flat
        .filter(|_| best.reading().trend.terms.len() > 1)
        .map(|flat| reshaped(flat.clone()));
    other
        .filter(|other| !other.reading().trend.is_none() && other.cost() < best.cost())
        .unwrap_or(best)
}

//! Where each step lies.

mod posterior;

pub(crate) use posterior::Posterior;
use posterior::posterior;

use crate::{
    fit::{Fit, estimate},
    reading::{Move, Shape},
};

/// How far locations are tried, in the noncentrality of the misplaced rows: for a whole posterior, and
/// for the mode of a step that the search has placed near it.
const FAR: f64 = 120.0;
const NEAR: f64 = 30.0;

/// Which location of a posterior to take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pick {
    /// The one with the largest likelihood, and so the largest estimated power.
    Mode,
    /// The median, which errs less for a weak change.
    Median,
}

/// The steps, each in turn moved to where its likelihood says and given the likelier shape; and the
/// posterior of each found one. Ramps stay as they are. `inflation` is how much the likelihood overstates the evidence.
pub(crate) fn places(fit: &Fit<'_>, pick: Pick, inflation: f64) -> (Vec<Move>, Vec<Posterior>) {
    places_within(fit, pick, inflation, FAR)
}

fn places_within(
    fit: &Fit<'_>,
    pick: Pick,
    inflation: f64,
    horizon: f64,
) -> (Vec<Move>, Vec<Posterior>) {
    let reading = fit.reading();
    let (mut steps, mut posteriors) = (reading.steps.clone(), Vec::new());
    for j in reading.found() {
        if steps[j].is_ramp() {
            posteriors.push(Posterior::certain(steps[j]));
            continue;
        }
        let left = j.checked_sub(1).map_or(0, |before| steps[before].end());
        let posterior = posterior(fit, j, left, reading.edge(j + 2), inflation, horizon);
        let at = match pick {
            Pick::Mode => posterior.mode(),
            Pick::Median => posterior.quantile(0.5),
        };
        steps[j] = Move {
            at,
            shape: if posterior.gradual {
                Shape::Gradual
            } else {
                Shape::Straight
            },
            ..steps[j]
        };
        posteriors.push(posterior);
    }
    (steps, posteriors)
}

/// The fit with each step at its most likely place.
pub(crate) fn at_modes(fit: Fit<'_>) -> Fit<'_> {
    let steps = places_within(&fit, Pick::Mode, 1.0, NEAR).0;
    if steps == fit.reading().steps {
        fit
    } else {
        estimate::with_steps(fit, steps)
    }
}

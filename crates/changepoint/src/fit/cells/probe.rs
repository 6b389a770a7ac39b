//! What the mean's filter makes of a curve, in each cell.

use multiversion::multiversion;

use super::layout::Cell;
use crate::{fit::Fit, reading::Term};

/// The cells on the scale of the curves, as columns that vector instructions can pass over.
pub(super) struct Probe {
    /// The position of each cell's middle, and that of one row earlier.
    here: Vec<f64>,
    before: Vec<f64>,
    radii: Vec<f64>,
    delays: Vec<f64>,
    loading: f64,
}

impl Probe {
    pub fn new(fit: &Fit<'_>, cells: &[Cell]) -> Self {
        let trend = &fit.reading().trend;
        Self {
            here: cells.iter().map(|cell| trend.position(cell.row)).collect(),
            before: cells
                .iter()
                .map(|cell| trend.position(cell.row - 1.0))
                .collect(),
            radii: cells.iter().map(|cell| cell.radius * trend.pace).collect(),
            delays: cells.iter().map(|cell| cell.delay).collect(),
            loading: fit.loading(),
        }
    }

    pub fn response(&self, term: Term) -> Vec<f64> {
        // Each arm is compiled for its own kind of term.
        match term {
            Term::Power(1) => filtered(self, |x, _| x),
            Term::Power(degree) => filtered(self, |x, _| Term::Power(degree).at(x)),
            Term::Bend(knot) => filtered(self, |x, radius| Term::Bend(knot).around(x, radius)),
            Term::Harmonic {
                speed,
                lead,
                tilted,
            } => filtered(self, |x, _| {
                Term::Harmonic {
                    speed,
                    lead,
                    tilted,
                }
                .at(x)
            }),
        }
    }
}

/// `height` is given a stretch by its middle and half its width.
#[multiversion(targets("x86_64+avx2"))]
fn filtered<F: Fn(f64, f64) -> f64>(probe: &Probe, height: F) -> Vec<f64> {
    let mut out = probe.delays.clone();
    let places = probe.here.iter().zip(&probe.before).zip(&probe.radii);
    for (value, ((&here, &before), &radius)) in out.iter_mut().zip(places) {
        let own = height(here, radius);
        *value = probe.loading * own + *value * (own - height(before, radius));
    }
    out
}

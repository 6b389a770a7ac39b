//! The noise's memory, of every length: from none, through a few days, to a random walk.

use super::{Bands, Component, Frequency, Regime};
use crate::{
    Trend,
    constants::{MEMORY_RATIO, SHORT_MEMORY, SHORT_SHARES},
    prepare::Problem,
};

/// Independent values.
struct White;

/// Values that take back, or carry on, the shock before them.
struct Echo;

/// Movement that forgets within so many blocks: an autoregression and, if it may be `smooth`, one that is
/// driven by the first.
struct Memory {
    blocks: f64,
    is_slow: bool,
    smooth: bool,
}

pub(super) fn components(problem: &Problem<'_>, block: usize) -> Vec<Box<dyn Component>> {
    let mut all: Vec<Box<dyn Component>> = vec![Box::new(White)];
    if problem.selector.is_independent() {
        return all;
    }
    all.push(Box::new(Echo));
    let len = problem.len() as f64;
    let short = SHORT_MEMORY.clamp(SHORT_SHARES.0 * len, SHORT_SHARES.1 * len);
    let lengths = std::iter::successors(Some(1.0), |blocks| Some(blocks * MEMORY_RATIO));
    for blocks in lengths.take_while(|blocks| blocks * block as f64 <= MEMORY_RATIO * len) {
        let is_slow = blocks * block as f64 > short.max(1.0);
        // A smooth slow movement is a trend in all but name.
        let smooth = !is_slow || problem.options.trend != Trend::None;
        all.push(Box::new(Memory {
            blocks,
            is_slow,
            smooth,
        }));
    }
    all
}

impl Component for White {
    fn charge(&self, _: Regime) -> Option<f64> {
        Some(0.0)
    }

    fn spectra(&self, bands: &Bands) -> Vec<Vec<f64>> {
        vec![bands.means(|_| 1.0)]
    }
}

impl Component for Echo {
    fn charge(&self, _: Regime) -> Option<f64> {
        Some(0.0)
    }

    fn spectra(&self, bands: &Bands) -> Vec<Vec<f64>> {
        vec![
            bands.means(|at| (5.0 - at.roughness).recip()),
            bands.means(|at| 4.1 - at.roughness),
        ]
    }
}

impl Component for Memory {
    fn charge(&self, regime: Regime) -> Option<f64> {
        (!self.is_slow || regime == Regime::Drifting).then_some(0.0)
    }

    fn spectra(&self, bands: &Bands) -> Vec<Vec<f64>> {
        let rough = |at: Frequency| (1.0 + at.roughness * self.blocks.powi(2)).recip();
        let smooth = self.smooth.then(|| bands.means(|at| rough(at).powi(2)));
        [bands.means(rough)].into_iter().chain(smooth).collect()
    }
}

//! One series with everything that is fixed about its analysis: units, gaps, spikes and the places
//! that are open to a change.

mod series;
mod space;
mod spikes;

use charn_model::engine::Selector;

pub(crate) use series::{Series, moving_average};
pub(crate) use space::{Space, overlap};
pub(crate) use spikes::Screen;

use crate::{Error, Options};

/// The level at which readings are compared and the search's penalty is set. It is not `alpha`, so
/// that the p-value does not depend on that.
pub(crate) const REFERENCE_LEVEL: f64 = 0.05;
/// The share of `alpha` spent on the scan for one more change.
const SCAN_SHARE: f64 = 0.82;
/// The share that guards the joint search, whose finds are strong or many and need little of it.
/// What the two shares leave covers the choice of trend and cycles.
pub(crate) const JOINT_SHARE: f64 = 0.12;
/// The share of `alpha` at which a change beside others is tested. The rest covers the errors in
/// their places, which leave traces that look like changes.
pub(crate) const FURTHER_SHARE: f64 = 0.7;

pub(crate) struct Problem<'a> {
    pub options: &'a Options,
    pub series: &'a Series,
    pub selector: Selector,
    pub space: Space,
}

impl<'a> Problem<'a> {
    pub fn new(
        options: &'a Options,
        series: &'a Series,
        mut selector: Selector,
    ) -> Result<Self, Error> {
        if series.is_tied() {
            selector = selector.preferring_gaussian();
        }
        if series.ties >= 0.5 {
            selector = selector.preferring_constant_scale();
        }
        let space = Space::new(options, series)?;
        Ok(Self {
            options,
            series,
            selector,
            space,
        })
    }

    /// The same series, searched in another `space`.
    pub fn in_space(&self, space: Space) -> Self {
        Self {
            space,
            selector: self.selector.clone(),
            ..*self
        }
    }

    pub fn len(&self) -> usize {
        self.series.len()
    }

    /// Whether the noise was declared independent and Gaussian.
    pub fn is_plain(&self) -> bool {
        self.selector.is_independent() && self.selector.trusts_every_value()
    }

    /// In given areas the other searches add next to nothing, so the scan gets nearly all of `alpha`.
    pub fn scan_share(&self) -> f64 {
        if self.space.areas.is_empty() {
            SCAN_SHARE
        } else {
            0.95
        }
    }

    /// The BIC's charge for one parameter.
    pub fn log_n(&self) -> f64 {
        (self.series.len() as f64).ln()
    }

    /// The noncentrality that a change must add in the joint search. The first term keeps a chance
    /// excursion rare, the second a chance single change.
    pub fn penalty(&self) -> f64 {
        let rarity = -(JOINT_SHARE * REFERENCE_LEVEL).ln();
        (self.log_n() + rarity + 2.0).max(2.0 * rarity + 4.0)
    }
}

//! Long stretches of one value, such as the zeros before counts begin. They have no noise, so a fit to the whole series
//! understates that of the rest.

use std::ops::Range;

use super::Series;
use crate::constants::{DEFAULT_GAP, SPELLS};

#[derive(Clone, Debug)]
pub(crate) struct Flats {
    stretches: Vec<Range<usize>>,
    /// The variance of the rest over that of the whole.
    dilution: f64,
}

impl Flats {
    pub fn of(series: &Series) -> Self {
        let (values, mut stretches, mut start) = (&series.values, Vec::new(), 0);
        for run in values
            .chunk_by(|a, b| a == b)
            .take_while(|_| series.ties > 0.0)
        {
            stretches.extend(
                (run.len() > DEFAULT_GAP.max(values.len() / SPELLS))
                    .then_some(start..start + run.len()),
            );
            start += run.len();
        }
        let rest = values.len() - stretches.iter().map(Range::len).sum::<usize>();
        Self {
            stretches,
            dilution: (values.len() as f64 / rest as f64).min(2.0 * SPELLS as f64),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    /// The least that the variance of the noise can be around these `indices`, over that of the whole. Where a flat
    /// stretch begins or ends, something has changed whatever the noise.
    pub fn least_noise(&self, indices: Range<usize>) -> f64 {
        let is_near = |edge: usize| edge + 2 >= indices.start && edge <= indices.end + 1;
        let is_edge = |flat: &Range<usize>| is_near(flat.start) || is_near(flat.end);
        if self.is_empty() || self.stretches.iter().any(is_edge) {
            0.0
        } else {
            self.dilution
        }
    }
}

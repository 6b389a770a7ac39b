//! A checked series, freed of its origin and unit.

use std::ops::Range;

use ndarray::ArrayView1;

use crate::{Error, moments::Moments};

/// Two observations on each side of a split are the fewest that show both a step and noise.
const MIN_LENGTH: usize = 4;
/// The median absolute deviation of a standard Gaussian variable.
const GAUSSIAN_MAD: f64 = 0.674_489_750_196_081_7;

/// Observations summarized together, so that a long segment's moments cost little.
const BLOCK: usize = 512;

/// The observations less their median, scaled into [-2, 2], so that no sum overflows and a large
/// offset costs no precision.
pub(crate) struct Series {
    values: Vec<f64>,
    blocks: Vec<Moments>,
    origin: f64,
    unit: f64,
}

impl Series {
    pub(crate) fn new(raw: ArrayView1<'_, f64>) -> Result<Self, Error> {
        if raw.len() < MIN_LENGTH {
            return Err(Error::TooShort {
                length: raw.len(),
                needed: MIN_LENGTH,
            });
        }
        if let Some(index) = raw.iter().position(|x| !x.is_finite()) {
            return Err(Error::NotFinite { index });
        }
        let origin = median(&mut raw.to_vec());
        // Halves, because the difference of two finite numbers can overflow.
        let half = |x: &f64| x / 2.0 - origin / 2.0;
        let unit = raw
            .iter()
            .map(|x| half(x).abs())
            .fold(f64::MIN_POSITIVE, f64::max);
        let values: Vec<f64> = raw.iter().map(|x| half(x) / unit * 2.0).collect();
        let blocks = values.chunks_exact(BLOCK).map(Moments::of).collect();
        Ok(Self {
            values,
            blocks,
            origin,
            unit,
        })
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// The stretches between sorted `changes`.
    pub(crate) fn segments(&self, changes: &[usize]) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(changes.iter().copied());
        let ends = changes.iter().copied().chain([self.values.len()]);
        starts.zip(ends).map(|(start, end)| start..end)
    }

    /// The mean of a segment in the data's own units.
    pub(crate) fn level(&self, segment: Range<usize>) -> f64 {
        let half = self.moments(segment).mean / 2.0 * self.unit;
        self.origin + half + half
    }

    /// The sum of squares of a segment about its mean.
    pub(crate) fn squares(&self, segment: Range<usize>) -> f64 {
        self.moments(segment).squares
    }

    /// The squared universal threshold `2 sigma^2 log n`, with `sigma = MAD(diff(x)) / sqrt(2)`.
    ///
    /// When most differences are tied their MAD is zero, and their root mean square stands in.
    pub(crate) fn squared_threshold(&self) -> f64 {
        let mut steps: Vec<f64> = self
            .values
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .collect();
        let mean_square = steps.iter().map(|d| d * d).sum::<f64>() / steps.len() as f64;
        let centre = median(&mut steps);
        steps.iter_mut().for_each(|d| *d = (*d - centre).abs());
        let spread = median(&mut steps) / GAUSSIAN_MAD;
        let tied = spread <= 8.0 * f64::EPSILON;
        let step_variance = if tied { mean_square } else { spread * spread };
        step_variance * (self.values.len() as f64).ln()
    }

    fn moments(&self, segment: Range<usize>) -> Moments {
        let (first, last) = (segment.start.div_ceil(BLOCK), segment.end / BLOCK);
        if first >= last {
            return Moments::of(&self.values[segment]);
        }
        let edges = [segment.start..first * BLOCK, last * BLOCK..segment.end];
        let edges = edges.map(|edge| Moments::of(&self.values[edge]));
        self.blocks[first..last]
            .iter()
            .copied()
            .chain(edges)
            .fold(Moments::default(), Moments::join)
    }
}

fn median(values: &mut [f64]) -> f64 {
    let length = values.len();
    let (below, &mut middle, _) = values.select_nth_unstable_by(length / 2, f64::total_cmp);
    if length % 2 == 1 {
        return middle;
    }
    f64::midpoint(below.iter().copied().fold(f64::MIN, f64::max), middle)
}

//! Where the estimation starts.

use std::sync::Arc;

use ndarray::{ArrayView1, s};

use crate::{Error, Model, Segments, Specification, engine::summary, noise::Gaussian};

/// Huber's constant, in robust standard deviations: 95% efficient for Gaussian noise.
const CLIP: f64 = 1.345;
/// Data are heavily tied if one value has more than this share of the rows, and at least 4.
const TIED: f64 = 0.1;

pub(super) fn choose(
    specification: &Specification,
    series: ArrayView1<'_, f64>,
    segments: &Segments,
) -> Result<Model, Error> {
    let deviations = deviations(series, segments, &centres(series, segments)?);
    let mut specification = specification.clone();
    if is_tied(&deviations) {
        specification
            .noise
            .get_or_insert_with(|| Arc::new(Gaussian));
    }
    specification.select(&deviations)
}

/// A robust centre for each segment.
pub(super) fn centres(series: ArrayView1<'_, f64>, segments: &Segments) -> Result<Vec<f64>, Error> {
    if segments.count() == 1 {
        return Ok(vec![centre(&summary::observed(series, 1)?)]);
    }
    let of =
        |rows: std::ops::Range<usize>| match summary::observed(series.slice(s![rows.clone()]), 1) {
            Ok(values) => Ok(centre(&values)),
            Err(_) => Err(Error::EmptySegment {
                start: rows.start,
                end: rows.end,
            }),
        };
    segments.ranges().map(of).collect()
}

pub(super) fn deviations(
    series: ArrayView1<'_, f64>,
    segments: &Segments,
    centres: &[f64],
) -> Vec<f64> {
    let mut deviations = series.to_vec();
    for (rows, centre) in segments.ranges().zip(centres) {
        deviations[rows].iter_mut().for_each(|x| *x -= centre);
    }
    deviations
}

/// One step of Huber's estimator from the median.
pub(super) fn centre(values: &[f64]) -> f64 {
    let Some((median, spread)) = summary::location_and_spread(values) else {
        return values.first().copied().unwrap_or(0.0);
    };
    let pulls = values
        .iter()
        .map(|x| ((x - median) / spread).clamp(-CLIP, CLIP));
    let inside = values
        .iter()
        .filter(|x| (*x - median).abs() < CLIP * spread)
        .count();
    median + spread * pulls.sum::<f64>() / inside.max(1) as f64
}

fn is_tied(values: &[f64]) -> bool {
    let mut some = summary::thinned(values.len(), |i| values[i]);
    some.retain(|x| !x.is_nan());
    some.sort_unstable_by(f64::total_cmp);
    let most = some
        .chunk_by(|a, b| a == b)
        .map(<[f64]>::len)
        .max()
        .unwrap_or(0);
    most >= 4 && most as f64 > TIED * some.len() as f64
}

impl Specification {
    /// Whether the family of the scale was given. Shared with `lan-test`; not part of the public interface.
    #[doc(hidden)]
    pub fn has_scale(&self) -> bool {
        self.scale.is_some()
    }
}

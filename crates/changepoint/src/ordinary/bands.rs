//! Bands of neighbouring coefficients that share one variance. They make a fit's cost independent of the length.

use std::{f64::consts::PI, ops::Range};

use charn_model::engine::vector;

/// A band is at most this share as wide as its frequency is high, and at most this share of all.
const RELATIVE_WIDTH: usize = 8;
const WIDEST: usize = 64;
/// A spectrum is averaged over so many angles of a band.
const SAMPLES: usize = 3;

pub(crate) struct Bands {
    len: usize,
    pub ranges: Vec<Range<usize>>,
    /// The [`roughness`](super::cosine::roughness) and the angle at a few places in each.
    samples: Vec<Vec<Frequency>>,
}

/// Where a spectrum is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Frequency {
    pub angle: f64,
    /// The factor by which taking differences multiplies a spectrum here.
    pub roughness: f64,
}

impl Bands {
    pub fn new(len: usize) -> Self {
        let next = |start: usize| {
            let width = (start / RELATIVE_WIDTH).min(len / WIDEST).max(1);
            (start < len).then(|| start..len.min(start + width))
        };
        let ranges = Vec::from_iter(std::iter::successors(next(1), |last| next(last.end)));
        let samples = ranges.iter().map(|range| {
            let count = range.len().min(SAMPLES);
            let sample = |i: usize| {
                let j = range.start + (2 * i + 1) * range.len() / (2 * count);
                let angle = PI * j as f64 / len as f64;
                Frequency {
                    angle,
                    roughness: super::cosine::roughness(angle),
                }
            };
            (0..count).map(sample).collect()
        });
        Self {
            len,
            samples: samples.collect(),
            ranges,
        }
    }

    /// The mean of a `spectrum` in each band.
    pub fn means(&self, spectrum: impl Fn(Frequency) -> f64) -> Vec<f64> {
        let mean = |some: &Vec<Frequency>| {
            some.iter().copied().map(&spectrum).sum::<f64>() / some.len() as f64
        };
        self.samples.iter().map(mean).collect()
    }

    pub fn counts(&self) -> Vec<f64> {
        self.ranges.iter().map(|range| range.len() as f64).collect()
    }

    /// The product of two sets of coefficients within each band.
    pub fn products<'a>(
        &'a self,
        one: &'a [f64],
        other: &'a [f64],
    ) -> impl Iterator<Item = f64> + 'a {
        self.ranges.iter().map(|range| match range.len() {
            ..8 => range.clone().map(|j| one[j] * other[j]).sum(),
            _ => vector::dot(&one[range.clone()], &other[range.clone()]),
        })
    }

    /// One number for each coefficient, from one for each band.
    pub fn spread(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut out = vec![0.0; self.len];
        for (range, value) in self.ranges.iter().zip(values) {
            out[range.clone()].fill(value);
        }
        out
    }
}

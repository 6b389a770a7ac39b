//! A slow component beneath the noise: a random walk that moves a little from one knot to the next.

use crate::constants::{LEAST_STRIDE, MOST_KNOTS};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slow {
    /// The values that share a knot.
    pub stride: usize,
    /// Its estimated height at each knot.
    pub heights: Vec<f64>,
    /// The inverse variance of a move from one knot to the next.
    pub stiffness: f64,
    /// About how many values on each side bear on a height.
    pub reach: f64,
}

impl Slow {
    /// One that does not move yet, for `len` values.
    pub fn flat(len: usize) -> Self {
        let stride = len.div_ceil(MOST_KNOTS).max(LEAST_STRIDE);
        Self {
            stride,
            heights: vec![0.0; len.div_ceil(stride)],
            stiffness: (len * len) as f64,
            reach: len as f64,
        }
    }

    pub fn at(&self, index: usize) -> f64 {
        self.heights[(index / self.stride).min(self.heights.len() - 1)]
    }

    /// Its height on straight lines between the middles of the knots.
    pub fn smoothly(&self, index: usize) -> f64 {
        let (knots, last) = (
            ((index as f64 + 0.5) / self.stride as f64 - 0.5).max(0.0),
            self.heights.len() - 1,
        );
        let [before, after] =
            [0, 1].map(|next| self.heights[(knots as usize).saturating_add(next).min(last)]);
        before + knots.fract() * (after - before)
    }

    /// Subtracts it from consecutive values.
    pub fn subtract(&self, values: &mut [f64], first: usize) {
        let (head, rest) =
            values.split_at_mut((first.next_multiple_of(self.stride) - first).min(values.len()));
        head.iter_mut().for_each(|x| *x -= self.at(first));
        for (part, height) in rest
            .chunks_mut(self.stride)
            .zip(&self.heights[first.div_ceil(self.stride)..])
        {
            part.iter_mut().for_each(|x| *x -= height);
        }
    }

    /// Minus twice the log density of its moves, up to a constant.
    pub fn roughness(&self) -> f64 {
        let moves = self
            .heights
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).powi(2));
        self.stiffness * moves.sum::<f64>()
    }
}

//! A value for every interval of a short series.
//!
//! Random intervals cover much of a short series' intervals, and it is then quicker to rate them
//! all, many at a time, than to rate the drawn ones one by one.

use multiversion::multiversion;

/// Intervals of one width that are rated together.
const LANES: usize = 16;

/// Row `width` holds a value for each start.
pub(crate) struct Triangle {
    length: usize,
    values: Vec<f64>,
}

impl Triangle {
    /// Whether `draws` among the intervals of `length` observations are dense enough.
    pub(crate) fn pays(length: usize, draws: usize) -> bool {
        length.saturating_mul(length) / 16 <= draws
    }

    pub(crate) fn zeros(length: usize) -> Self {
        Self {
            length,
            values: vec![0.0; (length + 1) * (length + 2) / 2],
        }
    }

    /// The largest gain in every interval, from the partial `sums`.
    pub(crate) fn gains(sums: &[f64]) -> Self {
        let mut gains = Self::zeros(sums.len() - 1);
        let padded = [sums, &[0.0; LANES]].concat();
        for width in 2..sums.len() {
            let weight = |before: usize| width as f64 / (before * (width - before)) as f64;
            let weights: Vec<f64> = (1..width).map(weight).collect();
            let row = gains.row(width);
            rate(
                &padded,
                &weights,
                &mut gains.values[row..row + sums.len() - width],
            );
        }
        gains
    }

    pub(crate) fn get(&self, start: usize, end: usize) -> f64 {
        self.values[self.row(end - start) + start]
    }

    pub(crate) fn set(&mut self, start: usize, end: usize, value: f64) {
        let place = self.row(end - start) + start;
        self.values[place] = value;
    }

    /// Raises each interval's value to the largest among the intervals inside it.
    pub(crate) fn spread_outwards(&mut self) {
        for width in 1..=self.length {
            let (previous, row) = (self.row(width - 1), self.row(width));
            let (narrower, rest) = self.values.split_at_mut(row);
            let narrower = &narrower[previous..];
            for ((value, left), right) in rest.iter_mut().zip(narrower).zip(&narrower[1..]) {
                *value = value.max(left.max(*right));
            }
        }
    }

    fn row(&self, width: usize) -> usize {
        width * (2 * self.length + 3 - width) / 2
    }
}

/// Fills a row of gains. `weights` has one entry for each split, and `sums` is padded by `LANES`.
#[multiversion(targets("x86_64+avx2"))]
fn rate(sums: &[f64], weights: &[f64], row: &mut [f64]) {
    let width = weights.len() + 1;
    for (block, out) in row.chunks_mut(LANES).enumerate() {
        let sums = &sums[block * LANES..][..width + LANES];
        let (mut means, mut best) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            means[lane] = (sums[width + lane] - sums[lane]) / width as f64;
        }
        for before in 1..width {
            let (ahead, weight) = (&sums[before..][..LANES], weights[before - 1]);
            for lane in 0..LANES {
                let excess = ahead[lane] - sums[lane] - before as f64 * means[lane];
                let gain = excess * excess * weight;
                best[lane] = if best[lane] > gain { best[lane] } else { gain };
            }
        }
        out.copy_from_slice(&best[..out.len()]);
    }
}

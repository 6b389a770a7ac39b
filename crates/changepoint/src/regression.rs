//! The likelihood ratio for one more step, at every location of a layout, in a regression on the
//! segments, the trend and the series' own lags.
//!
//! The step is projected off all of them, so the lags are in effect estimated anew at each location.

mod layout;

use std::ops::Range;

use charn_model::engine::{
    linear::Nested,
    vector::{self, dot},
};

use multiversion::multiversion;

pub(crate) use layout::{COARSE, Design, FINE, Layout, end_handicap};

/// Rows that stay in the cache while every lag passes over them.
const CHUNK: usize = 2048;

/// The regression without a further step. Used again, it allocates nothing.
#[derive(Default)]
pub(crate) struct Regression {
    /// For each block and each of the trend's terms, the lags and the response: the product with
    /// the block's root weights, less the segment's share.
    sums: Vec<f64>,
    /// The products of the response and the lags with each other, within segments.
    products: Vec<f64>,
    crossed: Vec<f64>,
    running: Vec<f64>,
    solved: Vec<f64>,
    tried: Vec<(usize, f64, f64)>,
    pub system: Nested,
    /// The residual sum of squares, and its degrees of freedom.
    pub squares: f64,
    pub freedom: f64,
}

/// One location of the scan.
pub(crate) struct Location {
    pub block: usize,
    pub handicap: f64,
    /// What the step takes off the sum of squares.
    pub gain: f64,
    /// The information for the step, given the segments and the trend.
    pub information: f64,
}

impl Regression {
    /// Regresses `series` on `order` lags. The layout must start at row `order`.
    pub fn fit(&mut self, layout: &Layout<'_>, series: &[f64], order: usize) {
        let (n, terms, width) = (series.len(), layout.terms, layout.terms + order + 1);
        // Column `terms + i` is lag `i + 1`, and the last is the response, lag 0.
        let lag = |column: usize| {
            if column + 1 < width {
                column - terms + 1
            } else {
                0
            }
        };
        self.lag_products(series, order);
        self.sums.clear();
        for (b, block) in layout.blocks.iter().enumerate() {
            self.sums.extend(
                layout.trend[b * terms..(b + 1) * terms]
                    .iter()
                    .map(|x| x * block.weight),
            );
            let Range { start, end } = block.rows;
            if let Some(roots) = layout.roots {
                for lag in 1..order + 1 {
                    self.sums
                        .push(dot(&roots[start..end], &series[start - lag..]));
                }
                self.sums.push(dot(&roots[start..end], &series[start..]));
            } else {
                let own = vector::sum(&series[start..end]);
                let mut sum = own;
                for lag in 1..order + 1 {
                    sum += series[start - lag] - series[end - lag];
                    self.sums.push(sum);
                }
                self.sums.push(own);
            }
        }
        for (blocks, weight) in &layout.segments {
            let sums = &mut self.sums[blocks.start * width..blocks.end * width];
            self.running.clear();
            self.running.resize(width, 0.0);
            sums.chunks_exact(width).for_each(|row| {
                self.running
                    .iter_mut()
                    .zip(row)
                    .for_each(|(total, sum)| *total += sum)
            });
            self.running.iter_mut().for_each(|total| *total /= weight);
            for (row, block) in sums
                .chunks_exact_mut(width)
                .zip(&layout.blocks[blocks.clone()])
            {
                row.iter_mut()
                    .zip(&self.running)
                    .for_each(|(sum, mean)| *sum -= block.weight * mean);
            }
            for (i, j) in (terms..width).flat_map(|i| (terms..width).map(move |j| (i, j))) {
                self.products[lag(i) * (order + 1) + lag(j)] -=
                    self.running[i] * self.running[j] * weight;
            }
        }
        // The products of each term of the trend with every column.
        self.crossed.clear();
        self.crossed.resize(terms * width, 0.0);
        for (heights, sums) in layout
            .trend
            .chunks_exact(terms.max(1))
            .zip(self.sums.chunks_exact(width))
        {
            for (height, row) in heights.iter().zip(self.crossed.chunks_exact_mut(width)) {
                row.iter_mut()
                    .zip(sums)
                    .for_each(|(product, sum)| *product += height * sum);
            }
        }
        let product = |i: usize, j: usize| -> f64 {
            let (i, j) = (i.min(j), i.max(j));
            if i >= terms {
                self.products[lag(i) * (order + 1) + lag(j)]
            } else {
                self.crossed[i * width + j]
            }
        };
        self.system.clear();
        self.squares = self.products[0];
        for column in 0..width - 1 {
            self.squares -= self
                .system
                .push(|j| product(column, j), product(column, width - 1));
        }
        self.freedom = ((n - order) as f64 - (layout.segments.len() + width - 1) as f64).max(2.0);
    }

    fn lag_products(&mut self, series: &[f64], order: usize) {
        let (n, size) = (series.len(), order + 1);
        self.products.clear();
        self.products.resize(size * size, 0.0);
        for start in (order..n).step_by(CHUNK) {
            let rows = &series[start..n.min(start + CHUNK)];
            (0..size).for_each(|apart| {
                self.products[apart] += vector::dot(rows, &series[start - apart..])
            });
        }
        for apart in 0..size {
            let mut product = self.products[apart];
            for (i, j) in (0..).zip(apart..size) {
                (self.products[i * size + j], self.products[j * size + i]) = (product, product);
                if j < order {
                    product += series[order - 1 - i] * series[order - 1 - j]
                        - series[n - 1 - i] * series[n - 1 - j];
                }
            }
        }
    }

    /// Calls `visit` for each location that the layout tries.
    pub fn scan(&mut self, layout: &Layout<'_>, mut visit: impl FnMut(Location)) {
        let count = self.system.count();
        // Each location's place in the layout, and its variance without the other regressors. The columns of
        // `solved` begin as the sums up to each location, so that all locations are projected at once.
        let (mut tried, stride) = (std::mem::take(&mut self.tried), layout.blocks.len());
        tried.clear();
        self.solved.resize((count + 3) * stride, 0.0);
        for (blocks, total) in &layout.segments {
            self.running.fill(0.0);
            let mut before = 0.0;
            for b in blocks.clone() {
                self.running
                    .iter_mut()
                    .zip(&self.sums[b * (count + 1)..])
                    .for_each(|(running, sum)| *running += sum);
                before += layout.blocks[b].weight;
                if let Some(handicap) = layout.blocks[b].handicap {
                    self.solved
                        .chunks_exact_mut(stride)
                        .zip(&self.running)
                        .for_each(|(column, sum)| column[tried.len()] = *sum);
                    tried.push((b, handicap, before * (total - before) / total));
                }
            }
        }
        project(
            &self.system,
            layout.terms,
            &mut self.solved,
            stride,
            tried.len(),
        );
        let [scores, of_trend, of_lags] =
            [0, 1, 2].map(|column| &self.solved[(count + column) * stride..]);
        for (i, &(block, handicap, alone)) in tried.iter().enumerate() {
            let (information, variance) = (alone - of_trend[i], alone - of_trend[i] - of_lags[i]);
            if variance > 1e-6 * alone {
                visit(Location {
                    block,
                    handicap,
                    gain: scores[i] * scores[i] / variance,
                    information,
                });
            }
        }
        self.tried = tried;
    }

    /// The largest `statistic - handicap`.
    pub fn largest(&mut self, layout: &Layout<'_>) -> f64 {
        let (squares, freedom, mut best) = (self.squares, self.freedom, f64::NEG_INFINITY);
        self.scan(layout, |location| {
            // The ratio bounds the statistic, and saves most of the logarithms.
            if freedom * location.gain > (best + location.handicap) * (squares - location.gain) {
                best = best.max(statistic(location.gain, squares, freedom) - location.handicap);
            }
        });
        best
    }
}

/// Projects the first `len` rows of `columns`, which lie `stride` apart, off the regressors of `system`. There is
/// one for each regressor and one for the response, which becomes the score. Two more get the squares
/// that the first `terms` regressors explain, and that the others do.
#[multiversion(targets("x86_64+avx2"))]
fn project(system: &Nested, terms: usize, columns: &mut [f64], stride: usize, len: usize) {
    let (regressors, rest) = columns.split_at_mut(system.count() * stride);
    let (scores, explained) = rest.split_at_mut(stride);
    explained.fill(0.0);
    for (k, along) in system.rotated().iter().enumerate() {
        let ((row, inverse), (earlier, own)) = (system.row(k), regressors.split_at_mut(k * stride));
        let own = &mut own[..len];
        for (factor, other) in row.iter().zip(earlier.chunks_exact(stride)) {
            own.iter_mut()
                .zip(other)
                .for_each(|(own, other)| *own -= factor * other);
        }
        let squares = &mut explained[usize::from(k >= terms) * stride..];
        for ((part, score), square) in own.iter_mut().zip(&mut *scores).zip(squares) {
            *part *= inverse;
            *score -= *part * along;
            *square += *part * *part;
        }
    }
}

/// The likelihood ratio for a `gain`, with Bartlett's correction for the estimated variance.
pub(crate) fn statistic(gain: f64, squares: f64, freedom: f64) -> f64 {
    -(freedom - 1.5) * (-(gain / squares).min(1.0 - 1e-12)).ln_1p()
}

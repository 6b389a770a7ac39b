//! What a reading leaves of each value: its deviation, residual, score and weight.
//!
//! The work goes chunk by chunk, so that it stays in the cache, and in parallel for a long series.
//! The chunks are fixed, so the result does not depend on the number of threads.

use std::ops::Range;

use charn_model::engine::{Filter, Sample, VARIANCE_FLOOR, vector};
use lan_test::sums::{Prefix, Sum};
use rayon::prelude::*;

use crate::{
    prepare::{Array, Series, overlap},
    reading::{Path, Reading},
};

const CHUNK: usize = 2048;
/// Fewer chunks than this are not worth handing to another thread.
const CHUNKS_PER_TASK: usize = 32;
/// The rows between two stored sums.
const STRETCH: usize = 128;

/// The series less the levels, curves, cycles and surges of `reading`.
pub(super) fn deviations(series: &Series, reading: &Reading) -> Array {
    let mut deviations = series.array();
    let stretches: Vec<(Range<usize>, usize)> = series.gaps.stretches(series.len()).collect();
    let chunks = deviations
        .par_chunks_mut(CHUNK)
        .with_min_len(CHUNKS_PER_TASK);
    chunks.enumerate().for_each(|(chunk, out)| {
        let rows = chunk * CHUNK..chunk * CHUNK + out.len();
        let local = |part: &Range<usize>| part.start - rows.start..part.end - rows.start;
        for j in reading.segment_at(rows.start)..=reading.segment_at(rows.end - 1) {
            let (part, level) = (overlap(&rows, &reading.segment(j)), reading.levels[j]);
            out[local(&part)]
                .iter_mut()
                .zip(&series.values[part])
                .for_each(|(out, x)| *out = x - level);
        }
        let first = stretches.partition_point(|stretch| stretch.0.end <= rows.start);
        for (indices, row) in stretches[first..]
            .iter()
            .take_while(|stretch| stretch.0.start < rows.end)
        {
            let part = overlap(&rows, indices);
            let (out, row) = (&mut out[local(&part)], row + part.start - indices.start);
            reading.trend.subtract(out, row);
            reading
                .waves
                .iter()
                .for_each(|wave| wave.subtract(out, row));
        }
        for path in [&reading.recoveries, &reading.passing]
            .into_iter()
            .filter_map(Path::heights)
        {
            vector::add_scaled(out, -1.0, &path[rows.clone()]);
        }
    });

    for (j, step) in reading.steps.iter().enumerate() {
        for (i, x) in deviations[step.at..step.end()].iter_mut().enumerate() {
            *x += reading.shift(j) * (1.0 - step.share(i as f64));
        }
    }
    deviations
}

/// Scores and weights refer to the intercept. A row whose lags are not all observed is *irregular*:
/// it responds to the level more or less than the others, and its score and weight are scaled to match.
pub(crate) struct Rows {
    pub filter: Filter,
    /// The series less levels, trend and cycles.
    pub deviations: Array,
    /// `eps[t]`.
    pub residuals: Array,
    /// `s[t]`.
    pub scores: Array,
    /// `w[t]`.
    pub weights: Array,
    /// `I`.
    pub information: f64,
    pub(super) log_likelihood: f64,
    /// Each irregular row, and the factor on its score.
    irregular: Vec<(usize, f64)>,
    /// The running sums, stretch by stretch.
    stretches: Prefix,
}

impl Rows {
    /// From the `deviations` of `reading`.
    pub(super) fn new(series: &Series, reading: &Reading, deviations: Array) -> Self {
        let [mut residuals, mut scores, mut weights] = [(); 3].map(|()| series.array());
        let (model, n) = (&reading.model, series.len());
        let (scale, noise) = (model.scale(), model.noise().as_ref());
        let filter = Filter::new(model.mean(), &deviations, &series.gaps);
        let (loading, mut irregular) = (filter.loading(), Vec::new());
        filter.irregular_shocks(
            |_| 1.0,
            |t, response| irregular.push((t, (response / loading).max(0.05))),
        );

        // For now `residuals` gets the shocks, and `weights` the variances.
        let unfiltered = model.mean().order() == 0 && scale.is_constant();
        if !unfiltered {
            Sample::new(&deviations, &series.gaps, &reading.gradual_shifts())
                .shocks(&filter, &mut residuals);
        }
        let count = if scale.is_constant() { 1 } else { n };
        scale.variances(
            &deviations[..count],
            &residuals[..count],
            &mut weights[..count],
        );
        let constant = scale
            .is_constant()
            .then(|| weights[0].max(VARIANCE_FLOOR).sqrt().recip());

        let mut totals = vec![Sum::default(); n.div_ceil(STRETCH)];
        let chunks = (
            residuals.par_chunks_mut(CHUNK),
            scores.par_chunks_mut(CHUNK),
            weights.par_chunks_mut(CHUNK),
            totals.par_chunks_mut(CHUNK / STRETCH),
        );
        let chunks = chunks.into_par_iter().with_min_len(CHUNKS_PER_TASK);
        let likelihoods =
            chunks
                .enumerate()
                .map(|(chunk, (residuals, scores, weights, totals))| {
                    let start = chunk * CHUNK;
                    let log_scales = if let Some(inverse) = constant {
                        weights.fill(inverse);
                        inverse.ln() * weights.len() as f64
                    } else {
                        vector::inverse_roots(weights, VARIANCE_FLOOR);
                        vector::sum_of_logs(weights, |x| x)
                    };
                    match constant.filter(|_| unfiltered) {
                        Some(inverse) => residuals
                            .iter_mut()
                            .zip(&deviations[start..])
                            .for_each(|(z, u)| *z = u * inverse),
                        None => vector::multiply(residuals, weights),
                    }
                    scores.copy_from_slice(residuals);
                    // `Options` has refused a noise without a score.
                    lan_test::score_in_place(noise, scores, weights).unwrap_or_default();
                    for &(t, factor) in among(&irregular, start..start + CHUNK) {
                        scores[t - start] *= factor;
                        weights[t - start] *= factor * factor;
                    }
                    let stretches = scores.chunks(STRETCH).zip(weights.chunks(STRETCH));
                    for (total, (scores, weights)) in totals.iter_mut().zip(stretches) {
                        *total = Sum::of(scores, weights);
                    }
                    log_scales + noise.log_likelihood(residuals)
                });
        let log_likelihood =
            vector::sum(&likelihoods.collect::<Vec<f64>>()) + filter.log_jacobian();
        let (stretch_scores, stretch_weights) =
            totals.iter().map(|sum| (sum.score, sum.weight)).unzip();
        Self {
            filter,
            deviations,
            residuals,
            scores,
            weights,
            information: noise.information().unwrap_or(1.0),
            // This also turns NaN into the worst likelihood.
            log_likelihood: log_likelihood.max(f64::NEG_INFINITY),
            irregular,
            stretches: Prefix::new(stretch_scores, stretch_weights),
        }
    }

    /// The sums of the scores and of the weights.
    pub fn sums(&self, rows: Range<usize>) -> Sum {
        let direct = |rows: Range<usize>| Sum::of(&self.scores[rows.clone()], &self.weights[rows]);
        let (first, last) = (rows.start.div_ceil(STRETCH), rows.end / STRETCH);
        if last <= first + 2 {
            return direct(rows);
        }
        let middle = self.stretches.of(first..last);
        // After far heavier rows, a difference of running sums has too few digits left.
        if middle.weight < 1e-6 * self.stretches.before(first).weight {
            return direct(rows);
        }
        middle + direct(rows.start..first * STRETCH) + direct(last * STRETCH..rows.end)
    }

    /// How far the residual at `t` falls when the intercept rises by 1.
    #[inline]
    pub fn reach(&self, t: usize) -> f64 {
        (self.weights[t] / self.information).sqrt()
    }

    /// Each residual times its scale. That of an irregular row is only about right.
    pub fn shocks(&self) -> impl Iterator<Item = f64> + '_ {
        let each = self.residuals.iter().zip(self.weights.iter());
        each.map(|(residual, weight)| residual * (self.information / weight).sqrt())
    }

    /// How strongly row `t` feels a jump just before it, relative to how it feels the intercept.
    pub fn jump_factor(&self, t: usize) -> f64 {
        self.irregular
            .binary_search_by_key(&t, |row| row.0)
            .map_or(1.0, |at| self.filter.shrink(t) / self.irregular[at].1)
    }

    /// For each row from `at` to at most `end` that feels an abrupt jump of 1 at `at`: how much
    /// further its residual falls than after a gradual one.
    pub fn jump_effects(&self, at: usize, end: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        (at..end)
            .zip(self.filter.overshoot())
            .map(|(t, extra)| (t, extra * self.jump_factor(t) * self.reach(t)))
    }

    /// `I / V^2`: the weights without the factors of the irregular rows.
    pub fn plain_weights(&self, rows: Range<usize>) -> Vec<f64> {
        let mut weights = self.weights[rows.clone()].to_vec();
        for &(t, factor) in among(&self.irregular, rows.clone()) {
            weights[t - rows.start] /= factor * factor;
        }
        weights
    }
}

/// The entries of the sorted `irregular` that lie in `rows`.
fn among(irregular: &[(usize, f64)], rows: Range<usize>) -> &[(usize, f64)] {
    let before = |edge: usize| irregular.partition_point(|row| row.0 < edge);
    &irregular[before(rows.start)..before(rows.end)]
}

//! Computes a fit's arrays from its explanation.
//!
//! The work goes chunk by chunk, so that it stays in the cache, and in parallel for a long series.
//! The chunks are fixed, so the result does not depend on the number of threads.

use std::ops::Range;

use charn_model::engine::{Filter, Sample, VARIANCE_FLOOR, vector};
use rayon::prelude::*;

use super::Fit;
use crate::problem::overlap;

const CHUNK: usize = 2048;
/// Fewer chunks than this are not worth handing to another thread.
const CHUNKS_PER_TASK: usize = 32;
/// The rows between two stored sums.
const STRETCH: usize = 128;

impl Fit<'_> {
    pub(super) fn deviate(&mut self) {
        let (series, explanation) = (&self.problem.series, &self.explanation);
        let stretches: Vec<(Range<usize>, usize)> = series.gaps.stretches(series.len()).collect();
        let chunks = self
            .deviations
            .par_chunks_mut(CHUNK)
            .with_min_len(CHUNKS_PER_TASK);
        chunks.enumerate().for_each(|(chunk, out)| {
            let rows = chunk * CHUNK..chunk * CHUNK + out.len();
            let local = |part: &Range<usize>| part.start - rows.start..part.end - rows.start;
            for j in explanation.segment_at(rows.start)..=explanation.segment_at(rows.end - 1) {
                let (part, level) = (
                    overlap(&rows, &explanation.segment(j)),
                    explanation.levels[j],
                );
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
                explanation.trend.subtract(out, row);
                explanation
                    .waves
                    .iter()
                    .for_each(|wave| wave.add_to_rows(out, row, -1.0));
            }
        });
    }

    pub(super) fn score(&mut self) {
        let (gaps, model) = (&self.problem.series.gaps, &self.explanation.model);
        let (scale, noise) = (model.scale(), model.noise().as_ref());
        self.filter = Filter::new(model.mean(), &self.deviations, gaps);
        let loading = self.filter.loading();
        self.irregular.clear();
        self.filter.irregular_shocks(
            |_| 1.0,
            |t, response| self.irregular.push((t, (response / loading).max(0.05))),
        );
        let unfiltered = model.mean().order() == 0 && scale.is_constant();
        if !unfiltered {
            Sample::new(&self.deviations, gaps, &self.explanation.gradual_shifts())
                .shocks(&self.filter, &mut self.residuals);
        }
        let count = if scale.is_constant() {
            1
        } else {
            self.weights.len()
        };
        scale.variances(
            &self.deviations[..count],
            &self.residuals[..count],
            &mut self.weights[..count],
        );
        let constant = scale
            .is_constant()
            .then(|| self.weights[0].max(VARIANCE_FLOOR).sqrt().recip());

        self.totals
            .resize(self.scores.len().div_ceil(STRETCH), (0.0, 0.0));
        let (deviations, irregular) = (&self.deviations, &self.irregular);
        let arrays = [&mut self.residuals, &mut self.scores, &mut self.weights]
            .map(|array| array.par_chunks_mut(CHUNK));
        let [residuals, scores, weights] = arrays;
        let chunks = (
            residuals,
            scores,
            weights,
            self.totals.par_chunks_mut(CHUNK / STRETCH),
        )
            .into_par_iter();
        let chunks = chunks.with_min_len(CHUNKS_PER_TASK).enumerate().map(
            |(chunk, (residuals, scores, weights, totals))| {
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
                let first = irregular.partition_point(|row| row.0 < start);
                for &(t, factor) in irregular[first..]
                    .iter()
                    .take_while(|row| row.0 < start + CHUNK)
                {
                    scores[t - start] *= factor;
                    weights[t - start] *= factor * factor;
                }
                for (total, (scores, weights)) in totals
                    .iter_mut()
                    .zip(scores.chunks(STRETCH).zip(weights.chunks(STRETCH)))
                {
                    *total = (vector::sum(scores), vector::sum(weights));
                }
                log_scales + noise.log_likelihood(residuals)
            },
        );
        let log_likelihood =
            vector::sum(&chunks.collect::<Vec<f64>>()) + self.filter.log_jacobian();
        self.information = noise.information().unwrap_or(1.0);
        self.dependence.take();
        self.explanation
            .record(log_likelihood, loading, self.filter.overshoot().sum());
    }

    /// The sums of the scores and of the weights.
    pub fn sums(&self, rows: Range<usize>) -> (f64, f64) {
        let direct = |rows: Range<usize>| {
            (
                vector::sum(&self.scores[rows.clone()]),
                vector::sum(&self.weights[rows]),
            )
        };
        let (first, last) = (rows.start.div_ceil(STRETCH), rows.end / STRETCH);
        if last <= first + 2 {
            return direct(rows);
        }
        let ends = [
            direct(rows.start..first * STRETCH),
            direct(last * STRETCH..rows.end),
        ];
        self.totals[first..last]
            .iter()
            .chain(&ends)
            .fold((0.0, 0.0), |sum, part| (sum.0 + part.0, sum.1 + part.1))
    }
}

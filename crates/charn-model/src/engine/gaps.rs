//! The map between rows of a series and its observed values.

use std::sync::Arc;

use crate::{Model, Scale, parameter, scale::Piecewise};

/// Where values are missing. An *index* counts observed values; a *row* counts missing ones too.
#[derive(Clone, Debug, Default)]
pub struct Gaps {
    /// For each run of missing rows: the index after it, and all missing rows up to there.
    runs: Vec<(usize, usize)>,
}

impl Gaps {
    /// The gaps of a series whose rows are `present` or not.
    pub fn new(present: impl Iterator<Item = bool>) -> Self {
        Self::from_missing(
            present
                .enumerate()
                .filter(|(_, present)| !present)
                .map(|(row, _)| row),
        )
    }

    /// The gaps of a series that lacks these rows, in increasing order.
    pub fn from_missing(rows: impl Iterator<Item = usize>) -> Self {
        let mut runs: Vec<(usize, usize)> = Vec::new();
        for (before, row) in rows.enumerate() {
            match runs.last_mut() {
                Some(run) if run.0 == row - before => run.1 += 1,
                _ => runs.push((row - before, before + 1)),
            }
        }
        Self { runs }
    }

    /// The row of the observed value `index`.
    pub fn row(&self, index: usize) -> usize {
        let passed = self.runs.partition_point(|run| run.0 <= index);
        index + passed.checked_sub(1).map_or(0, |last| self.runs[last].1)
    }

    /// The number of observed values before `row`.
    pub fn index(&self, row: usize) -> usize {
        let passed = self.runs.partition_point(|run| run.0 + run.1 <= row);
        let index = row - passed.checked_sub(1).map_or(0, |last| self.runs[last].1);
        self.runs
            .get(passed)
            .map_or(index, |next| index.min(next.0))
    }

    /// Each gap, as the index after it and its length.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let earlier = std::iter::once(0).chain(self.runs.iter().map(|run| run.1));
        self.runs
            .iter()
            .zip(earlier)
            .map(|(run, earlier)| (run.0, run.1 - earlier))
    }

    /// The unbroken stretches of `n` observed values, as their indices and their first row.
    pub fn stretches(
        &self,
        n: usize,
    ) -> impl Iterator<Item = (std::ops::Range<usize>, usize)> + '_ {
        let starts = std::iter::once((0, 0)).chain(self.runs.iter().copied());
        let ends = self.runs.iter().map(|run| run.0).chain([n]);
        starts
            .zip(ends)
            .map(|((start, missing), end)| (start..end, start + missing))
            .filter(|s| !s.0.is_empty())
    }

    /// `model` with the breaks of its scale moved from indices to rows.
    pub fn on_rows(&self, model: &Model) -> Model {
        Model {
            scale: move_breaks(&model.scale, usize::MAX, |index| self.row(index)),
            ..model.clone()
        }
    }

    /// `scale` with its breaks moved from rows to the indices of `n` observed values.
    pub(super) fn on_indices(&self, scale: &Arc<dyn Scale>, n: usize) -> Arc<dyn Scale> {
        move_breaks(scale, n, |row| self.index(row))
    }
}

/// A piecewise `scale` with its breaks moved, and without the pieces that this leaves empty before
/// `end`. Any other family stays as it is.
fn move_breaks(scale: &Arc<dyn Scale>, end: usize, to: impl Fn(usize) -> usize) -> Arc<dyn Scale> {
    let variances = parameter::values(&scale.parameters());
    if !Piecewise::new(scale.breaks(), &variances).is_ok_and(|same| same.name() == scale.name()) {
        return Arc::clone(scale);
    }
    let moved = scale.breaks().iter().map(|&at| to(at).min(end));
    let edges: Vec<usize> = [0].into_iter().chain(moved).chain([end]).collect();
    let pieces = edges
        .windows(2)
        .zip(variances)
        .filter(|(edges, _)| edges[0] < edges[1]);
    let (starts, variances): (Vec<usize>, Vec<f64>) =
        pieces.map(|(edges, variance)| (edges[0], variance)).unzip();
    Piecewise::new(starts.get(1..).unwrap_or_default(), &variances)
        .map_or_else(|_| Arc::clone(scale), |moved| Arc::new(moved) as _)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values come from counting.
    #[test]
    fn rows_and_indices_match_a_count() {
        for pattern in 0..256_u32 {
            let present: Vec<bool> = (0..8).map(|bit| pattern >> bit & 1 == 1).collect();
            let gaps = Gaps::new(present.iter().copied());
            for row in 0..=8 {
                let before = present[..row].iter().filter(|&&p| p).count();
                assert_eq!(gaps.index(row), before);
                if present.get(row) == Some(&true) {
                    assert_eq!(gaps.row(before), row);
                }
            }
        }
    }
}

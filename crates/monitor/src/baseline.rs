//! What a value is expected to be apart from its noise: a line for each stretch, and a profile for each cycle.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::row::{self, Row};
use crate::structure::Structure;

/// Lines and profiles are estimated in turn so many times.
const ROUNDS: usize = 8;

/// The level of one stretch, on the scale that is modelled.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Line {
    /// The time at which it has this level.
    pub time: f64,
    level: f64,
    slope: f64,
}

impl Line {
    pub fn at(&self, time: f64) -> f64 {
        self.level + self.slope * (time - self.time)
    }
}

/// What is needed to go on beyond the rows that were learned from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Baseline {
    /// That of the last stretch.
    pub line: Line,
    /// For each cycle, the height in each bin that has had a value.
    pub profiles: Vec<Vec<Option<f64>>>,
}

pub struct Fitted {
    pub baseline: Baseline,
    /// The line of the stretch before the last, if any of its rows are kept.
    pub previous: Option<Line>,
    /// What it leaves of each row; NaN if nothing else tells that row's season.
    pub deviations: Vec<f64>,
}

impl Baseline {
    /// What is left of `row`, unless its season is not known yet.
    pub fn deviation(&self, structure: &Structure, row: &Row) -> Option<f64> {
        let heights = structure
            .cycles
            .iter()
            .zip(&self.profiles)
            .map(|(cycle, profile)| profile[cycle.bin(row.time)]);
        Some(
            structure.transform.apply(row.value)
                - self.line.at(row.time)
                - heights.sum::<Option<f64>>()?,
        )
    }

    pub fn suits(&self, structure: &Structure) -> bool {
        let bins = structure.cycles.iter().map(|cycle| cycle.bins);
        bins.eq(self.profiles.iter().map(Vec::len)) && !self.profiles.iter().any(Vec::is_empty)
    }
}

/// The least-squares fit to the rows that are not spikes.
///
/// A profile follows the noise of the rows that it was estimated from, and misses that of later ones. So each
/// deviation is the one that a fit without its own row would leave, which is about as large as a later row's.
pub fn fit(rows: &[Row], structure: &Structure) -> Fitted {
    let mut rest = Vec::from_iter(rows.iter().map(|row| structure.transform.apply(row.value)));
    let stretches = stretches(rows, structure);
    let mut lines = vec![Line::default(); stretches.len()];
    let mut profiles = Vec::from_iter(
        structure
            .cycles
            .iter()
            .map(|cycle| Profile::new(cycle, rows)),
    );
    for _ in 0..if profiles.is_empty() { 0 } else { ROUNDS } {
        improve_lines(&mut lines, &stretches, structure, rows, &mut rest);
        profiles
            .iter_mut()
            .for_each(|profile| profile.improve(rows, &mut rest));
    }
    improve_lines(&mut lines, &stretches, structure, rows, &mut rest);
    for (t, deviation) in rest.iter_mut().enumerate().filter(|_| !profiles.is_empty()) {
        let leverage: f64 = profiles
            .iter()
            .map(|profile| profile.counts[profile.bins[t]].recip())
            .sum();
        *deviation /= if leverage < 0.75 {
            1.0 - leverage
        } else {
            f64::NAN
        };
    }
    Fitted {
        baseline: Baseline {
            line: lines.pop().unwrap_or_default(),
            profiles: profiles.into_iter().map(Profile::into_heights).collect(),
        },
        previous: lines.pop(),
        deviations: rest,
    }
}

/// The places between steps and bends, each with the number of the bends before it.
fn stretches(rows: &[Row], structure: &Structure) -> Vec<(Range<usize>, usize)> {
    let inner = structure
        .steps
        .iter()
        .chain(&structure.bends)
        .map(|&index| row::before(rows, index));
    let mut edges = Vec::from_iter(inner.chain([0, rows.len()]));
    edges.sort_unstable();
    edges.dedup();
    let bends = |at: usize| {
        structure
            .bends
            .partition_point(|&bend| bend <= rows[at].index)
    };
    edges
        .windows(2)
        .map(|pair| (pair[0]..pair[1], bends(pair[0])))
        .collect()
}

/// Moves from `rest` into the lines all that they can explain. Stretches between the same bends share a slope.
fn improve_lines(
    lines: &mut [Line],
    stretches: &[(Range<usize>, usize)],
    structure: &Structure,
    rows: &[Row],
    rest: &mut [f64],
) {
    let mut slopes = vec![(0.0, 0.0); structure.bends.len() + 1];
    for (line, (places, bends)) in lines.iter_mut().zip(stretches) {
        let (rows, rest) = (&rows[places.clone()], &mut rest[places.clone()]);
        let all_count = rows.iter().all(|row| row.is_spike);
        let counts = |t: &usize| all_count || !rows[*t].is_spike;
        let used = || (0..rows.len()).filter(counts);
        // Summing distances from one value keeps the digits of a series that lies far from zero.
        let (first, count) = (
            used().next().map_or(0.0, |t| rest[t]),
            used().count() as f64,
        );
        let mean = first + used().map(|t| rest[t] - first).sum::<f64>() / count;
        line.time = used().map(|t| rows[t].time).sum::<f64>() / count;
        line.level += mean;
        rest.iter_mut().for_each(|x| *x -= mean);
        for t in used().filter(|_| structure.has_trend) {
            let time = rows[t].time - line.time;
            slopes[*bends] = (
                slopes[*bends].0 + time * rest[t],
                slopes[*bends].1 + time * time,
            );
        }
    }
    for (line, (places, bends)) in lines
        .iter_mut()
        .zip(stretches)
        .filter(|pair| slopes[pair.1.1].1 > 0.0)
    {
        let slope = slopes[*bends].0 / slopes[*bends].1;
        line.slope += slope;
        places
            .clone()
            .for_each(|t| rest[t] -= slope * (rows[t].time - line.time));
    }
}

/// The heights of one cycle while they are estimated. Their mean is 0.
struct Profile {
    /// The bin of each row, and the number of rows in each bin that are not spikes.
    bins: Vec<usize>,
    counts: Vec<f64>,
    heights: Vec<f64>,
}

impl Profile {
    fn new(cycle: &crate::structure::Cycle, rows: &[Row]) -> Self {
        let bins = Vec::from_iter(rows.iter().map(|row| cycle.bin(row.time)));
        let mut counts = vec![0.0; cycle.bins];
        rows.iter()
            .zip(&bins)
            .for_each(|(row, &bin)| counts[bin] += f64::from(!row.is_spike));
        Self {
            bins,
            counts,
            heights: vec![0.0; cycle.bins],
        }
    }

    /// Moves from `rest` into the heights all that they can explain.
    fn improve(&mut self, rows: &[Row], rest: &mut [f64]) {
        let mut moves = vec![0.0; self.heights.len()];
        for (t, &bin) in self
            .bins
            .iter()
            .enumerate()
            .filter(|(t, _)| !rows[*t].is_spike)
        {
            moves[bin] += rest[t] / self.counts[bin];
        }
        let occupied = self.counts.iter().filter(|&&count| count > 0.0).count();
        let mean = moves.iter().sum::<f64>() / occupied.max(1) as f64;
        self.heights
            .iter_mut()
            .zip(&moves)
            .for_each(|(height, by)| *height += by - mean);
        rest.iter_mut()
            .zip(&self.bins)
            .for_each(|(x, &bin)| *x -= moves[bin] - mean);
    }

    fn into_heights(self) -> Vec<Option<f64>> {
        self.heights
            .into_iter()
            .zip(self.counts)
            .map(|(height, count)| (count > 0.0).then_some(height))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The line and the step are those that the rows were made with.
    #[test]
    fn a_line_with_a_step_is_recovered_beside_a_spike() {
        let value =
            |t: usize| 5.0 + 0.5 * t as f64 + 7.0 * f64::from(t >= 20) + 99.0 * f64::from(t == 3);
        let rows = Vec::from_iter((0..30).map(|t| Row::from((t, t as f64, value(t), t == 3))));
        let structure = Structure {
            has_trend: true,
            steps: vec![20],
            ..Structure::default()
        };
        let fitted = fit(&rows, &structure);
        assert!((fitted.previous.unwrap().at(20.0) - 15.0).abs() < 1e-9);
        assert!((fitted.baseline.line.at(100.0) - 62.0).abs() < 1e-9);
        assert!((fitted.deviations[3] - 99.0).abs() < 1e-9);
    }
}

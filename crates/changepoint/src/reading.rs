//! One reading of a series, as plain data: moves, trend, cycles and a model of the noise that remains.

mod curve;
mod moves;
mod wave;

use std::{ops::Range, sync::Arc};

use charn_model::{
    Model, Past, Scale,
    engine::{Selector, TWO_MODES},
    scale::Piecewise,
};

pub(crate) use curve::{Curve, Term};
pub(crate) use moves::{Knots, MOST_KNOTS, Move, Shape};
pub(crate) use wave::{Dial, Wave};

use crate::{
    constants::{MOST_REGIMES, SHORTEST_REGIME},
    prepare::{Problem, Space},
};

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub len: usize,
    pub steps: Vec<Move>,
    /// One for each segment.
    pub levels: Vec<f64>,
    pub trend: Curve,
    pub waves: Vec<Wave>,
    /// How far the moves that fade have been undone. It is a part of the level.
    pub recoveries: Path,
    /// The surges and the habits, which are not.
    pub passing: Path,
    /// The slow movement. It is a part of the level, and the model of the noise describes it too.
    pub slow: Path,
    pub model: Model,
    /// Whether each segment has a variance of its own.
    pub variance_by_segment: bool,
}

/// A height for each value, or none if they are all 0. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Path(Option<Arc<[f64]>>);

impl Path {
    pub fn new(heights: Vec<f64>) -> Self {
        Self(Some(heights.into()))
    }

    pub fn heights(&self) -> Option<&[f64]> {
        self.0.as_deref()
    }

    /// Past the last value it stays where it was.
    pub fn at(&self, index: usize) -> f64 {
        self.heights()
            .map_or(0.0, |heights| heights[index.min(heights.len() - 1)])
    }
}

impl Reading {
    /// The known steps and these cycles alone, not yet fitted.
    pub fn blank(problem: &Problem<'_>, waves: &[Wave]) -> Self {
        let steps = problem.known.clone();
        Self {
            len: problem.series.len(),
            levels: vec![0.0; steps.len() + 1],
            steps,
            trend: Curve::none(&problem.series.clock),
            recoveries: Path::default(),
            passing: Path::default(),
            slow: Path::default(),
            waves: waves.to_vec(),
            model: Model::default(),
            variance_by_segment: false,
        }
    }

    /// The start of segment `j`, or the length for the one past the last.
    pub fn edge(&self, j: usize) -> usize {
        j.checked_sub(1).map_or(0, |step| {
            self.steps.get(step).map_or(self.len, |step| step.at)
        })
    }

    pub fn segment(&self, j: usize) -> Range<usize> {
        self.edge(j)..self.edge(j + 1)
    }

    /// The middle of the step that ends segment `j`, or the length for the last.
    pub fn halfway(&self, j: usize) -> usize {
        self.steps.get(j).map_or(self.len, |step| step.middle())
    }

    /// Segment `j` without the ramp that leads to it.
    pub fn plateau(&self, j: usize) -> Range<usize> {
        j.checked_sub(1).map_or(0, |step| self.steps[step].end())..self.edge(j + 1)
    }

    pub fn segment_at(&self, index: usize) -> usize {
        self.steps.partition_point(|step| step.at <= index)
    }

    /// The two segments on either side of step `j`.
    pub fn window(&self, j: usize) -> Range<usize> {
        self.edge(j)..self.edge(j + 2)
    }

    pub fn shift(&self, j: usize) -> f64 {
        self.levels[j + 1] - self.levels[j]
    }

    /// The numbers of the steps that are not known.
    pub fn found(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.steps.len()).filter(|&j| !self.steps[j].known)
    }

    /// The number of steps that are not known.
    pub fn count(&self) -> usize {
        self.found().count()
    }

    /// The known steps, and the others that `keep` accepts by number.
    pub fn steps_where(&self, mut keep: impl FnMut(usize) -> bool) -> Vec<Move> {
        (0..self.steps.len())
            .filter(|&j| self.steps[j].known || keep(j))
            .map(|j| self.steps[j])
            .collect()
    }

    pub fn known_steps(&self) -> Vec<Move> {
        self.steps_where(|_| false)
    }

    /// The known steps, and new ones at `changes`.
    pub fn steps_with(&self, changes: &[usize]) -> Vec<Move> {
        let mut steps = self.known_steps();
        steps.extend(changes.iter().copied().map(Move::step));
        steps.sort_by_key(|step| step.at);
        steps.dedup_by_key(|step| step.at);
        steps
    }

    /// Whether there is a step `j`, and it is not a known one.
    pub fn is_found(&self, j: usize) -> bool {
        self.steps.get(j).is_some_and(|step| !step.known)
    }

    /// The index and the shift of each gradual step.
    pub fn gradual_shifts(&self) -> Vec<(usize, f64)> {
        let gradual = (0..self.steps.len()).filter(|&j| self.steps[j].is_gradual());
        gradual.map(|j| (self.steps[j].at, self.shift(j))).collect()
    }

    /// The terms by which each fit corrects the cycles.
    pub fn wave_terms(&self) -> impl Iterator<Item = Term> + '_ {
        self.waves
            .iter()
            .flat_map(|wave| wave.correction.terms.iter().copied())
    }

    /// Whether anything smooth is fitted together with the levels, and can bend to a step.
    pub fn has_curve(&self) -> bool {
        !self.trend.is_none() || self.wave_terms().next().is_some()
    }

    /// Whether only steps and cycles move its level.
    pub fn is_flat(&self) -> bool {
        self.trend.is_none() && self.slow.heights().is_none() && self.recoveries.heights().is_none()
    }

    pub fn has_two_modes(&self) -> bool {
        self.model.noise().name() == TWO_MODES
    }

    /// A scale with a variance for each segment, taken from the present one; `None` if a segment is
    /// too short for that.
    pub fn scale_by_segment(&self) -> Option<Arc<dyn Scale>> {
        let (scale, segments) = (
            self.model.scale(),
            (0..self.levels.len()).map(|j| self.segment(j)),
        );
        let variance = |rows: Range<usize>| {
            let past = Past::new(&[]).at_time(rows.start.midpoint(rows.end));
            (rows.len() >= SHORTEST_REGIME).then(|| {
                if scale.order() == 0 {
                    scale.variance(&past)
                } else {
                    1.0
                }
            })
        };
        let breaks: Vec<usize> = self.steps.iter().map(|step| step.at).collect();
        let scale = Piecewise::new(
            &breaks,
            &segments.map(variance).collect::<Option<Vec<f64>>>()?,
        )
        .ok()?;
        (1..=MOST_REGIMES)
            .contains(&breaks.len())
            .then(|| Arc::new(scale) as _)
    }

    /// How much its residuals understate the noise.
    pub fn overfit(&self) -> f64 {
        Wave::overfit(&self.waves, self.len)
    }

    /// The BIC's charge for the model and the cycles.
    pub fn charge(&self) -> f64 {
        let log_n = (self.len as f64).ln();
        // Breaks of the variance at the steps have no places of their own to pay for.
        let model = if self.variance_by_segment {
            self.model.parameters().len() as f64 * log_n
        } else {
            Selector::penalty(&self.model, self.len)
        };
        let waves: f64 = self.waves.iter().map(|wave| wave.parameters(log_n)).sum();
        model + waves * log_n
    }
}

/// The sorted `steps`, with each of `more` in turn for which there is room.
pub(crate) fn with_room(
    space: &Space,
    mut steps: Vec<Move>,
    more: impl IntoIterator<Item = Move>,
) -> Vec<Move> {
    for step in more {
        let place = steps.partition_point(|other| other.at < step.at);
        let left = place.checked_sub(1).map_or(0, |j| steps[j].end());
        let right = steps.get(place).map_or(space.len, |next| next.at);
        if space
            .open(left, right)
            .iter()
            .any(|range| range.contains(&step.at))
        {
            steps.insert(place, step);
        }
    }
    steps
}

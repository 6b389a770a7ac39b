//! One reading of a series, as plain data: steps, trend, cycles and a model of the noise that remains.

mod curve;
mod wave;

use std::{ops::Range, sync::Arc};

use charn_model::{Model, Past, Scale, engine::Selector, scale::Piecewise};

pub(crate) use curve::{Curve, Term};
pub(crate) use wave::Wave;

use crate::{
    constants::{MOST_REGIMES, SHORTEST_REGIME},
    prepare::{Problem, Space},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    /// The number of values before it.
    pub at: usize,
    pub known: bool,
    /// The intercept jumps and the level follows, as in the paper; otherwise the level jumps.
    pub gradual: bool,
}

impl Step {
    pub fn new(at: usize) -> Self {
        Self {
            at,
            known: false,
            gradual: false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub len: usize,
    pub steps: Vec<Step>,
    /// One for each segment.
    pub levels: Vec<f64>,
    pub trend: Curve,
    pub waves: Vec<Wave>,
    pub model: Model,
    /// Whether each segment has a variance of its own.
    pub variance_by_segment: bool,
}

impl Reading {
    /// The known steps and these cycles alone, not yet fitted.
    pub fn blank(problem: &Problem<'_>, waves: &[Wave]) -> Self {
        let steps: Vec<Step> = problem
            .space
            .known
            .iter()
            .map(|&at| Step {
                known: true,
                ..Step::new(at)
            })
            .collect();
        Self {
            len: problem.series.len(),
            levels: vec![0.0; steps.len() + 1],
            steps,
            trend: Curve::none(problem.series.rows),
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
    pub fn steps_where(&self, mut keep: impl FnMut(usize) -> bool) -> Vec<Step> {
        (0..self.steps.len())
            .filter(|&j| self.steps[j].known || keep(j))
            .map(|j| self.steps[j])
            .collect()
    }

    pub fn known_steps(&self) -> Vec<Step> {
        self.steps_where(|_| false)
    }

    /// The known steps, and new ones at `changes`.
    pub fn steps_with(&self, changes: &[usize]) -> Vec<Step> {
        let mut steps = self.known_steps();
        steps.extend(changes.iter().copied().map(Step::new));
        steps.sort_by_key(|step| step.at);
        steps
    }

    /// Whether there is a step `j`, and it is not a known one.
    pub fn is_found(&self, j: usize) -> bool {
        self.steps.get(j).is_some_and(|step| !step.known)
    }

    /// The index and the shift of each gradual step.
    pub fn gradual_shifts(&self) -> Vec<(usize, f64)> {
        (0..self.steps.len())
            .filter(|&j| self.steps[j].gradual)
            .map(|j| (self.steps[j].at, self.shift(j)))
            .collect()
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

    /// The number of parameters of the trend and the cycles.
    pub fn structure_parameters(&self) -> f64 {
        self.trend.parameters() + self.waves.iter().map(Wave::parameters).sum::<f64>()
    }

    /// The BIC's charge for everything but the steps.
    pub fn charge(&self) -> f64 {
        let log_n = (self.len as f64).ln();
        // Breaks of the variance at the steps have no places of their own to pay for.
        let model = if self.variance_by_segment {
            self.model.parameters().len() as f64 * log_n
        } else {
            Selector::penalty(&self.model, self.len)
        };
        model + self.structure_parameters() * log_n
    }
}

/// The sorted `steps`, with each of `more` in turn for which there is room.
pub(crate) fn with_room(
    space: &Space,
    mut steps: Vec<Step>,
    more: impl IntoIterator<Item = Step>,
) -> Vec<Step> {
    for step in more {
        let place = steps.partition_point(|other| other.at < step.at);
        let left = place.checked_sub(1).map_or(0, |j| steps[j].at);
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

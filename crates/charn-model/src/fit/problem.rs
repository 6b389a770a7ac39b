//! The residuals as a function of one vector of parameters.
//!
//! The vector holds an offset for each segment, then the parameters of the mean, the scale and the
//! noise. Each segment is centred first, and every step is relative to the size of the noise, so
//! that neither the origin nor the unit of the data costs digits.

use std::ops::Range;

use ndarray::ArrayView1;

use super::{Estimator, Jump, start};
use crate::{Error, Model, Parameter, Residuals, Segments, engine::summary};

/// The residuals must outnumber the parameters by this many.
const SPARE_ROWS: usize = 3;
/// A parameter that must stay positive falls no lower than this share of its starting value.
const FLOOR: f64 = 1e-8;
/// A level stays within this many times the largest deviation. In a series that drifts it would run
/// off without end.
const LEVEL_REACH: f64 = 3.0;
/// The relative step of a numerical derivative.
const STEP: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Problem {
    /// The series, less `centres`.
    values: Vec<f64>,
    /// What was subtracted from each segment.
    pub centres: Vec<f64>,
    pub segments: Segments,
    pub jump: Jump,
    /// The rows that have a residual.
    pub rows: Vec<usize>,
    /// The range of each parameter. A known one has no room.
    pub bounds: Vec<(f64, f64)>,
    /// The size of each parameter for noise of the size `unit`.
    sizes: Vec<f64>,
    /// A typical shock.
    pub unit: f64,
    /// The number of parameters of the mean and of the scale.
    counts: [usize; 2],
}

/// A vector of parameters, with the shock and the scale of each row that has a residual.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub values: Vec<f64>,
    pub model: Model,
    pub shocks: Vec<f64>,
    pub scales: Vec<f64>,
}

impl Point {
    pub fn standardized(&self) -> Vec<f64> {
        self.shocks
            .iter()
            .zip(&self.scales)
            .map(|(shock, scale)| shock / scale)
            .collect()
    }
}

impl Problem {
    /// The problem, and its starting point.
    pub fn new(
        estimator: &Estimator,
        model: &Model,
        series: ArrayView1<'_, f64>,
        segments: Segments,
    ) -> Result<(Self, Point), Error> {
        let (count, jump) = (segments.count(), estimator.jump);
        let mut centres = start::centres(series, &segments)?;
        let mut offsets = vec![0.0; count];
        match (&estimator.known, jump) {
            (Some(known), Jump::Level) => centres.clone_from(known),
            (Some(known), Jump::Intercept) => (centres, offsets) = (offsets, known.clone()),
            (None, Jump::Intercept) if model.depends_on_origin() => centres.fill(0.0),
            (None, _) => {}
        }
        let mut problem = Self {
            values: start::deviations(series, &segments, &centres),
            centres,
            segments,
            jump,
            rows: Vec::new(),
            bounds: Vec::new(),
            sizes: Vec::new(),
            unit: 1.0,
            counts: [
                model.mean.parameters().len(),
                model.scale.parameters().len(),
            ],
        };

        let residuals = problem.residuals(model, &offsets, &(0..0), 0.0)?;
        let shocks = residuals.shocks();
        problem.rows = (0..shocks.len()).filter(|&t| !shocks[t].is_nan()).collect();
        let parameters = model.parameters();
        let needed = count + parameters.len() + SPARE_ROWS;
        if problem.rows.len() < needed {
            return Err(Error::TooShort {
                found: problem.rows.len(),
                needed,
            });
        }
        let typical = start::centres(shocks.into(), &problem.segments)?;
        let mut centred = start::deviations(shocks.into(), &problem.segments, &typical);
        centred.retain(|x| !x.is_nan());
        problem.unit = summary::location_and_spread(&centred)
            .ok_or(Error::Constant)?
            .1;
        if estimator.known.is_none() && jump == Jump::Intercept {
            offsets = typical;
        }

        let room = |&offset: &f64| match estimator.known {
            Some(_) => (offset, offset),
            None => (f64::NEG_INFINITY, f64::INFINITY),
        };
        problem.bounds = offsets
            .iter()
            .map(room)
            .chain(parameters.iter().map(bounds))
            .collect();
        if estimator.known.is_none() && jump == Jump::Level {
            let reach = LEVEL_REACH
                * problem
                    .values
                    .iter()
                    .fold(0.0_f64, |most, x| most.max(x.abs()));
            problem.bounds[0] = (-reach, reach);
        }
        let powers =
            std::iter::repeat_n(1, count).chain(parameters.iter().map(Parameter::unit_power));
        problem.sizes = powers.map(|power| problem.unit.powi(power)).collect();
        let own = parameters.iter().zip(&problem.bounds[count..]);
        offsets.extend(
            own.map(|(parameter, &(lower, upper))| parameter.value().max(lower).min(upper)),
        );
        let point = problem.at(model, offsets).ok_or_else(|| {
            Error::parameter(
                "the size of the noise",
                problem.unit,
                "one for which the model's scale is positive and finite",
            )
        })?;
        Ok((problem, point))
    }

    /// The places in the vector of the offsets with the mean, of the scale, and of the noise.
    pub fn blocks(&self) -> [Range<usize>; 3] {
        let scale = self.segments.count() + self.counts[0];
        let noise = scale + self.counts[1];
        [0..scale, scale..noise, noise..self.bounds.len()]
    }

    /// The point with these `values` and the families of `like`; `None` if it is impossible.
    pub fn at(&self, like: &Model, values: Vec<f64>) -> Option<Point> {
        let model = like
            .with_parameters(&values[self.segments.count()..])
            .ok()?;
        self.moved(model, values, &(0..0), 0.0)
    }

    /// The point whose location is higher by `extra` on the `rows`.
    pub fn moved(
        &self,
        model: Model,
        values: Vec<f64>,
        rows: &Range<usize>,
        extra: f64,
    ) -> Option<Point> {
        let residuals = self.residuals(&model, &values, rows, extra).ok()?;
        let [shocks, scales] = [residuals.shocks(), residuals.scales()]
            .map(|all| self.rows.iter().map(|&t| all[t]).collect::<Vec<_>>());
        let usable = shocks.iter().all(|x| x.is_finite()) && scales.iter().all(|v| v.is_normal());
        usable.then_some(Point {
            values,
            model,
            shocks,
            scales,
        })
    }

    /// How far each segment's location is from its centre.
    pub fn offsets(&self, values: &[f64]) -> Vec<f64> {
        let common = |j: usize| {
            if self.moves_with_first(j) {
                values[0]
            } else {
                0.0
            }
        };
        (0..self.segments.count())
            .map(|j| values[j] + common(j))
            .collect()
    }

    /// Whether the offset of segment `j` is counted from that of the first. Near a unit root the
    /// data still determine the differences between levels, but not the levels themselves.
    pub fn moves_with_first(&self, j: usize) -> bool {
        self.jump == Jump::Level && j > 0
    }

    /// The residuals of every row, with the location higher by `extra` on the `rows`.
    pub fn residuals(
        &self,
        model: &Model,
        values: &[f64],
        rows: &Range<usize>,
        extra: f64,
    ) -> Result<Residuals, Error> {
        let mut locations = vec![0.0; self.values.len()];
        for (range, offset) in self.segments.ranges().zip(self.offsets(values)) {
            locations[range].fill(offset);
        }
        locations[rows.clone()].iter_mut().for_each(|x| *x += extra);
        if self.jump == Jump::Level {
            locations
                .iter_mut()
                .zip(&self.values)
                .for_each(|(level, x)| *level = x - *level);
            return model.residuals(&locations, |_| 0.0);
        }
        // A lag that reaches back over a change was given another centre than its row.
        let rho = model.mean.linear().unwrap_or(&[]);
        for (&at, pair) in self.segments.changes().iter().zip(self.centres.windows(2)) {
            for (lag, location) in locations[at..].iter_mut().enumerate().take(rho.len()) {
                *location -= (pair[1] - pair[0]) * rho[lag..].iter().sum::<f64>();
            }
        }
        model.residuals(&self.values, |t| locations[t])
    }

    /// Whether the locations were given.
    pub fn has_known_locations(&self) -> bool {
        self.bounds[0].0 == self.bounds[0].1
    }

    /// Whether parameter `j` is known, or at an end of its range.
    pub fn is_on_bound(&self, point: &Point, j: usize) -> bool {
        point.values[j] <= self.bounds[j].0 || point.values[j] >= self.bounds[j].1
    }

    /// The step for the derivative in parameter `j`, which stays within its bounds.
    pub fn step(&self, point: &Point, j: usize) -> f64 {
        let (value, (lower, upper)) = (point.values[j], self.bounds[j]);
        let size = if j < self.segments.count() {
            self.location_step()
        } else if lower > 0.0 {
            STEP * value
        } else {
            STEP * value.abs().max(0.1 * self.sizes[j])
        };
        if value + size > upper { -size } else { size }
    }

    /// Shocks are linear in a location, or nearly so, and a long step survives rounding.
    pub fn location_step(&self) -> f64 {
        10.0 * STEP * self.unit
    }

    /// The point with a density that has no parameters, such as a kernel's, estimated again.
    pub fn with_fresh_density(&self, point: &Point) -> Option<Point> {
        let (old, mut model) = (&point.model.noise, point.model.clone());
        if !old.parameters().is_empty() {
            return None;
        }
        model.noise = old.adapt(&point.standardized())?.noise;
        (model.noise.log_density(1.0) != old.log_density(1.0)).then(|| Point {
            model,
            ..point.clone()
        })
    }

    /// Whether the criterion has no maximum: the scale has shrunk onto tied values, or the level has
    /// left the data.
    pub fn is_degenerate(&self, point: &Point) -> bool {
        let adrift = !self.has_known_locations() && self.is_on_bound(point, 0);
        adrift || point.scales.iter().all(|&scale| scale < 1e-3 * self.unit)
    }
}

fn bounds(parameter: &Parameter) -> (f64, f64) {
    let (lower, upper) = parameter.bounds();
    if lower > 0.0 {
        (lower.max(FLOOR * parameter.value()), upper)
    } else {
        (lower, upper)
    }
}

//! A model, a length and the changes to plant.

use charn_model::{Model, Past, Random, Segments, engine::autoregression};

use crate::{Error, Path, course::Course};

/// The burn-in of a nonlinear mean or a moving scale: GARCH with a persistence of 0.99 is then
/// within 1% of its stationary variance.
const NONLINEAR_BURN_IN: usize = 500;
/// An autoregression has forgotten its start once its impulse response is below this.
const FORGOTTEN: f64 = 1e-4;
const MAX_BURN_IN: usize = 1_000_000;

/// The recipe for paths `X[t] = level[t] + u[t]`, where
/// `u[t] = T(past of u) + gamma[t] + V(past of u) * eps[t]`.
///
/// [`shifts`](Self::shifts) plants changes in `level`, which the series follows at once.
/// [`intercepts`](Self::intercepts) plants them in `gamma`, as the paper does, and an
/// autoregression follows those gradually. Both are 0 by default. Changes of slope, spread and memory
/// have places of their own.
#[derive(Clone, Debug)]
pub struct Simulation {
    model: Model,
    segments: Segments,
    origin: f64,
    /// For each segment, relative to `origin`.
    levels: Vec<f64>,
    intercepts: Vec<f64>,
    slope: Course,
    /// The logarithm of the factor on `u`.
    spread: Course,
    /// What is added to the first lag's coefficient.
    memory: Course,
    burn_in: usize,
}

impl Simulation {
    /// Paths of `n` observations with no change.
    ///
    /// # Errors
    /// If `n` is 0, the mean or the scale is known not to be stationary, or the scale has a break
    /// beyond the series.
    pub fn new(model: Model, n: usize) -> Result<Self, Error> {
        if n == 0 {
            return Err(Error::Empty);
        }
        if model.mean().is_stationary() == Some(false) {
            return Err(Error::NotStationary {
                family: format!("{} mean", model.mean().name()),
                remedy: "use smaller coefficients: with one lag, strictly between -1 and 1",
            });
        }
        if model.scale().is_stationary() == Some(false) {
            return Err(Error::NotStationary {
                family: format!("{} scale", model.scale().name()),
                remedy: "use coefficients of the past that add up to less than 1",
            });
        }
        Segments::new(n, model.scale().breaks())?;
        Ok(Self {
            burn_in: default_burn_in(&model),
            model,
            segments: Segments::new(n, &[])?,
            origin: 0.0,
            levels: vec![0.0],
            intercepts: vec![0.0],
            slope: Course::steady(0.0),
            spread: Course::steady(0.0),
            memory: Course::steady(0.0),
        })
    }

    /// Moves the level by `shifts[j]` after `at[j]` observations. It replaces any earlier changes.
    ///
    /// # Errors
    /// Unless `at` increases within `1..n`, and there is one finite shift for each change.
    pub fn shifts(self, at: &[usize], shifts: &[f64]) -> Result<Self, Error> {
        let segments = Segments::new(self.segments.rows(), at)?;
        Ok(Self {
            levels: segments.levels_after(shifts)?,
            intercepts: vec![0.0; segments.count()],
            segments,
            ..self
        })
    }

    /// Gives segment `j` the paper's intercept `gamma0[j] + beta[j] / sqrt(n)`. It replaces any
    /// earlier changes.
    ///
    /// # Errors
    /// Unless `at` increases within `1..n`, and both lists have one finite value for each segment.
    pub fn intercepts(self, at: &[usize], gamma0: &[f64], beta: &[f64]) -> Result<Self, Error> {
        let segments = Segments::new(self.segments.rows(), at)?;
        Ok(Self {
            intercepts: segments.local_alternative(gamma0, beta)?,
            levels: vec![0.0; segments.count()],
            segments,
            ..self
        })
    }

    /// Changes the slope, which starts at 0, by `changes[j]` for each row after `at[j]` observations.
    ///
    /// # Errors
    /// Unless `at` increases within `1..n`, and there is one finite number for each change.
    pub fn slopes(self, at: &[usize], changes: &[f64]) -> Result<Self, Error> {
        Ok(Self {
            slope: Course::of_changes(self.segments.rows(), at, changes)?,
            ..self
        })
    }

    /// Multiplies the standard deviation by `factors[j]` after `at[j]` observations.
    ///
    /// # Errors
    /// Unless `at` increases within `1..n`, and there is one finite, positive factor for each change.
    pub fn spreads(self, at: &[usize], factors: &[f64]) -> Result<Self, Error> {
        if let Some(&factor) = factors
            .iter()
            .find(|factor| !(factor.is_finite() && **factor > 0.0))
        {
            return Err(charn_model::Error::parameter(
                "a factor of the spread",
                factor,
                "finite and positive",
            )
            .into());
        }
        let logarithms = Vec::from_iter(factors.iter().map(|factor| factor.ln()));
        Ok(Self {
            spread: Course::of_changes(self.segments.rows(), at, &logarithms)?,
            ..self
        })
    }

    /// Adds `changes[j]` to the coefficient of the first lag after `at[j]` observations.
    ///
    /// # Errors
    /// Unless `at` increases within `1..n`, there is one finite number for each change, and a linear mean
    /// stays stationary.
    pub fn memories(self, at: &[usize], changes: &[f64]) -> Result<Self, Error> {
        let memory = Course::of_changes(self.segments.rows(), at, changes)?;
        let explodes = |added: &f64| {
            self.model.mean().linear().is_some_and(|lags| {
                let first = lags.first().unwrap_or(&0.0) + added;
                autoregression::partial_correlations(
                    &[&[first], lags.get(1..).unwrap_or(&[])].concat(),
                )
                .is_none()
            })
        };
        if memory.values.iter().any(explodes) {
            return Err(Error::NotStationary {
                family: "changed memory".into(),
                remedy: "use smaller changes: with one lag, its coefficient must stay strictly between -1 and 1",
            });
        }
        Ok(Self { memory, ..self })
    }

    /// Adds `level` to every observation.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn level(self, level: f64) -> Result<Self, Error> {
        if !level.is_finite() {
            return Err(charn_model::Error::parameter("the level", level, "finite").into());
        }
        Ok(Self {
            origin: level,
            ..self
        })
    }

    /// Discards this many observations of the first segment before the path begins. The default
    /// lets an autoregression forget its start, and is at least 500 for a nonlinear mean or a
    /// scale that depends on the past.
    #[must_use]
    pub fn burn_in(self, burn_in: usize) -> Self {
        Self { burn_in, ..self }
    }

    /// The level that each segment settles at. It is `None` if a nonlinear mean has an intercept,
    /// since the level then has no closed form.
    pub fn levels(&self) -> Option<Vec<f64>> {
        let parts = self.levels.iter().zip(&self.intercepts);
        parts
            .map(|(level, &gamma)| Some(self.origin + level + self.resting_point(gamma)?))
            .collect()
    }

    /// Draws one path.
    ///
    /// # Errors
    /// If the path overflows, or does not fit in memory.
    pub fn sample(&self, random: &mut Random) -> Result<Path, Error> {
        let (mean, scale, noise) = (self.model.mean(), self.model.scale(), self.model.noise());
        let early = self.burn_in.saturating_add(mean.order());
        let rows = early.saturating_add(self.segments.rows());
        let (mut values, mut shocks) = (reserved(rows)?, reserved(rows)?);
        values.resize(
            mean.order(),
            self.resting_point(self.intercepts[0]).unwrap_or(0.0),
        );

        let mut variance = 0.0;
        let warm_up = std::iter::repeat_n((0, self.intercepts[0]), self.burn_in);
        let segments = self.segments.ranges().zip(&self.intercepts);
        let observed = segments.flat_map(|(range, &gamma)| range.map(move |t| (t, gamma)));
        for (t, gamma) in warm_up.chain(observed) {
            let past = Past::new(&values).with_shocks(&shocks, variance).at_time(t);
            variance = scale.variance(&past);
            let shock = variance.sqrt() * noise.sample(random);
            let recalled = values
                .last()
                .map_or(0.0, |last| self.memory.value(t) * last);
            values.push(mean.predict(&past) + recalled + gamma + shock);
            shocks.push(shock);
        }

        values.drain(..early);
        if !(self.slope.at.is_empty() && self.spread.at.is_empty()) {
            let mut height = 0.0;
            for (t, x) in values.iter_mut().enumerate() {
                *x = *x * self.spread.value(t).exp() + height;
                height += self.slope.value(t);
            }
        }
        for (range, level) in self.segments.ranges().zip(&self.levels) {
            values[range]
                .iter_mut()
                .for_each(|x| *x += self.origin + level);
        }
        match values.iter().position(|x| !x.is_finite()) {
            Some(index) => Err(Error::Diverged { index }),
            None => Ok(Path {
                values,
                changes: self.segments.changes().to_vec(),
            }),
        }
    }

    /// Where `u` settles under the intercept `gamma`, if that is known.
    fn resting_point(&self, gamma: f64) -> Option<f64> {
        if gamma == 0.0 {
            return Some(0.0);
        }
        Some(gamma / (1.0 - self.model.mean().linear()?.iter().sum::<f64>()))
    }
}

fn reserved(rows: usize) -> Result<Vec<f64>, Error> {
    let mut space = Vec::new();
    space
        .try_reserve_exact(rows)
        .map_err(|_| Error::TooLong { rows })?;
    Ok(space)
}

fn default_burn_in(model: &Model) -> usize {
    let (mean, order) = (model.mean(), model.mean().order());
    if mean.linear().is_none() {
        return NONLINEAR_BURN_IN;
    }
    let mut response = vec![1.0];
    let remembers = |response: &[f64]| {
        response
            .iter()
            .rev()
            .take(order)
            .any(|x| x.abs() > FORGOTTEN)
    };
    while response.len() <= MAX_BURN_IN && remembers(&response) {
        response.push(mean.predict(&Past::new(&response)));
    }
    let for_scale = if model.scale().order() > 0 {
        NONLINEAR_BURN_IN
    } else {
        0
    };
    (response.len() - 1).max(for_scale)
}

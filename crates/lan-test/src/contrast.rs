//! The test for a change of slope, spread or memory at given locations.

use std::ops::Range;

use charn_model::{
    Segments,
    engine::{summary, vector},
};
use ndarray::ArrayView1;

use crate::{
    Error, Outcome,
    directions::{Blocks, Recipe, Regression, memory, slope, spread},
};

/// The most lags that are tried, and the values that each needs.
const MOST_LAGS: usize = 8;
const VALUES_PER_LAG: usize = 20;

/// What may change, apart from the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The slope of a continuous line, or the drift of a series that wanders. It is given per row.
    Slope,
    /// The standard deviation, for good. Calm and wild spells are no change.
    Spread,
    /// The autoregression. It is given as the sum of its coefficients.
    Memory,
}

/// Whether the slope, the spread or the memory of a series changes at given locations.
///
/// Spread and memory are judged about each segment's own mean. The locations must be chosen without
/// looking at the series; otherwise the p-value is too small.
#[derive(Clone, Debug)]
pub struct Contrast {
    outcome: Outcome,
    estimates: Vec<f64>,
}

impl Contrast {
    /// Compares the segments that `at` cuts `series` into. Each of `at` is the number of rows before a
    /// change. NaN marks a missing value.
    ///
    /// # Errors
    /// Unless `at` is not empty and increases within the series, the series is finite and varies, and
    /// each segment has 5 values for a slope, 15 for a spread, or 25 for a memory.
    pub fn new<'a>(
        series: impl Into<ArrayView1<'a, f64>>,
        at: &[usize],
        direction: Direction,
    ) -> Result<Self, Error> {
        let series = series.into();
        if at.is_empty() {
            return Err(Error::NoDirection {
                reason: "give the position of at least one",
            });
        }
        let (mut values, recipe) = (summary::observed(series, 2)?, direction.recipe());
        let rows = Vec::from_iter((0..series.len()).filter(|&row| !series[row].is_nan()));
        let index = |row: usize| rows.partition_point(|&other| other < row);
        let parts = Vec::from_iter(
            Segments::new(series.len(), at)?
                .ranges()
                .map(|part| index(part.start)..index(part.end)),
        );
        let (found, needed) = (
            parts.iter().map(Range::len).min().unwrap_or(0),
            recipe.shortest_segment,
        );
        Error::require(
            found >= needed,
            "the number of values in a segment",
            found as f64,
            &format!("at least {needed}"),
        )?;
        let (mean, sd) = summary::mean_and_sd(&values)
            .filter(|pair| pair.1.is_normal())
            .ok_or(Error::NoNoise)?;
        values.iter_mut().for_each(|x| *x = (*x - mean) / sd);

        let (scores, estimates) = match direction {
            Direction::Slope => (values, None),
            Direction::Spread => of_spread(&centred(values, &parts), &parts, sd),
            Direction::Memory => of_memory(&centred(values, &parts), &parts),
        };
        let times = Vec::from_iter(rows.iter().map(|&row| row as f64));
        let blocks = Blocks::new(recipe, &scores, &times, 0..scores.len());
        let null = Regression::new(&blocks, &[]);
        let changed = null.with(parts[1..].iter().map(|part| blocks.change(part.start)));
        let slopes = || {
            slope::slopes(&changed, at.len())
                .iter()
                .map(|slope| sd * slope)
                .collect()
        };
        Ok(Self {
            outcome: Outcome::chi_squared(changed.gain_on(&null).max(0.0), at.len()),
            estimates: estimates.unwrap_or_else(slopes),
        })
    }

    /// The test against any change at those locations.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The slope, the spread or the memory of each segment.
    pub fn estimates(&self) -> &[f64] {
        &self.estimates
    }
}

impl Direction {
    fn recipe(self) -> &'static Recipe {
        match self {
            Self::Slope => &slope::RECIPE,
            Self::Spread => &spread::RECIPE,
            Self::Memory => &memory::RECIPE,
        }
    }
}

/// The score of each value, and the estimate of each segment.
type Scored = (Vec<f64>, Option<Vec<f64>>);

/// Each segment has lags of its own, so that a change of memory does not show in the shocks.
fn of_spread(deviations: &[f64], parts: &[Range<usize>], unit: f64) -> Scored {
    let (order, mut scores) = (order(deviations), Vec::new());
    for part in parts {
        scores.extend(memory::own_shocks(deviations, part.clone(), order).map(spread::score));
    }
    (
        scores,
        Some(
            parts
                .iter()
                .map(|part| unit * spread::size(&deviations[part.clone()]))
                .collect(),
        ),
    )
}

/// Each segment has a scale of its own, so that a change of spread does not show in the scores.
fn of_memory(deviations: &[f64], parts: &[Range<usize>]) -> Scored {
    let order = order(deviations);
    let lags = memory::lags(deviations, order);
    let mut scores = shocks(deviations, &lags);
    for part in parts {
        let size = spread::size(&scores[part.clone()]).max(f64::MIN_POSITIVE);
        scores[part.clone()].iter_mut().for_each(|x| *x /= size);
    }
    memory::score_in_place(&mut scores, vector::sum(&lags));
    (
        scores,
        Some(
            parts
                .iter()
                .map(|part| vector::sum(&memory::lags(&deviations[part.clone()], order)))
                .collect(),
        ),
    )
}

fn centred(mut values: Vec<f64>, parts: &[Range<usize>]) -> Vec<f64> {
    for part in parts {
        let mean = vector::sum(&values[part.clone()]) / part.len() as f64;
        values[part.clone()].iter_mut().for_each(|x| *x -= mean);
    }
    values
}

fn shocks(deviations: &[f64], lags: &[f64]) -> Vec<f64> {
    (0..deviations.len())
        .map(|t| memory::shock(deviations, t, lags))
        .collect()
}

/// The number of lags with the best BIC; at least one.
fn order(deviations: &[f64]) -> usize {
    let n = deviations.len() as f64;
    let cost = |order: usize| {
        let size = spread::size(&shocks(deviations, &memory::lags(deviations, order)));
        (order, 2.0 * n * size.ln() + order as f64 * n.ln())
    };
    let costs = (1..=MOST_LAGS.min(deviations.len() / VALUES_PER_LAG)).map(cost);
    costs
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(1, |best| best.0)
}

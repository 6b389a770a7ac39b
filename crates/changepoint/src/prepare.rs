//! One series with everything that is fixed about its analysis: units, gaps, spikes and the places
//! that are open to a change.

mod average;
mod clock;
mod flat;
mod habit;
mod pool;
mod scale;
mod series;
mod space;
mod spikes;
mod values;

use charn_model::engine::Selector;
use ndarray::ArrayView1;

pub use clock::CYCLES;
pub(crate) use clock::{Clock, HOUR};
pub(crate) use habit::{Burst, Habit};
pub(crate) use pool::Array;
pub use scale::Scale;
pub(crate) use series::Series;
pub(crate) use space::{Space, overlap};
use spikes::Screen;
pub(crate) use values::Values;

use crate::{
    Error, Options, Period, Rule, Strategy, Trend,
    constants::{
        AREA_SHARE, JOINT_SHARE, LONGEST_SPIKE, MIN_VALUES, PENALTY, SCAN_SHARE, STEADY_TIES,
    },
    error::Need,
    reading::Move,
};

/// A series as it was given, and the scale to model it on.
#[derive(Clone)]
pub(crate) struct Input<'a> {
    /// One for each row. NaN marks a missing value.
    pub data: ArrayView1<'a, f64>,
    pub clock: Clock,
    pub values: Values,
    pub scale: Scale,
}

/// Which values count as spikes.
#[derive(Clone, Copy)]
pub(crate) enum Spikes<'a> {
    None,
    /// Those that stand far from their neighbours.
    Plain,
    /// Those that still do once this has taken the season out of the values of a series.
    Beside(&'a dyn Fn(&mut [f64], &Series)),
}

/// The values of `input` that the analysis works on, if there are enough of them.
pub(crate) fn series(
    input: &Input<'_>,
    options: &Options,
    spikes: Spikes<'_>,
) -> Result<Series, Error> {
    let selector = Selector::new(&options.model)?;
    let (needed, mut need) = needs(options, &selector);
    let longest = |gap: usize| (gap - 1).clamp(1, LONGEST_SPIKE);
    let screen = Screen {
        longest: longest(options.gap()),
        longest_at_end: longest(options.end_gap()),
        absurd_only: selector.trusts_every_value(),
        keep: needed,
    };
    let mut series = Series::new(input)?.without_spikes(input, spikes, screen);
    if let Trend::MovingAverage(width) = options.trend
        && series.len() >= needed
    {
        need = Need::Average(width);
        series = average::less_average(input, series, width)?;
    }
    if series.len() < needed {
        return Err(Error::too_short(series.len(), needed, need));
    }
    Ok(series)
}

/// The fewest values that the options can work with, and which option asks for them.
fn needs(options: &Options, selector: &Selector) -> (usize, Need) {
    let (gap, changes, history) = (options.gap(), options.changes.unwrap_or(1), options.history);
    let room = gap
        .saturating_mul(changes - 1)
        .saturating_add(gap.max(history))
        .saturating_add(options.end_gap());
    let cycles = match options.period {
        Period::Rows(rows) => (2.0 * rows).ceil() as usize,
        _ => 0,
    };
    let extra = selector.extra_values();
    let needs = [
        (
            room,
            Need::Room {
                changes,
                gap,
                history,
            },
        ),
        (cycles, Need::Cycles),
        (
            MIN_VALUES + extra,
            if extra > 0 { Need::Order } else { Need::Least },
        ),
    ];
    needs
        .into_iter()
        .max_by_key(|need| need.0)
        .unwrap_or_default()
}

pub(crate) struct Problem<'a> {
    pub options: &'a Options,
    pub series: &'a Series,
    pub selector: Selector,
    pub space: Space,
    pub flats: flat::Flats,
    /// The changes that belong to the null hypothesis, in order.
    pub known: Vec<Move>,
    /// How many of the known changes were not given, but found outside the areas.
    pub outside: usize,
}

impl<'a> Problem<'a> {
    pub fn new(options: &'a Options, series: &'a Series) -> Result<Self, Error> {
        let mut selector = Selector::new(&options.model)?.on_indices(&series.gaps, series.len());
        if series.is_tied() {
            selector = selector.preferring_gaussian();
        }
        let has_dry_spells = series.is_tied() && series.given.kind == crate::ValueKind::OftenZero;
        if series.ties >= STEADY_TIES || has_dry_spells {
            selector = selector.preferring_constant_scale();
        }
        let flats = flat::Flats::of(series);
        if !flats.is_empty() {
            selector = selector.with_most_lags(1);
        }
        let space = Space::new(options, series)?;
        let known = space.known.iter().map(|&at| Move {
            known: true,
            ..Move::step(at)
        });
        Ok(Self {
            flats,
            options,
            series,
            selector,
            known: known.collect(),
            space,
            outside: 0,
        })
    }

    /// The same series, searched everywhere.
    pub fn without_areas(&self) -> Self {
        let space = Space {
            areas: Vec::new(),
            ..self.space.clone()
        };
        Self {
            space,
            selector: self.selector.clone(),
            known: self.known.clone(),
            flats: self.flats.clone(),
            ..*self
        }
    }

    /// With the changes `outside` the areas taken as known.
    pub fn allowing_for(mut self, outside: Vec<Move>) -> Self {
        self.outside = outside.len();
        self.known
            .extend(outside.into_iter().map(|one| Move { known: true, ..one }));
        self.known.sort_by_key(|one| one.at);
        self.space.known = self.known.iter().map(|one| one.at).collect();
        self
    }

    pub fn len(&self) -> usize {
        self.series.len()
    }

    /// Whether the noise was declared independent and Gaussian.
    pub fn is_plain(&self) -> bool {
        self.selector.is_independent() && self.selector.trusts_every_value()
    }

    /// Whether a change may be spread over rows. The paper's rule and S3 speak of single places.
    pub fn allows_ramps(&self) -> bool {
        self.options.rule == Rule::Calibrated && self.options.strategy != Strategy::S3
    }

    /// Whether the trend may bend.
    pub fn allows_bends(&self) -> bool {
        matches!(self.options.trend, Trend::Auto | Trend::Bent)
    }

    /// The share of `alpha` for the scan.
    pub fn scan_share(&self) -> f64 {
        if self.space.areas.is_empty() {
            SCAN_SHARE
        } else {
            AREA_SHARE
        }
    }

    pub fn joint_share(&self) -> f64 {
        if self.space.areas.is_empty() {
            JOINT_SHARE
        } else {
            1.0 - AREA_SHARE
        }
    }

    /// The BIC's charge for one parameter.
    pub fn log_n(&self) -> f64 {
        (self.series.len() as f64).ln()
    }

    /// The noncentrality that a change must add in the joint search.
    pub fn penalty(&self) -> f64 {
        (self.log_n() + PENALTY).max(2.0 * PENALTY)
    }
}

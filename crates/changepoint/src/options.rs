//! What to look for, checked once.

use std::ops::RangeInclusive;

use charn_model::{Specification, engine::Selector};

use crate::Kind;
use crate::Progress;
use crate::constants::DEFAULT_GAP;
use crate::error::{Conflict, Error};

/// The range of `alpha`. Far below it, the arithmetic of the tails runs out of digits.
const LEAST_ALPHA: f64 = 1e-100;
pub(crate) const LARGEST_ALPHA: f64 = 0.5;

/// How candidate changes are searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Any number of changes anywhere, or at most one in each area if areas are given.
    #[default]
    Auto,
    /// The paper's S1: is there a change? It reports the strongest one at most.
    S1,
    /// The paper's S2: a joint search for at most one change in each area.
    S2,
    /// The paper's S3: one area after another, each given the changes found before it.
    S3,
}

/// How the evidence becomes a decision.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// A series with no change gives a report with probability `alpha`.
    #[default]
    Calibrated,
    /// The paper's literal rule, with this tolerance `zeta` on the estimated power.
    /// It controls no false-alarm rate.
    Paper(f64),
}

/// A smooth movement of the level, which is not reported as changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trend {
    /// A trend or a slow component is admitted when it explains the series clearly better than steps do.
    #[default]
    Auto,
    /// No trend.
    None,
    /// A straight line.
    Linear,
    /// A polynomial of degree 2 to 8.
    Curved,
    /// A continuous line with 1 to 6 bends.
    Bent,
    /// The paper's recipe: subtract a centred moving average of this odd number of rows.
    /// That removes a shift in level too, and leaves only a blip.
    MovingAverage(usize),
}

/// A season or other cycle, which is not reported as changes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Period {
    /// Cycles are found from the times, if there are any, and from the spectrum.
    #[default]
    Auto,
    /// No cycle.
    None,
    /// A cycle of this many rows, which need not be a whole number.
    Rows(f64),
}

/// The scale on which a series is modelled. Results are in the data's units on any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// The likeliest of the series' own scale, the logarithm of a positive series, and the square root
    /// of counts. It is the series' own if a family of scale or noise is given.
    #[default]
    Auto,
    /// The series' own, so that its origin does not matter.
    None,
    /// The logarithm, for a positive series whose trend, seasons, steps and noise multiply.
    Log,
}

/// The settings of a [`Detector`](crate::Detector). Every position is an index: the number of rows
/// before a change.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) alpha: f64,
    /// Empty unless kinds were named.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) min_gap: Option<usize>,
    pub(crate) history: usize,
    pub(crate) max_changes: Option<usize>,
    pub(crate) changes: Option<usize>,
    pub(crate) areas: Vec<RangeInclusive<usize>>,
    pub(crate) known: Vec<usize>,
    pub(crate) strategy: Strategy,
    pub(crate) rule: Rule,
    pub(crate) circular: bool,
    pub(crate) model: Specification,
    pub(crate) trend: Trend,
    pub(crate) period: Period,
    pub(crate) likely_periods: Vec<f64>,
    pub(crate) transform: Transform,
    pub(crate) seed: u64,
    pub(crate) progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            alpha: 0.05,
            kinds: Vec::new(),
            min_gap: None,
            history: 0,
            max_changes: None,
            changes: None,
            areas: Vec::new(),
            known: Vec::new(),
            strategy: Strategy::Auto,
            rule: Rule::Calibrated,
            circular: false,
            model: Specification::default(),
            trend: Trend::Auto,
            period: Period::Auto,
            likely_periods: Vec::new(),
            transform: Transform::Auto,
            seed: 0,
            progress: Progress::default(),
        }
    }
}

impl Options {
    /// The chance of reporting a shift in level, or any kind that is named, in a series that has none,
    /// from 1e-100 to 0.5. Default 0.05.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Looks only for these kinds of change, which share `alpha`. By default the level has all of it, and
    /// each other kind is listed at a tenth of it. A kind that the model rules out is not looked for.
    pub fn look_for(self, kinds: &[Kind]) -> Self {
        Self {
            kinds: kinds.to_vec(),
            ..self
        }
    }

    /// The fewest observed values in a segment: the paper's `h`. Default 5, for any length.
    pub fn min_gap(self, min_gap: usize) -> Self {
        Self {
            min_gap: Some(min_gap),
            ..self
        }
    }

    /// The rows at the start that are known to hold no change: the paper's `m`. Default 0.
    pub fn history(self, history: usize) -> Self {
        Self { history, ..self }
    }

    /// Reports at most this many changes, the strongest: the paper's `K`.
    pub fn max_changes(self, most: usize) -> Self {
        Self {
            max_changes: Some(most),
            ..self
        }
    }

    /// Reports exactly this many changes, significant or not.
    pub fn changes(self, count: usize) -> Self {
        Self {
            changes: Some(count),
            ..self
        }
    }

    /// Adds an area where one change is suspected. If there are any, only they are searched.
    pub fn near(mut self, area: RangeInclusive<usize>) -> Self {
        self.areas.push(area);
        self
    }

    /// Adds a change that is already known. It belongs to the null hypothesis and is not reported.
    pub fn known(mut self, index: usize) -> Self {
        self.known.push(index);
        self
    }

    /// How candidate changes are searched.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// How the evidence becomes a decision.
    pub fn rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// Also tries changes closer to the end than the gap. The paper's rule splices the series into
    /// a circle for this; the calibrated rule needs only two values after the change.
    pub fn circular(self, circular: bool) -> Self {
        Self { circular, ..self }
    }

    /// The families of the model. By default they are chosen by BIC.
    pub fn model(self, model: Specification) -> Self {
        Self { model, ..self }
    }

    /// The trend to allow for.
    pub fn trend(self, trend: Trend) -> Self {
        Self { trend, ..self }
    }

    /// The cycle to allow for.
    pub fn period(self, period: Period) -> Self {
        Self { period, ..self }
    }

    /// Periods, in rows, that the calendar suggests, such as 12 for monthly data. Under
    /// [`Period::Auto`] a pattern that repeats with one of them is read as a cycle, not as steps.
    pub fn likely_periods(self, periods: &[f64]) -> Self {
        Self {
            likely_periods: periods.to_vec(),
            ..self
        }
    }

    /// The scale on which the series is modelled.
    pub fn transform(self, transform: Transform) -> Self {
        Self { transform, ..self }
    }

    /// The seed of the bootstrap. Default 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Where the analysis reports how far it has come. Shared with the other charn crates only.
    #[doc(hidden)]
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    pub(crate) fn gap(&self) -> usize {
        self.min_gap.unwrap_or(DEFAULT_GAP)
    }

    /// The fewest values after the last change.
    pub(crate) fn end_gap(&self) -> usize {
        if self.circular {
            self.gap().min(2)
        } else {
            self.gap()
        }
    }

    /// Sorts the positions, and refuses what no series could satisfy.
    pub(crate) fn checked(mut self) -> Result<Self, Error> {
        self.known.sort_unstable();
        self.known.dedup();
        self.areas.sort_by_key(|area| *area.start());
        self.likely_periods
            .retain(|period| period.is_finite() && *period >= 2.0);
        self.check_ranges()?;
        self.check_agreement()?;
        Selector::new(&self.model)?;
        Ok(self)
    }

    fn check_ranges(&self) -> Result<(), Error> {
        let require = |holds: bool, option: &'static str, value: f64, allowed: &'static str| {
            if holds {
                Ok(())
            } else {
                Err(Error::Option {
                    option,
                    value,
                    allowed,
                })
            }
        };
        require(
            (LEAST_ALPHA..=LARGEST_ALPHA).contains(&self.alpha),
            "alpha",
            self.alpha,
            "at least 1e-100 and at most 0.5",
        )?;
        for (option, count) in [
            ("min_gap", self.min_gap),
            ("max_changes", self.max_changes),
            ("changes", self.changes),
        ] {
            require(count != Some(0), option, 0.0, "at least 1")?;
        }
        if let Rule::Paper(zeta) = self.rule {
            require(
                zeta > 0.0 && zeta < 1.0,
                "zeta",
                zeta,
                "strictly between 0 and 1",
            )?;
        }
        if let Trend::MovingAverage(rows) = self.trend {
            require(
                rows >= 3 && rows % 2 == 1,
                "trend",
                rows as f64,
                "a moving average of an odd number of rows, 3 or more",
            )?;
        }
        if let Period::Rows(rows) = self.period {
            require(
                rows >= 2.0 && rows.is_finite(),
                "period",
                rows,
                "at least 2 rows",
            )?;
        }
        Ok(())
    }

    fn check_agreement(&self) -> Result<(), Error> {
        if let Some(area) = self.areas.iter().find(|area| area.is_empty()) {
            return Err(Error::EmptyArea { area: area.clone() });
        }
        if let Some(pair) = self
            .areas
            .windows(2)
            .find(|pair| pair[1].start() <= pair[0].end())
        {
            return Err(Error::OverlappingAreas {
                first: pair[0].clone(),
                second: pair[1].clone(),
            });
        }
        if self.looked_for().is_empty() {
            return Err(Error::contradiction(Conflict::RuledOut));
        }
        let Some(count) = self.changes else {
            return Ok(());
        };
        let conflict = if !self.looks_for(Kind::Level) {
            Conflict::NoLevel
        } else if self.max_changes.is_some_and(|most| most < count) {
            Conflict::MaxChanges
        } else if !self.areas.is_empty() && count > self.areas.len() {
            Conflict::Areas
        } else if self.strategy == Strategy::S1 && count > 1 {
            Conflict::S1
        } else if self.strategy == Strategy::S3 {
            Conflict::S3
        } else {
            return Ok(());
        };
        Err(Error::contradiction(conflict))
    }
}

//! What may change in a series, and how the kinds that are looked for share `alpha`.

use charn_model::engine::Selector;

use crate::{
    Options, Rule, Trend,
    constants::{REFERENCE_LEVEL, UNNAMED_SHARE},
};

/// What changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The level.
    Level,
    /// The slope of a line, or the drift of a series that wanders. A smooth curve has no such change.
    Slope,
    /// The standard deviation, for good. Calm and wild spells are no change.
    Spread,
    /// The coefficients of the autoregression.
    Memory,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Level, Self::Slope, Self::Spread, Self::Memory];

    /// A stable name for programs, such as `slope`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Slope => "slope",
            Self::Spread => "spread",
            Self::Memory => "memory",
        }
    }
}

impl Options {
    /// Whether changes of this kind are to be listed: it is named or none is, and no setting rules it out.
    pub(crate) fn looks_for(&self, kind: Kind) -> bool {
        let declared = |is: fn(&Selector) -> bool| {
            Selector::new(&self.model).is_ok_and(|selector| is(&selector))
        };
        let is_ruled_out = match kind {
            Kind::Level => false,
            _ if self.rule != Rule::Calibrated => true,
            Kind::Slope => !matches!(self.trend, Trend::Auto | Trend::Bent),
            Kind::Spread => declared(Selector::is_steady),
            Kind::Memory => declared(Selector::is_independent),
        };
        !is_ruled_out && (self.kinds.is_empty() || self.names(kind))
    }

    /// Whether the slope is named and the level is not, so that a line cannot take the place of a weak step.
    pub(crate) fn asks_only_of_a_slope(&self) -> bool {
        self.names(Kind::Slope) && !self.looks_for(Kind::Level)
    }

    pub(crate) fn names(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    pub(crate) fn looked_for(&self) -> Vec<Kind> {
        Kind::ALL
            .iter()
            .copied()
            .filter(|&kind| self.looks_for(kind))
            .collect()
    }

    /// The p-value at which changes of this kind are found. One that is not looked for is still allowed for.
    pub(crate) fn level_of(&self, kind: Kind) -> f64 {
        match kind {
            _ if self.names(kind) => self.alpha / self.looked_for().len() as f64,
            Kind::Level if self.kinds.is_empty() => self.alpha,
            Kind::Level => REFERENCE_LEVEL,
            _ if self.kinds.is_empty() => UNNAMED_SHARE * self.alpha,
            _ => UNNAMED_SHARE * REFERENCE_LEVEL,
        }
    }

    /// The same for changes of level.
    pub(crate) fn level(&self) -> f64 {
        self.level_of(Kind::Level)
    }

    /// The p-value of the series, from that of the level and the smallest of the other kinds.
    pub(crate) fn together(&self, of_level: f64, of_others: f64) -> f64 {
        if self.kinds.is_empty() {
            return of_level;
        }
        let least = if self.names(Kind::Level) {
            of_level.min(of_others)
        } else {
            of_others
        };
        (least * self.looked_for().len() as f64).min(1.0)
    }
}

//! The scale on which a series is modelled.

/// Anscombe's offset, with which the root of a Poisson count has the steadiest variance.
const OFFSET: f64 = 0.375;

/// What is done to the values before they are modelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// Nothing.
    Own,
    /// For a series whose trend, seasons, steps and noise multiply.
    Log,
    /// For counts of this unit, whose variance grows with their level.
    Root(f64),
}

impl Scale {
    /// The value on this scale.
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::Own => value,
            Self::Log => value.ln(),
            Self::Root(unit) => (value / unit + OFFSET).sqrt(),
        }
    }

    /// The value in the data's units.
    pub fn undo(self, scaled: f64) -> f64 {
        match self {
            Self::Own => scaled,
            Self::Log => scaled.exp().min(f64::MAX),
            Self::Root(unit) => unit * (scaled.max(0.0).powi(2) - OFFSET),
        }
    }

    /// How far the data move if the scaled values move by `size`, half of it on each side of `middle`.
    pub fn distance(self, middle: f64, size: f64) -> f64 {
        match self {
            Self::Own => size,
            // A fitted root can stray below zero, where nothing would move.
            Self::Root(_) if middle < 0.5 * size.abs() => self.distance(0.5 * size.abs(), size),
            _ => self.undo(middle + 0.5 * size) - self.undo(middle - 0.5 * size),
        }
    }

    /// The log of the derivative of [`undo`](Self::undo), which turns a density of scaled values into
    /// one of the data.
    pub fn log_stretch(self, scaled: f64) -> f64 {
        match self {
            Self::Own => 0.0,
            Self::Log => scaled,
            Self::Root(unit) => (2.0 * scaled).ln() + unit.ln(),
        }
    }
}

//! The promise that a monitor makes.

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::constants::FEWEST;

/// The settings of a [`Monitor`](crate::Monitor).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Options {
    pub(crate) alpha: f64,
    pub(crate) history: usize,
    pub(crate) horizon: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            alpha: 0.05,
            history: 100,
            horizon: 1000,
        }
    }
}

impl Options {
    /// The chance of a false alarm in any [`horizon`](Self::horizon) watched rows, from 1e-100 to 0.5. Default 0.05.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// The rows to learn from before any alarm, missing ones included; at least 10. Default 100.
    pub fn history(self, history: usize) -> Self {
        Self { history, ..self }
    }

    /// The number of rows that [`alpha`](Self::alpha) speaks of. Default 1,000.
    pub fn horizon(self, horizon: usize) -> Self {
        Self { horizon, ..self }
    }

    pub(crate) fn checked(self) -> Result<Self, Error> {
        let (option, value, allowed) = if !(1e-100..=0.5).contains(&self.alpha) {
            ("alpha", self.alpha, "at least 1e-100 and at most 0.5")
        } else if self.history < FEWEST {
            ("history", self.history as f64, "at least 10")
        } else if self.horizon == 0 {
            ("horizon", 0.0, "at least 1")
        } else {
            return Ok(self);
        };
        Err(Error::Option {
            option,
            value,
            allowed,
        })
    }
}

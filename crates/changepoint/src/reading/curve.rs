//! A trend: a polynomial, or a line with bends.

use multiversion::multiversion;

use crate::{Trend, constants::MAX_DEGREE};

/// One regressor, as a function of the position `x`, which runs from -1 to 1 over the rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    Power(i32),
    /// `max(x - knot, 0)`.
    Bend(f64),
}

impl Term {
    #[inline]
    pub fn at(self, x: f64) -> f64 {
        match self {
            Self::Power(degree) => (1..degree).fold(x, |power, _| power * x),
            Self::Bend(knot) => (x - knot).max(0.0),
        }
    }

    /// Its coefficient, and the place of a bend.
    pub fn parameters(self) -> f64 {
        match self {
            Self::Power(_) => 1.0,
            Self::Bend(_) => 2.0,
        }
    }
}

/// A sum of terms. Without any, it is no trend.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub terms: Vec<Term>,
    pub coefficients: Vec<f64>,
    /// The change in position from one row to the next.
    pub pace: f64,
}

impl Curve {
    pub fn none(rows: usize) -> Self {
        Self {
            terms: Vec::new(),
            coefficients: Vec::new(),
            pace: 2.0 / rows.saturating_sub(1).max(1) as f64,
        }
    }

    pub fn is_none(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn position(&self, row: f64) -> f64 {
        row * self.pace - 1.0
    }

    pub fn at(&self, row: f64) -> f64 {
        let x = self.position(row);
        self.terms
            .iter()
            .zip(&self.coefficients)
            .map(|(term, coefficient)| coefficient * term.at(x))
            .sum()
    }

    /// Subtracts the trend from the values of consecutive rows.
    pub fn subtract(&self, values: &mut [f64], first_row: usize) {
        let mut powers = [0.0; MAX_DEGREE as usize];
        let start = self.position(first_row as f64);
        for (term, &coefficient) in self.terms.iter().zip(&self.coefficients) {
            match *term {
                Term::Power(degree) => powers[degree as usize - 1] = coefficient,
                Term::Bend(knot) => subtract_along(values, start, self.pace, |x| {
                    coefficient * (x - knot).max(0.0)
                }),
            }
        }
        if powers[1..].iter().any(|&coefficient| coefficient != 0.0) {
            // Horner's rule.
            subtract_along(values, start, self.pace, |x| {
                powers.iter().rev().fold(0.0, |sum, c| (sum + c) * x)
            });
        } else if powers[0] != 0.0 {
            subtract_along(values, start, self.pace, |x| powers[0] * x);
        }
    }

    /// How far it moves from the first row to the last.
    pub fn rise(&self) -> f64 {
        self.at(2.0 / self.pace) - self.at(0.0)
    }

    pub fn parameters(&self) -> f64 {
        self.terms.iter().map(|term| term.parameters()).sum()
    }

    /// The rows of the bends, in order.
    pub fn bends(&self) -> Vec<usize> {
        let knots = self.terms.iter().filter_map(|term| {
            if let Term::Bend(knot) = term {
                Some(knot)
            } else {
                None
            }
        });
        let mut rows: Vec<usize> = knots
            .map(|knot| ((knot + 1.0) / self.pace).round() as usize)
            .collect();
        rows.sort_unstable();
        rows
    }

    pub fn shape(&self) -> Trend {
        match self.terms.last() {
            None => Trend::None,
            Some(Term::Power(1)) => Trend::Linear,
            Some(Term::Power(_)) => Trend::Curved,
            Some(Term::Bend(_)) => Trend::Bent,
        }
    }
}

/// Subtracts `height` at the positions from `start` on, which are `pace` apart.
#[multiversion(targets("x86_64+avx2"))]
fn subtract_along<F: Fn(f64) -> f64>(values: &mut [f64], start: f64, pace: f64, height: F) {
    for (i, value) in values.iter_mut().enumerate() {
        *value -= height(start + f64::from(i as i32) * pace);
    }
}

//! A smooth function of time: a polynomial, a line with bends, or a few slow harmonics.

use std::f64::consts::TAU;

use multiversion::multiversion;

use crate::{
    Trend,
    constants::MAX_DEGREE,
    prepare::{Clock, Series},
};

/// Harmonics are taken as straight over this share of the rows.
const HARMONIC_STRETCHES: f64 = 256.0;

/// One regressor, as a function of the position `x`, which runs from -1 to 1 over the series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    Power(i32),
    /// `max(x - knot, 0)`.
    Bend(f64),
    /// `cos(speed * x + lead)`, times `x` if it is `tilted`.
    Harmonic {
        speed: f64,
        lead: f64,
        tilted: bool,
    },
}

impl Term {
    #[inline(always)]
    pub fn at(self, x: f64) -> f64 {
        match self {
            Self::Power(degree) => (1..degree).fold(x, |power, _| power * x),
            Self::Bend(knot) => (x - knot).max(0.0),
            Self::Harmonic {
                speed,
                lead,
                tilted,
            } => cosine(speed * x + lead) * if tilted { x } else { 1.0 },
        }
    }

    /// Its mean within `radius` of `x`. Only at a bend does that differ much from its height at `x`.
    #[inline(always)]
    pub fn around(self, x: f64, radius: f64) -> f64 {
        match self {
            Self::Bend(knot) if (x - knot).abs() < radius => {
                (x - knot + radius).powi(2) / (4.0 * radius)
            }
            _ => self.at(x),
        }
    }

    /// The bend before the value `at` of `series`, and the factor that makes it rise by 1 in so many `values`.
    pub fn bend(series: &Series, at: usize, values: usize) -> (Self, f64) {
        // Before a gap, it lies in the middle of that.
        let position = |row: usize| Curve::none(&series.clock).position(row as f64);
        let pace = Curve::none(&series.clock).pace;
        let knot = position(series.row(at - 1)).midpoint(position(series.row(at)) - pace);
        (
            Self::Bend(knot),
            0.5 * (series.len() - 1) as f64 / values as f64,
        )
    }

    /// Its height at each value of `series`.
    pub fn heights(self, series: &Series) -> Vec<f64> {
        let (mut curve, mut heights) = (Curve::none(&series.clock), vec![0.0; series.len()]);
        curve.add(self, -1.0);
        for (indices, row) in series.gaps.stretches(series.len()) {
            curve.subtract(&mut heights[indices], row);
        }
        heights
    }

    /// Its coefficient, and the place of a bend.
    pub fn parameters(self) -> f64 {
        match self {
            Self::Power(_) | Self::Harmonic { .. } => 1.0,
            Self::Bend(_) => 2.0,
        }
    }
}

/// To within 1e-10, by Taylor's series around the nearest zero. Unlike the system's, it can be inlined.
#[inline(always)]
fn cosine(angle: f64) -> f64 {
    const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
    const SINE: [f64; 8] = [
        -1.0 / 1_307_674_368_000.0,
        1.0 / 6_227_020_800.0,
        -1.0 / 39_916_800.0,
        1.0 / 362_880.0,
        -1.0 / 5040.0,
        1.0 / 120.0,
        -1.0 / 6.0,
        1.0,
    ];
    let turns = angle * TAU.recip();
    let x = TAU * (0.25 - (turns - ((turns + ROUNDER) - ROUNDER)).abs());
    x * SINE.iter().fold(0.0, |sum, term| sum * (x * x) + term)
}

/// A sum of terms. Without any, it is no trend.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub terms: Vec<Term>,
    pub coefficients: Vec<f64>,
    /// The change in position from one tick to the next.
    pub pace: f64,
    clock: Clock,
}

impl Curve {
    pub fn none(clock: &Clock) -> Self {
        Self {
            terms: Vec::new(),
            coefficients: Vec::new(),
            pace: 2.0 / clock.span(),
            clock: clock.clone(),
        }
    }

    /// With these terms, all still flat.
    pub fn with_terms(&self, terms: Vec<Term>) -> Self {
        Self {
            coefficients: vec![0.0; terms.len()],
            terms,
            ..self.clone()
        }
    }

    /// Adds so much of a `term`.
    pub fn add(&mut self, term: Term, size: f64) {
        match self.terms.iter().position(|&other| other == term) {
            Some(i) => self.coefficients[i] += size,
            None => {
                self.terms.push(term);
                self.coefficients.push(size);
            }
        }
    }

    pub fn is_none(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn position(&self, row: f64) -> f64 {
        self.clock.at(row) * self.pace - 1.0
    }

    pub fn at(&self, row: f64) -> f64 {
        self.around(self.position(row), 0.0)
    }

    /// As [`Term::around`].
    pub fn around(&self, x: f64, radius: f64) -> f64 {
        self.terms
            .iter()
            .zip(&self.coefficients)
            .map(|(term, coefficient)| coefficient * term.around(x, radius))
            .sum()
    }

    /// Subtracts the trend from the values of consecutive rows.
    pub fn subtract(&self, values: &mut [f64], first_row: usize) {
        if self.is_none() {
            return;
        }
        if !self.clock.is_even() {
            let rows = values.iter_mut().zip(first_row..);
            return rows.for_each(|(x, row)| *x -= self.at(row as f64));
        }
        if let Term::Harmonic { .. } = self.terms[0] {
            return self.subtract_piecewise(values, first_row);
        }
        let mut powers = [0.0; MAX_DEGREE as usize];
        let start = self.position(first_row as f64);
        for (term, &coefficient) in self.terms.iter().zip(&self.coefficients) {
            match *term {
                Term::Power(degree) => powers[degree as usize - 1] = coefficient,
                Term::Bend(knot) => subtract_along(values, start, self.pace, |x| {
                    coefficient * (x - knot).max(0.0)
                }),
                Term::Harmonic { .. } => {}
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

    /// Subtracts straight lines through a few of its points, which spares most of the cosines.
    fn subtract_piecewise(&self, values: &mut [f64], first_row: usize) {
        let stride = (self.clock.span() / HARMONIC_STRETCHES).max(1.0) as usize;
        // Subtracting each term from zeros leaves the negative of its heights.
        let mut depths = vec![0.0; values.len().div_ceil(stride) + 1];
        let (start, pace) = (self.position(first_row as f64), self.pace * stride as f64);
        for (&term, &coefficient) in self.terms.iter().zip(&self.coefficients) {
            if let Term::Harmonic {
                speed,
                lead,
                tilted,
            } = term
            {
                subtract_along(&mut depths, start, pace, |x| {
                    coefficient
                        * Term::Harmonic {
                            speed,
                            lead,
                            tilted,
                        }
                        .at(x)
                });
            }
        }
        let share = (stride as f64).recip();
        for (part, ends) in values.chunks_mut(stride).zip(depths.windows(2)) {
            let slope = (ends[1] - ends[0]) * share;
            part.iter_mut()
                .zip(0..)
                .for_each(|(x, i)| *x += ends[0] + slope * f64::from(i));
        }
    }

    /// How far it moves from the first row to the last.
    pub fn rise(&self) -> f64 {
        self.around(1.0, 0.0) - self.around(-1.0, 0.0)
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
            .map(|knot| self.clock.row((knot + 1.0) / self.pace))
            .collect();
        rows.sort_unstable();
        rows
    }

    pub fn shape(&self) -> Trend {
        match self.terms.last() {
            None => Trend::None,
            Some(Term::Power(1)) => Trend::Linear,
            Some(Term::Power(_) | Term::Harmonic { .. }) => Trend::Curved,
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

#[cfg(test)]
mod tests {
    /// Against the system's own.
    #[test]
    fn the_cosine_is_right() {
        for angle in (-5000..5000).map(|step| f64::from(step) * 0.0137) {
            assert!((super::cosine(angle) - angle.cos()).abs() < 1e-10);
        }
    }
}

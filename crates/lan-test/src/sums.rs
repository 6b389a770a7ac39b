//! Sums of scores and weights, from which every statistic is made. They are shared with the other
//! charn crates, and are not part of the public interface.

use std::ops::{Add, Range, Sub};

use charn_model::engine::vector;

/// The sums of the scores `s` and of the weights `w` over some rows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sum {
    /// `S`.
    pub score: f64,
    /// `W`.
    pub weight: f64,
}

impl Sum {
    /// The sums of two slices.
    #[inline]
    pub fn of(scores: &[f64], weights: &[f64]) -> Self {
        Self {
            score: vector::sum(scores),
            weight: vector::sum(weights),
        }
    }

    /// `S^2 / W`: the estimated noncentrality of a shift of these rows.
    #[inline]
    pub fn noncentrality(self) -> f64 {
        self.score.powi(2) / self.weight
    }

    /// The estimated noncentrality of a shift between these rows and those `after` them.
    #[inline(always)]
    pub fn contrast(self, after: Self) -> f64 {
        let difference = after.score * self.weight - self.score * after.weight;
        difference * difference / (self.weight * after.weight * (self.weight + after.weight))
    }
}

impl Add for Sum {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            score: self.score + other.score,
            weight: self.weight + other.weight,
        }
    }
}

impl Sub for Sum {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            score: self.score - other.score,
            weight: self.weight - other.weight,
        }
    }
}

/// Running sums over consecutive *parts*: single rows, or blocks of them. Edge `i` lies before part `i`.
#[derive(Clone, Debug, PartialEq)]
pub struct Prefix {
    scores: Vec<f64>,
    weights: Vec<f64>,
}

impl Prefix {
    /// From the score and the weight of each part, in their own memory.
    pub fn new(mut scores: Vec<f64>, mut weights: Vec<f64>) -> Self {
        let mut total = Sum::default();
        for (score, weight) in scores.iter_mut().zip(&mut weights) {
            let part = Sum {
                score: *score,
                weight: *weight,
            };
            (*score, *weight, total) = (total.score, total.weight, total + part);
        }
        scores.push(total.score);
        weights.push(total.weight);
        Self { scores, weights }
    }

    /// The number of parts.
    pub fn parts(&self) -> usize {
        self.scores.len() - 1
    }

    /// The sums of the parts before `edge`.
    #[inline]
    pub fn before(&self, edge: usize) -> Sum {
        Sum {
            score: self.scores[edge],
            weight: self.weights[edge],
        }
    }

    /// The sums of these `parts`.
    #[inline]
    pub fn of(&self, parts: Range<usize>) -> Sum {
        self.before(parts.end) - self.before(parts.start)
    }

    /// The running sums of the scores and of the weights at every edge.
    pub fn columns(&self) -> (&[f64], &[f64]) {
        (&self.scores, &self.weights)
    }
}

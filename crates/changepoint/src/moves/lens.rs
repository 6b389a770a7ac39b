//! The evidence for any move under one fit's noise, in a time that does not depend on the length.
//!
//! Given the whitened series, the score of any shape is one linear filter (de Jong and Penzer 1998). A move is a
//! line with a few knots, so its score and its information are sums over those.

use std::ops::Range;

use charn_model::engine::{linear::Nested, vector};

use crate::{
    constants::DEFAULT_GAP,
    ordinary::{Estimate, Habitat},
    reading::{Knots, MOST_KNOTS, Move, Shape},
};

/// A move is judged beside so many others on each side. Those further off hardly bear on it.
const NEIGHBOURS: usize = 3;
/// Those, the line, and the other parts of a proposal.
const MOST_BESIDE: usize = 2 * NEIGHBOURS + 4;
/// A [`Closeup`] looks a place up by its remainder after division by this.
const SLOTS: usize = 128;

pub(crate) struct Lens {
    pub len: usize,
    pub has_line: bool,
    /// The information between two knots, by their distance.
    kernel: Vec<f64>,

    /// The score of a knot at each place.
    of_knots: Vec<f64>,
    /// The running sum of the squared scores of single values, and the information of one.
    squares: Vec<f64>,
    pub of_one: f64,
    /// The running sum of the squared scores of [`DEFAULT_GAP`] values in a row.
    spells: Vec<f64>,
}

/// A move's least-squares size is its score over its information.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    pub score: f64,
    pub information: f64,
}

impl Seen {
    /// What it takes off the deviance while the noise's spectrum stays as it is.
    pub fn gain(self) -> f64 {
        self.score * self.size()
    }

    pub fn size(self) -> f64 {
        self.score / self.information
    }
}

impl Lens {
    /// On the coefficients of the `noise` that an `estimate` leaves.
    pub fn new(habitat: &Habitat<'_>, estimate: &Estimate, mut noise: Vec<f64>) -> Self {
        let (ordinary, len) = (habitat.ordinary, habitat.ordinary.len());
        let precisions = ordinary
            .bands
            .spread(estimate.variances.iter().map(|x| x.recip()));
        vector::multiply(&mut noise, &precisions);
        let mut scores = ordinary.cosines.undo(&noise);
        let (mut of_knots, mut of_step, mut sum) = (vec![0.0; len + 1], 0.0, 0.0);
        for (of_knot, score) in of_knots.iter_mut().zip(&scores).rev() {
            of_step += score;
            sum += of_step;
            *of_knot = sum;
        }
        let of_one = vector::sum(&precisions) / len as f64;
        let squares = running_squares(scores.iter().copied());
        scores.extend([0.0; DEFAULT_GAP - 1]);
        let spells = running_squares(
            scores
                .array_windows::<DEFAULT_GAP>()
                .map(|spell| spell.iter().sum()),
        );
        Self {
            spells,
            len,
            has_line: habitat.has_line(estimate),
            kernel: ordinary.cosines.kernel(&precisions),
            of_knots,
            squares,
            of_one,
        }
    }

    #[inline(always)]
    fn score(&self, knots: &[(usize, f64)]) -> f64 {
        knots.iter().map(|&(at, by)| by * self.of_knots[at]).sum()
    }

    /// Of the line with these `knots`, moved on by every `stride`th of the `offsets`.
    pub fn scores(&self, knots: &[(usize, f64)], offsets: Range<usize>, stride: usize) -> Vec<f64> {
        let mut scores = vec![0.0; offsets.len().div_ceil(stride)];
        for &(at, by) in knots {
            // A knot past the end has no score.
            let of_knots = self.of_knots.get(at + offsets.start..).unwrap_or_default();
            if stride == 1 {
                vector::add_scaled(&mut scores, by, of_knots);
            } else {
                let each = scores.iter_mut().zip(of_knots.iter().step_by(stride));
                each.for_each(|(score, of_knot)| *score += by * of_knot);
            }
        }
        scores
    }

    #[inline(always)]
    fn product(&self, one: &[(usize, f64)], other: &[(usize, f64)]) -> f64 {
        let mut sum = 0.0;
        for &(b, by) in other {
            let mut with = 0.0;
            for &(a, turn) in one {
                with += turn * (self.kernel[a.abs_diff(b)] + self.kernel[a + b - 1]);
            }
            sum += by * with;
        }
        sum
    }

    /// The product of a line with itself.
    #[inline(always)]
    fn square(&self, knots: &[(usize, f64)]) -> f64 {
        let mut sum = 0.0;
        for (i, &(at, by)) in knots.iter().enumerate() {
            let own = by * (self.kernel[0] + self.kernel[2 * at - 1]);
            sum += by * own + 2.0 * self.product(&knots[..i], &[(at, by)]);
        }
        sum
    }

    /// The information in moving `one` by one place, at a size of 1.
    pub fn sharpness(&self, one: Move) -> f64 {
        let later = Move {
            at: one.at + 1,
            ..one
        }
        .knots(self.len);
        let mut knots = one.knots(self.len);
        knots.extend(later.iter().map(|&(at, by)| (at, -by)));
        self.square(&knots).max(0.0)
    }

    /// The places within `reach` of a move.
    fn around(&self, one: Move, reach: usize) -> Range<usize> {
        one.at.saturating_sub(reach)..(one.end() + reach).min(self.len)
    }

    /// The variance of the noise within `reach` of a move, over what the fit says.
    pub fn storminess(&self, one: Move, reach: usize) -> f64 {
        mean(&self.squares, self.around(one, reach)) / self.of_one
    }

    /// The same on the stormier side of it, or for spells of a few values if that is more.
    pub fn worst_storminess(&self, one: Move, reach: usize) -> f64 {
        let around = self.around(one, reach);
        let before = around.start..one.at.max(reach.min(self.len));
        let after = one.end().min(self.len.saturating_sub(reach))..around.end;
        let sides = mean(&self.squares, before).max(mean(&self.squares, after));
        (sides / self.of_one).max(mean(&self.spells, around) / mean(&self.spells, 0..self.len))
    }

    /// For a move that comes before the one numbered `place` of the sorted `others`. Their sizes may adapt to
    /// it, and so may the line if there is one, or the move `is_bend`. The `residue` is in the series
    /// although the lens has not seen it.
    pub fn beside(
        &self,
        others: &[Move],
        place: usize,
        is_bend: bool,
        residue: Knots,
    ) -> Beside<'_> {
        let near = &others[place.saturating_sub(NEIGHBOURS)..others.len().min(place + NEIGHBOURS)];
        let alone = Beside {
            lens: self,
            others: Vec::with_capacity(MOST_BESIDE),
            system: Nested::with_capacity(MOST_BESIDE),
            residue,
        };
        let line = (is_bend || self.has_line).then_some(Move::new(1, 1, Shape::Bend));
        near.iter().copied().chain(line).fold(alone, Beside::with)
    }
}

/// The sums of the squares of the first 0, 1, 2, ... of the `values`.
fn running_squares(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let sums = values.map(|x| {
        sum += x * x;
        sum
    });
    std::iter::once(0.0).chain(sums).collect()
}

/// The mean over these `places` of what has these running `sums`.
fn mean(sums: &[f64], places: Range<usize>) -> f64 {
    (sums[places.end] - sums[places.start]) / places.len() as f64
}

/// A lens with a few moves projected out.
#[derive(Clone)]
pub(crate) struct Beside<'a> {
    lens: &'a Lens,
    others: Vec<Knots>,
    system: Nested,
    residue: Knots,
}

/// Those of a line with each of the others, and last its score without the residue.
type Products = [f64; MOST_BESIDE + 1];

/// Sees many moves near each other. They share most of their knots, so it keeps what it has worked out for each place.
pub(crate) struct Closeup<'a> {
    beside: &'a Beside<'a>,
    knots: Knots,
    places: Vec<(usize, Products)>,
    /// The number among `places` of the last one with each remainder.
    slots: [u16; SLOTS],
}

impl<'a> Closeup<'a> {
    pub fn new(beside: &'a Beside<'a>) -> Self {
        Self {
            beside,
            knots: Knots::with_capacity(MOST_KNOTS),
            places: Vec::with_capacity(SLOTS / 2),
            slots: [0; SLOTS],
        }
    }

    pub fn see(&mut self, one: Move) -> Seen {
        one.draw(self.beside.lens.len, &mut self.knots);
        let mut sums = [0.0; MOST_BESIDE + 1];
        for &(at, by) in &self.knots {
            let slot = &mut self.slots[at % SLOTS];
            if self
                .places
                .get(usize::from(*slot))
                .is_none_or(|kept| kept.0 != at)
            {
                self.places.truncate(usize::from(u16::MAX));
                *slot = self.places.len() as u16;
                self.places.push((at, self.beside.products(&[(at, 1.0)])));
            }
            let each = sums.iter_mut().zip(&self.places[usize::from(*slot)].1);
            each.for_each(|(sum, product)| *sum += by * product);
        }
        self.beside.beyond_others(&self.knots, sums)
    }
}

impl Beside<'_> {
    /// The residue may be huge, so its part is summed over the `knots` first, whose turns cancel.
    #[inline(always)]
    fn of_residue(&self, knots: &[(usize, f64)]) -> f64 {
        self.lens.product(knots, &self.residue)
    }

    pub fn with(mut self, one: Move) -> Self {
        let knots = one.knots(self.lens.len);
        let score = self.lens.score(&knots) + self.of_residue(&knots);
        self.system.push(
            |j| {
                self.lens
                    .product(&knots, self.others.get(j).unwrap_or(&knots))
            },
            score,
        );
        self.others.push(knots);
        self
    }

    pub fn see(&self, knots: &[(usize, f64)]) -> Seen {
        // The usual numbers of knots get loops that are unrolled.
        match knots.len() {
            2 => self.see_any(&knots[..2]),
            MOST_KNOTS => self.see_any(&knots[..MOST_KNOTS]),
            _ => self.see_any(knots),
        }
    }

    #[inline(always)]
    fn see_any(&self, knots: &[(usize, f64)]) -> Seen {
        self.beyond_others(knots, self.products(knots))
    }

    #[inline(always)]
    fn products(&self, knots: &[(usize, f64)]) -> Products {
        let mut all = [0.0; MOST_BESIDE + 1];
        for (product, other) in all.iter_mut().zip(&self.others) {
            *product = self.lens.product(knots, other);
        }
        all[MOST_BESIDE] = self.lens.score(knots);
        all
    }

    /// What the line with these `knots` and `products` adds to the others.
    #[inline(always)]
    fn beyond_others(&self, knots: &[(usize, f64)], mut products: Products) -> Seen {
        let whole = self.lens.square(knots);
        let mut seen = Seen {
            score: products[MOST_BESIDE] + self.of_residue(knots),
            information: whole,
        };
        for (k, rotated) in self.system.rotated().iter().enumerate() {
            let (row, pivot) = self.system.row(k);
            let known: f64 = row.iter().zip(&products).map(|(a, b)| a * b).sum();
            products[k] = (products[k] - known) * pivot;
            seen.score -= products[k] * rotated;
            seen.information -= products[k] * products[k];
        }
        if seen.information > 1e-9 * whole.abs() {
            seen
        } else {
            Seen {
                score: 0.0,
                information: f64::MIN_POSITIVE,
            }
        }
    }

    pub fn see_move(&self, one: Move) -> Seen {
        self.see(&one.knots(self.lens.len))
    }
}

//! One notion of a change: a place, a width and a shape.

use std::sync::LazyLock;

/// A move of the level or of its slope. Its size is kept apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Move {
    /// The number of values before the first that has moved.
    pub at: usize,
    /// The values from that one to the first that has moved all the way. It is 1 for a step and a bend.
    pub width: usize,
    pub shape: Shape,
    /// Whether it belongs to the null hypothesis.
    pub known: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    /// A step, or a straight ramp.
    Straight,
    /// A ramp in the shape of an S.
    Eased,
    /// The intercept jumps and the level follows at the pace of the noise's memory, as in the paper.
    Gradual,
    /// A straight move that is undone again: 37% of it is left after so many values.
    Fading(usize),
    /// A change of slope. Its size is for each value.
    Bend,
}

/// The places at which a line turns, and by how much its slope does. It starts and ends flat.
pub(crate) type Knots = Vec<(usize, f64)>;

/// An S is drawn in so many straight pieces, and a recovery in pieces that end after these lifetimes.
const PIECES: usize = 8;
const RECOVERY: [f64; 7] = [0.25, 0.55, 0.9, 1.4, 2.1, 3.1, 5.5];
/// What is left after each of those. The last piece ends at nothing.
static LEFT: LazyLock<[f64; 7]> =
    LazyLock::new(|| RECOVERY.map(|lives| (-lives).exp() * f64::from(lives < RECOVERY[6])));
/// The most knots of one move.
pub(crate) const MOST_KNOTS: usize = PIECES + 1;

impl Move {
    pub fn step(at: usize) -> Self {
        Self::new(at, 1, Shape::Straight)
    }

    pub fn new(at: usize, width: usize, shape: Shape) -> Self {
        Self {
            at,
            width,
            shape,
            known: false,
        }
    }

    pub fn is_bend(self) -> bool {
        self.shape == Shape::Bend
    }

    pub fn is_ramp(self) -> bool {
        self.width > 1
    }

    pub fn is_gradual(self) -> bool {
        self.shape == Shape::Gradual
    }

    pub fn lifetime(self) -> Option<usize> {
        if let Shape::Fading(lifetime) = self.shape {
            Some(lifetime)
        } else {
            None
        }
    }

    /// The first value that is nearer to the new level than to the old.
    pub fn middle(self) -> usize {
        self.at.midpoint(self.end())
    }

    /// The first value that has moved all the way.
    pub fn end(self) -> usize {
        self.at + self.width - 1
    }

    /// The same move among `len` blocks of so many values.
    pub fn in_blocks(self, block: usize, len: usize) -> Self {
        let at = ((self.at + block / 2) / block).clamp(1, len - 1);
        self.stretched(at, |values| values.div_ceil(block))
    }

    /// The same move among values, if it lies among blocks of so many.
    pub fn in_values(self, block: usize) -> Self {
        let stretched = self.stretched(self.at * block, |blocks| blocks * block);
        match self.is_ramp() {
            true => Self {
                at: stretched.at - block / 2,
                ..stretched
            },
            false => Self {
                width: 1,
                ..stretched
            },
        }
    }

    fn stretched(self, at: usize, length: impl Fn(usize) -> usize) -> Self {
        let shape = self
            .lifetime()
            .map_or(self.shape, |lifetime| Shape::Fading(length(lifetime)));
        Self {
            at,
            width: length(self.width),
            shape,
            ..self
        }
    }

    /// The share of the way that it has gone `i` values after `at`, apart from any recovery.
    #[inline]
    pub fn share(self, i: f64) -> f64 {
        let straight = ((i + 1.0) / self.width as f64).clamp(0.0, 1.0);
        match self.shape {
            Shape::Eased => straight * straight * (3.0 - 2.0 * straight),
            _ => straight,
        }
    }

    /// The values at each end of an S that have gone less than a fiftieth of the way.
    pub fn tail(self) -> usize {
        usize::from(self.shape == Shape::Eased) * self.width / 12
    }

    /// Writes its knots in a series of `len` values.
    pub fn draw(self, len: usize, knots: &mut Knots) {
        knots.clear();
        // A corner is given by the number of values up to it, and by its height.
        let (mut from, mut height, mut slope) = (self.at, 0.0, 0.0);
        let mut corner = |to: usize, reached: f64| {
            if to > from {
                let next = (reached - height) / (to - from) as f64;
                knots.push((from.min(len), next - slope));
                (from, height, slope) = (to, reached, next);
            }
        };
        let after = self.at + self.width;
        match self.shape {
            Shape::Straight | Shape::Gradual => corner(after, 1.0),
            Shape::Bend => corner(len, (len - self.at) as f64),
            Shape::Eased => (1..=PIECES)
                .map(|piece| self.width * piece / PIECES)
                .for_each(|gone| corner(self.at + gone, self.share(gone as f64 - 1.0))),
            Shape::Fading(lifetime) => {
                corner(after, 1.0);
                for (lives, left) in RECOVERY.iter().zip(&*LEFT) {
                    let gone = (lives * lifetime as f64) as usize;
                    let early = lives - gone as f64 / lifetime as f64;
                    corner(after + gone, left * (1.0 + early * (1.0 + 0.5 * early)));
                }
            }
        }
        knots.push((from.min(len), -slope));
    }

    pub fn knots(self, len: usize) -> Knots {
        let mut knots = Knots::with_capacity(MOST_KNOTS);
        self.draw(len, &mut knots);
        knots
    }

    /// Adds it, at this `size`, to one number for each value.
    pub fn add_to(self, values: &mut [f64], size: f64) {
        let (knots, mut height, mut slope) = (self.knots(values.len()), 0.0, 0.0);
        for pair in knots.windows(2) {
            slope += size * pair[0].1;
            for x in &mut values[pair[0].0..pair[1].0] {
                height += slope;
                *x += height;
            }
        }
        if self.lifetime().is_none() {
            values[knots[knots.len() - 1].0..]
                .iter_mut()
                .for_each(|x| *x += height);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By each shape's formula.
    #[test]
    fn the_knots_draw_the_shape() {
        let drawn = |one: Move| {
            let mut values = vec![0.0; 200];
            one.add_to(&mut values, 1.0);
            values
        };
        assert_eq!(
            drawn(Move::new(2, 4, Shape::Straight))[1..7],
            [0.0, 0.25, 0.5, 0.75, 1.0, 1.0]
        );
        assert_eq!(
            drawn(Move::new(197, 1, Shape::Bend))[196..],
            [0.0, 1.0, 2.0, 3.0]
        );
        let (eased, fading) = (
            drawn(Move::new(1, 80, Shape::Eased)),
            drawn(Move::new(10, 1, Shape::Fading(40))),
        );
        for t in 10..200 {
            let u = (t as f64 / 80.0).min(1.0);
            assert!((eased[t] - u * u * (3.0 - 2.0 * u)).abs() < 0.015);
            assert!((fading[t] - ((10.0 - t as f64) / 40.0).exp()).abs() < 0.02);
        }
    }
}

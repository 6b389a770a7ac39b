//! Functional pruning: for each value of the last segment's level, the best place for it to start.
//!
//! A start `i` with prefix sums `(S, W)` and best earlier value `F` offers `F - 2 m S + m^2 W` at
//! level `m`, up to terms that all starts share. So a start that is best at no level never will be,
//! and about `log n` survive, whether the series has changes or not.

use lan_test::sums::Sum;

#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    pub node: usize,
    pub value: f64,
    pub sums: Sum,
}

/// The levels in increasing order, cut into pieces that each have one best start.
#[derive(Default)]
pub(super) struct Envelope {
    /// Each piece's upper end, and its start.
    pieces: Vec<(f64, Start)>,
    spare: Vec<(f64, Start)>,
}

impl Envelope {
    pub fn clear(&mut self) {
        self.pieces.clear();
    }

    /// Adds a start that lies after all present ones.
    pub fn insert(&mut self, new: Start) {
        let mut next = std::mem::take(&mut self.spare);
        let mut give = |upper: f64, start: Start| match next.last_mut() {
            Some(last) if last.1.node == start.node => last.0 = upper,
            _ => next.push((upper, start)),
        };
        let mut lower = f64::NEG_INFINITY;
        for &(upper, old) in &self.pieces {
            // The old start stays best between the roots of a parabola.
            let Sum { score, weight } = new.sums - old.sums;
            let square = score * score + weight * (old.value - new.value);
            let (root, inverse) = (square.max(0.0).sqrt(), weight.recip());
            let (from, to) = (
                ((score - root) * inverse).max(lower),
                ((score + root) * inverse).min(upper),
            );
            if square > 0.0 && from < to {
                if from > lower {
                    give(from, new);
                }
                give(to, old);
            }
            if !(square > 0.0 && from < to && to == upper) {
                give(upper, new);
            }
            lower = upper;
        }
        if self.pieces.is_empty() {
            give(f64::INFINITY, new);
        }
        self.spare = std::mem::replace(&mut self.pieces, next);
        self.spare.clear();
    }

    /// The best value of a last segment that ends at these prefix sums, and its start.
    pub fn best(&self, sums: Sum) -> Option<(f64, usize)> {
        let offers = self.pieces.iter().map(|(_, start)| {
            (
                start.value + (sums - start.sums).noncentrality(),
                start.node,
            )
        });
        offers.reduce(|best, next| if next.0 > best.0 { next } else { best })
    }
}

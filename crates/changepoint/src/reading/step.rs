//! A move from one level to the next: at once, gradually, or along a ramp.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    /// The number of values before it, or before its ramp.
    pub at: usize,
    pub known: bool,
    /// The intercept jumps and the level follows, as in the paper.
    pub gradual: bool,
    pub ramp: Option<Ramp>,
}

/// A move that is spread over some values. They belong to the segment after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ramp {
    /// The values that lie between the two levels.
    pub len: usize,
    /// 0 for a straight ramp, 1 for an S, and 2 for an S with long tails.
    pub easing: u8,
}

impl Step {
    pub fn new(at: usize) -> Self {
        Self {
            at,
            known: false,
            gradual: false,
            ramp: None,
        }
    }

    /// Whether the level jumps.
    pub fn is_abrupt(self) -> bool {
        !self.gradual && self.ramp.is_none()
    }

    /// The first value that is nearer to the new level than to the old.
    pub fn middle(self) -> usize {
        self.at.midpoint(self.end())
    }

    /// The first value after its ramp.
    pub fn end(self) -> usize {
        self.at + self.ramp.map_or(0, |ramp| ramp.len)
    }
}

impl Ramp {
    /// The share of the move that is made at its value `i`: 0 at -1, and 1 at `len`.
    #[inline]
    pub fn share(self, i: f64) -> f64 {
        let straight = ((i + 1.0) / (self.len + 1) as f64).clamp(0.0, 1.0);
        (0..self.easing).fold(straight, |u, _| u * u * (3.0 - 2.0 * u))
    }

    /// The values at each end of an S that have made less than a fiftieth of the move.
    pub fn tail(self) -> usize {
        let undo = |share: f64, _| 0.5 - ((1.0 - 2.0 * share).asin() / 3.0).sin();
        let unseen = (0..self.easing).fold(0.02, undo) * f64::from(self.easing.min(1));
        (unseen * (self.len + 1) as f64) as usize
    }
}

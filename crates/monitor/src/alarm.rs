/// A shift in level, as it looks at the row where it became clear. Rows count from 0, with the history and the
/// missing ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alarm {
    pub(crate) raised_at: usize,
    pub(crate) index: usize,
    pub(crate) level_before: f64,
    pub(crate) level_after: f64,
}

impl Alarm {
    /// The row at which the monitor spoke.
    pub fn raised_at(&self) -> usize {
        self.raised_at
    }

    /// The row of the first value at the new level.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The level just before the change, apart from the seasons.
    pub fn level_before(&self) -> f64 {
        self.level_before
    }

    /// The level since the change.
    pub fn level_after(&self) -> f64 {
        self.level_after
    }

    /// The level after, less the level before. A weak shift is seen when noise adds to it, so it looks larger than it is.
    pub fn shift(&self) -> f64 {
        self.level_after - self.level_before
    }
}

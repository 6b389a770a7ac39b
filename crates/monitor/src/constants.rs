//! The numbers that steer the monitor. The studies are those of `cargo xtask evaluate`.

/// Convention: a shift must last for so many values. Fewer are a spike.
pub const SHORTEST: usize = 4;
/// Convention: no model is learned from fewer values.
pub const FEWEST: usize = 10;
/// Convention: with fewer values, or fewer times the length of the noise's memory, the history is too short.
/// The latter is about the 1% point of Dickey and Fuller's coefficient test.
pub const FEW_VALUES: usize = 50;
pub const FEW_MEMORIES: f64 = 20.0;
/// Convention: the level at which the detector is asked for changes in the history.
pub const HISTORY_ALPHA: f64 = 0.01;
/// Convention: the same if the noise would otherwise be too persistent to watch.
pub const DOUBTFUL_ALPHA: f64 = 0.05;

/// Effort: the model is learned from the last so many values, or so many histories if that is more.
pub const KEPT: usize = 4096;
pub const KEPT_HISTORIES: usize = 3;
/// Effort: the noise is learned again whenever the values have grown by one part in so many.
pub const GROWTH: usize = 4;
/// Effort: once they are more than are kept, only after so many times that number.
pub const SETTLED: usize = 4;
/// Effort: so many changes among the kept values suggest a cycle or a trend that was missed.
pub const SUSPICIOUS: usize = 3;
/// Effort: a filter forgets its start within so many values, and its past within so many missing ones.
pub const WARM_UP: usize = 100;
pub const LONGEST_GAP: usize = 32;

/// A shift with this share of the evidence that a known model would need is taken out before the noise is learned.
/// Chosen (`monitor-hard`): otherwise it passes for memory, above all after a short history.
pub const SUSPECT: f64 = 0.75;

/// A shock of so many standard deviations may be a spike, and gets no score.
/// Chosen (`monitor`): otherwise outliers in Gaussian noise raise alarms.
pub const FAR: f64 = 4.5;
/// Convention: if more than this share of the values were taken for spikes, they are a part of the noise.
pub const COMMON_SPIKES: f64 = 0.08;
/// Convention: values are tied if one of them makes up this share.
pub const TIED: f64 = 0.1;

/// Effort: a jump is looked for after a shock of this size, and for at most so many values, while they stay
/// this far away.
pub const JUMP_SHOCK: f64 = 2.5;
pub const LONGEST_JUMP: usize = 16;
pub const JUMP_STAYS: f64 = 1.5;
/// A jump is judged under tails at least as heavy as Student's with this many degrees of freedom, and needs
/// this many times the evidence of a weak shift.
/// Chosen (`monitor`): its likelihood ratio has a longer tail than that of the scores.
pub const JUMP_TAILS: f64 = 8.0;
pub const JUMP_CAUTION: f64 = 1.6;

/// The recent variance of the shocks is an average over about so many, each counted up to this many times it.
/// Beyond this multiple of the model's variance, they count for less.
/// Chosen (`monitor-hard`): otherwise a rise of the spread passes for shifts until the noise is learned again.
pub const RECENT: f64 = 16.0;
pub const RECENT_CAP: f64 = 8.0;
pub const WILD: f64 = 1.5;

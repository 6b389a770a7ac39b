//! The constants that steer the decision.
//!
//! Each says where its value comes from:
//!
//! - **Derived** from a formula, or **fitted** by a command.
//! - **Fitted by hand**: values were tried until the named study of `cargo xtask evaluate` came out well, so that
//!   study flatters them. Those that name `real` were tried on public real series with planted moves, too.
//! - A **convention** says what a word means to the user, which no study can decide.
//! - An **effort** bounds the work. Allowing more work moves no figure of the studies.
//!
//! Grids, shortcuts, tolerances and guards against rounding stay with their algorithms. So do the
//! windows of the periodogram, and small factors that a formula's own comment explains.
//!
//! Evidence is in units of twice a log-likelihood ratio. *Memories* are the
//! length of the series in units of the noise's memory, and the *loading* is `1 - sum(rho)`.

// Preparing the series

/// Convention: fewer values cannot show a change and a model of the noise at once.
pub const MIN_VALUES: usize = 10;
/// Convention: the fewest values that two outliers cannot pass for a level. The gap does not grow with
/// the length, so a long series still shows a short excursion.
pub const DEFAULT_GAP: usize = 5;
/// Derived: the longest run of outlying values that is a spike is one too short for a level.
pub const LONGEST_SPIKE: usize = DEFAULT_GAP - 1;
/// A lone spike stands this many standard deviations from both neighbours.
/// Fitted by hand (`core`): left in the series, outliers hide a weak change.
pub const LONE: f64 = 6.0;
/// Fitted by hand (`hard`): the same for a longer run, which persistent or volatile noise makes more easily.
pub const RUN: f64 = 9.0;
/// Fitted by hand (`hard`): around a spike the neighbours agree to this many standard deviations, or lie this many
/// times nearer to each other than to it. Otherwise it starts a change or a decay.
pub const RETURNS: f64 = 3.0;
/// Fitted by hand (`hard`): the last few values have a level of their own if they lie this far out on average.
pub const ENDING: f64 = 5.0;
/// Beyond this share of the values, spikes are a part of the noise.
/// Fitted by hand (`scenes`): otherwise the slow runs of a benchmark are skipped, and several in a row are a change.
pub const COMMON_SPIKES: f64 = 0.08;
/// Convention: a spike this large is probably an error in the data.
pub const ABSURD: f64 = 100.0;
/// With this share of values equal to their predecessor, no density describes the noise.
/// Fitted by hand (`misfit`): otherwise steps in small counts are missed.
pub const TIED: f64 = 0.2;
/// Fitted by hand (`hard`): below this share, values that are continuous and only pause do not count as tied.
pub const MOSTLY_TIED: f64 = 0.6;
/// With this share of ties the scale is held constant, as it is among runs of zeros.
/// Fitted by hand (`hard`): otherwise counts that begin after zeros pass for a change of spread.
pub const STEADY_TIES: f64 = 0.5;
/// The share of one value from which the evidence is bounded by the values' own distribution.
/// Fitted by hand (`misfit`): otherwise rare bursts pass for changes.
pub const DOMINANT: f64 = 0.3;

/// Convention: whole numbers are taken for counts if one is this small, and a series is often zero from
/// this share on.
pub const SMALL_COUNT: f64 = 10.0;
pub const MANY_ZEROS: f64 = 0.1;
/// Effort: up to this ratio of the highest value to the lowest, the logarithm is all but a straight line.
pub const NARROW_RANGE: f64 = 1.1;
/// Convention: a series that is often zero is taken by its root, which is straight below one part in so many of its top.
pub const ROOT_STEPS: f64 = 100.0;
/// Convention: what a fit leaves below this, in standard units, is its own error and no noise.
pub const LEAST_NOISE: f64 = 0.01;

// Sharing alpha

/// Convention: the level at which structures are compared. It is not `alpha`, so that the p-value does
/// not depend on that.
pub const REFERENCE_LEVEL: f64 = 0.05;
/// Convention: most of `alpha` goes to the scan, because only weak changes need it.
pub const SCAN_SHARE: f64 = 0.82;
/// Convention: the joint test has the rest.
pub const JOINT_SHARE: f64 = 0.18;
/// Convention: the share of the scan in given areas, where the joint test all but repeats it and has
/// the rest.
pub const AREA_SHARE: f64 = 0.95;
/// The share of `alpha` at which a change beside others is tested.
/// Fitted by hand (`core`): errors in the others' places leave traces that become extra changes.
pub const FURTHER_SHARE: f64 = 0.7;

// The scan for one change

/// How fast the boundary rises towards the ends of a segment, where a weak change cannot be seen anyway.
/// Fitted by hand (`core`): a flat boundary finds fewer weak changes.
pub const END_WEIGHT: f64 = 3.0;
/// The scan's charge for a lag, which is below the BIC's.
/// Fitted by hand (`misfit`): a missed lag costs false alarms, and a needless one only a little power.
pub const LAG_CHARGE: f64 = 3.0;
/// The scan tries up to this many times the cube root of the length in lags.
/// Fitted by hand (`misfit`): with fewer, slow noise raises false alarms.
pub const LAG_GROWTH: f64 = 1.8;
/// Effort: the scan tries no more lags than this.
pub const MOST_LAGS: usize = 24;
/// Where the memory fades slowly it takes twice as many, up to this number.
/// Fitted by hand (`scenes`): otherwise memory on every scale raises twice the false alarms.
pub const MOST_FADING_LAGS: usize = 36;
/// It tries one lag at most for so many values.
/// Fitted by hand (`hard`): with more lags, a step in a short series is missed.
pub const VALUES_PER_LAG: usize = 20;
/// Derived: below this squared relative error a loading is three standard errors from 0, so that it can
/// be divided by.
pub const SURE_LOADING: f64 = 1.0 / 9.0;
/// With more memories than this, the tail approximation needs no bootstrap.
/// Fitted by hand (`core`): without the bootstrap, short persistent series raise false alarms.
pub const LONG_ENOUGH: f64 = 200.0;
/// Effort: a scan of this many segments is not bootstrapped.
pub const MOST_DRAWN_SEGMENTS: usize = 32;
/// Derived: the first draws may settle a decision. The next show whether a p-value is among the [`CUSTOMARY`]
/// levels, and then all measure it to about 15% at 0.05.
pub const DRAWS: [usize; 3] = [40, 160, 640];
/// Derived: the levels from 0.001 to 0.1, widened by two standard errors of the first draws.
pub const CUSTOMARY: (f64, f64) = (1e-4, 0.15);
/// Convention: beyond this upper share of the draws, their tail is taken as exponential.
pub const UPPER: f64 = 0.25;
/// The bootstrap's margin on the persistence, in standard errors.
/// Fitted by hand (`core`): the series that pass for having a change are those whose persistence came out low.
pub const CAUTION: f64 = 1.0;
/// A short series is drawn with at least this many memories; the bound fades out over [`FEW_VALUES`].
/// Fitted by hand (`hard`): allowing for a random walk hides a step in a few dozen values.
pub const LEAST_MEMORIES: f64 = 6.0;
pub const FEW_VALUES: (f64, f64) = (40.0, 100.0);
/// A change of intercept leads to a level only if its segment lasts this many memories.
/// Derived: it has then gone `1 - exp(-3)`, or 95%, of its way.
pub const SETTLING: f64 = 3.0;

// The test for one change in a short series

/// Fitted by hand (`hard`): a step is expected to be about this many standard deviations, and the noise beside it to
/// have each lag with these chances.
pub const STEP_SIZE: f64 = 2.0;
pub const WITH_STEP: [f64; 6] = [0.5, 0.2, 0.15, 0.1, 0.05, 0.0];
/// Fitted by `cargo xtask calibrate`: a length, the weights of the lags, and the critical statistics. The test serves
/// below the last length.
#[rustfmt::skip]
pub const SHORT_TESTS: [(usize, [f64; 6], [f64; 5]); 7] = [
    (10, [0.182, 0.011, 0.014, 1.308, 1.966, 0.002], [-2.18, -1.23, -0.01, 1.87, 4.56]),
    (14, [0.180, 0.129, 0.002, 2.363, 0.448, 0.218], [-1.81, -0.97, 0.04, 1.80, 4.84]),
    (20, [0.101, 0.471, 1.047, 0.164, 1.573, 0.002], [-2.06, -1.09, 0.03, 1.94, 5.02]),
    (30, [0.193, 0.600, 0.851, 0.621, 0.722, 0.021], [-2.23, -1.41, 0.04, 2.61, 6.68]),
    (45, [0.211, 0.864, 0.380, 0.541, 0.402, 0.038], [-2.43, -1.58, 0.05, 2.60, 7.08]),
    (70, [0.312, 0.698, 0.257, 0.360, 0.292, 0.029], [-2.70, -1.86, 0.06, 2.64, 7.36]),
    (100, [0.360, 0.484, 0.274, 0.268, 0.209, 0.027], [-2.89, -1.96, 0.04, 2.62, 7.15]),
];

// What is ordinary

/// Effort: a longer series is searched as the means of blocks, and its moves are then placed among the values.
pub const MOST_BLOCKS: usize = 32_768;
/// Before the search, a single value is pulled in to so many standard deviations from its neighbours.
/// Fitted by hand (`real`, `core`): otherwise heavy tails hide moves.
pub const WILD: f64 = 2.0;
/// Effort: each length of memory that the noise may have is this many times the last.
pub const MEMORY_RATIO: f64 = 3.0;
/// A steady series forgets within so many values, kept between these shares of its length.
/// Fitted by hand (`core`, `real`): a longer memory hides weak steps, and a shorter one calls ordinary noise a drift.
pub const SHORT_MEMORY: f64 = 10.0;
pub const SHORT_SHARES: (f64, f64) = (0.005, 0.04);
/// What a series must gain to count as drifting.
/// Fitted by hand (`core`, `real`): a few weak steps are much like a slow random walk.
pub const DRIFT_CHARGE: f64 = 12.0;
/// With this many memories, noise counts as halfway to a random walk. A steady account whose noise is one pays the
/// charge, and again for each move.
/// Fitted by hand (`misfit`): otherwise random walks raise false alarms.
pub const WANDERING_MEMORIES: f64 = 20.0;
pub const WANDERING_CHARGE: f64 = 12.0;
/// What a line must gain in a steady series and in a drifting one, and what each further power must.
/// Fitted by hand (`core`, `structure`): a cheaper trend takes the place of weak steps, and a dearer one becomes stairs.
pub const LINE_CHARGES: (f64, f64) = (13.0, 4.0);
pub const CURVE_CHARGE: f64 = 15.0;
/// A steady series whose only move is one bend gets back this much of its line's charge.
/// Fitted by hand (`kinds`): otherwise a rise that sets in is a drift. With more, random walks get a bend.
pub const BENT_LINE_REBATE: f64 = 4.0;
/// Convention: the richest polynomial.
pub const MAX_DEGREE: i32 = 8;
/// A polynomial has one term at most for so many values.
/// Fitted by hand (`levels`): otherwise it fits a dozen values exactly, and any step beside it is certain.
pub const VALUES_PER_TERM: usize = 5;
/// A season may forget its size and timing within so many repeats, with a strength that falls as this power of the
/// harmonic, up to the last that varies.
/// Fitted by hand (`real`): otherwise a winter that is harder than the last is two changes.
pub const SEASON_MEMORIES: [(f64, i32); 2] = [(1.0, 2), (6.0, 1)];
pub const VARYING_HARMONICS: usize = 12;

// Habits

/// Convention: what comes a dozen times is a habit, and so many jumps that fade the same way are surges.
pub const HABIT_COUNT: usize = 12;
pub const FEW_SURGES: usize = 4;
/// So many stays are enough if they are brief: one part in so many of the series.
/// Fitted by hand (`real`): otherwise a score of steps trace the bursts, and hide a lasting move.
pub const FEW_BRIEF_STAYS: usize = 8;
pub const BRIEF_STAY: usize = 100;
/// A burst starts with a leap of so many usual moves, and this share of a habit's bursts outlast a spike.
/// Fitted by hand (`real`, `misfit`): otherwise heavy tails or a second mode pass for a habit.
pub const LEAP: f64 = 6.0;
pub const LASTING_BURSTS: f64 = 0.3;
/// Convention: a burst this many times as long or as high as nine in ten is no part of the habit, and a jump
/// this many times as high as any other is no surge.
pub const UNUSUAL_BURST: f64 = 3.0;

// The criterion. The joint test is calibrated as a whole, so these charges decide which series share out the false
// alarms.

/// What a move costs beyond the chances that noise had to show it, and what its shape adds.
/// Fitted by hand (`real`, `misfit`): at lower charges, ramps and collapses trace a random walk.
pub const MOVE_CHARGE: f64 = 3.0;
pub const RAMP_CHARGE: f64 = 4.0;
pub const EASED_CHARGE: f64 = 1.0;
pub const FADING_CHARGE: f64 = 5.0;
/// What a ramp as wide as the series would pay on top of that; narrower ones pay their share.
/// Fitted by hand (`misfit`): a line and a wide ramp or two follow a random walk well.
pub const WIDTH_CHARGE: f64 = 10.0;
/// A plain step in a steady, level series is charged this much less, and is kept if it earns the margin.
/// Fitted by hand (`core`): otherwise several weak steps are read as a drift.
pub const STEP_REBATE: f64 = 5.0;
pub const STEP_MARGIN: f64 = 3.0;
/// What such a step pays if it goes the way of the last, and what each move after the second pays.
/// Fitted by hand (`structure`, `real`): steps fitted to a slope or a drift gain more by chance than real ones do.
pub const SAME_WAY_CHARGE: f64 = 7.0;
pub const FURTHER_MOVE_CHARGE: f64 = 2.0;
/// Convention: a move with this gain is clear, and more weaker ones than a few are one slow movement.
pub const CLEAR_GAIN: f64 = 30.0;
pub const FEW_WEAK_STEPS: usize = 3;
/// A change is firm if it beats its charge by this much in a series that may drift.
/// Fitted by hand (`real`): it holds the firm changes in echoes below 5%.
pub const FIRM_MARGIN: f64 = 5.0;

// The noise around a move

/// The distances at which its variance is read, and the share of each reading that is believed.
/// Fitted by hand (`misfit`, `real`): otherwise a volatile spell is a change.
pub const STORM_REACHES: [usize; 3] = [3, NEAR, 42];
pub const NEAR: usize = 12;
pub const STORM_CLOSE: f64 = 0.7;
pub const STORM_NEAR: f64 = 0.9;
pub const STORM_FAR: f64 = 0.75;
/// A calm is taken to have this many times the variance that it shows, and at least that share of the usual one.
/// Fitted by hand (`real`): otherwise one wild year hides a move in the quiet ones.
pub const CALM_DOUBT: f64 = 1.5;
pub const CALMEST: f64 = 0.3;
/// A move's size follows Student's t, whose degrees of freedom are the first number, plus the second over the excess
/// kurtosis of the series' other moves. A move that rests on one value has that much more kurtosis, and that
/// much less freedom; one that rests on more has its share of each.
/// Fitted by hand (`misfit`, `real`): real series leap more often than their past shows.
pub const FREEDOM: (f64, f64) = (7.0, 8.0);
pub const SHARP_KURTOSIS: f64 = 2.0;
pub const SHARP_FREEDOM: f64 = 7.0;
/// Far out the tail is no heavier than exponential: a move gains at least this for each standard error.
/// Fitted by hand (`real`): otherwise a collapse of fifteen standard errors barely pays its charge.
pub const FAR_GAIN: f64 = 2.5;
/// No score adds more to the kurtosis than one of this size, and no storm more than this is added to the tails.
/// Fitted by hand (`real`): otherwise a collapse hides behind its own aftermath.
pub const WILDEST_SCORE: f64 = 6.0;
pub const TAMED_STORM: f64 = 2.5;
/// An event is brief if it is over within so many values, and within one part in so many of the series. Each of its
/// moves must then gain this much more under the fitted volatility.
/// Fitted by hand (`core`): otherwise a burst that keeps its sign is an outage.
pub const LONGEST_BURST: usize = 25;
pub const VALUES_PER_BURST: usize = 35;
pub const BURST_CHARGE: f64 = 5.0;

// The search for moves

/// Convention: a ramp takes at most this share of the series, a recovery at least so many values, and bends are one part
/// in so many apart. Wider ramps are a trend, and closer bends draw a step.
pub const WIDEST_RAMP: f64 = 0.16;
pub const SHORTEST_RECOVERY: usize = 8;
pub const BEND_SHARE: usize = 40;
/// Two moves are one ramp if they pause for less than this share of their widths, or are bends that leave less than that
/// share of the slope.
/// Fitted by hand (`scenes`): otherwise one fall is told in parts.
pub const PLATEAU: f64 = 0.5;
pub const CANCELLING: f64 = 0.7;
/// Fitted by hand (`scenes`): the same for bends that are over a twelfth of the series apart.
pub const CANCELLED: f64 = 0.04;
/// So many moves are proposed with only this share of their charge.
/// Fitted by hand (`real`): the noise has been fitted with them still in the series.
pub const FIRST_PROPOSALS: usize = 2;
pub const FIRST_SHARE: f64 = 0.5;
/// A partition judges the noise from the means of so many values. It charges `ln(n)` and this for a step, and is
/// tried if each gains that.
/// Fitted by hand (`hard`): otherwise frequent steps pass for memory.
pub const PARTITION_BLOCK: usize = 8;
pub const PARTITION_CHARGE: f64 = 2.0;
pub const PARTITION_GAIN: f64 = 4.0;
/// Each step of a crowd pays twice the log of the values for each step, and this.
/// Derived: 2 for the chance of a step at any value, and 4 for a size that is known to a seventh of itself.
pub const CROWD_CHARGE: f64 = 6.0;
/// Convention: a partition with this share of brief levels traces bursts, and is no crowd.
pub const BRIEF_LEVELS: f64 = 0.25;
/// Effort: a peak of the scan is followed up from this gain, and another shape from this share of the present one's.
pub const LEAST_PEAK: f64 = 4.0;
pub const HOPEFUL: f64 = 0.7;
/// Effort: the rounds of a search, the revisions in one round, and the visits to each move in one revision.
pub const MOST_ROUNDS: usize = 8;
pub const MOST_REVISIONS: usize = 3;
pub const MOST_SWEEPS: usize = 6;
/// Effort: the most moves that are proposed at once, that a partition has, and that each get a fit without them.
pub const MOST_AT_ONCE: usize = 40;
pub const MOST_PARTITIONED: usize = 60;
pub const MOST_REFITTED: usize = 24;
/// Effort: the most moves that are proposed in the look for those that hide a cycle.
pub const FIRST_LOOK: usize = 12;
/// Effort: the most moves in all, and the fewest values for each.
pub const MOST_MOVES: usize = 120;
pub const VALUES_PER_MOVE: usize = 10;

// The joint test

pub struct ExponentialTail {
    pub threshold: f64,
    /// The chance of a lead above the threshold.
    pub rate: f64,
    pub mean_excess: f64,
}

/// Fitted by `cargo xtask calibrate`, on stationary noise and on random walks.
pub const STEADY_TAIL: ExponentialTail = ExponentialTail {
    threshold: 4.0,
    rate: 0.0165,
    mean_excess: 4.11,
};
pub const DRIFTING_TAIL: ExponentialTail = ExponentialTail {
    threshold: 1.0,
    rate: 0.0812,
    mean_excess: 5.78,
};
/// In a steady series that is shorter than this, the tail's rate grows as the length falls.
/// Fitted by hand (`levels`): the noise is poorly known there, and 60 values raise the joint test's alarm four times too often.
pub const SHORTEST_CALIBRATED: f64 = 200.0;
/// A pure random walk may raise this many times `alpha` in false alarms.
/// Fitted by hand (`real`, `misfit`): at 1, plain events in real series are lost.
pub const WALK_ALLOWANCE: f64 = 1.3;
/// What is taken off the lead over a steady series, if the scores measure it and if they cannot.
/// Fitted by hand (`core`, `misfit`): so that all leads have about one distribution.
pub const SCORED_MARGIN: f64 = 4.0;
pub const UNSCORED_MARGIN: f64 = 8.0;
/// What is added to the lead of bends in a steady series.
/// Fitted by hand (`kinds`): noise has fewer chances to show a bend than a move of any shape.
pub const BEND_BONUS: f64 = 5.0;
/// What the scores may add to the lead of the means, and what a steady series adds to the lead over a drift.
/// Fitted by hand (`core`): with more, heavy tails raise false alarms.
pub const SCORES_BONUS: f64 = 5.0;
pub const STEADY_BONUS: f64 = 2.0;
/// The scores propose steps of their own at this share of the penalty, and their lead gets this much back.
/// Fitted by hand (`core`): otherwise several weak steps are lost in volatile noise.
pub const PARTITION_SHARE: f64 = 0.7;
pub const PARTITION_BONUS: f64 = 8.0;
/// The scores have lost a clear move if they give it less evidence than this.
/// Fitted by hand (`real`): heavy tails and a long lag can explain any jump away.
pub const LEAST_SEEN: f64 = 6.0;
/// They have lost one too if they find nothing, and the means have this lead.
/// Fitted by hand (`real`): the same.
pub const PLAIN_LEAD: f64 = 18.0;
/// Effort: only a lead between these is tried against a change of memory.
pub const DOUBTFUL_LEADS: (f64, f64) = (-10.0, 80.0);
/// Effort: beside a p-value this small, no scan is run.
pub const DECISIVE: f64 = 1e-12;

// Steps by the scores of the fitted noise

/// A step's penalty is `ln(n)` and this, and twice this at least.
/// Derived: `2 - ln(JOINT_SHARE * REFERENCE_LEVEL)`, from the tail of the best chance excursion.
pub const PENALTY: f64 = 6.711;
/// The scores add a step to those of the search at this many times the penalty.
/// Fitted by hand (`core`): at less, they undo the search's choice of a drift.
pub const REFINING: f64 = 1.5;
/// A step's Wald statistic counts this much more, as a bound on its evidence.
/// Fitted by hand (`core`): it runs below the likelihood ratio.
pub const WALD_SLACK: f64 = 1.1;
/// A variance for each segment needs this many values in each, and at most so many steps.
/// Fitted by hand (`hard`): it places a step at which the spread changes too.
pub const SHORTEST_REGIME: usize = 15;
pub const MOST_REGIMES: usize = 10;
/// Effort: a longer series has the evidence to find the breaks of its variance on their own.
pub const LONGEST_BY_SEGMENT: usize = 20_000;
/// Convention: a change lies surely outside an area if less than this share of its likelihood lies inside.
pub const SURELY: f64 = 0.002;

// Cycles

/// Convention: the most cycles that the spectrum adds to the calendar's, and the fewest repeats that tell
/// one from a curved trend.
pub const MOST_LINES: usize = 3;
pub const MIN_CYCLES: f64 = 2.75;
/// Fitted by hand (`scenes`): the same for a period of the calendar: two, less a few absent rows.
pub const FEWEST_REPEATS: f64 = 1.9;
/// Convention: the chance of taking a smooth spectrum to have a line.
pub const FALSE_LINE: f64 = 0.005;
/// Derived: a further harmonic is admitted if noise reaches its ratio with a chance of `exp(-4.5)`, or 1%.
pub const HARMONIC_RATIO: f64 = 4.5;
/// Derived: for a slow one that chance is 5%, since leaving it out would cost false alarms.
pub const SLOW_RATIO: f64 = 3.0;
/// Fitted by hand (`scenes`): a harmonic is expected to have a tenth of the amplitude of the one below, so this share of its
/// power. Without it, steps patch a year whose second harmonic a late step has cancelled.
pub const OVERTONE: f64 = 0.01;
/// Fitted by hand (`scenes`): a cycle with no more harmonics than the months of a year have keeps them all, shrunk.
pub const FEW_HARMONICS: usize = 6;
/// Fitted by hand (`scenes`): so many parameters of a profile pay the BIC's charge.
pub const DEAR_PARAMETERS: f64 = 8.0;
/// Derived: the rest pay Akaike's, for what a parameter gains by chance and then loses on other data.
pub const BY_CHANCE: f64 = 2.0;
/// Fitted by hand (`scenes`): a profile is not shrunk where it errs by this many standard errors.
pub const EDGE: f64 = 4.5;
/// Fitted by hand (`scenes`): a jump of this many standard deviations is taken out before a profile is estimated.
pub const STANDS_OUT: f64 = 6.0;
/// Convention: a cycle with an expected period is beyond doubt if it repeats this often.
pub const MANY_CYCLES: f64 = 7.5;
/// Convention: so is a cycle of any period that repeats this often. It is not tried against steps.
pub const PLENTY: f64 = 30.0;
/// Convention: regular switching between two levels is read as steps, unless its period is this short,
/// is likely by the calendar, or is a day, a week or a year at a common sampling rate.
pub const SHORT_PERIOD: f64 = 14.0;
pub const COMMON_PERIODS: [f64; 11] = [
    24.0, 48.0, 52.0, 96.0, 144.0, 168.0, 288.0, 336.0, 365.0, 365.25, 1440.0,
];
/// Fitted by hand (`hard`): a square wave of this period or more is read as steps.
pub const LONG_PERIOD: f64 = 100.0;
/// A wave is square if two levels explain this share of it.
/// Derived: it lies between the 81% of a sine, `8 / pi^2`, and the whole.
pub const SQUARE: f64 = 0.92;
/// The squared t-ratio from which a cycle's strength may change along the series.
/// Fitted by hand (`hard`): otherwise a season that grows raises false alarms.
pub const GROWTH_EVIDENCE: f64 = 16.0;
/// A line within this many cycles of a harmonic of a cycle only shows that its strength drifts.
/// Fitted by hand (`hard`): otherwise a season that grows raises false alarms.
pub const SIDEBAND: f64 = 3.0;

// Places, intervals and warnings

/// The log odds against a gradual step, before the data are seen.
/// Fitted by hand (`structure`): at even odds, gradual steps stand in for a trend.
pub const GRADUAL_ODDS: f64 = -1.5;
/// Among tied values, sides whose variances differ this much get a scale each.
/// Fitted by hand (`hard`): otherwise counts that begin after a run of zeros are dated late.
pub const UNEQUAL: f64 = 5.0;
/// How much the variance of a place grows because a volatile scale is held fixed while it moves.
/// Fitted by hand (`coverage`).
pub const VOLATILE: f64 = 1.25;
/// How much the variance of a shift grows because its place was chosen to suit the noise.
/// Fitted by hand (`coverage`).
pub const PLACED: f64 = 1.12;
/// The weight of the loading's error in the inverse degrees of freedom of a shift, and their least number.
/// Fitted by hand (`coverage`): Satterthwaite's formula gives 2, at which the intervals cover too little.
pub const LAG_DOUBT: f64 = 4.0;
pub const LEAST_FREEDOM: f64 = 4.0;
/// How much more easily a scan passes its threshold than the statistic at the true change does.
/// Fitted by hand (`coverage`): it sets the power at the detectable shift.
pub const SCAN_BONUS: f64 = 1.8;
/// Effort: the sizes that are planted in search of the detectable shift.
pub const PLANTED_TRIES: usize = 16;
/// The detectable shift lies this many standard errors above the least size that passes.
/// Fitted by hand (`scenes`): 0.84 would do for 4 in 5, if the noise were known and the other moves stayed in place.
pub const POWER_MARGIN: f64 = 1.6;
/// Convention: a rival account that loses by less than this is worth a warning.
pub const CLOSE: f64 = 4.0;
/// Derived: the 5% point of Dickey and Fuller's `n * (1 - rho)`. Below it a random walk cannot be ruled out.
pub const UNIT_ROOT: f64 = 14.0;
/// Convention: a short series, which can never rule one out, gets the warning only below this loading.
pub const WALK_LOADING: f64 = 0.25;
/// Convention: a check of the residuals fails badly below this p-value, if their squared autocorrelations
/// also sum to this.
pub const BAD_P_VALUE: f64 = 1e-4;
pub const BAD_PATTERN: f64 = 0.1;

// Changes of spread and memory

/// Convention: unless kinds are named, each is listed at this share of `alpha`.
pub const UNNAMED_SHARE: f64 = 0.1;
/// Fitted by hand (`kinds`): the charge for each change after the first, so that sets raise few more false alarms
/// than the scan for one.
pub const FURTHER_CHANGE: f64 = 10.0;
/// Convention: a segment has so many blocks at least, and there is one change at most for so many.
pub const SHORTEST_IN_BLOCKS: usize = 3;
pub const BLOCKS_PER_CHANGE: usize = 6;
/// Effort: the most changes of one kind.
pub const MOST_OTHERS: usize = 40;
/// Convention: the tests of the spread and the level allow for the changes of memory with this p-value or less.
pub const CLEAR_MEMORY: f64 = UNNAMED_SHARE * REFERENCE_LEVEL;
/// Fitted by hand (`quiet`): with this share of ties the spread and the memory are not tested, or rare bursts pass for changes.
pub const NEARLY_ALL_TIED: f64 = 0.8;
/// Convention: a change of memory is listed from this size on, or from that one if its kind is named.
pub const LEAST_MEMORY_CHANGE: [f64; 2] = [0.2, 0.02];
/// Convention: a spell lasts one part in so many of the series at most.
pub const SPELLS: usize = 6;

//! The constants that steer the decision.
//!
//! Each says where its value comes from:
//!
//! - **Derived** from a formula, or **fitted** by a command.
//! - **Chosen**, with the study of `cargo xtask evaluate` that gets worse without the rule. That shows
//!   that the rule is needed, not that the value is the best one.
//! - A **convention** says what a word means to the user, which no study can decide.
//! - An **effort** bounds the work. Allowing more work moves no figure of the studies.
//!
//! Grids, shortcuts, tolerances and guards against rounding stay with their algorithms. So do the
//! windows of the periodogram, and small factors that a formula's own comment explains.
//!
//! Evidence is in units of twice a log-likelihood ratio. *Memories* are the
//! length of the series in units of the noise's memory, and the *loading* is `1 - sum(rho)`.

use std::ops::Range;

use crate::evidence::short::Row;

// Preparing the series

/// Convention: fewer values cannot show a change and a model of the noise at once.
pub const MIN_VALUES: usize = 10;
/// Convention: the fewest values that two outliers cannot pass for a level. The gap does not grow with
/// the length, so a long series still shows a short excursion.
pub const DEFAULT_GAP: usize = 5;
/// Derived: the longest run of outlying values that is a spike is one too short for a level.
pub const LONGEST_SPIKE: usize = DEFAULT_GAP - 1;
/// A lone spike stands this many standard deviations from both neighbours.
/// Chosen (`core`): left in the series, outliers hide a weak change.
pub const LONE: f64 = 6.0;
/// Convention: the same for a longer run, which persistent or volatile noise makes more easily.
pub const RUN: f64 = 9.0;
/// Convention: around a spike the neighbours agree to this many standard deviations, or lie this many
/// times nearer to each other than to it. Otherwise it starts a change or a decay.
pub const RETURNS: f64 = 3.0;
/// Convention: the last few values have a level of their own if they lie this far out on average.
pub const ENDING: f64 = 5.0;
/// Beyond this share of the values, spikes are a part of the noise.
/// Chosen (`scenes`): otherwise the slow runs of a benchmark are skipped, and several in a row are a change.
pub const COMMON_SPIKES: f64 = 0.08;
/// Convention: a spike this large is probably an error in the data.
pub const ABSURD: f64 = 100.0;
/// With this share of values equal to their predecessor, no density describes the noise.
/// Chosen (`misfit`): otherwise steps in small counts are missed.
pub const TIED: f64 = 0.2;
/// Convention: below this share, values that are continuous and only pause do not count as tied.
pub const MOSTLY_TIED: f64 = 0.6;
/// With this share of ties the scale is held constant.
/// Chosen (`hard`): otherwise counts that begin after zeros pass for a change of spread.
pub const STEADY_TIES: f64 = 0.5;
/// The share of one value from which the evidence is bounded by the values' own distribution.
/// Chosen (`misfit`): otherwise rare bursts pass for changes.
pub const DOMINANT: f64 = 0.3;

/// Convention: whole numbers are taken for counts if one is this small, and a series is often zero from
/// this share on.
pub const SMALL_COUNT: f64 = 10.0;
pub const MANY_ZEROS: f64 = 0.1;
/// Effort: up to this ratio of the highest value to the lowest, the logarithm is all but a straight line.
pub const NARROW_RANGE: f64 = 1.1;
/// Convention: what a fit leaves below this, in standard units, is its own error and no noise.
pub const LEAST_NOISE: f64 = 0.01;

// Sharing alpha

/// Convention: the level at which structures are compared. It is not `alpha`, so that the p-value does
/// not depend on that.
pub const REFERENCE_LEVEL: f64 = 0.05;
/// Convention: most of `alpha` goes to the scan, because only weak changes need it.
pub const SCAN_SHARE: f64 = 0.82;
/// Convention: the share of the joint test. What is left covers the choice of the structure.
pub const JOINT_SHARE: f64 = 0.12;
/// Convention: the share of the scan in given areas, where the joint test all but repeats it and has
/// the rest.
pub const AREA_SHARE: f64 = 0.95;
/// The share of `alpha` at which a change beside others is tested.
/// Chosen (`core`): errors in the others' places leave traces that become extra changes.
pub const FURTHER_SHARE: f64 = 0.7;

/// Noise with more information than this has most of its variance from rare leaps; Student 3 has 2.
/// Chosen (`scenes`): otherwise a step in a price that sticks and leaps is missed.
pub const LEAPING: f64 = 4.0;

// The scan for one change

/// How fast the boundary rises towards the ends of a segment, where a weak change cannot be seen anyway.
/// Chosen (`core`): a flat boundary finds fewer weak changes.
pub const END_WEIGHT: f64 = 3.0;
/// The scan's charge for a lag, which is below the BIC's.
/// Chosen (`misfit`): a missed lag costs false alarms, and a needless one only a little power.
pub const LAG_CHARGE: f64 = 3.0;
/// The scan tries up to this many times the cube root of the length in lags.
/// Chosen (`misfit`): with fewer, slow noise raises false alarms.
pub const LAG_GROWTH: f64 = 1.8;
/// Effort: the scan tries no more lags than this.
pub const MOST_LAGS: usize = 24;
/// Where the memory fades slowly it takes twice as many, up to this number.
/// Chosen (`scenes`): otherwise memory on every scale raises twice the false alarms.
pub const MOST_FADING_LAGS: usize = 36;
/// It tries one lag at most for so many values.
/// Chosen (`hard`): with more lags, a step in a short series is missed.
pub const VALUES_PER_LAG: usize = 20;
/// Derived: below this squared relative error a loading is three standard errors from 0, so that it can
/// be divided by.
pub const SURE_LOADING: f64 = 1.0 / 9.0;
/// With more memories than this, the tail approximation needs no bootstrap.
/// Chosen (`core`): without the bootstrap, short persistent series raise false alarms.
pub const LONG_ENOUGH: f64 = 200.0;
/// Effort: a scan of this many segments is not bootstrapped.
pub const MOST_DRAWN_SEGMENTS: usize = 32;
/// Derived: the first draws may settle a decision. The next show whether a p-value is among the [`CUSTOMARY`]
/// levels, and then all measure it to about 15% at 0.05.
pub const DRAWS: [usize; 3] = [40, 160, 640];
/// Derived: the levels from 0.001 to 0.1, widened by two standard errors of the first draws.
pub const CUSTOMARY: Range<f64> = 1e-4..0.15;
/// Convention: beyond this upper share of the draws, their tail is taken as exponential.
pub const UPPER: f64 = 0.25;
/// The bootstrap's margin on the persistence, in standard errors.
/// Chosen (`core`): the series that pass for having a change are those whose persistence came out low.
pub const CAUTION: f64 = 1.0;
/// A short series is drawn with at least this many memories; the bound fades out over [`FEW_VALUES`].
/// Chosen (`hard`): allowing for a random walk hides a step in a few dozen values.
pub const LEAST_MEMORIES: f64 = 6.0;
pub const FEW_VALUES: Range<f64> = 40.0..100.0;
/// A change of intercept leads to a level only if its segment lasts this many memories.
/// Derived: it has then gone `1 - exp(-3)`, or 95%, of its way.
pub const SETTLING: f64 = 3.0;

// The test for one change in a short series

/// Convention: a step is expected to be about this many standard deviations, and the noise beside it to
/// have each lag with these chances.
pub const STEP_SIZE: f64 = 2.0;
pub const WITH_STEP: [f64; 6] = [0.5, 0.2, 0.15, 0.1, 0.05, 0.0];
/// Fitted by `cargo xtask calibrate`. The test serves below the last length.
#[rustfmt::skip]
pub const SHORT_TESTS: [Row; 7] = [
    Row { len: 10, weights: [0.182, 0.011, 0.014, 1.308, 1.966, 0.002], statistics: [-2.18, -1.23, -0.01, 1.87, 4.56] },
    Row { len: 14, weights: [0.180, 0.129, 0.002, 2.363, 0.448, 0.218], statistics: [-1.81, -0.97, 0.04, 1.80, 4.84] },
    Row { len: 20, weights: [0.101, 0.471, 1.047, 0.164, 1.573, 0.002], statistics: [-2.06, -1.09, 0.03, 1.94, 5.02] },
    Row { len: 30, weights: [0.193, 0.600, 0.851, 0.621, 0.722, 0.021], statistics: [-2.23, -1.41, 0.04, 2.61, 6.68] },
    Row { len: 45, weights: [0.211, 0.864, 0.380, 0.541, 0.402, 0.038], statistics: [-2.43, -1.58, 0.05, 2.60, 7.08] },
    Row { len: 70, weights: [0.312, 0.698, 0.257, 0.360, 0.292, 0.029], statistics: [-2.70, -1.86, 0.06, 2.64, 7.36] },
    Row { len: 100, weights: [0.360, 0.484, 0.274, 0.268, 0.209, 0.027], statistics: [-2.89, -1.96, 0.04, 2.62, 7.15] },
];

// The joint search

/// A change must add `ln(n)` and this, and twice this at least.
/// Derived: `2 - ln(JOINT_SHARE * REFERENCE_LEVEL)`, from the tail of the best chance excursion.
pub const PENALTY: f64 = 7.116;
/// Effort: the rounds in which steps and model, or trend and model, are fitted in turn.
pub const MOST_ROUNDS: usize = 8;
pub const TREND_ROUNDS: usize = 3;
/// Convention: a step this many times as strong as its penalty is solid, and is not questioned.
pub const SOLID: f64 = 4.0;
/// Effort: with this many memories, the model is not refitted to question a step.
pub const STABLE: f64 = 400.0;
/// Effort: with this many memories in each segment, no further start is tried.
pub const ROOMY: f64 = 80.0;
/// Effort: more steps than this are thinned out and pruned many at a time.
pub const MANY_STEPS: usize = 16;
/// Effort: so many ramps or more are tried in one fit.
pub const RAMP_BATCH: usize = 5;
/// Effort: the search has settled once a round changes only one step in so many, and the cost by less than 1 for each.
pub const RESTLESS: usize = 16;
/// Effort: among so many, one that shows less than this share of its penalty goes without a fit.
pub const HOPELESS: f64 = 0.7;
/// Effort: an eager start that fits worse than no step at all is made again with this many times the penalty.
pub const THINNING: f64 = 9.0;
/// Effort: a structure is not searched if every quick fit of it loses by this many penalties.
pub const FAR_BEHIND: f64 = 4.0;
/// Effort: a slow component settles in several rounds, so it may lose by this much more for each value.
pub const SLOW_TO_SETTLE: f64 = 0.05;
/// Effort: beside a p-value this small, no scan is run.
pub const DECISIVE: f64 = 1e-12;
/// From [`BLOCKED_FROM`] values on, an eager start judges the noise from the means of this many.
/// Chosen (`misfit`): single values make too many steps of persistent noise.
pub const EAGER_BLOCK: usize = 8;
pub const BLOCKED_FROM: usize = 200;
/// Below this loading, heavy tails may be frequent steps, and the start from single values is tried too.
/// Chosen (`hard`): otherwise frequent steps are missed.
pub const JUMPY_LOADING: f64 = 0.4;
/// A start keeps the steps that show this share of their penalty beside a polynomial, which has a degree
/// for so many values, within these bounds.
/// Chosen (`structure`): otherwise a step on a curve is missed.
pub const SHARP_SHARE: f64 = 0.8;
pub const VALUES_PER_DEGREE: usize = 30;
pub const SHARP_DEGREES: (usize, usize) = (2, 6);
/// A start has the moves that are this many times the median one.
/// Chosen (`hard`): otherwise jumps that a drift undoes are missed.
pub const LARGE_MOVE: f64 = 8.0;
/// Another has the contrasts of this many standard deviations.
/// Chosen (`scenes`): otherwise two close bends draw a step, and hide it.
pub const CONTRAST: f64 = 4.0;
/// Convention: a variance or a move this small, in standard units, means that there is no noise.
pub const NOISELESS: f64 = 0.01;
/// In a series with a delay above [`JUMP_DELAY`], a shock of this many standard deviations is proposed as
/// a step if the next values keep the share [`JUMP_LASTS`] of it.
/// Chosen (`misfit`, `hard`): the search sees only lasting evidence, and misses jumps in persistent noise.
pub const JUMP: f64 = 4.0;
pub const JUMP_DELAY: f64 = 0.1;
pub const JUMP_LASTS: f64 = 0.6;
/// Effort: so many jumps are proposed at a time, and one more for so many rows.
pub const FEWEST_JUMPS: usize = 4;
pub const ROWS_PER_JUMP: usize = 200;
/// A jump, or a peak of the scan beside a trend, is proposed if it shows this share of the penalty.
/// Chosen (`structure`): otherwise a trend bends to a step and hides it.
pub const PROPOSED: f64 = 0.5;
/// Every row is a new chance for one large shock, so the evidence of a jump counts only beyond the
/// penalty less this.
/// Chosen (`misfit`): otherwise a heavy-tailed random walk raises false alarms.
pub const JUMP_REBATE: f64 = 7.0;
/// A variance for each segment needs this many values in each, and at most so many steps.
/// Chosen (`hard`): it places a step at which the spread changes too.
pub const SHORTEST_REGIME: usize = 15;
pub const MOST_REGIMES: usize = 10;
/// Effort: a longer series has the evidence to find the breaks of its variance on their own.
pub const LONGEST_BY_SEGMENT: usize = 20_000;
/// What a ramp costs beyond a step, in multiples of `ln(n)`.
/// Chosen (`scenes`): at a lower charge two close steps become a ramp, and at a higher one the reverse.
pub const RAMP_PARAMETERS: f64 = 1.5;
/// A ramp stays this share of its length on each level: up to another step, and up to an end of the
/// series.
/// Chosen (`scenes`): otherwise ramps trace a bent line or a slow season.
pub const PLATEAU: f64 = 1.0;
pub const PLATEAU_AT_END: f64 = 1.0 / 3.0;
/// Effort: after so many ramps that did not keep their promise, no further one is fitted.
pub const FAILED_RAMPS: usize = 2;
/// Convention: a change lies surely outside an area if less than this share of its likelihood lies inside.
pub const SURELY: f64 = 0.002;

// The joint test. Its statistic is calibrated as a whole, so its charges decide only which series with
// no change share out the false alarms.

pub struct ExponentialTail {
    pub threshold: f64,
    /// The chance of passing the threshold.
    pub rate: f64,
    pub mean_excess: f64,
}

/// Fitted by `cargo xtask calibrate`.
pub const JOINT_TAIL: ExponentialTail = ExponentialTail {
    threshold: 8.0,
    rate: 0.0148,
    mean_excess: 4.55,
};
/// The place of a change costs `ln(n)` and this.
/// Chosen (`misfit`): at a lower charge, several changes follow slow noise.
pub const PLACE: f64 = 1.5;
/// What chance adds to each change if the changes take the place of lags.
/// Chosen (`misfit`): a staircase follows a slow movement of the noise well.
pub const REPLACING_LAGS: f64 = 4.0;
/// Over more changes than this, each has less room and what chance adds averages out.
/// Chosen (`hard`): otherwise many faint steps are missed.
pub const AVERAGING: f64 = 5.0;
/// Derived: Akaike's charge, for what a parameter gains by chance and then loses on other data.
pub const BY_CHANCE: f64 = 2.0;
/// With this many memories, noise counts as halfway to a random walk, and pays for places again.
/// Chosen (`misfit`): otherwise random walks raise false alarms.
pub const WANDERING_MEMORIES: f64 = 20.0;

// The score of a structure

/// What a step costs beyond its penalty if it goes the way of the last.
/// Chosen (`structure`): steps fitted to a slope gain more by chance than real ones do.
pub const SAME_WAY: f64 = 5.0;
/// The same if it goes against the trend.
/// Chosen (`core`): a slope and two such steps mimic three steps that alternate.
pub const AGAINST_TREND: f64 = 12.0;
/// What each parameter of a trend beyond the slope costs on top of the BIC, in multiples of `ln(n)`.
/// Chosen (`misfit`): otherwise a random walk is too often given a trend.
pub const CURVATURE: f64 = 0.5;
/// In the score, the BIC's charge for a parameter of a trend is at least this.
/// Chosen (`scenes`): in a few dozen values, a line or a cubic takes the place of one plain step in seven.
pub const LEAST_TREND_CHARGE: f64 = 5.5;
/// What a slow component costs on top of the BIC, in multiples of `ln(n)`.
/// Chosen (`core`): a few weak steps are much like a slow random walk.
pub const SLOW_CHARGE: f64 = 1.0;
/// What ramps over the whole series would cost, in multiples of `ln(n)`; shorter ones pay their share.
/// Chosen (`scenes`): a long ramp is two bends, and otherwise the cheaper way to draw them.
pub const LONG_RAMP: f64 = 9.0;
/// What a step costs, here and in the joint test, if the steps trace a square wave, or a smoother one.
/// Chosen (`core`, `hard`): otherwise frequent steps are read as a cycle.
pub const REGULAR_STEP: f64 = 3.5;
pub const ROUGHLY_REGULAR_STEP: f64 = 8.0;
/// Convention: steps trace a wave if there are about two in each cycle.
pub const STEPS_PER_CYCLE: Range<f64> = 1.3..2.7;
/// Convention: a rival that loses by less than this is worth a warning.
pub const CLOSE: f64 = 4.0;
/// Convention: so is a trend that beats a random walk by less than this many times its own charge.
pub const WANDERING_GAIN: f64 = 2.0;

// Trends

/// With fewer memories than this, and a loading below that, a trend is always tried.
/// Chosen (`structure`): otherwise the noise model stands in for a curve, and hides a step on it.
pub const HIDING_MEMORIES: f64 = 40.0;
pub const HIDING_LOADING: f64 = 0.3;
/// The share of the BIC's charge at which the scan chooses a trend that is not straight.
/// Chosen (`scenes`): a bend that was too faint to admit shows as a step.
pub const CURVE_SHARE: f64 = 0.5;
/// Convention: the richest trends.
pub const MAX_DEGREE: i32 = 8;
pub const MAX_BENDS: usize = 6;
/// A polynomial has one term at most for so many values.
/// Chosen (`levels`): otherwise it fits a dozen values exactly, and any step beside it is certain.
pub const VALUES_PER_TERM: usize = 5;
/// Convention: a bend keeps this far from the ends and from other bends, on the scale of -1 to 1, and at
/// least so many rows. Closer bends would draw a step.
pub const CLEARANCE: f64 = 0.16;
pub const CLEAR_ROWS: f64 = 12.0;

/// Convention: a slow component reaches at least this many values, since the lags serve for less. Its
/// knots are at least half as far apart.
pub const LEAST_REACH: f64 = 8.0;
pub const LEAST_STRIDE: usize = 4;
/// Effort: a step of this many long-run standard deviations is too sharp for it to replace.
pub const SHARP_SIZE: f64 = 2.5;
/// Beside it the noise has at most so many lags.
/// Chosen (`scenes`): more lags learn that its estimate has taken the slow part of the noise, and give it more.
pub const LAGS_BESIDE_SLOW: usize = 2;
/// Effort: it has no more knots than this.
pub const MOST_KNOTS: usize = 16_384;

/// Effort: surges are tried if their fading leaves less than this share of the squares that steps do.
pub const FADED: f64 = 0.95;
/// Convention: there is one at most for so many values. More are the noise itself.
pub const ROWS_PER_SURGE: usize = 40;
/// Convention: so many, counting the one that the series begins in, are no habit of the series yet.
pub const FEW_SURGES: usize = 3;

// Cycles

/// Convention: the most cycles that the spectrum adds to the calendar's, and the fewest repeats that tell
/// one from a curved trend.
pub const MOST_LINES: usize = 3;
pub const MIN_CYCLES: f64 = 2.75;
/// Convention: the same for a period of the calendar: two, less a few absent rows.
pub const FEWEST_REPEATS: f64 = 1.9;
/// Convention: the chance of taking a smooth spectrum to have a line.
pub const FALSE_LINE: f64 = 0.005;
/// Derived: a further harmonic is admitted if noise reaches its ratio with a chance of `exp(-4.5)`, or 1%.
pub const HARMONIC_RATIO: f64 = 4.5;
/// Derived: for a slow one that chance is 5%, since leaving it out would cost false alarms.
pub const SLOW_RATIO: f64 = 3.0;
/// Convention: a harmonic is expected to have a tenth of the amplitude of the one below, so this share of its
/// power. Without it, steps patch a year whose second harmonic a late step has cancelled.
pub const OVERTONE: f64 = 0.01;
/// Convention: a cycle with no more harmonics than the months of a year have keeps them all, shrunk.
pub const FEW_HARMONICS: usize = 6;
/// Convention: so many parameters of a profile pay the BIC's charge.
pub const DEAR_PARAMETERS: f64 = 8.0;
/// Convention: a profile is not shrunk where it errs by this many standard errors.
pub const EDGE: f64 = 4.5;
/// Convention: a jump of this many standard deviations is taken out before a profile is estimated.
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
/// Convention: [`SOLID`] steps that trace a square wave of this period or more need no contest with it.
pub const LONG_PERIOD: f64 = 100.0;
/// A wave is square if two levels explain this share of it.
/// Derived: it lies between the 81% of a sine, `8 / pi^2`, and the whole.
pub const SQUARE: f64 = 0.92;
/// The squared t-ratio from which a cycle's strength may change along the series.
/// Chosen (`hard`): otherwise a season that grows raises false alarms.
pub const GROWTH_EVIDENCE: f64 = 16.0;
/// A line within this many cycles of a harmonic of a cycle only shows that its strength drifts.
/// Chosen (`hard`): otherwise a season that grows raises false alarms.
pub const SIDEBAND: f64 = 3.0;

// Places, intervals and warnings

/// The log odds against a gradual step, before the data are seen.
/// Chosen (`structure`): at even odds, gradual steps stand in for a trend.
pub const GRADUAL_ODDS: f64 = -1.5;
/// Among tied values, sides whose variances differ this much get a scale each.
/// Chosen (`hard`): otherwise counts that begin after a run of zeros are dated late.
pub const UNEQUAL: f64 = 5.0;
/// How much the variance of a place grows because a volatile scale is held fixed while it moves.
/// Chosen (`coverage`).
pub const VOLATILE: f64 = 1.25;
/// How much the variance of a shift grows because its place was chosen to suit the noise.
/// Chosen (`coverage`).
pub const PLACED: f64 = 1.12;
/// The weight of the loading's error in the inverse degrees of freedom of a shift, and their least number.
/// Chosen (`coverage`): Satterthwaite's formula gives 2, at which the intervals cover too little.
pub const LAG_DOUBT: f64 = 4.0;
pub const LEAST_FREEDOM: f64 = 4.0;
/// How much more easily a scan passes its threshold than the statistic at the true change does.
/// Chosen (`coverage`): it sets the power at the detectable shift.
pub const SCAN_BONUS: f64 = 1.8;
/// Effort: in a longer series no steps are planted to confirm the detectable shift.
pub const LONGEST_PLANTED: usize = 20_000;
/// Derived: the 5% point of Dickey and Fuller's `n * (1 - rho)`. Below it a random walk cannot be ruled out.
pub const UNIT_ROOT: f64 = 14.0;
/// Convention: a short series, which can never rule one out, gets the warning only below this loading.
pub const WALK_LOADING: f64 = 0.25;
/// Convention: a check of the residuals fails badly below this p-value, if their squared autocorrelations
/// also sum to this.
pub const BAD_P_VALUE: f64 = 1e-4;
pub const BAD_PATTERN: f64 = 0.1;

// Changes of slope, spread and memory

/// Convention: unless kinds are named, each is listed at this share of `alpha`.
pub const UNNAMED_SHARE: f64 = 0.1;
/// Chosen (`kinds`): the charge for each change after the first, so that sets raise few more false alarms
/// than the scan for one.
pub const FURTHER_CHANGE: f64 = 10.0;
/// Chosen (`kinds`): a polynomial replaces bends if its evidence is higher by this. With less, a weak bend
/// is often called a curve.
pub const CURVE_MARGIN: f64 = 4.0;
/// Convention: the highest degree of that polynomial.
pub const CURVE_DEGREE: i32 = 5;
/// Convention: more bends than this are a curve too if they turn one way, but for one in so many.
pub const ROW_OF_BENDS: usize = 4;
/// Convention: a segment has so many blocks at least, and there is one change at most for so many.
pub const SHORTEST_IN_BLOCKS: usize = 3;
pub const BLOCKS_PER_CHANGE: usize = 6;
/// Effort: the most changes of one kind.
pub const MOST_OTHERS: usize = 40;
/// Convention: the tests of the spread and the level allow for the changes of memory with this p-value or less.
pub const CLEAR_MEMORY: f64 = UNNAMED_SHARE * REFERENCE_LEVEL;
/// Chosen (`kinds`): the most by which the evidence for the level is discounted then, and if the memory explains
/// the series better than the steps do. Without any discount, a
/// change of memory gives a false shift in a fifth of series.
pub const MOST_STICKINESS: (f64, f64) = (3.0, 30.0);
/// Derived: near 5%, the p-value of a scan is about this many times `exp(-statistic / 2)`.
pub const SCAN_CHANCES: f64 = 5.0;
/// Chosen (`quiet`): with this share of ties the spread and the memory are not tested, or rare bursts pass for changes.
pub const NEARLY_ALL_TIED: f64 = 0.8;
/// Convention: changes of memory with this p-value or less compete with steps.
pub const RIVAL_MEMORY: f64 = 0.2;

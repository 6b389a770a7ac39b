use std::{fmt, ops::RangeInclusive};

use crate::vocabulary::{Vocabulary, exact};

/// Something to know before trusting a result. Its text suggests a remedy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Values so far from their neighbours that they are probably errors. They were skipped.
    #[non_exhaustive]
    ExtremeValues {
        /// The row of the most extreme one.
        index: usize,
        /// Its value.
        value: f64,
        /// How many there are.
        count: usize,
    },
    /// The series wanders, so that it has no level to return to.
    NearRandomWalk,
    /// Never given: jumps that a drift keeps undoing are reported like any others. It stays so that
    /// programs that name it still compile.
    #[non_exhaustive]
    Sawtooth {
        /// How many jumps there are.
        jumps: usize,
    },
    /// A trend would explain the series about as well as the reported steps.
    TrendFitsAsWell,
    /// A step would explain the series about as well as the admitted trend.
    StepFitsAsWell,
    /// The last values stand far from the rest, but are too few to be a segment. They were skipped.
    #[non_exhaustive]
    ShiftAtEnd {
        /// How many values.
        count: usize,
    },
    /// Clear changes lie outside the areas. They were allowed for, and are not reported.
    #[non_exhaustive]
    ChangesOutsideAreas {
        /// How many changes.
        count: usize,
    },
    /// An area lies so near other changes that no place in it keeps the gap. It was not searched.
    #[non_exhaustive]
    AreaClosed {
        /// The area.
        area: RangeInclusive<usize>,
        /// The gap in force.
        min_gap: usize,
    },
    /// Every value is the same.
    Constant,
    /// More changes are significant than were allowed.
    #[non_exhaustive]
    MoreChanges {
        /// How many are significant.
        found: usize,
    },
    /// The paper's literal rule was used.
    PaperRule,
    /// A moving average was subtracted.
    MovingAverage,
    /// The residuals keep a strong pattern, so the false-alarm rate may not hold.
    PoorFit,
}

impl Warning {
    /// A stable name for programs, such as `near_random_walk`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::ExtremeValues { .. } => "extreme_values",
            Self::NearRandomWalk => "near_random_walk",
            Self::Sawtooth { .. } => "sawtooth",
            Self::TrendFitsAsWell => "trend_fits_as_well",
            Self::StepFitsAsWell => "step_fits_as_well",
            Self::ShiftAtEnd { .. } => "shift_at_end",
            Self::ChangesOutsideAreas { .. } => "changes_outside_areas",
            Self::AreaClosed { .. } => "area_closed",
            Self::Constant => "constant",
            Self::MoreChanges { .. } => "more_changes",
            Self::PaperRule => "paper_rule",
            Self::MovingAverage => "moving_average",
            Self::PoorFit => "poor_fit",
        }
    }

    /// The text, in a reader's own names for options and rows.
    #[doc(hidden)]
    pub fn message(&self, words: &Vocabulary<'_>) -> String {
        match *self {
            Self::ExtremeValues {
                index,
                value,
                count,
            } => {
                let others = match count {
                    ..=1 => String::new(),
                    _ => format!(", with {} more like it", count - 1),
                };
                format!(
                    "the value {} at {} is extreme and was skipped{others}; check the source for \
                     errors",
                    exact(value),
                    words.row(index)
                )
            }
            Self::NearRandomWalk => String::from(
                "the series wanders like a random walk, so its level has little meaning and only \
                 jumps that stand out are reported; consider analysing its differences or returns",
            ),
            Self::Sawtooth { jumps } => format!(
                "the series jumps {jumps} times in one direction and drifts back each time, which \
                 is read as a cycle; {} shows the jumps",
                words.setting("trend", "none")
            ),
            Self::TrendFitsAsWell => format!(
                "a steady trend fits about as well as the weakest step; if a trend is plausible, \
                 compare with {}",
                words.setting("trend", "linear")
            ),
            Self::StepFitsAsWell => format!(
                "a step fits about as well as the trend; if a trend is implausible, compare with {}",
                words.setting("trend", "none")
            ),
            Self::ShiftAtEnd { count } => format!(
                "the last {count} values stand apart, but are too few to tell from spikes and were \
                 skipped; wait for more data, or use {}",
                words.option("circular")
            ),
            Self::ChangesOutsideAreas { count } => format!(
                "the level also changes outside {near}, at {count} of the places not searched; \
                 that was allowed for, and leaving out {near} shows where",
                near = words.option("near")
            ),
            Self::AreaClosed { ref area, min_gap } => format!(
                "{} was not searched, because all of it lies closer than {min_gap} values to another \
                 change; widen the area or lower {}",
                words.setting("near", words.area(area)),
                words.option("min_gap")
            ),
            Self::PoorFit => format!(
                "the model leaves a strong pattern in the series, so false alarms may be more frequent \
                 than stated; look at the plot, and trust only changes that show there, or give the \
                 {} of a cycle that was missed, which replaces those found",
                words.option("period")
            ),
            Self::Constant => {
                "every value is the same; check that this is the intended series".into()
            }
            Self::MoreChanges { found } => format!(
                "{found} changes are significant, and only the strongest are shown; to see all, \
                 leave out {}, {} or {}",
                words.option("max_changes"),
                words.option("changes"),
                words.setting("strategy", "s1")
            ),
            Self::PaperRule => format!(
                "{} controls no false-alarm rate, and reports a change in almost any series; leave \
                 it out to learn whether a change is real",
                words.setting("rule", "paper")
            ),
            Self::MovingAverage => format!(
                "subtracting a moving average removes a shift in level too, and leaves only a \
                 blip; {} fits the trend together with the levels",
                words.setting("trend", "auto")
            ),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(&Vocabulary::default()))
    }
}

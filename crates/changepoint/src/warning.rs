use std::fmt;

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
    /// The series jumps again and again in one direction and drifts back. The jumps are not reported.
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
            Self::Constant => "constant",
            Self::MoreChanges { .. } => "more_changes",
            Self::PaperRule => "paper_rule",
            Self::MovingAverage => "moving_average",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ExtremeValues { index, value, count } => {
                let others = if *count > 1 { format!(", with {} more like it", count - 1) } else { String::new() };
                write!(f, "the value {value:e} at index {index} is extreme and was skipped as an outlier{others}; check the source for errors")
            }
            Self::NearRandomWalk => f.write_str(
                "the series wanders like a random walk, so its level has little meaning and only jumps that stand out are \
                 reported; consider analysing its differences or returns",
            ),
            Self::Sawtooth { jumps } => write!(f, "the series jumps {jumps} times in one direction and drifts back each time, which is read as a cycle; rule out a trend to see the jumps"),
 Self::TrendFitsAsWell => f.write_str(
                "a steady trend fits about as well as the step; if a trend is plausible, allow for a linear one and compare",
            ),
            Self::StepFitsAsWell => f.write_str(
                "a step fits about as well as the trend; if a trend is implausible, rule it out and compare",
            ),
            Self::ShiftAtEnd { count } => write!(f, "the last {count} values stand apart, but are too few to tell from spikes and were skipped; wait for more data, or allow changes near the end"),
 Self::ChangesOutsideAreas { count } => write!(f, "the level also changes outside the areas, at {count} of the places not searched; that was allowed for, and a search without areas shows where"),
 Self::Constant => f.write_str("every value is the same; check that this is the intended series"),
            Self::MoreChanges { found } => {
                write!(f, "{found} changes are significant, and only the strongest are shown; raise the limit to see all")
            }
            Self::PaperRule => f.write_str(
                "the paper's literal rule controls no false-alarm rate, and reports a change in almost any series; use the \
                 calibrated rule to decide whether one is real",
            ),
            Self::MovingAverage => f.write_str(
                "subtracting a moving average removes a shift in level too, and leaves only a blip; let the trend be fitted \
                 together with the levels instead",
            ),
        }
    }
}

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use crate::vocabulary::{Vocabulary, exact};

/// Why a detector could not be built or run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.message(&Vocabulary::default()))]
#[non_exhaustive]
pub enum Error {
    /// A setting lies outside its range.
    #[non_exhaustive]
    Option {
        /// The name of the method of [`Options`](crate::Options), or `zeta`.
        option: &'static str,
        /// The value given.
        value: f64,
        /// The values that would work.
        allowed: &'static str,
    },
    /// Two settings contradict each other.
    #[non_exhaustive]
    Contradiction {
        /// The contradiction and its remedy.
        reason: &'static str,
        #[doc(hidden)]
        conflict: Conflict,
    },
    /// An area ends before it starts.
    #[non_exhaustive]
    EmptyArea {
        /// The area.
        area: RangeInclusive<usize>,
    },
    /// Two areas share an index.
    #[non_exhaustive]
    OverlappingAreas {
        /// The earlier area.
        first: RangeInclusive<usize>,
        /// The later area.
        second: RangeInclusive<usize>,
    },
    /// No change can lie in an area.
    #[non_exhaustive]
    UnusableArea {
        /// The area.
        area: RangeInclusive<usize>,
        /// The gap in force.
        min_gap: usize,
    },
    /// A known change has no observed value on one side.
    #[non_exhaustive]
    UnusableKnown {
        /// The known change.
        index: usize,
        /// The number of rows.
        len: usize,
    },
    /// The series has too few observed values for the settings.
    #[non_exhaustive]
    TooShort {
        /// The number of observed values.
        found: usize,
        /// The smallest number that would work.
        needed: usize,
        /// Empty, or a clause that names the setting that raises the need.
        because: String,
        #[doc(hidden)]
        need: Need,
    },
    /// The gap leaves no room for the changes asked for.
    #[non_exhaustive]
    NoRoom {
        /// The number of changes asked for, or 1.
        changes: usize,
        /// The gap in force.
        min_gap: usize,
    },
    /// The logarithm was asked for, and a value has none.
    #[non_exhaustive]
    NotPositive {
        /// The row of the first such value.
        index: usize,
        /// The value.
        value: f64,
    },
    /// The times and the rows differ in number.
    #[non_exhaustive]
    Times {
        /// The number of times.
        times: usize,
        /// The number of rows.
        rows: usize,
    },
    /// A time is infinite or NaN.
    #[non_exhaustive]
    Time {
        /// Its row.
        index: usize,
    },
    /// The host stopped the work.
    #[doc(hidden)]
    Stopped,
    /// The paper's rule could not run with these settings.
    #[error(transparent)]
    Paper(#[from] crate::paper::Error),
    /// The series or the model was refused, such as for an infinite value.
    #[error(transparent)]
    Model(#[from] charn_model::Error),
}

impl Error {
    pub(crate) fn contradiction(conflict: Conflict) -> Self {
        // The field is `'static`, so each text is kept once it is made.
        static REASONS: [OnceLock<String>; Conflict::COUNT] = [const { OnceLock::new() }; _];
        let reason =
            REASONS[conflict as usize].get_or_init(|| conflict.message(&Vocabulary::default()));
        Self::Contradiction { reason, conflict }
    }

    pub(crate) fn too_short(found: usize, needed: usize, need: Need) -> Self {
        Self::TooShort {
            found,
            needed,
            because: need.clause(&Vocabulary::default()),
            need,
        }
    }

    /// The text, in a reader's own names for options and rows.
    #[doc(hidden)]
    pub fn message(&self, words: &Vocabulary<'_>) -> String {
        match self {
            Self::Option {
                option,
                value,
                allowed,
            } => format!(
                "{} is {}, but it must be {allowed}",
                words.option(option),
                exact(*value)
            ),
            Self::Contradiction { conflict, .. } => conflict.message(words),
            Self::EmptyArea { area } => format!(
                "the area {} ends before it starts; swap its ends",
                words.area(area)
            ),
            Self::OverlappingAreas { first, second } => {
                // Only an area that is given as a label has a radius.
                let remedy = if words.has_labels() {
                    let radius = words.option("radius");
                    format!("lower {radius}, or merge them into one FROM..TO")
                } else {
                    "or merge them into one".into()
                };
                format!(
                    "the {} areas {} and {} overlap; narrow them, {remedy}",
                    words.option("near"),
                    words.area(first),
                    words.area(second)
                )
            }
            Self::UnusableArea { area, min_gap } => format!(
                "no change can lie in {}: it must come after {}, and {min_gap} values from each \
                 end and each {} change; widen the area or lower {}",
                words.setting("near", words.area(area)),
                words.option("history"),
                words.option("known"),
                words.option("min_gap")
            ),
            Self::UnusableKnown { index, len } => {
                let remedy = if words.has_labels() {
                    "give the first label at the new level".into()
                } else {
                    format!("give the first of the series' {len} rows that is at the new level")
                };
                format!(
                    "{} needs an observed value on each side; {remedy}",
                    words.setting("known", words.place(*index))
                )
            }
            Self::TooShort {
                found,
                needed,
                need,
                ..
            } => format!(
                "the series has {found} values, but at least {needed} are needed{}",
                need.clause(words)
            ),
            Self::NoRoom { changes, min_gap } => format!(
                "there is no room for {} with {}; lower {}, {} or {}",
                number_of_changes(*changes),
                words.setting("min_gap", min_gap),
                words.option("min_gap"),
                words.option("history"),
                words.option("changes")
            ),
            Self::NotPositive { index, value } => format!(
                "{} needs positive values, but the one at {} is {}; leave it out, or mark such values as missing",
                words.setting("transform", "log"),
                words.row(*index),
                exact(*value)
            ),
            Self::Times { times, rows } => format!(
                "there are {rows} rows and {times} times; give one time for each row, missing values included"
            ),
            Self::Time { index } => format!(
                "the time at index {index} is not finite; give every row its time, or remove the row"
            ),
            Self::Stopped => "the analysis was stopped".into(),
            Self::Paper(error) => error.to_string(),
            Self::Model(error) => error.to_string(),
        }
    }
}

/// What an exact number of changes contradicts, or that no kind is left to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    RuledOut,
    NoLevel,
    MaxChanges,
    Areas,
    S1,
    S3,
}

impl Conflict {
    /// The number of variants, of which `S3` is the last.
    const COUNT: usize = Self::S3 as usize + 1;

    fn message(self, words: &Vocabulary<'_>) -> String {
        let changes = words.option("changes");
        let [s1, s2, s3] = ["s1", "s2", "s3"].map(|name| words.setting("strategy", name));
        match self {
            Self::RuledOut => format!(
                "the other options rule out all that {} names: a slope needs {} or bent, a spread a {} that is \
                 not constant, a memory a {} that is not constant, and each of them {}",
                words.option("look_for"),
                words.setting("trend", "auto"),
                words.option("scale"),
                words.option("mean"),
                words.setting("rule", "calibrated")
            ),
            Self::NoLevel => format!(
                "{changes} counts changes of level; add level to {}, or leave one of the two out",
                words.option("look_for")
            ),
            Self::MaxChanges => format!(
                "{changes} is above {}; drop one of the two",
                words.option("max_changes")
            ),
            Self::Areas => format!(
                "more changes are asked for than there are areas, and an area holds one at most; \
                 add a {}, or lower {changes}",
                words.option("near")
            ),
            Self::S1 => format!("{s1} finds one change at most; use {s2} with {changes}"),
            Self::S3 => {
                format!("{s3} decides the number of changes itself; use {s2} with {changes}")
            }
        }
    }
}

/// What sets the fewest values that a series must have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Need {
    /// No setting does.
    #[default]
    Least,
    /// The changes, with their gaps and the history.
    Room {
        changes: usize,
        gap: usize,
        history: usize,
    },
    Cycles,
    Order,
    /// A moving average, which leaves no value near an end or a gap.
    Average(usize),
}

impl Need {
    fn clause(self, words: &Vocabulary<'_>) -> String {
        match self {
            Self::Least => String::new(),
            Self::Average(width) => format!(
                " beyond those that {} loses at each end and gap",
                words.setting("trend", format!("ma{width}"))
            ),
            Self::Room {
                changes,
                gap,
                history,
            } => {
                let after = if history > gap {
                    format!(" after {}", words.setting("history", history))
                } else {
                    String::new()
                };
                format!(
                    " for {} with {}{after}",
                    number_of_changes(changes),
                    words.setting("min_gap", gap)
                )
            }
            Self::Cycles => " for two whole cycles of the period".into(),
            Self::Order => " for the order of the mean".into(),
        }
    }
}

fn number_of_changes(count: usize) -> String {
    format!("{count} change{}", if count == 1 { "" } else { "s" })
}

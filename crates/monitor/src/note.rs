use std::fmt;

use charn_changepoint::vocabulary::Vocabulary;
use serde::{Deserialize, Serialize};

/// Something to know about the history. Its text suggests a remedy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Note {
    /// The history holds a change. The level was learned from what follows it.
    #[non_exhaustive]
    ChangeInHistory {
        /// The first row after the last change.
        index: usize,
    },
    /// The history has too few values for the promise.
    #[non_exhaustive]
    ShortHistory {
        /// How many it has.
        values: usize,
    },
    /// The series is so persistent that the history is too short for the promise.
    Persistent,
    /// The trend of the history bends. Its last stretch is continued as a line.
    BentTrend,
    /// Every value of the history is the same, so it shows nothing of the noise.
    Constant,
}

impl Note {
    /// A stable name for programs, such as `short_history`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::ChangeInHistory { .. } => "change_in_history",
            Self::ShortHistory { .. } => "short_history",
            Self::Persistent => "persistent",
            Self::BentTrend => "bent_trend",
            Self::Constant => "constant",
        }
    }

    /// The text, in a reader's own names for options and rows.
    #[doc(hidden)]
    pub fn message(&self, words: &Vocabulary<'_>) -> String {
        let history = words.option("history");
        match *self {
            Self::ChangeInHistory { index } => format!(
                "the history itself holds a change at {}, so the level is learned from what follows it",
                words.row(index)
            ),
            Self::ShortHistory { values } => format!(
                "a history of {values} values is too short to promise the false-alarm rate; give a longer {history}"
            ),
            Self::Constant => format!(
                "every value of the history is the same, so any run of others will raise an alarm; if the series has noise, give a longer {history}"
            ),
            Self::Persistent => format!(
                "the series is so persistent that the history is too short to promise the false-alarm rate, and \
                 little but jumps will be seen; give a longer {history}, or watch its differences"
            ),
            Self::BentTrend => {
                "the trend of the history bends, and its last stretch is continued as a line; a \
                                further bend will raise an alarm"
                    .into()
            }
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(&Vocabulary::default()))
    }
}

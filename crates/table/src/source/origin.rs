//! Where a line of the text came from.

use crate::Place;

/// What the text was before it became text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Text,
    Sheet,
    /// `keyed` if the first line was made of the keys, and so is a header and no record.
    Json {
        keyed: bool,
    },
}

impl Origin {
    /// The place in the input that a line of the text came from.
    pub(crate) fn place(self, line: usize) -> Place {
        match self {
            Self::Text => Place::Line(line),
            Self::Sheet => Place::Row(line),
            Self::Json { keyed } => Place::Record(line.saturating_sub(usize::from(keyed))),
        }
    }
}

//! Why an analysis could not be set up or run.

use charn_changepoint::vocabulary::Vocabulary;

/// Why an analysis could not be set up, or a series could not be analysed. Its text names the cause
/// and the remedy, in the labels of the series.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option is out of range, contradicts another, or names a place that the series lacks.
    Options,
    /// The series is too short, or could not be read.
    Data,
}

impl Error {
    /// What is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause and the remedy.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn options(message: String) -> Self {
        Self {
            kind: ErrorKind::Options,
            message,
        }
    }

    pub(crate) fn data(message: String) -> Self {
        Self {
            kind: ErrorKind::Data,
            message,
        }
    }

    pub(crate) fn of_detector(error: &charn_changepoint::Error, words: &Vocabulary<'_>) -> Self {
        use charn_changepoint::Error as Cause;
        match error {
            Cause::Option { .. }
            | Cause::Contradiction { .. }
            | Cause::EmptyArea { .. }
            | Cause::OverlappingAreas { .. }
            | Cause::UnusableArea { .. }
            | Cause::UnusableKnown { .. } => Self::options(error.message(words)),
            _ => Self::data(error.message(words)),
        }
    }
}

/// An error is written as its text.
impl serde::Serialize for Error {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.message)
    }
}

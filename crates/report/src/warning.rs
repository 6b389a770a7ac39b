//! A doubt about a series or a result, in words.

use std::fmt;

/// Something to know before trusting a result. Its text suggests a remedy.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Warning {
    kind: &'static str,
    message: String,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(kind: &'static str, message: String) -> Self {
        Self { kind, message }
    }

    /// A stable name for programs, such as `near_random_walk`.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// One or two sentences for a person.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

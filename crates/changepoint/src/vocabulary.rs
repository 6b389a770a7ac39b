//! How a message names options and rows, so that one text serves Rust, the command and Python.
//!
//! This module is shared by the charn crates, and may change in any release.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// How an interface writes its options. Each is given by its name in Rust, such as `min_gap`.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    /// An option alone.
    pub option: fn(name: &str) -> String,
    /// An option with a value.
    pub setting: fn(name: &str, value: &str) -> String,
}

impl Spelling {
    /// For callers in Rust.
    pub const RUST: Self = Self {
        option: |name| format!("`{name}`"),
        setting: |name, value| format!("`{name}({value})`"),
    };
}

/// The words that differ between the readers of a message.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    spelling: Spelling,
    labels: Option<&'a dyn Fn(usize) -> Option<String>>,
}

impl<'a> Vocabulary<'a> {
    /// For a reader who knows rows by their index.
    pub fn new(spelling: Spelling) -> Self {
        Self {
            spelling,
            labels: None,
        }
    }

    /// For a reader who gives places as labels. `label` is `None` for a row that has only its index.
    pub fn labelled(spelling: Spelling, label: &'a dyn Fn(usize) -> Option<String>) -> Self {
        Self {
            spelling,
            labels: Some(label),
        }
    }

    /// An option alone.
    pub fn option(&self, name: &str) -> String {
        (self.spelling.option)(name)
    }

    /// An option with a value.
    pub fn setting(&self, name: &str, value: impl Display) -> String {
        (self.spelling.setting)(name, &value.to_string())
    }

    /// A row in a sentence: its label, or `index 28`.
    pub fn row(&self, index: usize) -> String {
        self.label(index)
            .unwrap_or_else(|| format!("index {index}"))
    }

    /// A row as the value of an option.
    pub(crate) fn place(&self, index: usize) -> String {
        self.label(index).unwrap_or_else(|| index.to_string())
    }

    /// An area as the value of an option.
    pub(crate) fn area(&self, area: &RangeInclusive<usize>) -> String {
        let dots = if self.has_labels() { ".." } else { "..=" };
        [*area.start(), *area.end()]
            .map(|end| self.place(end))
            .join(dots)
    }

    pub(crate) fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    fn label(&self, index: usize) -> Option<String> {
        self.labels.and_then(|label| label(index))
    }
}

impl Default for Vocabulary<'_> {
    fn default() -> Self {
        Self::new(Spelling::RUST)
    }
}

/// Every digit, so that the value can be found in the source.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e10).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

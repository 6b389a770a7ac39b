//! Rows, as a reader knows them.

use charn_changepoint::vocabulary::{Spelling, Vocabulary};
use charn_table::{Axis, Labels};
use serde::Serialize;

/// A row and its label.
#[derive(Clone, Debug, Serialize)]
pub struct Place {
    pub index: usize,
    pub label: String,
}

impl Place {
    pub fn all(rows: &[usize], labels: &Labels) -> Vec<Self> {
        rows.iter()
            .map(|&index| Self {
                index,
                label: labels.label(index),
            })
            .collect()
    }
}

/// The label of a row, unless it is only the index.
pub fn own_label(labels: &Labels, index: usize) -> Option<String> {
    let label = labels.label(index);
    (labels.axis() != Axis::Index || label != index.to_string()).then_some(label)
}

/// A row in a sentence: its label, or `index 28` if it has none.
pub fn row_name(labels: &Labels, index: usize) -> String {
    Vocabulary::labelled(Spelling::RUST, &|row| own_label(labels, row)).row(index)
}

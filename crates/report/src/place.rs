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

/// The label of a row for a person to read: a number keeps only the decimals that tell it from its
/// neighbours, so that `1990.0833333` is `1990.08`.
pub fn short_label(labels: &Labels, index: usize) -> String {
    let label = labels.label(index);
    let decimals = label
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    if labels.axis() != Axis::Number || decimals <= 2 || label.parse::<f64>().is_err() {
        return label;
    }
    let here = labels.position(index);
    let steps = [index.wrapping_sub(1), index + 1].map(|row| (labels.position(row) - here).abs());
    let needed = (0.2 - steps[0].min(steps[1]).log10()).ceil().max(2.0);
    if needed < decimals as f64 {
        format!("{here:.*}", needed as usize)
    } else {
        label
    }
}

/// The same, unless it is only the index.
pub fn own_label(labels: &Labels, index: usize) -> Option<String> {
    let label = short_label(labels, index);
    (labels.axis() != Axis::Index || label != index.to_string()).then_some(label)
}

/// A row in a sentence: its label, or `index 28` if it has none.
pub fn row_name(labels: &Labels, index: usize) -> String {
    Vocabulary::labelled(Spelling::RUST, &|row| own_label(labels, row)).row(index)
}

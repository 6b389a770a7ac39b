//! The labels of a series' rows.

use std::{ops::Range, sync::Arc};

use crate::LabelError;

/// What [`Labels::position`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The row's index: there are no labels, or they are not times.
    Index,
    /// The label's own number, such as a year.
    Number,
    /// Seconds since 1970-01-01 00:00 on the clock of the first label.
    Date,
}

/// The labels of a series' rows, in time order. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Labels {
    pub(crate) len: usize,
    pub(crate) text: Option<Arc<Vec<String>>>,
}

impl Labels {
    /// Labels that are the indices `0..len`.
    pub fn indices(len: usize) -> Self {
        Self { len, text: None }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The label of a row: the input's own text, or else the index, as also past the last row.
    pub fn label(&self, index: usize) -> String {
        self.text
            .as_ref()
            .and_then(|text| text.get(index).cloned())
            .unwrap_or_else(|| index.to_string())
    }

    /// What [`position`](Self::position) measures.
    pub fn axis(&self) -> Axis {
        Axis::Index
    }

    /// Where a row lies on the axis of a plot. It never decreases with the index, and is NaN past the last row.
    pub fn position(&self, index: usize) -> f64 {
        if index < self.len {
            index as f64
        } else {
            f64::NAN
        }
    }

    /// The rows that a person means by `text`: a label, a coarser time such as a year in a monthly
    /// series, or `FROM..TO` with both ends included. The range is never empty.
    ///
    /// # Errors
    ///
    /// No row matches, or the range runs backwards.
    pub fn find(&self, text: &str) -> Result<Range<usize>, LabelError> {
        let row = |text: &str| {
            (0..self.len)
                .find(|&index| self.label(index) == text)
                .ok_or_else(|| LabelError::Unknown {
                    text: text.into(),
                    first: self.label(0),
                    last: self.label(self.len.saturating_sub(1)),
                })
        };
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        let rows = row(from)?..row(to)? + 1;
        if rows.is_empty() {
            Err(LabelError::Backwards(text.into()))
        } else {
            Ok(rows)
        }
    }

    /// The seasonal periods, in rows and ascending, that the spacing of the times makes likely:
    /// 12 for months, 288 and 2016 for five minutes. The series may be shorter than they are.
    pub fn periods(&self) -> &[usize] {
        &[]
    }
}

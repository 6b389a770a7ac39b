//! One change of slope, spread or memory, with its labels.

use std::ops::RangeInclusive;

use charn_changepoint::Kind;
use charn_table::Labels;
use serde::{Serialize, Serializer};

/// One change of slope, spread or memory.
#[derive(Clone, Debug, Serialize)]
pub struct OtherChange {
    #[serde(serialize_with = "by_name")]
    pub(crate) kind: Kind,
    pub(crate) index: usize,
    pub(crate) label: String,
    pub(crate) index_interval: [usize; 2],
    pub(crate) label_interval: [String; 2],
    pub(crate) before: f64,
    pub(crate) after: f64,
    pub(crate) p_value: f64,
}

impl OtherChange {
    pub(crate) fn new(change: &charn_changepoint::OtherChange, labels: &Labels) -> Self {
        let rows: [usize; 2] = change.index_interval().into_inner().into();
        Self {
            kind: change.kind(),
            index: change.index(),
            label: labels.label(change.index()),
            index_interval: rows,
            label_interval: rows.map(|row| labels.label(row)),
            before: change.before(),
            after: change.after(),
            p_value: change.p_value(),
        }
    }

    /// What changes; never the level.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The first row after the change, from 0 and in time order.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The label of that row.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The confidence interval for the index.
    pub fn index_interval(&self) -> RangeInclusive<usize> {
        self.index_interval[0]..=self.index_interval[1]
    }

    /// The labels at the ends of that interval.
    pub fn label_interval(&self) -> [&str; 2] {
        self.label_interval.each_ref().map(String::as_str)
    }

    /// Before the change: the slope for each row, the standard deviation, or the sum of the lags' coefficients.
    pub fn before(&self) -> f64 {
        self.before
    }

    /// The same after the change.
    pub fn after(&self) -> f64 {
        self.after
    }

    /// The p-value of this change, if the others of its kind were the only ones.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }
}

fn by_name<S: Serializer>(kind: &Kind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}

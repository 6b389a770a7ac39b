//! From Python's arrays and labels to series.

use charn_table::{Axis, Series, SeriesError};

pub fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(f64::from_le_bytes)
        .collect()
}

pub fn codes(bytes: &[u8]) -> Vec<u32> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect()
}

/// Labels that were read once, for any number of series.
pub struct Timeline {
    numbered: Series,
    /// For each row in time order, its place among the labels as they were given.
    pub order: Vec<usize>,
}

impl Timeline {
    pub fn new(labels: &[impl std::fmt::Display]) -> Result<Self, SeriesError> {
        let numbered = Series::labelled(
            "",
            Vec::from_iter((0..labels.len()).map(|row| row as f64)),
            labels,
        )?;
        let order = numbered
            .values()
            .unwrap_or_default()
            .iter()
            .map(|&row| row as usize)
            .collect();
        Ok(Self { numbered, order })
    }

    pub fn has_times(&self) -> bool {
        self.numbered.labels().axis() != Axis::Index
    }

    /// There must be one of `values` for each label, in the order in which those were given.
    pub fn series(&self, name: &str, values: &[f64]) -> Result<Series, SeriesError> {
        self.numbered.with_values(
            name,
            self.order
                .iter()
                .filter_map(|&row| values.get(row).copied())
                .collect(),
        )
    }
}

/// The series, and the place of each of its rows among the given ones if they have labels.
pub fn one(
    name: &str,
    values: Vec<f64>,
    labels: Option<&[String]>,
) -> Result<(Series, Vec<usize>), SeriesError> {
    let Some(labels) = labels else {
        return Ok((Series::new(name, values)?, Vec::new()));
    };
    let timeline = Timeline::new(labels)?;
    Ok((timeline.series(name, &values)?, timeline.order))
}

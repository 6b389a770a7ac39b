//! Series made from values in memory.

use std::fmt::Display;

use crate::cell::missing;
use crate::wording::quote;
use crate::{Columns, Decimal, Delimiter, Error, Labels, Options, Series, Time, read};

/// Why values and labels do not make a series.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SeriesError {
    /// There is no value, or every one is NaN.
    #[error("the series has no values, or only missing ones")]
    NoValues,
    /// A value is infinite.
    #[error("the value at index {index} is infinite; remove it, or mark it missing with NaN")]
    #[non_exhaustive]
    Infinite {
        /// The first such value.
        index: usize,
    },
    /// The values and the labels differ in number.
    #[error("there are {values} values and {labels} labels; give one label for each")]
    #[non_exhaustive]
    Lengths {
        /// The number of values.
        values: usize,
        /// The number of labels.
        labels: usize,
    },
    /// The labels are times, and this one is not, or is of another form.
    #[error("the label {} is not a time like the others; write them all alike", quote(.0))]
    Label(String),
    /// The labels cannot be read, as when their day and month could be swapped.
    #[error("{0}; write times as in 2024-12-31 or 2024-12-31 23:59")]
    Labels(Error),
}

impl Series {
    /// Values in time order, labelled by their index. NaN marks a missing value.
    ///
    /// # Errors
    ///
    /// A value is infinite, or none is present.
    pub fn new(name: impl Into<String>, values: impl Into<Vec<f64>>) -> Result<Self, SeriesError> {
        let values = values.into();
        check(&values)?;
        Ok(Self {
            name: name.into(),
            labels: Labels::indices(values.len()),
            warnings: missing::undeclared(&values),
            values: Ok(values),
        })
    }

    /// Values with a label each, such as dates, years or names. NaN marks a missing value.
    ///
    /// The labels are read as a file's column of times is. So the rows are put in time order, the
    /// calendar gives [`Labels::periods`], and uneven or repeated times get a warning.
    ///
    /// ```
    /// let series = charn_table::Series::labelled("flow", [7.0, 4.0, 5.0], ["1980-03", "1980-02", "1980-01"])?;
    /// assert_eq!(series.values().ok(), Some(&[5.0, 4.0, 7.0][..]));
    /// assert_eq!(series.labels().periods(), [12]);
    /// # Ok::<(), charn_table::SeriesError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A value is infinite, or none is present; the labels are not as many as the values; or they
    /// are times that are not all alike, or leave the order of day and month open.
    pub fn labelled(
        name: impl Into<String>,
        values: impl AsRef<[f64]>,
        labels: impl IntoIterator<Item = impl Display>,
    ) -> Result<Self, SeriesError> {
        let values = values.as_ref();
        let labels = Vec::from_iter(labels.into_iter().map(|label| label.to_string()));
        if labels.len() != values.len() {
            return Err(SeriesError::Lengths {
                values: values.len(),
                labels: labels.len(),
            });
        }
        check(values)?;
        let mut table = read_numbered(&labels).map_err(|error| match error {
            Error::NotATime { text, .. } => SeriesError::Label(text),
            other => SeriesError::Labels(other),
        })?;
        let numbered = table.series.swap_remove(0);
        let rows = numbered
            .values
            .map_err(|error| SeriesError::Labels(*error))?;

        // The reader takes a stray label at either end for a title or a note, and leaves out its row.
        let (mut ordered, mut is_kept) = (Vec::new(), vec![false; values.len()]);
        let rows = rows
            .into_iter()
            .filter(|row| (0.0..values.len() as f64).contains(row));
        for row in rows.map(|row| row as usize) {
            ordered.push(values[row]);
            is_kept[row] = true;
        }
        if let Some(row) = is_kept.iter().position(|kept| !kept) {
            return Err(SeriesError::Label(labels[row].clone()));
        }
        table.warnings.extend(missing::undeclared(&ordered));
        Ok(Self {
            name: name.into(),
            values: Ok(ordered),
            labels: numbered.labels,
            warnings: table.warnings,
        })
    }

    /// Other values, in time order, with this series' labels and the doubts about those. Shared with the other charn
    /// crates only.
    #[doc(hidden)]
    pub fn with_values(
        &self,
        name: impl Into<String>,
        values: Vec<f64>,
    ) -> Result<Self, SeriesError> {
        if values.len() != self.labels.len() {
            return Err(SeriesError::Lengths {
                values: values.len(),
                labels: self.labels.len(),
            });
        }
        let mut series = Self::new(name, values)?;
        let of_labels = self
            .warnings
            .iter()
            .filter(|warning| !matches!(warning, crate::Warning::PossibleMissingCode { .. }));
        series.warnings.splice(..0, of_labels.cloned());
        Ok(Self {
            labels: self.labels.clone(),
            ..series
        })
    }
}

fn check(values: &[f64]) -> Result<(), SeriesError> {
    match values.iter().position(|value| value.is_infinite()) {
        Some(index) => Err(SeriesError::Infinite { index }),
        None if values.iter().all(|value| value.is_nan()) => Err(SeriesError::NoValues),
        None => Ok(()),
    }
}

/// Reads the labels beside their row numbers. Going through the reader itself keeps a series in
/// memory and the same series in a file from ever being understood differently.
fn read_numbered(labels: &[String]) -> Result<crate::Table, Error> {
    // The reader takes numbers in this range for years, but in a long table only if the header agrees.
    let is_year = |label: &String| {
        label
            .parse()
            .is_ok_and(|x: f64| (1500.0..=2200.0).contains(&x))
    };
    let header = if labels.iter().all(is_year) {
        "year"
    } else {
        "label"
    };
    let mut text = format!("row,{header}\n");
    for (row, label) in labels.iter().enumerate() {
        let cell = label.replace(char::is_control, " ").replace('"', "\"\"");
        text += &format!("{row},\"{cell}\"\n");
    }
    let options = Options {
        columns: Columns::Named(vec!["row".into()]),
        time: Time::Named(vec![header.into()]),
        delimiter: Some(Delimiter::Byte(b',')),
        decimal: Some(Decimal::Point),
        encoding: Some("utf-8".into()),
        header: Some(true),
        ..Options::default()
    };
    read(text.as_bytes(), &options)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::Axis;

    fn labelled(labels: &[impl Display]) -> Result<Series, SeriesError> {
        let values = Vec::from_iter((0..labels.len()).map(|row| row as f64));
        Series::labelled("x", values, labels)
    }

    #[test]
    fn labels_keep_their_text_and_meaning() {
        let years = labelled(&[1871, 1872, 1873]).unwrap();
        assert_eq!(years.labels().axis(), Axis::Number);
        assert_eq!(years.labels().find("1872"), Ok(1..2));
        let names = labelled(&["#1", "a, \"b\"", "Total"]).unwrap();
        assert_eq!(names.labels().label(1), "a, \"b\"");
        let months = Vec::from_iter((0..6000).map(|month| 1600.0 + f64::from(month) / 12.0));
        assert_eq!(labelled(&months).unwrap().labels().periods(), [12]);
    }

    #[test]
    fn no_row_is_dropped_in_silence() {
        for stray in [0, 10, 19] {
            let mut days = Vec::from_iter((1..=20).map(|day| format!("2024-01-{day:02}")));
            days[stray] = "Total".into();
            let error = labelled(&days).unwrap_err();
            assert!(
                matches!(&error, SeriesError::Label(text) if text == "Total"),
                "{error}"
            );
        }
    }

    #[test]
    fn bad_values_and_labels_are_refused() {
        let new = |values: &[f64]| Series::new("x", values).unwrap_err();
        assert!(matches!(new(&[]), SeriesError::NoValues));
        assert!(matches!(new(&[f64::NAN]), SeriesError::NoValues));
        assert!(matches!(
            new(&[1.0, f64::INFINITY]),
            SeriesError::Infinite { index: 1 }
        ));
        assert!(matches!(
            Series::labelled("x", [1.0], [1, 2]),
            Err(SeriesError::Lengths {
                values: 1,
                labels: 2
            })
        ));
        assert!(matches!(
            labelled(&["01/02/2024", "02/01/2024"]),
            Err(SeriesError::Labels(_))
        ));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_labels_keep_every_value_or_are_refused(
            labels in prop::collection::vec("[0-9]{0,4}|2024-0[1-9]|missing: [0-3]|(?s:.{0,5})", 1..8)
        ) {
            if let Ok(series) = labelled(&labels) {
                let mut values = series.values().unwrap().to_vec();
                values.sort_by(f64::total_cmp);
                prop_assert!(values.into_iter().eq((0..labels.len()).map(|row| row as f64)));
            }
        }
    }
}

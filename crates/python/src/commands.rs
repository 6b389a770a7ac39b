//! The other commands, the reader, and the command line itself.

use std::ffi::OsString;

use charn_cli::embedded;
use charn_report::{Input, benjamini_hochberg, holm};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::series;
use crate::work::{apart, guarded, here, refusal};

/// A name, values and labels.
type Given<'a> = (String, &'a [u8], Option<Vec<String>>);

/// The JSON and the text of a command.
#[pyfunction]
pub fn answer(
    py: Python<'_>,
    command: String,
    flags: Vec<String>,
    given: Option<Given<'_>>,
) -> PyResult<(String, String)> {
    let given = given.map(|(name, values, labels)| (name, series::floats(values), labels));
    apart(
        py,
        None,
        || Ok(()),
        move |_| {
            let series =
                given.map(|(name, values, labels)| series::one(&name, values, labels.as_deref()));
            let input = series
                .transpose()
                .map_err(refusal)?
                .map(|(series, _)| Input::from(series));
            let answer = embedded::answer(&command, &flags, input.as_ref()).map_err(refusal)?;
            Ok((answer.json, answer.text))
        },
    )?
}

#[derive(IntoPyObject)]
pub struct Column<'py> {
    name: String,
    values: Bound<'py, PyBytes>,
    error: Option<String>,
    labels: Option<Vec<String>>,
    /// Seconds on the local clock, if the labels are dates that could be read in another order.
    times: Option<Vec<f64>>,
}

/// The series of a file, what was read, and the warnings.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    flags: Vec<String>,
    source: String,
) -> PyResult<(Vec<Column<'_>>, String, Vec<String>)> {
    let table = apart(
        py,
        None,
        || Ok(()),
        move |_| embedded::read(&flags).map_err(refusal),
    )??;
    let (has_labels, needs_order) = (
        !table.summary.time.is_empty(),
        table.summary.date_order.is_some(),
    );
    let input = here(|| Input::from_table(&source, table))?;
    let column = |series: &charn_table::Series| {
        let (labels, values) = (series.labels(), series.values().unwrap_or_default());
        Column {
            name: series.name().into(),
            values: PyBytes::new(
                py,
                &Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())),
            ),
            error: series.values().err().map(embedded::WORDING.table_error),
            labels: has_labels.then(|| (0..labels.len()).map(|row| labels.label(row)).collect()),
            times: labels
                .local_times()
                .filter(|_| needs_order)
                .map(Iterator::collect),
        }
    };
    let warnings = input
        .warnings()
        .iter()
        .chain(input.series().iter().flat_map(|series| series.warnings()));
    here(|| {
        (
            input.series().iter().map(column).collect(),
            input.summary().into(),
            warnings.map(embedded::WORDING.table_warning).collect(),
        )
    })
}

/// The places of distinct `labels` in time order; `None` if they are only names. Labels that cannot all be read stay
/// as they are, since the fault may be one series' alone.
#[pyfunction]
pub fn time_order(labels: Vec<String>) -> PyResult<Option<Vec<usize>>> {
    here(|| match series::Timeline::new(&labels) {
        Ok(timeline) => timeline.has_times().then_some(timeline.order),
        Err(_) => Some((0..labels.len()).collect()),
    })
}

/// Holm's p-values, and Benjamini and Hochberg's.
#[pyfunction]
pub fn adjusted(p_values: &[u8]) -> (Vec<f64>, Vec<f64>) {
    let p_values = series::floats(p_values);
    (holm(&p_values), benjamini_hochberg(&p_values))
}

/// Runs a command line, and returns its exit status.
#[pyfunction]
pub fn main(py: Python<'_>, words: Vec<OsString>) -> PyResult<u8> {
    py.detach(|| guarded(|| charn_cli::run(words)))
        .map_err(PyRuntimeError::new_err)
}

//! `charn.Monitor`.

use charn_cli::embedded::{self, WORDING};
use charn_report::watch::{self, Settings};
use pyo3::prelude::*;

use crate::work::{here, refusal};

#[pyclass(module = "charn._native")]
pub struct Watch {
    settings: Settings,
    watch: watch::Watch,
}

/// The JSON and the text of an alarm, and the warnings.
type News = (Option<(String, String)>, Vec<String>);

#[pymethods]
impl Watch {
    #[new]
    fn new(flags: Vec<String>) -> PyResult<Self> {
        let settings = here(|| embedded::settings(&flags))?.map_err(refusal)?;
        Ok(Self {
            settings,
            watch: watch::Watch::new(&settings, WORDING.spelling).map_err(refusal)?,
        })
    }

    #[staticmethod]
    fn from_state(state: &str) -> PyResult<Self> {
        let (settings, watch) = serde_json::from_str(state).map_err(refusal)?;
        Ok(Self { settings, watch })
    }

    fn state(&self) -> PyResult<String> {
        serde_json::to_string(&(&self.settings, &self.watch)).map_err(refusal)
    }

    fn push(
        &mut self,

        name: &str,
        value: f64,
        label: Option<String>,
        time: Option<f64>,
    ) -> PyResult<Option<News>> {
        let news = here(|| {
            self.watch
                .push(name, (value, label, time), &self.settings, WORDING.spelling)
        })?
        .map_err(refusal)?;
        let alarm = news
            .alarm
            .map(|alarm| serde_json::to_string(&alarm).map(|json| (json, alarm.to_string())));
        let warnings = Vec::from_iter(news.warnings.iter().map(ToString::to_string));
        Ok((alarm.is_some() || !warnings.is_empty())
            .then_some((alarm.transpose().map_err(refusal)?, warnings)))
    }

    fn rows(&self) -> usize {
        self.watch.monitor().rows()
    }

    fn is_watching(&self) -> bool {
        self.watch.monitor().is_watching()
    }

    /// Those of these rows that an alarm may yet name.
    fn needed(&self, mut rows: Vec<usize>) -> Vec<usize> {
        let may_name = self.watch.monitor().may_name();
        rows.retain(|&row| may_name(row));
        rows
    }
}

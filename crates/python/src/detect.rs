//! `charn.detect`.

use std::sync::Arc;

use charn_cli::embedded;
use charn_report::{Detail, Input};
use pyo3::prelude::*;

use crate::many::{self, Long, Table};
use crate::series;
use crate::work::{Stoppable, apart, here, refusal};

/// A series up to this length is done before a signal could be noticed, and is not worth another thread.
const SHORT: usize = 2000;

/// Options that were checked.
#[pyclass(frozen, module = "charn._native")]
pub struct Analysis(Arc<charn_report::Analysis>);

#[pyclass(frozen, module = "charn._native")]
pub struct Study {
    study: charn_report::Study,
    order: Vec<usize>,
}

#[pymethods]
impl Analysis {
    #[new]
    fn new(flags: Vec<String>) -> PyResult<Self> {
        Ok(Self(Arc::new(
            here(|| embedded::analysis(&flags))?.map_err(refusal)?,
        )))
    }

    fn columns(&self) -> Vec<&'static str> {
        self.0.columns()
    }

    fn detect(
        &self,
        py: Python<'_>,
        name: String,
        values: &[u8],
        labels: Option<Vec<String>>,
        drawn: bool,
        threads: Option<usize>,
    ) -> PyResult<Study> {
        let (analysis, values) = (Arc::clone(&self.0), series::floats(values));
        let detail = if drawn {
            Detail::Report
        } else {
            Detail::Numbers
        };
        let is_short = values.len() <= SHORT;
        let work = move |runner: &Stoppable| {
            let (series, order) = series::one(&name, values, labels.as_deref()).map_err(refusal)?;
            let study = analysis
                .run_on(runner, &Input::from(series), detail)
                .map_err(refusal)?;
            Ok(Study { study, order })
        };
        if is_short {
            py.detach(|| here(|| work(&Stoppable::default())))?
        } else {
            apart(py, threads, || Ok(()), work)?
        }
    }

    fn many(
        &self,
        py: Python<'_>,
        long: Long,
        threads: Option<usize>,
        show: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Table> {
        let (analysis, done) = (Arc::clone(&self.0), Arc::new(many::Count::default()));
        let counted = Arc::clone(&done);
        let tick = || {
            show.iter()
                .try_for_each(|show| show.call1((done.get(),)).map(drop))
        };
        apart(py, threads, tick, move |runner| {
            many::table(&analysis, &long, runner, &counted)
        })
    }
}

#[pymethods]
impl Study {
    fn json(&self) -> PyResult<String> {
        here(|| self.study.json())
    }

    fn text(&self) -> PyResult<String> {
        here(|| self.study.to_string())
    }

    fn csv(&self) -> PyResult<String> {
        here(|| self.study.csv())
    }

    fn svg(&self) -> PyResult<String> {
        here(|| self.study.svg().unwrap_or_default())
    }

    fn html(&self) -> PyResult<String> {
        here(|| self.study.html())
    }

    fn fragment(&self) -> PyResult<String> {
        here(|| self.study.html_fragment())
    }

    fn rows(&self) -> PyResult<Vec<Vec<String>>> {
        here(|| self.study.rows().collect())
    }

    fn level(&self) -> PyResult<Vec<(usize, f64)>> {
        here(|| self.study.level_curve())
    }

    fn warnings(&self) -> Vec<&str> {
        let all = self
            .study
            .findings()
            .iter()
            .flat_map(|finding| finding.warnings());
        all.map(charn_report::Warning::message).collect()
    }

    fn order(&self) -> Option<&[usize]> {
        Some(&self.order[..]).filter(|order| !order.is_sorted())
    }
}

//! `charn.detect_many`: the rows of a long table in any order, to the rows of the command's CSV.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use charn_report::{Analysis, Detail, Input};
use charn_table::Series;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;

use crate::series::{Timeline, codes, floats};
use crate::work::{Stoppable, guarded};

/// A long table. Series and times are given as codes, which are places in the lists of their names.
#[derive(FromPyObject)]
pub struct Long {
    values: PyBackedBytes,
    groups: PyBackedBytes,
    names: Vec<String>,
    /// A code past the end of the labels marks a row without a time.
    times: Option<PyBackedBytes>,
    labels: Vec<String>,
}

#[derive(Default, IntoPyObject)]
pub struct Table {
    /// The cells of each row.
    cells: Vec<Vec<String>>,
    /// For each row, rows of the input: one of its series, and those of its `index`, `index_low` and `index_high`.
    sources: Vec<[Option<u32>; 4]>,
}

/// The series that are done.
#[derive(Default)]
pub struct Count(AtomicUsize);

impl Count {
    pub fn get(&self) -> usize {
        self.0.load(Relaxed)
    }
}

struct Job<'a> {
    analysis: &'a Analysis,
    runner: &'a Stoppable,
    columns: Vec<&'static str>,
    values: Vec<f64>,
    times: Option<Vec<u32>>,
    labels: &'a [String],
    /// That of the series which have every time once, as most do.
    common: OnceLock<Result<Timeline, String>>,
}

pub fn table(analysis: &Analysis, long: &Long, runner: &Stoppable, done: &Count) -> Table {
    let mut members = vec![Vec::new(); long.names.len()];
    for (row, group) in (0..).zip(codes(&long.groups)) {
        members[group as usize].push(row);
    }
    let (values, times) = (floats(&long.values), long.times.as_deref().map(codes));
    let job = Job {
        analysis,
        runner,
        columns: analysis.columns(),
        values,
        times,
        labels: &long.labels,
        common: OnceLock::new(),
    };
    let each = members
        .into_par_iter()
        .zip(&long.names)
        .with_max_len(1)
        .map(|(mut rows, name)| {
            let cells = guarded(|| job.analyse(name, &mut rows))
                .flatten()
                .unwrap_or_else(|error| vec![job.failed(name, &rows, error)]);
            done.0.fetch_add(1, Relaxed);
            Vec::from_iter(
                cells
                    .into_iter()
                    .map(|cells| (job.sources(&cells, &rows), cells)),
            )
        });
    let (sources, cells) = each.collect::<Vec<_>>().into_iter().flatten().unzip();
    Table { cells, sources }
}

impl Job<'_> {
    /// Leaves `rows` in time order.
    fn analyse(&self, name: &str, rows: &mut Vec<u32>) -> Result<Vec<Vec<String>>, String> {
        let series = self.series(name, rows)?;
        let study = self
            .analysis
            .run_on(self.runner, &Input::from(series), Detail::Numbers);
        Ok(study.map_err(|error| error.to_string())?.rows().collect())
    }

    fn series(&self, name: &str, rows: &mut Vec<u32>) -> Result<Series, String> {
        let values =
            |rows: &[u32]| Vec::from_iter(rows.iter().map(|&row| self.values[row as usize]));
        let Some(times) = &self.times else {
            return Series::new(name, values(rows)).map_err(|error| error.to_string());
        };
        // Rows with one time go by their values, so that the order in which they came leaves no trace.
        let mut keyed = Vec::from_iter(rows.iter().map(|&row| (times[row as usize], row)));
        keyed.sort_unstable_by(|a, b| {
            a.0.cmp(&b.0)
                .then_with(|| self.values[a.1 as usize].total_cmp(&self.values[b.1 as usize]))
        });
        let labels: Option<Vec<&String>> = keyed
            .iter()
            .map(|key| self.labels.get(key.0 as usize))
            .collect();
        let labels = labels.ok_or("a row has no time; give it one, or drop it")?;
        let read = || Timeline::new(&labels).map_err(|error| error.to_string());
        let own;
        let timeline = if keyed
            .iter()
            .map(|key| key.0 as usize)
            .eq(0..self.labels.len())
        {
            // Waiting for another thread to read them could be waiting for this one, which rayon may have lent it.
            match self.common.get() {
                Some(common) => common,
                None => {
                    let timeline = read();
                    self.common.get_or_init(|| timeline)
                }
            }
        } else {
            own = read();
            &own
        };
        let (timeline, sorted) = (
            timeline.as_ref()?,
            Vec::from_iter(keyed.iter().map(|key| key.1)),
        );
        *rows = timeline.order.iter().map(|&at| sorted[at]).collect();
        timeline
            .series(name, &values(&sorted))
            .map_err(|error| error.to_string())
    }

    fn failed(&self, name: &str, rows: &[u32], error: String) -> Vec<String> {
        let cell = |column: &&str| match *column {
            "series" => name.into(),
            "n" => rows.len().to_string(),
            "error" => error.clone(),
            _ => String::new(),
        };
        self.columns.iter().map(cell).collect()
    }

    fn sources(&self, cells: &[String], rows: &[u32]) -> [Option<u32>; 4] {
        let source = |name: &str| {
            let index: usize = cells[self.columns.iter().position(|column| *column == name)?]
                .parse()
                .ok()?;
            rows.get(index).copied()
        };
        [
            rows.first().copied(),
            source("index"),
            source("index_low"),
            source("index_high"),
        ]
    }
}

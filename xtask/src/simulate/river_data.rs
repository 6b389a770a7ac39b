//! The series that the flood recipe runs on.

use std::{fs::File, path::Path};

use anyhow::{Context, Result, anyhow, ensure};
use charn_table::{Columns, Options};

/// Public domain; from Cobb (1978), by way of statsmodels.
const NILE: &[u8] = include_bytes!("../../data/nile.csv");
/// The recipe's history of 20, the four values that its moving average loses, and room to search.
const MIN_VALUES: usize = 35;

/// The rows that hold a value.
pub struct River {
    pub name: String,
    pub column: String,
    pub values: Vec<f64>,
    pub labels: Vec<String>,
    /// Where each row lies on the axis of a plot.
    pub positions: Vec<f64>,
    /// What that axis shows.
    pub axis: String,
    pub missing: usize,
}

impl River {
    /// Reads `file`, or else the Nile.
    pub fn read(file: Option<&Path>, column: Option<&str>) -> Result<Self> {
        let mut options = Options::default();
        options.columns = column.map_or(Columns::Auto, |name| Columns::Named(vec![name.into()]));
        let Some(path) = file else {
            return Self::new(
                "the Nile at Aswan (Cobb 1978)".into(),
                charn_table::read(NILE, &options)?,
            );
        };
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let read = || Self::new(name, charn_table::read(File::open(path)?, &options)?);
        read().map_err(|error| {
            let several = matches!(
                error.downcast_ref(),
                Some(charn_table::Error::SeveralColumns { .. })
            );
            let remedy = if several {
                "; name one of its columns with --column"
            } else {
                ""
            };
            error.context(format!("cannot use {} as --file{remedy}", path.display()))
        })
    }

    fn new(name: String, table: charn_table::Table) -> Result<Self> {
        let series = table.series.first().context("it holds no series")?;
        for warning in table.warnings.iter().chain(series.warnings()) {
            eprintln!("warning: {warning}");
        }
        let (all, labels) = (
            series.values().map_err(|error| anyhow!("{error}"))?,
            series.labels(),
        );
        let rows: Vec<usize> = (0..all.len()).filter(|&row| !all[row].is_nan()).collect();
        let values: Vec<f64> = rows.iter().map(|&row| all[row]).collect();
        ensure!(
            rows.len() >= MIN_VALUES,
            "it has {} values, and the recipe needs {MIN_VALUES}",
            rows.len()
        );
        ensure!(
            values.iter().any(|&x| x != values[0]),
            "all its values are equal; choose another --column"
        );
        // Labels that are not plain numbers, such as dates, give way to row numbers on a plot.
        let numbers: Option<Vec<f64>> = rows
            .iter()
            .map(|&row| labels.label(row).parse().ok())
            .collect();
        let time = table.summary.time.join(" ");
        let (positions, axis) = match numbers {
            Some(numbers) if !time.is_empty() => (numbers, time),
            _ => (rows.iter().map(|&row| row as f64).collect(), "row".into()),
        };
        Ok(Self {
            name,
            column: series.name().into(),
            values,
            labels: rows.iter().map(|&row| labels.label(row)).collect(),
            positions,
            axis,
            missing: all.len() - rows.len(),
        })
    }
}

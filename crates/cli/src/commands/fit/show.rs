//! The text and the CSV of `charn fit`.

use std::io;

use charn_report::Input;
use charn_report::kit::csv::number;
use charn_report::kit::number::{NONE, Precision, count, p_value, significant};
use charn_report::kit::page::Page;
use charn_report::kit::table::{Align, Table};

use super::{Fitted, MethodName};
use crate::commands::estimation::Entry;
use crate::output;

pub fn text(page: &mut Page<'_>, input: &Input, entries: &[Entry<'_, Fitted>]) -> io::Result<()> {
    for entry in entries {
        entry
            .result
            .iter()
            .try_for_each(|fitted| one(page, entry.name, fitted))?;
    }
    page.notes(&[("Data", input.summary().into())])
}

fn one(page: &mut Page<'_>, name: &str, fitted: &Fitted) -> io::Result<()> {
    page.verdict(&format!("{name}: {}.", fitted.model.words()))?;
    let mut estimates = Table::new(&[
        ("Parameter", Align::Left),
        ("Estimate", Align::Right),
        ("Standard error", Align::Right),
        ("Rows", Align::Left),
    ]);
    for row in &fitted.estimates {
        let [value, error] = match row.standard_error {
            Some(error) => [row.value, error].map(|x| Precision::of_error(error).show(x)),
            None => [significant(row.value, 3), NONE.into()],
        };
        estimates.push([row.name.clone(), value, error, row.span.clone()]);
    }
    page.table(&estimates)?;

    let mut checks = Table::new(&[
        ("Check of the residuals", Align::Left),
        ("Statistic", Align::Right),
        ("p-value", Align::Right),
        ("A small p-value means", Align::Left),
    ]);
    for check in &fitted.diagnostics {
        let lags = check
            .lags
            .map_or_else(String::new, |lags| format!(", {}", count(lags, "lag")));
        checks.push([
            format!("{}{lags}", check.test.name),
            significant(check.statistic, 3),
            p_value(check.p_value),
            check.test.fault.into(),
        ]);
    }
    page.table(&checks)?;

    let method = match fitted.method {
        MethodName::Ml => "Maximum likelihood",
        MethodName::Cls => "Conditional least squares",
    };
    let [likelihood, bic] =
        [fitted.log_likelihood, fitted.bic].map(|x| Precision::digits(1.0, 2).show(x));
    let mut words = format!(
        "{method} on {}: log-likelihood {likelihood}, BIC {bic}.",
        count(fitted.observations, "residual")
    );
    if !fitted.model.scale_breaks.is_empty() {
        let labels = Vec::from_iter(
            fitted
                .model
                .scale_breaks
                .iter()
                .map(|place| place.label.as_str()),
        );
        words += &format!(" The variance changes at {}.", labels.join(", "));
    }
    if fitted
        .estimates
        .iter()
        .any(|row| row.standard_error.is_none())
    {
        words += " A parameter with no standard error lies on a bound, or is not determined by the data.";
    }
    page.notes(&[("Fit ", words)])
}

const COLUMNS: [&str; 4] = ["name", "value", "standard_error", "p_value"];

pub fn csv(entries: &[Entry<'_, Fitted>]) -> anyhow::Result<()> {
    let rows = entries.iter().flat_map(|entry| {
        let rows = entry
            .result
            .as_ref()
            .map_or_else(|| vec![Default::default()], cells);
        rows.into_iter().map(|cells| entry.csv_row(&cells))
    });
    output::csv(&Entry::<Fitted>::csv_header(&COLUMNS), rows)
}

fn cells(fitted: &Fitted) -> Vec<[String; COLUMNS.len()]> {
    let row = |name: &str, value: f64, error: Option<f64>, p: Option<f64>| {
        [name.to_owned(), number(value), number(error), number(p)]
    };
    let estimates = fitted
        .estimates
        .iter()
        .map(|e| row(&e.name, e.value, e.standard_error, None));
    let checks = fitted
        .diagnostics
        .iter()
        .map(|c| row(c.test.key, c.statistic, None, Some(c.p_value)));
    let totals = [
        ("log_likelihood", fitted.log_likelihood),
        ("bic", fitted.bic),
    ];
    estimates
        .chain(checks)
        .chain(totals.map(|(name, value)| row(name, value, None, None)))
        .collect()
}

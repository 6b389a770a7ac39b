//! From the columns of the input to series: one for each group and column, in time order.

mod order;

use std::collections::HashMap;

use crate::cell::missing;
use crate::extract::{Extract, Read, Stamps};
use crate::{Columns, Decimal, Error, Labels, Options, Series, Table, Time, Warning};
use order::Ordered;

/// `text_columns` are those that might tell apart several series in one column.
pub(crate) fn assemble(
    mut extract: Extract,
    options: &Options,
    text_columns: Vec<String>,
) -> Result<Table, Error> {
    let columns = wanted_columns(&mut extract, &options.columns)?;
    let mut table = Table {
        series: Vec::new(),
        summary: extract.summary,
        warnings: extract.warnings,
    };
    table.summary.columns = columns
        .iter()
        .map(|(_, column)| column.name.clone())
        .collect();
    table.summary.decimal_comma = columns
        .iter()
        .any(|(_, column)| column.decimal == Some(Decimal::Comma));
    let mut fault = |group: u32, index: usize, column: &Read| {
        extract
            .faults
            .remove(&(group, index))
            .or_else(|| column.fault.clone())
            .map(Error::from)
    };
    if options.by.is_none() {
        let mut ordered = Ordered::new(extract.labels, table.summary.rows);
        if options.time == Time::Auto
            && !text_columns.is_empty()
            && 3 * ordered.repeats >= table.summary.rows
        {
            return Err(Error::LongTable(text_columns));
        }
        table.summary.reversed = ordered.reversed;
        table.warnings.append(&mut ordered.warnings);
        for (index, column) in columns {
            let fault = fault(0, index, &column);
            table.series.push(series(
                column.name,
                column.values,
                fault,
                &ordered,
                column.warnings,
            ));
        }
    } else {
        table.warnings.extend(
            columns
                .iter()
                .flat_map(|(_, column)| column.warnings.iter().cloned()),
        );
        table
            .warnings
            .extend(similar_groups(extract.group_names.iter()));
        let mut members = vec![Vec::new(); extract.group_names.len()];
        (0..)
            .zip(extract.group_of_row)
            .for_each(|(row, group)| members[group as usize].push(row));
        for ((group, name), rows) in (0..).zip(&extract.group_names).zip(members) {
            let labels = extract.labels.as_ref().map(|all| Stamps {
                texts: all.texts.pick(&rows),
                clock: all.clock,
                times: all.times.as_ref().map(|times| pick(times, &rows)),
            });
            let ordered = Ordered::new(labels, rows.len());
            table.summary.reversed |= ordered.reversed;
            let name = if name.is_empty() { "(blank)" } else { name };
            for (index, column) in &columns {
                let name = if columns.len() > 1 {
                    format!("{name}: {}", column.name)
                } else {
                    name.into()
                };
                let fault = fault(group, *index, column);
                table.series.push(series(
                    name,
                    pick(&column.values, &rows),
                    fault,
                    &ordered,
                    ordered.warnings.clone(),
                ));
            }
        }
    }
    let values = table
        .series
        .iter()
        .filter_map(|series| series.values().ok());
    table.summary.missing = values.flatten().filter(|value| value.is_nan()).count();
    table.summary.span = span(&table.series).filter(|_| !table.summary.time.is_empty());
    if table.series.len() == 1
        && table.series[0].values.is_err()
        && options.by.is_none()
        && options.columns != Columns::All
    {
        table.series.swap_remove(0).values.map_err(|error| *error)?;
    }
    Ok(table)
}

/// Drops the columns that were read on the chance that they held numbers, and did not.
fn wanted_columns(extract: &mut Extract, wanted: &Columns) -> Result<Vec<(usize, Read)>, Error> {
    let columns = std::mem::take(&mut extract.columns).into_iter().enumerate();
    if matches!(wanted, Columns::Named(names) if !names.is_empty()) {
        return Ok(columns.collect());
    }
    let (mut filled, mut empty): (Vec<_>, Vec<_>) =
        columns.partition(|(_, column)| column.values.iter().any(|value| !value.is_nan()));
    if filled.is_empty() {
        filled.extend(empty.drain(..).take(1));
    } else if filled.len() > 1 && *wanted != Columns::All {
        return Err(Error::SeveralColumns(
            filled.into_iter().map(|(_, column)| column.name).collect(),
        ));
    }
    if *wanted == Columns::All {
        extract
            .summary
            .other_columns
            .extend(empty.into_iter().map(|(_, column)| column.name));
    }
    Ok(filled)
}

fn similar_groups<'a>(mut names: impl Iterator<Item = &'a String>) -> Option<Warning> {
    let mut seen = HashMap::new();
    names.find_map(|name| {
        let folded = name
            .trim_end_matches('.')
            .replace(char::is_whitespace, "")
            .to_lowercase();
        let names = [seen.insert(folded, name)?.clone(), name.clone()];
        Some(Warning::SimilarGroups { names })
    })
}

fn pick(values: &[f64], rows: &[u32]) -> Vec<f64> {
    rows.iter().map(|&row| values[row as usize]).collect()
}

fn series(
    name: String,
    values: Vec<f64>,
    fault: Option<Error>,
    ordered: &Ordered,
    mut warnings: Vec<Warning>,
) -> Series {
    let fault = fault.or_else(|| {
        values
            .iter()
            .all(|value| value.is_nan())
            .then(|| Error::AllMissing(name.clone()))
    });
    let values = match (fault, &ordered.rows) {
        (Some(error), _) => Err(Box::new(error)),
        (None, Some(rows)) => Ok(pick(&values, rows)),
        (None, None) => Ok(values),
    };
    warnings.extend(values.iter().flat_map(|values| missing::undeclared(values)));
    Series {
        name,
        values,
        labels: ordered.labels.clone(),
        warnings,
    }
}

/// The earliest and the latest label of all the series.
fn span(series: &[Series]) -> Option<(String, String)> {
    let labels = || {
        series
            .iter()
            .map(Series::labels)
            .filter(|labels| !labels.is_empty())
    };
    let end = |labels: &Labels| labels.position(labels.len() - 1);
    let first = labels().min_by(|a, b| a.position(0).total_cmp(&b.position(0)))?;
    let last = labels().max_by(|a, b| end(a).total_cmp(&end(b)))?;
    Some((first.label(0), last.label(last.len() - 1)))
}

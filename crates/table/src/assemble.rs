//! From the columns of the input to series: one for each group and column, in time order.

mod absent;
mod order;
mod summer;

use std::collections::{HashMap, HashSet};

use crate::cell::missing;
use crate::extract::{Extract, Problem, Read, Stamps};
use crate::{
    Absent, Columns, Decimal, Error, Labels, Limit, Options, Series, Table, Time, Warning,
};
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
    let members = members(&extract.group_of_row, extract.group_names.len());
    let mut groups = match options.by {
        None => vec![Ordered::new(extract.labels, table.summary.rows)],
        Some(_) => Vec::from_iter(members.iter().map(|rows| {
            Ordered::new(
                extract.labels.as_ref().map(|all| all.pick(rows)),
                rows.len(),
            )
        })),
    };
    if options.by.is_none()
        && options.time == Time::Auto
        && !text_columns.is_empty()
        && 3 * groups[0].repeats >= table.summary.rows
    {
        return Err(Error::LongTable(text_columns));
    }
    if options.absent.is_some() {
        table.summary.added = absent::fill(&mut groups)?;
        Limit::Values
            .check((table.summary.rows + table.summary.added).saturating_mul(columns.len()))?;
    }
    let filler = if options.absent == Some(Absent::Zero) {
        0.0
    } else {
        f64::NAN
    };
    table.summary.reversed = groups.iter().any(|group| group.reversed);
    if let (None, [only]) = (&options.by, &mut groups[..]) {
        let labels = only.take_labels();
        table.warnings.append(&mut only.warnings);
        for (index, column) in columns {
            let fault = fault(0, index, &column);
            table.series.push(series(
                column.name,
                in_order(column.values, only, filler),
                fault,
                &labels,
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
        for (((group, name), rows), mut ordered) in
            (0..).zip(&extract.group_names).zip(members).zip(groups)
        {
            let labels = ordered.take_labels();

            for (index, column) in &columns {
                let name =
                    crate::naming::of_group(name, (columns.len() > 1).then_some(&column.name));
                let values = in_order(pick(&column.values, &rows), &ordered, filler);
                table.series.push(series(
                    name,
                    values,
                    fault(group, *index, column),
                    &labels,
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
    // Formulas without results are not an empty column.
    let uncalculated = extract
        .faults
        .iter()
        .filter(|(_, fault)| matches!(fault.problem, Problem::Uncalculated));
    let uncalculated: HashSet<usize> = uncalculated.map(|((_, index), _)| *index).collect();
    if filled.is_empty() || *wanted == Columns::All {
        let most = if *wanted == Columns::All {
            usize::MAX
        } else {
            1
        };
        filled.extend(
            empty
                .extract_if(.., |(index, _)| uncalculated.contains(index))
                .take(most),
        );
        filled.sort_by_key(|(index, _)| *index);
    }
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

/// The rows of each group.
fn members(group_of_row: &[u32], groups: usize) -> Vec<Vec<u32>> {
    let mut members = vec![Vec::new(); groups];
    (0..)
        .zip(group_of_row)
        .for_each(|(row, &group)| members[group as usize].push(row));
    members
}

/// The values in time order, with `filler` in the rows that were added.
fn in_order(values: Vec<f64>, ordered: &Ordered, filler: f64) -> Vec<f64> {
    let value = |&row: &u32| {
        if row == absent::ADDED {
            filler
        } else {
            values[row as usize]
        }
    };
    match &ordered.rows {
        Some(rows) => rows.iter().map(value).collect(),
        None => values,
    }
}

impl Stamps {
    fn pick(&self, rows: &[u32]) -> Self {
        Self {
            texts: self.texts.pick(rows),
            clock: self.clock,
            times: self.times.as_ref().map(|times| pick(times, rows)),
        }
    }
}

fn series(
    name: String,
    values: Vec<f64>,
    fault: Option<Error>,
    labels: &Labels,
    mut warnings: Vec<Warning>,
) -> Series {
    let fault = fault.or_else(|| {
        values
            .iter()
            .all(|value| value.is_nan())
            .then(|| Error::AllMissing(name.clone()))
    });
    let values = fault.map_or(Ok(values), |error| Err(Box::new(error)));
    warnings.extend(values.iter().flat_map(|values| missing::undeclared(values)));
    Series {
        name,
        values,
        labels: labels.clone(),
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

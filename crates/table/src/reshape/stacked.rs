//! Years, quarters and months in one column.

use std::collections::{BTreeMap, HashMap};

use super::{Output, Plan};
use crate::cell::{self, Kind};
use crate::rows::Row;
use crate::shape::Shape;
use crate::time::names::is_time_name;
use crate::time::{Calendar, Length};
use crate::wording::periods;
use crate::{DateOrder, Error, Frequency, Options, Time, Warning};

/// The months in the period that a cell names, and its label.
fn period(cell: &str) -> Option<(i8, &str)> {
    // Agencies in the United States call a whole year its month 13.
    let year = cell
        .strip_suffix("13")
        .map(|rest| rest.trim_end_matches(['M', '-', ' ']));
    let label = year.filter(|year| cell::is_year(year)).unwrap_or(cell);
    // A number such as 1850.3 is no month.
    (!label.contains('.') || !cell::is_number(label)).then_some(())?;
    let moment = Calendar::new(DateOrder::DayFirst).parse(label)?;
    let is_recent = (1500..2200).contains(&moment.date?.year());
    match moment.length {
        Length::Months(months) if is_recent => Some((months, label)),
        _ => None,
    }
}

/// For each group, the lengths that at least two of its rows have, shortest first. There are none if
/// over a fifth of the rows name no period.
fn lengths<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    column: usize,
    by: Option<usize>,
) -> HashMap<String, Vec<i8>> {
    let (mut counts, mut others) = (BTreeMap::new(), 0);
    for row in rows.filter(|row| row.filled().count() > 1) {
        match period(row.cell(column)) {
            Some((months, _)) => {
                *counts
                    .entry((group(&row, by).to_owned(), months))
                    .or_insert(0) += 1
            }
            None => others += 1,
        }
    }
    let (is_timed, mut lengths) = (
        counts.values().sum::<usize>() >= 4 * others,
        HashMap::<_, Vec<_>>::new(),
    );
    for ((group, months), _) in counts
        .into_iter()
        .filter(|&(_, count)| is_timed && count >= 2)
    {
        lengths.entry(group).or_default().push(months);
    }
    lengths
}

fn group<'r>(row: &'r Row<'_>, by: Option<usize>) -> &'r str {
    by.map_or("", |by| row.cell(by))
}

/// The column that is named as the time; else the first of dates, those called so first; else the first of numbers.
fn time_column(shape: &Shape<'_>, options: &Options, by: Option<usize>) -> Option<usize> {
    let typed = (0..shape.columns.len())
        .filter(|&index| shape.columns[index].kind.is_typed() && Some(index) != by);
    match &options.time {
        Time::Named(names) if names.len() == 1 => shape.position(&names[0]),
        Time::Auto => typed.min_by_key(|&index| {
            (
                !is_time_name(&shape.columns[index].name),
                shape.columns[index].kind != Kind::Time,
            )
        }),
        _ => None,
    }
}

pub(super) fn recognize<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let rows = || shape.rows().map(|(row, _)| row);
    let by = options.by.as_ref().and_then(|name| shape.position(name));
    let could_be = |&index: &usize| {
        shape
            .cells(index)
            .take(5)
            .filter(|cell| period(cell).is_some())
            .count()
            >= 2
    };
    let is_stacked = |&index: &usize| {
        lengths(rows().take(10_000), index, by)
            .values()
            .any(|found| found.len() > 1)
    };
    let Some(column) = time_column(shape, options, by)
        .filter(could_be)
        .filter(is_stacked)
    else {
        return Ok(None);
    };
    let found = lengths(rows(), column, by);
    if let Some(frequency) = options
        .frequency
        .filter(|frequency| !found.values().any(|all| all.contains(&frequency.months())))
    {
        return Err(Error::NoSuchFrequency(frequency));
    }
    let given = options.frequency.map(Frequency::months);
    let richest = found
        .values()
        .max_by_key(|all| (all.len(), *all))
        .filter(|all| given.is_none() && all.len() > 1);
    let warning = richest.map(|all| Warning::SeveralFrequencies {
        read: periods(all[0]),
        others: all[1..].iter().copied().map(periods).collect(),
    });
    let rewrite = move |row: &Row<'_>, out: &mut Output| {
        let Some((months, label)) = period(row.cell(column)) else {
            return Ok(false);
        };
        let finest = || Some(found.get(group(row, by))?[0]);
        if given.or_else(finest).is_none_or(|wanted| months == wanted) {
            (0..column)
                .try_for_each(|index| out.grid.cell(row.cell(index), row.is_number(index)))?;
            out.add(&[label], row, column + 1..shape.columns.len())?;
        }
        Ok(true)
    };
    let names = shape.columns.iter().map(|column| {
        if column.is_named {
            column.name.clone()
        } else {
            String::new()
        }
    });
    Ok(Some(Plan {
        names: names.collect(),
        options: options.clone(),
        warning,
        rewrite: Box::new(rewrite),
    }))
}

//! Years, quarters and months in one column.

use std::collections::BTreeMap;

use super::{Output, Plan};
use crate::cell::{self, Kind};
use crate::rows::Row;
use crate::shape::Shape;
use crate::time::{Calendar, Length};
use crate::wording::periods;
use crate::{DateOrder, Error, Options, Time, Warning};

/// The first columns, which are where the times of a table stand.
const COLUMNS: usize = 8;

/// The months in the period that a cell names, and its label.
fn period(cell: &str) -> Option<(i8, &str)> {
    // The Energy Information Administration calls a whole year its month 13.
    let label = cell
        .strip_suffix("13")
        .filter(|year| cell::is_year(year))
        .unwrap_or(cell);
    let moment = Calendar::new(DateOrder::DayFirst).parse(label)?;
    let is_recent = (1500..2200).contains(&moment.date?.year());
    match moment.length {
        Length::Months(months) if is_recent => Some((months, label)),
        _ => None,
    }
}

/// The lengths that at least two rows have, shortest first. None if over a fifth of the rows have none.
fn lengths<'a>(rows: impl Iterator<Item = Row<'a>>, column: usize) -> Vec<i8> {
    let (mut counts, mut others) = (BTreeMap::new(), 0);
    for row in rows.filter(|row| row.filled().count() > 1) {
        match period(row.cell(column)) {
            Some((months, _)) => *counts.entry(months).or_insert(0) += 1,
            None => others += 1,
        }
    }
    let is_timed = counts.values().sum::<usize>() >= 4 * others;
    counts
        .into_iter()
        .filter(|&(_, count)| is_timed && count >= 2)
        .map(|(months, _)| months)
        .collect()
}

pub(super) fn recognize<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let rows = || shape.rows().map(|(row, _)| row);
    let could_be = |&index: &usize| {
        shape.columns[index].kind != Kind::Empty
            && shape
                .cells(index)
                .take(5)
                .filter(|cell| period(cell).is_some())
                .count()
                >= 2
    };
    let is_stacked = |&index: &usize| lengths(rows().take(10_000), index).len() > 1;
    let column = (0..shape.columns.len().min(COLUMNS))
        .filter(could_be)
        .find(is_stacked);
    let Some(column) = column.filter(|_| options.time != Time::None) else {
        return Ok(None);
    };
    let found = lengths(rows(), column);
    let wanted = match (options.frequency, found.first()) {
        (Some(frequency), _) if !found.contains(&frequency.months()) => {
            return Err(Error::NoSuchFrequency(frequency));
        }
        (Some(frequency), _) => frequency.months(),
        (None, Some(&finest)) => finest,
        (None, None) => return Ok(None),
    };
    let warning = options
        .frequency
        .is_none()
        .then(|| Warning::SeveralFrequencies {
            read: periods(wanted),
            others: found[1..].iter().copied().map(periods).collect(),
        });
    let rewrite = move |row: &Row<'_>, out: &mut Output| {
        let Some((months, label)) = period(row.cell(column)) else {
            return Ok(false);
        };
        if months == wanted {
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

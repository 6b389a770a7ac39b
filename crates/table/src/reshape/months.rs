//! A row for each year, and a column for each month or quarter.

use super::{Output, Plan};
use crate::cell::{Kind, flagged_year};

use crate::rows::Row;
use crate::select::mostly;
use crate::shape::Shape;
use crate::time::names::is_time_name;
use crate::timeline::form::{month, quarter, year};
use crate::{Columns, Error, Options, Time, Warning};

/// The first run of columns that are named by all the `count` parts of a year in turn, with the number of each.
fn parts(
    shape: &Shape<'_>,
    count: usize,
    number: fn(&str) -> Option<u32>,
) -> Option<Vec<(usize, u32)>> {
    let named = shape
        .columns
        .iter()
        .enumerate()
        .filter_map(|(index, column)| Some((index, number(&column.name)?)));
    let named = Vec::from_iter(named);
    let is_run = named.len() == count
        && named
            .windows(2)
            .all(|pair| pair[1].1 == pair[0].1 % count as u32 + 1);
    is_run.then_some(named)
}

/// The year in `1980`, or the first in `1980/81` with true.
fn first_year(cell: &str) -> Option<(u32, bool)> {
    let (first, next) = cell
        .split_once(['/', '-'])
        .map_or((cell, None), |(first, next)| (first, Some(next)));
    let first = year(flagged_year(first).unwrap_or(first)).filter(|&year| year < 2500)?;
    let follows = |next: &str| {
        next.parse()
            .is_ok_and(|next: u32| next == first + 1 || next == (first + 1) % 100)
    };
    next.is_none_or(follows).then_some((first, next.is_some()))
}

pub(super) fn recognize<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let lettered = |name: &str| {
        quarter(name.trim_start_matches("Qtr")).filter(|_| name.starts_with(['Q', 'q']))
    };
    let found = parts(shape, 12, month).or_else(|| parts(shape, 4, lettered));
    let Some(parts) = found.filter(|_| options.columns == Columns::Auto) else {
        return Ok(None);
    };
    let by = options.by.as_ref().and_then(|name| shape.position(name));
    let named = match &options.time {
        Time::Named(names) => names.first().and_then(|name| shape.position(name)),
        _ => None,
    };
    let holds_years = |&index: &usize| {
        named.is_none_or(|named| named == index)
            && Some(index) != by
            && mostly(shape.cells(index).map(|cell| first_year(cell).is_some()))
    };
    // The number of a station can look like a year, but it stays the same.
    let doubt = |&index: &usize| {
        let mut cells = shape.cells(index);
        (
            !is_time_name(&shape.columns[index].name),
            cells.next() == cells.next(),
        )
    };
    let Some(years) = (0..parts[0].0).filter(holds_years).min_by_key(doubt) else {
        return Ok(None);
    };
    // The columns that may tell several series apart go with each value.
    let is_kept = |&index: &usize| {
        index != years
            && parts.iter().all(|part| part.0 != index)
            && (shape.columns[index].kind == Kind::Text || Some(index) == by)
    };
    let kept = Vec::from_iter((0..shape.columns.len()).filter(is_kept));
    let (start, is_monthly) = (parts[0].1, parts.len() == 12);
    // A water year that begins in October is named by the year in which it ends.
    let begins_in =
        move |(year, is_first): (u32, bool)| year - u32::from(!is_first && is_monthly && start > 6);
    let label = move |year: u32, part: u32| {
        let year = year + u32::from(part < start);
        if is_monthly {
            format!("{year}-{part:02}")
        } else {
            format!("{year}Q{part}")
        }
    };
    let first = shape
        .cells(years)
        .find_map(|cell| Some((cell, first_year(cell)?)));
    let warning = first
        .filter(|(_, (_, is_first))| start > 1 && !is_first)
        .map(|(cell, year)| Warning::SplitYears {
            year: cell.into(),
            start: label(begins_in(year), start),
        });
    // Years that run newest first are turned round as a whole, so their parts must run so too.
    let in_sample = Vec::from_iter(shape.cells(years).filter_map(first_year));
    let mut parts = parts;
    if in_sample.first() > in_sample.last() {
        parts.reverse();
    }
    let mut names = vec![
        if is_monthly { "month" } else { "quarter" }.to_owned(),
        "value".into(),
    ];
    names.extend(shape.names(&kept));
    let options = Options {
        columns: Columns::Named(vec!["value".into()]),
        time: if options.time == Time::None {
            Time::None
        } else {
            Time::Auto
        },
        by: by
            .map(|by| shape.columns[by].name.clone())
            .or_else(|| options.by.clone()),
        ..options.clone()
    };
    let rewrite = move |row: &Row<'_>, out: &mut Output| {
        let Some(year) = first_year(row.cell(years)).map(begins_in) else {
            return Ok(false);
        };
        for &(index, part) in &parts {
            out.add(
                &[&label(year, part)],
                row,
                std::iter::once(index).chain(kept.iter().copied()),
            )?;
        }
        Ok(true)
    };
    Ok(Some(Plan {
        names,
        options,
        warning,
        rewrite: Box::new(rewrite),
    }))
}

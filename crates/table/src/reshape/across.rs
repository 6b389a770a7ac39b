//! Time along the columns, with a series in each row, as the World Bank and Eurostat publish.

use std::collections::HashSet;

use super::{Output, Plan};
use crate::cell::{self, Kind, spreadsheet};
use crate::lookup::position;
use crate::naming::name_each;
use crate::rows::Row;
use crate::select::obvious_time;
use crate::shape::Shape;
use crate::timeline::Form;
use crate::{Columns, Error, Limit, Options, Time};

/// The time that a column is named by. R makes `X1960` of a year, and the World Bank `1960 [YR1960]`.
fn time_in(name: &str) -> Option<&str> {
    let name = name.split(" [").next()?;
    let year = cell::flagged_year(name.trim_start_matches(['X', 'Y', 'R', 'F']));
    let is_recent = |text: &str| {
        text.get(..4)
            .and_then(|year| year.parse().ok())
            .is_some_and(|year: u16| (1700..2200).contains(&year))
    };
    let is_time = || cell::is_time(name) && (is_recent(name) || !cell::is_number(name));
    year.filter(|year| is_recent(year))
        .or_else(|| is_time().then_some(name))
}

/// What describes a row: a column, or one part of Eurostat's `unit,geo\time`.
struct Key {
    name: String,
    column: usize,
    part: Option<usize>,
}

fn keys(shape: &Shape<'_>, columns: &[usize]) -> Vec<Key> {
    let of_column = |&column: &usize| {
        let name = &shape.columns[column].name;
        let parts = name
            .split_once('\\')
            .map_or(vec![&**name], |(names, _)| names.split(',').collect());
        let is_split = parts.len() > 1;
        (0..).zip(parts).map(move |(part, name)| Key {
            name: name.into(),
            column,
            part: is_split.then_some(part),
        })
    };
    columns.iter().flat_map(of_column).collect()
}

impl Key {
    fn of(&self, row: &Row<'_>) -> String {
        let cell = row.cell(self.column);
        self.part
            .map_or(cell, |part| cell.split(',').nth(part).unwrap_or_default())
            .into()
    }
}

pub(super) fn recognize<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let time_of = |index: usize| time_in(&shape.columns[index].name);
    let (timed, mut others): (Vec<usize>, Vec<usize>) =
        (0..shape.columns.len()).partition(|&index| time_of(index).is_some());
    others.retain(|&index| shape.columns[index].is_used());
    // Rows that are times themselves make each column a series, and so may rows that have only numbers for names.
    let names_rows = |&index: &usize| {
        shape.columns[index].kind == Kind::Text
            && shape.cells(index).collect::<HashSet<_>>().len() == shape.sample.len()
    };
    let runs_down = || match obvious_time(shape, &others) {
        _ if others.iter().any(names_rows) => false,
        None | Some((_, Form::Text)) => false,
        Some((_, Form::Number(_))) => options.by.is_none(),
        Some((columns, _)) => shape.cells(columns[0]).collect::<HashSet<_>>().len() > 1,
    };
    let is_chosen = matches!(&options.columns, Columns::Named(names) if !names.is_empty())
        || matches!(options.time, Time::Named(_));
    if timed.len() < 3 || is_chosen || runs_down() {
        return Ok(None);
    }
    let (first, last) = (timed[0], timed[timed.len() - 1]);
    if let Some(&stray) = others
        .iter()
        .find(|&&index| (first..last).contains(&index) && shape.columns[index].kind == Kind::Number)
    {
        let place = shape
            .source
            .place(shape.header.as_ref().map_or(1, |header| header.line));
        return Err(Error::NotATime {
            place,
            column: (stray + 1).to_string(),
            text: shape.columns[stray].name.clone(),
        });
    }
    others.sort_by_key(|&index| shape.columns[index].kind != Kind::Text);
    let keys = keys(shape, &others);
    let key_names = Vec::from_iter(keys.iter().map(|key| key.name.clone()));
    let find = |name: &String| {
        position(&key_names, name).ok_or_else(|| Error::UnknownColumn {
            name: name.clone(),
            columns: key_names.clone(),
        })
    };
    let chosen = options.by.as_ref().map(find).transpose()?;
    let keeps_empty = !options.only.is_empty();
    let labels = Vec::from_iter(timed.iter().filter_map(|&index| time_of(index)));
    let is_series = move |row: &Row<'_>| {
        (first..=last).any(|index| !row.cell(index).is_empty()) || row.filled().count() > 2
    };
    let mut described = Vec::new();
    for (row, _) in shape.rows().filter(|(row, _)| is_series(row)) {
        let numbered = keys
            .is_empty()
            .then(|| format!("row {}", described.len() + 1));
        // Numbers, such as a latitude, name a series only if they are asked to.
        let is_telling = |at: usize| {
            shape.columns[keys[at].column].kind == Kind::Text || at == chosen.unwrap_or(0)
        };
        let own = (0..keys.len()).map(|at| {
            if is_telling(at) {
                keys[at].of(&row)
            } else {
                String::new()
            }
        });
        described.push(Vec::from_iter(own.chain(numbered)));
        Limit::Series.check(described.len())?;
    }
    let (by, names) = name_each(&described, chosen);
    let by = key_names
        .get(by)
        .filter(|name| !["time", "year", "value"].contains(&name.as_str()))
        .map_or("series", String::as_str);
    let time = if labels.iter().all(|label| cell::is_year(label)) {
        "year"
    } else {
        "time"
    };
    let mut names = names.into_iter();
    let rewrite = move |row: &Row<'_>, out: &mut Output| {
        let Some(name) = is_series(row).then(|| names.next()).flatten() else {
            return Ok(false);
        };
        let is_filled =
            |cell: &str| !shape.missing.is_word(cell) || cell == spreadsheet::UNCALCULATED;
        if keeps_empty || timed.iter().any(|&index| is_filled(row.cell(index))) {
            timed
                .iter()
                .zip(&labels)
                .try_for_each(|(&index, label)| out.add(&[&name, label], row, [index]))?;
        } else {
            out.empty_series += 1;
        }
        Ok(true)
    };
    Ok(Some(Plan {
        names: vec![by.into(), time.into(), "value".into()],
        options: Options {
            by: Some(by.into()),
            columns: Columns::Named(vec!["value".into()]),
            time: if options.time == Time::None {
                Time::None
            } else {
                Time::Named(vec![time.into()])
            },
            ..options.clone()
        },
        warning: None,
        rewrite: Box::new(rewrite),
    }))
}

/// A single row of many numbers, without a header, is one series.
pub(super) fn recognize_one_row<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let are_numbers = || {
        shape
            .columns
            .iter()
            .all(|column| matches!(column.kind, Kind::Number | Kind::Empty))
    };
    let is_plain = options.by.is_none()
        && !matches!(options.columns, Columns::Named(_))
        && !matches!(options.time, Time::Named(_));
    if !(is_plain
        && shape.header.is_none()
        && shape.sample.len() == 1
        && shape.is_complete
        && shape.columns.len() > 2
        && are_numbers())
    {
        return Ok(None);
    }
    let line = shape.sample[0].line;
    let rewrite = move |row: &Row<'_>, out: &mut Output| {
        (0..row.width())
            .filter(|_| row.line == line)
            .try_for_each(|index| out.add(&[], row, [index]))?;
        Ok(row.line == line)
    };
    Ok(Some(Plan {
        names: vec!["value".into()],
        options: options.clone(),
        warning: None,
        rewrite: Box::new(rewrite),
    }))
}

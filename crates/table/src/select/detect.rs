//! Which columns label the rows, and in what form.

use std::collections::HashSet;

use super::numeric::{Numbers, mostly, number_form, rank};
use crate::cell::{Kind, is_time};
use crate::rows::Row;
use crate::shape::Shape;
use crate::time::Calendar;
use crate::time::names::{
    COUNTER, DATE, DAY, HOUR, MINUTE, MONTH, QUARTER, YEAR, is_time_name, mentions,
};
use crate::timeline::form::{Form, month, quarter, whole, year};
use crate::{DateOrder, Error};

/// Whether the column only numbers the rows, or repeats a part of their time.
pub(super) fn is_bookkeeping(shape: &Shape<'_>, index: usize) -> bool {
    let column = &shape.columns[index];
    let all =
        |part: fn(&str) -> Option<u32>| mostly(shape.cells(index).map(|cell| part(cell).is_some()));
    let is_counter =
        (column.is_index || column.is_called(COUNTER)) && Numbers::of(shape, index, None).count();
    is_counter
        || (column.is_index && all(|cell| cell.parse().ok()))
        || (column.is_called(YEAR) && all(year))
        || (column.is_called(QUARTER) && column.name.len() > 1 && all(quarter))
        || (mentions(&column.name, DATE) && Numbers::of(shape, index, None).within(1000.0, 2500.0))
        || ([MONTH, DAY, HOUR, &["minute", "week", "weekday"]]
            .iter()
            .any(|names| column.is_called(names))
            && column.name.len() > 2
            && all(whole))
}

/// The obvious columns of labels among `free`, if there are any.
pub(super) fn detect(
    shape: &Shape<'_>,
    free: &[usize],
    by: Option<usize>,
) -> Option<(Vec<usize>, Form)> {
    let search = Search { shape, free, by };
    let (clocks, dates): (Vec<usize>, Vec<usize>) = search
        .of_kind(Kind::Time)
        .partition(|&index| is_time_of_day(shape, index));
    let is_named = |index: usize| is_time_name(&shape.columns[index].name);
    let date = dates
        .into_iter()
        .min_by_key(|&index| (!search.varies(index), !is_named(index)));
    let dated = date.map(|date| search.dated(date, &clocks));
    // A date that never changes is one of publication, and comes last. But the top of a long table may
    // show only its first date.
    let is_moving = |(columns, _): &Found| {
        columns
            .iter()
            .any(|&index| search.varies(index) || (!shape.is_complete && is_named(index)))
    };
    let is_complete = |&&clock: &&usize| shape.cells(clock).count() == shape.sample.len();
    (dated.clone().filter(is_moving))
        .or_else(|| parts(shape, free))
        .or_else(|| search.numbered(&clocks))
        .or_else(|| {
            clocks
                .iter()
                .find(is_complete)
                .map(|&clock| (vec![clock], Form::Date))
        })
        .or(dated)
        .or_else(|| search.worded())
}

/// The columns of labels, and their form.
type Found = (Vec<usize>, Form);

struct Search<'a> {
    shape: &'a Shape<'a>,
    free: &'a [usize],
    by: Option<usize>,
}

impl Search<'_> {
    fn varies(&self, index: usize) -> bool {
        let mut cells = self.shape.cells(index);
        cells
            .next()
            .is_some_and(|first| cells.any(|cell| cell != first))
    }

    /// Leaves out columns with many empty cells, unless they are called a date.
    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> {
        self.free.iter().copied().filter(move |&index| {
            let column = &self.shape.columns[index];
            column.kind == kind
                && (column.is_called(DATE)
                    || mostly(
                        self.shape
                            .sample
                            .iter()
                            .map(|row| !row.cell(index).is_empty()),
                    ))
        })
    }

    /// A column of dates, with the time of day or the hour if every date has one.
    fn dated(&self, date: usize, clocks: &[usize]) -> Found {
        let hours = self
            .of_kind(Kind::Number)
            .filter(|&index| self.shape.columns[index].is_called(&["hour"]));
        let completes = |&clock: &usize| {
            let mut rows = self
                .shape
                .sample
                .iter()
                .filter(|row| is_time(row.cell(date)));
            rows.all(|row| {
                makes_time(row, &[date, clock], Form::Date) && !row.cell(clock).is_empty()
            })
        };
        let clock = clocks.iter().copied().chain(hours).find(completes);
        (std::iter::once(date).chain(clock).collect(), Form::Date)
    }

    fn numbered(&self, clocks: &[usize]) -> Option<Found> {
        let ranked = self
            .of_kind(Kind::Number)
            .filter_map(|index| Some((rank(self.shape, index, self.by)?, index)));
        let (_, index) = ranked
            .min_by_key(|&(rank, index)| (self.shape.is_complete && !self.varies(index), rank))?;
        Some(match number_form(self.shape, index) {
            Form::Date => self.dated(index, clocks),
            form => (vec![index], form),
        })
    }

    /// A first column of words that are all different.
    fn worded(&self) -> Option<Found> {
        let index = self
            .of_kind(Kind::Text)
            .next()
            .filter(|&index| index == 0 || is_time_name(&self.shape.columns[index].name))?;
        let mut seen = HashSet::new();
        let is_new = |row| seen.insert((self.by.map(|by| Row::cell(row, by)), row.cell(index)));
        self.shape
            .sample
            .iter()
            .all(is_new)
            .then(|| (vec![index], Form::Text))
    }
}

fn makes_time(row: &Row<'_>, columns: &[usize], form: Form) -> bool {
    let mut label = String::new();
    form.write(columns.iter().map(|&index| row.cell(index)), &mut label)
        .is_some()
        && is_time(&label)
}

fn is_time_of_day(shape: &Shape<'_>, index: usize) -> bool {
    let calendar = Calendar::new(DateOrder::DayFirst);
    mostly(shape.cells(index).map(|cell| {
        calendar
            .parse(cell)
            .is_some_and(|moment| moment.date.is_none())
    }))
}

/// Year and quarter, or year and month with what follows of day, hour and minute.
fn parts(shape: &Shape<'_>, free: &[usize]) -> Option<(Vec<usize>, Form)> {
    let find = |names: &[&str], part: fn(&str) -> Option<u32>| {
        let fits = |index: usize| mostly(shape.cells(index).map(|cell| part(cell).is_some()));
        free.iter()
            .copied()
            .find(|&index| shape.columns[index].is_called(names) && fits(index))
    };
    let year = find(YEAR, year)?;
    // In a table of `year,mm`, the second column is rain.
    let numbers = shape
        .columns
        .iter()
        .enumerate()
        .filter(|(index, column)| *index != year && column.kind == Kind::Number);
    let is_alone = |part: &usize| numbers.clone().all(|(index, _)| index == *part);
    let find = |names, part| find(names, part).filter(|index| !is_alone(index));
    let Some(month) = find(MONTH, month).or_else(|| {
        find(&["period"], |cell| {
            month(cell).filter(|_| cell.starts_with('M'))
        })
    }) else {
        let quarter = find(QUARTER, quarter).or_else(|| {
            find(&["period"], |cell| {
                quarter(cell).filter(|_| cell.starts_with('Q'))
            })
        })?;
        return Some((vec![year, quarter], Form::Quarter));
    };
    let finer = [DAY, HOUR, MINUTE]
        .into_iter()
        .map_while(|names| find(names, |cell| whole(cell).filter(|&part| part < 60)));
    Some((
        [year, month].into_iter().chain(finer).collect(),
        Form::Parts,
    ))
}

/// The form of the columns that the caller names as the time.
pub(super) fn named(shape: &Shape<'_>, columns: &[usize]) -> Result<Form, Error> {
    let makes_times = |&form: &Form| {
        mostly(
            shape
                .sample
                .iter()
                .map(|row| makes_time(row, columns, form)),
        )
    };
    let forms: &[Form] = match *columns {
        [index] => {
            return Ok(match shape.columns[index].kind {
                Kind::Time => Form::Date,
                Kind::Number => number_form(shape, index),
                Kind::Text | Kind::Empty => Form::Text,
            });
        }
        [_, second] if !shape.columns[second].is_called(MONTH) => {
            &[Form::Quarter, Form::Parts, Form::Date]
        }
        _ if columns.len() <= 5 => &[Form::Parts, Form::Date],
        _ => &[],
    };
    forms
        .iter()
        .copied()
        .find(makes_times)
        .ok_or_else(|| Error::TimeParts(shape.names(columns)))
}

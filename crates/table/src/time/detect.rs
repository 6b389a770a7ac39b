//! Which columns label the rows, and in what form.
//!
//! Dates speak for themselves. A column of numbers is the time only if its name says so or it counts in
//! even steps: rising is not enough, since values rise too.

use std::collections::{HashMap, HashSet};

use super::form::{month, quarter, whole, year};
use super::{Calendar, Form};
use crate::cell::{Kind, number};
use crate::shape::{Column, Shape};
use crate::{DateOrder, Decimal, Error};

const YEAR: &[&str] = &[
    "year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano", "anno", "jaar", "år",
];
const QUARTER: &[&str] = &["quarter", "qtr", "q", "quartal", "trimestre"];
const MONTH: &[&str] = &["month", "mon", "mo", "mm", "monat", "mois", "mes"];
const DAY: &[&str] = &["day", "dy", "dd", "tag", "jour", "dia", "día"];
const HOUR: &[&str] = &["hour", "hr", "hh"];
const MINUTE: &[&str] = &["minute", "min", "mn"];
const DATE: &[&str] = &[
    "date",
    "datetime",
    "timestamp",
    "datum",
    "fecha",
    "yyyymm",
    "yyyymmdd",
];
const TIME: &[&str] = &[
    "time", "t", "ts", "ds", "zeit", "period", "week", "epoch", "unix", "step", "seconds",
    "elapsed",
];
const COUNTER: &[&str] = &[
    "index", "idx", "i", "id", "n", "no", "obs", "row", "rownames", "sample", "x", "#",
];

/// Whether the column is called one of `names`, apart from a unit in brackets.
fn is_called(column: &Column, names: &[&str]) -> bool {
    let name = column.name.split(['(', '[']).next().unwrap_or_default();
    names.contains(&name.trim().to_lowercase().as_str())
}

/// Whether one of `words` begins or ends the name, as in `water_year`.
fn mentions(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    let mut parts = name
        .split(|character: char| !character.is_alphanumeric())
        .filter(|part| !part.is_empty());
    [parts.next(), parts.next_back()]
        .into_iter()
        .flatten()
        .any(|part| words.contains(&part))
}

pub(crate) fn is_time_name(name: &str) -> bool {
    [YEAR, DATE, &["time"]]
        .iter()
        .any(|words| mentions(name, words))
}

/// Whether nearly all of the items, and at least one, pass.
fn mostly(tests: impl Iterator<Item = bool>) -> bool {
    let (passed, all) = tests.fold((0, 0), |(passed, all), test| {
        (passed + usize::from(test), all + 1)
    });
    passed > 0 && 5 * passed >= 4 * all
}

/// The numbers in the sample of a column, and their steps within each group.
struct Numbers {
    decimal: Decimal,
    values: Vec<f64>,
    steps: Vec<f64>,
}

impl Numbers {
    fn of(shape: &Shape<'_>, index: usize, by: Option<usize>) -> Self {
        let column = &shape.columns[index];
        let grouped_year = || {
            shape
                .cells(index)
                .next()
                .filter(|cell| is_called(column, YEAR) && cell.contains('.'))
                .map(|_| Decimal::Comma)
        };
        let decimal = column
            .decimal
            .or_else(grouped_year)
            .or(shape.decimal)
            .unwrap_or(Decimal::Point);
        let (mut values, mut steps, mut latest) = (Vec::new(), Vec::new(), HashMap::new());
        for row in &shape.sample {
            if let Some(value) =
                number::parse(row.cell(index)).and_then(|number| number.under(decimal))
            {
                values.push(value);
                steps.extend(
                    latest
                        .insert(by.map(|by| row.cell(by)), value)
                        .map(|before| value - before),
                );
            }
        }
        Self {
            decimal,
            values,
            steps,
        }
    }

    fn within(&self, low: f64, high: f64) -> bool {
        mostly(self.values.iter().map(|value| (low..high).contains(value)))
    }

    fn are_whole(&self) -> bool {
        self.values.iter().all(|value| value.fract() == 0.0)
    }

    fn run_one_way(&self) -> bool {
        self.steps.is_empty()
            || [1.0, -1.0]
                .iter()
                .any(|sign| mostly(self.steps.iter().map(|step| step * sign >= 0.0)))
    }

    /// The size of the step that nearly all rows take.
    fn even_step(&self) -> Option<f64> {
        let mut steps = self.steps.clone();
        steps.sort_by(f64::total_cmp);
        let step = *steps
            .get(steps.len() / 2)
            .filter(|&&step| step != 0.0 && steps.len() >= 2)?;
        mostly(steps.iter().map(|other| (other / step - 1.0).abs() < 0.02)).then_some(step.abs())
    }

    /// Whether they are 1, 2, 3, ... or another run of whole numbers.
    fn count(&self) -> bool {
        self.are_whole() && self.even_step() == Some(1.0)
    }

    /// Whether they are a run of whole numbers, shuffled.
    fn fill_a_run(&self) -> bool {
        let mut values = self.values.clone();
        values.sort_by(f64::total_cmp);
        values.len() >= 5 && values.windows(2).all(|pair| pair[1] - pair[0] == 1.0)
    }
}

/// Whether the column only numbers the rows, or repeats a part of their time.
pub(crate) fn is_bookkeeping(shape: &Shape<'_>, index: usize) -> bool {
    let column = &shape.columns[index];
    let all =
        |part: fn(&str) -> Option<u32>| mostly(shape.cells(index).map(|cell| part(cell).is_some()));
    let is_counter =
        (column.is_index || is_called(column, COUNTER)) && Numbers::of(shape, index, None).count();
    is_counter
        || (column.is_index && all(|cell| cell.parse().ok()))
        || (is_called(column, YEAR) && all(year))
        || (is_called(column, QUARTER) && all(quarter))
        || ([MONTH, DAY, HOUR, &["minute", "week", "weekday"]]
            .iter()
            .any(|names| is_called(column, names))
            && column.name.len() > 2
            && all(whole))
}

/// The obvious columns of labels among `free`, if there are any.
pub(crate) fn detect(
    shape: &Shape<'_>,
    free: &[usize],
    by: Option<usize>,
) -> Option<(Vec<usize>, Form)> {
    let varies = |index: usize| {
        shape
            .cells(index)
            .any(|cell| Some(cell) != shape.cells(index).next())
    };
    let is_full = |index: usize| mostly(shape.sample.iter().map(|row| !row.cell(index).is_empty()));
    let of_kind = |kind: Kind| {
        free.iter()
            .copied()
            .filter(move |&index| shape.columns[index].kind == kind && is_full(index))
    };
    let (clocks, dates): (Vec<usize>, Vec<usize>) =
        of_kind(Kind::Time).partition(|&index| is_time_of_day(shape, index));
    // Of several columns of dates, one that never changes is a date of publication.
    let date = dates
        .iter()
        .copied()
        .min_by_key(|&index| (!varies(index), !is_time_name(&shape.columns[index].name)));
    let clock_for = |date: usize| {
        let joins = |clock: usize| {
            shape
                .sample
                .iter()
                .map(move |row| format!("{} {}", row.cell(date), row.cell(clock)))
        };
        let is_complete = |clock: usize| {
            shape
                .sample
                .iter()
                .all(|row| !row.cell(clock).is_empty() || !crate::cell::is_time(row.cell(date)))
        };
        clocks.iter().copied().find(|&clock| {
            is_complete(clock) && mostly(joins(clock).map(|text| crate::cell::is_time(&text)))
        })
    };
    let dated = |date: usize| {
        (
            std::iter::once(date).chain(clock_for(date)).collect(),
            Form::Date,
        )
    };
    let numbered = || {
        let ranked = of_kind(Kind::Number)
            .filter_map(|index| Some((rank(shape, index, by)?, !varies(index), index)));
        let (_, _, index) = ranked.min_by_key(|&(rank, constant, _)| (constant, rank))?;
        Some(match number_form(shape, index) {
            Form::Date => dated(index),
            form => (vec![index], form),
        })
    };
    let worded = || {
        let index = of_kind(Kind::Text)
            .next()
            .filter(|&index| index == 0 || is_time_name(&shape.columns[index].name))?;
        let mut seen = HashSet::new();
        let is_distinct = shape
            .sample
            .iter()
            .all(|row| seen.insert((by.map(|by| row.cell(by)), row.cell(index))));
        is_distinct.then(|| (vec![index], Form::Text))
    };
    let with_date = date.map(dated);
    let is_fixed = |(columns, _): &(Vec<usize>, Form)| {
        by.is_none() && !columns.iter().any(|&index| varies(index))
    };
    let found = with_date
        .clone()
        .filter(|found| !is_fixed(found))
        .or_else(|| parts(shape, free));
    let found = found.or_else(|| {
        clocks
            .first()
            .map(|&clock| (vec![clock], Form::Date))
            .filter(|_| numbered().is_none())
    });
    found.or_else(numbered).or(with_date).or_else(worded)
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
            .find(|&index| is_called(&shape.columns[index], names) && fits(index))
    };
    let year = find(YEAR, year)?;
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

/// How surely a column of numbers is the time: lower is surer.
fn rank(shape: &Shape<'_>, index: usize, by: Option<usize>) -> Option<u8> {
    let column = &shape.columns[index];
    let numbers = Numbers::of(shape, index, by);
    let is_first = shape.columns[..index]
        .iter()
        .enumerate()
        .all(|(before, column)| !column.kind.is_typed() || Some(before) == by)
        && shape.columns[index + 1..]
            .iter()
            .any(|column| column.kind == Kind::Number);
    let is_anonymous = column.is_index || shape.header.is_none();
    let are_years = numbers.within(1000.0, 2500.0);
    let is_ordered = numbers.run_one_way() || numbers.fill_a_run();
    let is_dated = || !matches!(number_form(shape, index), Form::Number(_) | Form::Years(_));
    if (is_called(column, YEAR) && are_years)
        || (is_called(column, DATE) && (are_years || is_dated()))
    {
        Some(0)
    } else if is_ordered
        && [YEAR, DATE, TIME]
            .iter()
            .any(|names| is_called(column, names))
    {
        Some(1)
    } else if is_ordered
        && is_time_name(&column.name)
        && (is_dated() || numbers.even_step().is_some() || (is_first && are_years))
    {
        Some(2)
    } else if are_years && numbers.count() {
        Some(3)
    } else if is_ordered
        && is_first
        && [QUARTER, MONTH, DAY, HOUR, &["minute"]]
            .iter()
            .any(|names| is_called(column, names))
        && numbers.are_whole()
    {
        Some(4)
    } else if column.is_index
        && numbers.count()
        && numbers
            .values
            .iter()
            .any(|&value| value == 0.0 || value == 1.0)
    {
        // The row numbers of R and pandas are no labels of the user's own.
        None
    } else if is_first
        && (numbers.count()
            || (is_anonymous || is_called(column, COUNTER)) && numbers.even_step().is_some())
    {
        Some(5)
    } else {
        (is_first && is_anonymous && is_ordered && is_dated()).then_some(6)
    }
}

fn number_form(shape: &Shape<'_>, index: usize) -> Form {
    let column = &shape.columns[index];
    let numbers = Numbers::of(shape, index, None);
    let calendar = Calendar::new(DateOrder::DayFirst);
    let is_recent = |cell: &str| {
        calendar
            .parse(cell)
            .and_then(|moment| moment.date)
            .is_some_and(|date| (1700..2200).contains(&date.year()))
    };
    let says_date = mentions(&column.name, DATE);
    // From 1973 to 2099, in seconds, milliseconds, microseconds or nanoseconds.
    let ticks = [1.0, 1e3, 1e6, 1e9]
        .into_iter()
        .find(|ticks| numbers.within(1e8 * ticks, 4.1e9 * ticks));
    let crosses_1970 = says_date
        && numbers.are_whole()
        && numbers.steps.iter().all(|step| step % 86_400_000.0 == 0.0)
        && !numbers.within(-1e8, 1e8);
    // Footnotes and totals aside, every cell must be a date: a plain count soon runs into a month 13.
    if shape
        .cells(index)
        .filter(|cell| crate::cell::is_number(cell))
        .all(|cell| cell.len() >= 6 && is_recent(cell))
    {
        Form::Date
    } else if let Some(ticks) = (crosses_1970 && ticks != Some(1e6) && ticks != Some(1e9))
        .then_some(1e3)
        .or(ticks)
    {
        Form::Epoch(ticks, numbers.decimal)
    } else if says_date
        && numbers.within(3000.0, 80_000.0)
        && (mentions(&column.name, &["date", "datum"]) || numbers.within(25_000.0, 60_000.0))
    {
        Form::Serial {
            timed: !numbers.are_whole(),
            decimal: numbers.decimal,
        }
    } else if numbers.within(1000.0, 2500.0)
        && (says_date
            || mentions(&column.name, YEAR)
            || (numbers.within(1500.0, 2200.0) && shape.is_complete))
    {
        Form::Years(numbers.decimal)
    } else {
        Form::Number(numbers.decimal)
    }
}

/// The form of the columns that the caller names as the time.
pub(crate) fn named(shape: &Shape<'_>, columns: &[usize]) -> Result<Form, Error> {
    let makes_times = |form: &Form| {
        mostly(shape.sample.iter().map(|row| {
            let mut label = String::new();
            form.write(columns.iter().map(|&index| row.cell(index)), &mut label)
                .is_some()
                && crate::cell::is_time(&label)
        }))
    };
    let forms: &[Form] = match *columns {
        [index] => {
            return Ok(match shape.columns[index].kind {
                Kind::Time => Form::Date,
                Kind::Number => number_form(shape, index),
                Kind::Text | Kind::Empty => Form::Text,
            });
        }
        [_, second] if !is_called(&shape.columns[second], MONTH) => {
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

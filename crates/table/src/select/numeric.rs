//! Whether a column of numbers is the time, and of what kind.
//!
//! It is only if its name says so or it counts in even steps: rising is not enough, since values rise too.

use std::collections::HashMap;

use crate::Decimal;
use crate::cell::{Kind, is_number, number};
use crate::shape::Shape;
use crate::source::Origin;
use crate::time::names::{
    COUNTER, DATE, DAY, HOUR, MINUTE, MONTH, QUARTER, TIME, YEAR, is_time_name, mentions,
};
use crate::time::serial::DayCount;
use crate::time::{Calendar, ORDERS};
use crate::timeline::Form;

/// Whether nearly all of the items, and at least one, pass.
pub(crate) fn mostly(tests: impl Iterator<Item = bool>) -> bool {
    let (passed, all) = tests.fold((0, 0), |(passed, all), test| {
        (passed + usize::from(test), all + 1)
    });
    passed > 0 && 5 * passed >= 4 * all
}

/// The numbers in the sample of a column, and their steps within each group.
pub(super) struct Numbers {
    decimal: Decimal,
    values: Vec<f64>,
    steps: Vec<f64>,
}

impl Numbers {
    pub(super) fn of(shape: &Shape<'_>, index: usize, by: Option<usize>) -> Self {
        let column = &shape.columns[index];
        let grouped_year = || {
            shape
                .cells(index)
                .next()
                .filter(|cell| column.is_called(YEAR) && cell.contains('.'))
                .map(|_| Decimal::Comma)
        };
        let decimal = shape
            .is_stored_as_numbers(index)
            .then_some(Decimal::Point)
            .or(column.decimal)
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

    pub(super) fn within(&self, low: f64, high: f64) -> bool {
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
    pub(super) fn count(&self) -> bool {
        self.are_whole() && self.even_step() == Some(1.0)
    }

    /// The ticks in a second, if they could count those since 1970.
    fn ticks(&self, is_likely: bool) -> Option<f64> {
        const TICKS: [f64; 4] = [1.0, 1e3, 1e6, 1e9];
        // From 1973 to 2099 their size tells. Before that, only their being whole minutes does.
        let by_size = TICKS
            .into_iter()
            .find(|ticks| self.within(1e8 * ticks, 4.1e9 * ticks));
        let are_minutes = |ticks: &f64| {
            self.within(-1e10 * ticks, 1e10 * ticks)
                && self
                    .values
                    .iter()
                    .all(|value| value % (60.0 * ticks) == 0.0)
        };
        let by_minutes = TICKS
            .into_iter()
            .rfind(are_minutes)
            .filter(|_| is_likely && self.values.len() > 2 && !self.within(-1e8, 1e8));
        by_minutes.or(by_size)
    }

    /// Whether they are a run of whole numbers, shuffled.
    fn fill_a_run(&self) -> bool {
        let mut values = self.values.clone();
        values.sort_by(f64::total_cmp);
        values.len() >= 5 && values.windows(2).all(|pair| pair[1] - pair[0] == 1.0)
    }
}

/// How surely a column of numbers is the time: lower is surer.
pub(super) fn rank(shape: &Shape<'_>, index: usize, by: Option<usize>) -> Option<u8> {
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
    if (column.is_called(YEAR) && are_years)
        || (column.is_called(DATE) && (are_years || is_dated()))
    {
        Some(0)
    } else if is_ordered
        && [YEAR, DATE, TIME]
            .iter()
            .any(|names| column.is_called(names))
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
        && [QUARTER, MONTH, DAY, HOUR, MINUTE]
            .iter()
            .any(|names| column.is_called(names))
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
            || (is_anonymous || column.is_called(COUNTER)) && numbers.even_step().is_some())
    {
        Some(5)
    } else {
        let is_unnamed =
            is_anonymous || (column.is_called(COUNTER) && shape.source.origin == Origin::Json);
        // Digits that are all dates need not run in order as numbers: the day may come first.
        let are_days = || {
            numbers.values.len() >= 10
                && numbers.within(1e6, 1e8)
                && number_form(shape, index) == Form::Date
        };
        (is_first
            && ((is_unnamed && is_ordered && (is_dated() || (column.is_index && are_years)))
                || are_days()))
        .then_some(6)
    }
}

pub(super) fn number_form(shape: &Shape<'_>, index: usize) -> Form {
    let column = &shape.columns[index];
    let numbers = Numbers::of(shape, index, None);
    let says_date = mentions(&column.name, DATE) || mentions(&column.name, &["dt"]);
    let is_ordered = [1.0, -1.0]
        .iter()
        .any(|sign| numbers.steps.iter().all(|step| step * sign >= 0.0));
    let all_are_dates = |form: Form| {
        let is_recent = |cell: &str| {
            let mut label = String::new();
            let read = |order, label: &str| {
                Calendar::new(order)
                    .parse(label)?
                    .date
                    .filter(|date| (1700..2200).contains(&date.year()))
            };
            form.write([cell].into_iter(), &mut label).is_some()
                && label.len() >= 6
                && ORDERS.iter().any(|&order| read(order, &label).is_some())
        };
        // Footnotes, totals and the odd impossible day aside, every cell must be a date: a plain count soon runs into a month 13.
        let cells = || shape.cells(index).filter(|cell| is_number(cell));
        let slips = if says_date {
            cells().filter(|cell| cell.len() == 8).count() / 20
        } else {
            0
        };
        cells().filter(|cell| !is_recent(cell)).nth(slips).is_none()
    };
    let is_epoch_likely = is_time_name(&column.name)
        || column.is_index
        || (shape.source.origin == Origin::Json
            && (shape.header.is_none() || column.is_called(COUNTER)));
    if all_are_dates(Form::Date) {
        Form::Date
    } else if let Some(ticks) = numbers.ticks(is_epoch_likely) {
        Form::Epoch(ticks, numbers.decimal)
    } else if says_date
        && !is_ordered
        && !numbers.within(3000.0, 80_000.0)
        && all_are_dates(Form::Packed)
    {
        Form::Packed
    } else if says_date
        && numbers.within(3000.0, 80_000.0)
        && (mentions(&column.name, &["date", "datum"]) || numbers.within(25_000.0, 60_000.0))
    {
        Form::Serial {
            timed: !numbers.are_whole(),
            decimal: numbers.decimal,
            count: if let Origin::Sheet(count) = shape.source.origin {
                count
            } else {
                DayCount::Plain
            },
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

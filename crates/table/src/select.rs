//! The role of each column: values, time, groups, or none.

mod detect;
mod numeric;

use std::collections::HashSet;

use crate::cell::Kind;
use crate::lookup::position;
use crate::shape::Shape;
use crate::timeline::Form;
use crate::{Columns, Error, Limit, Options, Time};
use detect::{detect, is_bookkeeping};
pub(crate) use numeric::mostly;

pub(crate) struct Roles {
    /// With `Columns::Auto`, any after the first are empty in the sample, and wanted only if they stay so.
    pub values: Vec<usize>,
    pub time: Vec<usize>,
    /// Present if there are columns of time.
    pub form: Option<Form>,
    pub by: Option<usize>,
    /// The columns without a role that hold something other than numbers.
    pub others: Vec<usize>,
}

impl Roles {
    pub(crate) fn assign(shape: &Shape<'_>, options: &Options) -> Result<Self, Error> {
        let all: Vec<usize> = (0..shape.columns.len()).collect();
        let names = shape.names(&all);
        let mut taken = HashSet::new();
        let mut take = |wanted: &[String]| {
            let mut found = Vec::new();
            for name in wanted {
                let index = position(&names, name).ok_or_else(|| {
                    unless_unnamed(
                        Error::UnknownColumn {
                            name: name.clone(),
                            columns: names.clone(),
                        },
                        shape,
                    )
                })?;
                if taken.insert(index) {
                    found.push(index);
                } else if !found.contains(&index) {
                    return Err(Error::TwoRoles(names[index].clone()));
                }
            }
            Ok(found)
        };
        let values = if let Columns::Named(wanted) = &options.columns {
            take(wanted)?
        } else {
            Vec::new()
        };
        let named_time = if let Time::Named(wanted) = &options.time {
            take(wanted)?
        } else {
            Vec::new()
        };
        let by = take(options.by.as_slice())?.pop();
        if by.is_none() && !options.only.is_empty() {
            return Err(Error::NoGroups);
        }

        // The obvious time is not a series even where another column, or none, labels the rows.
        let mut free: Vec<usize> = all
            .into_iter()
            .filter(|index| !taken.contains(index))
            .collect();
        let has_rival = !values.is_empty()
            || free
                .iter()
                .filter(|&&index| shape.columns[index].is_used())
                .count()
                > 1;
        let obvious = has_rival.then(|| detect(shape, &free, by)).flatten();
        free.retain(|index| {
            obvious
                .as_ref()
                .is_none_or(|(time, _)| !time.contains(index))
        });
        let (time, form) = match obvious.filter(|_| options.time != Time::None) {
            _ if !named_time.is_empty() => {
                (named_time.clone(), Some(detect::named(shape, &named_time)?))
            }
            Some((time, form)) => (time, Some(form)),
            None => (Vec::new(), None),
        };
        let others = free
            .iter()
            .copied()
            .filter(|&index| matches!(shape.columns[index].kind, Kind::Text | Kind::Time))
            .collect();
        let values = if values.is_empty() {
            candidates(shape, free, options.columns == Columns::All)?
        } else {
            values
        };
        Limit::Series.check(values.len())?;
        Ok(Self {
            values,
            time,
            form,
            by,
            others,
        })
    }
}

/// The form of the labels, if some of these columns obviously hold them.
pub(crate) fn obvious_time(shape: &Shape<'_>, among: &[usize]) -> Option<(Vec<usize>, Form)> {
    detect(shape, among, None)
}

/// `error`, unless there are lines above the data that may have been meant to name the columns.
fn unless_unnamed(error: Error, shape: &Shape<'_>) -> Error {
    match shape.sample.first() {
        Some(first) if shape.header.is_none() && shape.skipped_above > 0 => Error::UnnamedColumns(
            (0..shape.columns.len())
                .map(|index| first.cell(index).into())
                .collect(),
        ),
        _ => error,
    }
}

/// The columns that could hold values, with those of numbers first unless `all` are wanted.
fn candidates(shape: &Shape<'_>, mut free: Vec<usize>, all: bool) -> Result<Vec<usize>, Error> {
    let kind = |index: usize| shape.columns[index].kind;
    free.retain(|&index| shape.columns[index].is_used() || !shape.is_complete);
    let mut numbers: Vec<usize> = free
        .iter()
        .copied()
        .filter(|&index| kind(index) == Kind::Number)
        .collect();
    let measured: Vec<usize> = numbers
        .iter()
        .copied()
        .filter(|&index| !is_bookkeeping(shape, index))
        .collect();
    if !measured.is_empty() || numbers.len() < free.len() {
        numbers = measured;
    }
    if numbers.len() > 1 && !all {
        return Err(unless_unnamed(
            Error::SeveralColumns(shape.names(&numbers)),
            shape,
        ));
    }
    // A series may begin after the sample ends.
    numbers.extend(
        free.iter()
            .copied()
            .filter(|&index| kind(index) == Kind::Empty),
    );
    if all {
        numbers.sort_unstable();
    }
    free.retain(|&index| kind(index) != Kind::Number);
    match free[..] {
        _ if !numbers.is_empty() => Ok(numbers),
        // Reading it gives an error that names a line.
        [only] => Ok(vec![only]),
        _ => Err(Error::NoNumbers(
            shape
                .columns
                .iter()
                .map(|column| column.name.clone())
                .collect(),
        )),
    }
}

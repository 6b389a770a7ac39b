//! The stages of reading, in turn.

use std::collections::HashSet;
use std::io::Read;

use crate::assemble::assemble;
use crate::cell::Kind;
use crate::extract::extract;
use crate::reshape::{LAYOUTS, Recognizer, reshape};
use crate::select::Roles;
use crate::shape::Shape;
use crate::source::Source;
use crate::time::DAY;
use crate::{Columns, Error, Frequency, Labels, Options, Table};

/// Reads the series that `options` selects. A slice of bytes will do as `input`, and it needs no buffer.
///
/// # Errors
///
/// The input cannot be read, is past a [`Limit`](crate::Limit), is not a table, lacks a column that
/// `options` names, or leaves open something that `options` does not settle. A bad cell is an error here
/// if one series was asked for, and otherwise only in that series' [`values`](crate::Series::values).
pub fn read(input: impl Read, options: &Options) -> Result<Table, Error> {
    let source = Source::load(input, options)?;
    let mut options = options.clone();
    options.by = options.by.or_else(|| source.by.clone());
    let table = read_source(source, &options, &LAYOUTS)?;
    match options.frequency {
        Some(frequency)
            if !table
                .series
                .iter()
                .any(|series| has_frequency(series.labels(), frequency)) =>
        {
            Err(Error::NoSuchFrequency(frequency))
        }
        _ => Ok(table),
    }
}

/// Whether the shortest step between the labels is that of the frequency.
fn has_frequency(labels: &Labels, frequency: Frequency) -> bool {
    let times = Vec::from_iter(labels.local_times().into_iter().flatten());
    let steps = times
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .filter(|&step| step > 0.0);
    let days = steps.fold(f64::INFINITY, f64::min) / DAY;
    (27.0..32.0).contains(&(days / f64::from(frequency.months())))
}

/// A source in one of the `layouts` is rewritten as rows in time, and may then be in a later one.
fn read_source(source: Source, options: &Options, layouts: &[Recognizer]) -> Result<Table, Error> {
    let shape = Shape::find(&source, options)?;
    for (index, recognize) in layouts.iter().enumerate() {
        if let Some((reshaped, options)) = reshape(*recognize, &shape, options)? {
            drop(source);
            return read_source(reshaped, &options, &layouts[index + 1..]);
        }
    }
    let roles = Roles::assign(&shape, options)?;
    let mut extract = extract(&shape, &roles, options)?;

    let summary = &mut extract.summary;
    summary.time = shape.names(&roles.time);
    summary.by = shape.names(roles.by.as_slice()).pop();
    if options.columns == Columns::All {
        summary.other_columns = shape.names(&roles.others);
    }
    let could_group = |&index: &usize| {
        let distinct = shape.cells(index).collect::<HashSet<_>>().len();
        shape.columns[index].kind == Kind::Text && (distinct > 1 || !shape.is_complete)
    };
    let text_columns = shape.names(
        &roles
            .others
            .iter()
            .copied()
            .filter(could_group)
            .collect::<Vec<_>>(),
    );

    // The text is the largest thing in memory, and ordering the rows needs room.
    drop(source);
    assemble(extract, options, text_columns)
}

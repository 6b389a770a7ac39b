//! The stages of reading, in turn.

use std::collections::HashSet;
use std::io::Read;

use crate::assemble::assemble;
use crate::cell::Kind;
use crate::extract::extract;
use crate::select::Roles;
use crate::shape::Shape;
use crate::source::Source;
use crate::{Columns, Error, Options, Table};

/// Reads the series that `options` selects. A slice of bytes will do as `input`, and it needs no buffer.
///
/// # Errors
///
/// The input cannot be read, is past a [`Limit`](crate::Limit), is not a table, lacks a column that
/// `options` names, or leaves open something that `options` does not settle. A bad cell is an error here
/// if one series was asked for, and otherwise only in that series' [`values`](crate::Series::values).
pub fn read(input: impl Read, options: &Options) -> Result<Table, Error> {
    read_source(Source::load(input, options)?, options)
}

fn read_source(source: Source, options: &Options) -> Result<Table, Error> {
    let shape = Shape::find(&source, options)?;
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
    let Source {
        text,
        sheet,
        encoding,
        ..
    } = source;
    drop(text);
    (summary.sheet, summary.encoding) = (sheet, encoding);
    assemble(extract, options, text_columns)
}

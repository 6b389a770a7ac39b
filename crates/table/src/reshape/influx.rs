//! The annotated CSV of InfluxDB, in which a column `table` numbers the series and tags describe them.

use super::{Output, Plan};
use crate::cell;
use crate::lookup::position;
use crate::naming::name_each;
use crate::rows::Row;
use crate::shape::Shape;
use crate::{Columns, Error, Limit, Options};

pub(super) fn recognize<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let column = |name: &str| shape.columns.iter().position(|column| column.name == name);
    let is_open = options.columns == Columns::Auto
        || options.columns == Columns::Named(vec!["_value".into()]);
    let (Some(table), Some(time), Some(value), true) =
        (column("table"), column("_time"), column("_value"), is_open)
    else {
        return Ok(None);
    };
    let is_tag = |&index: &usize| {
        index > table
            && !["_start", "_stop", "_time", "_value"].contains(&&*shape.columns[index].name)
    };
    let tags = Vec::from_iter((0..shape.columns.len()).filter(is_tag).chain([table]));
    let tag_names = shape.names(&tags);
    let find = |name: &String| {
        position(&tag_names, name).ok_or_else(|| Error::UnknownColumn {
            name: name.clone(),
            columns: tag_names.clone(),
        })
    };
    let chosen = options.by.as_ref().map(find).transpose()?;
    // Each result numbers its tables from 0, so a series is a run of lines with one number.
    let (mut first_lines, mut described, mut last) = (Vec::new(), Vec::new(), (0, String::new()));
    for (row, _) in shape
        .rows()
        .filter(|(row, _)| cell::is_time(row.cell(time)))
    {
        if last.0 + 2 < row.line || last.1 != row.cell(table) {
            first_lines.push(row.line);
            described.push(Vec::from_iter(
                tags.iter().map(|&tag| row.cell(tag).to_owned()),
            ));
            Limit::Series.check(described.len())?;
        }
        last = (row.line, row.cell(table).into());
    }
    let (by, names) = name_each(&described, chosen);
    let rewrite = move |row: &Row<'_>, out: &mut Output| {
        let series = first_lines
            .partition_point(|&line| line <= row.line)
            .checked_sub(1);
        match series.filter(|_| cell::is_time(row.cell(time))) {
            Some(series) => out
                .add(&[&names[series]], row, [time, value])
                .map(|()| true),
            None => Ok(false),
        }
    };
    Ok(Some(Plan {
        names: vec![tag_names[by].clone(), "_time".into(), "_value".into()],
        options: Options {
            by: Some(tag_names[by].clone()),
            columns: Columns::Named(vec!["_value".into()]),
            ..options.clone()
        },
        warning: None,
        rewrite: Box::new(rewrite),
    }))
}

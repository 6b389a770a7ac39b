//! The annotated CSV of InfluxDB, in which a column `table` numbers the series and tags describe them.

use indexmap::IndexMap;

use super::names::name_each;
use super::{Output, Plan};
use crate::cell;
use crate::lookup::position;
use crate::rows::Row;
use crate::shape::Shape;
use crate::{Columns, Error, Limit, Options};

pub(super) fn recognize<'a>(
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<Plan<'a>>, Error> {
    let column = |name: &str| shape.columns.iter().position(|column| column.name == name);
    let (Some(table), Some(time), Some(value), Columns::Auto) = (
        column("table"),
        column("_time"),
        column("_value"),
        &options.columns,
    ) else {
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
    let mut described = IndexMap::new();
    for (row, _) in shape
        .rows()
        .filter(|(row, _)| cell::is_time(row.cell(time)))
    {
        described
            .entry(row.cell(table).to_owned())
            .or_insert_with(|| Vec::from_iter(tags.iter().map(|&tag| row.cell(tag).to_owned())));
        Limit::Series.check(described.len())?;
    }
    let (by, names) = name_each(&Vec::from_iter(described.values().cloned()), chosen);
    let rewrite =
        move |row: &Row<'_>, out: &mut Output| match described.get_index_of(row.cell(table)) {
            Some(series) => out
                .add(&[&names[series]], row, [time, value])
                .map(|()| true),
            None => Ok(false),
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

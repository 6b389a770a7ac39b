//! JSON and JSON Lines as a grid, with a row for each record.

mod records;
mod replies;
mod tables;
mod value;

use super::{Source, choose};
use crate::Error;
use records::Records;
use tables::{Body, Table};
use value::Document;

/// The text without the comments above it, or the fence of a block of code around it.
pub(super) fn unwrapped(text: &str) -> &str {
    let mut text = text.trim_end_matches(['`', '\r', '\n']);
    while ["```", "//", "#"].iter().any(|mark| text.starts_with(mark)) {
        text = text.split_once('\n').map_or("", |(_, rest)| rest);
    }
    text
}

/// The table that is `wanted`, or else the largest. The series of a database's reply are named by their tag `by`.
pub(super) fn read(json: &str, wanted: Option<&str>, by: Option<&str>) -> Result<Source, Error> {
    let document = Document::check(json)?;
    let (mut tables, mut streams) = (Vec::new(), Vec::new());
    for Table { path, body } in tables::find(&document)? {
        match body {
            Body::Stream(stream) => streams.push(stream),
            body => tables.push((path, body)),
        }
    }
    let mut records = Records::default();
    if !streams.is_empty() {
        let by = replies::write(&streams, by, &mut records)?;
        return Ok(Source {
            by: Some(by),
            ..records.finish()?
        });
    }
    let (mut paths, mut bodies): (Vec<String>, Vec<Body<'_>>) = tables.into_iter().unzip();
    if paths.is_empty() {
        return Err(Error::Unsupported("JSON with no table near its top"));
    } else if wanted.is_some() && paths == [""] {
        return Err(Error::OneTable);
    }
    let (index, warning) = choose(&paths, '.', wanted)?;
    bodies.swap_remove(index).write(&mut records)?;
    let mut source = records.finish()?;
    source.summary.table = (paths.len() > 1 || wanted.is_some()).then(|| paths.swap_remove(index));
    source.warnings.extend(warning);
    Ok(source)
}

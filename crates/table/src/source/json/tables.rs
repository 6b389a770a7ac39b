//! The tables in a JSON document, and the layout of each.

use std::cmp::Reverse;
use std::collections::HashMap;

use indexmap::IndexSet;

use super::records::{Records, side_by_side};
use super::replies::{self, Stream};
use super::value::{Document, Fields, Json, Values};
use crate::room::Room;
use crate::{Error, Limit, cell};

/// How deep a table is looked for in wrappers.
const DEPTH: usize = 6;

/// Fewer plain numbers are a setting, such as a position or a range, and not a series.
const FEWEST_VALUES: usize = 5;

pub(super) struct Table<'a> {
    /// The keys that lead to it, joined by points.
    pub path: String,
    pub body: Body<'a>,
}

pub(super) enum Body<'a> {
    /// `[1, 2]`, `[[1871, 1], [1872, 2]]` or `[{"year": 1871, "flow": 1}]`.
    Records(Values<'a>),
    /// `{"columns": ["flow"], "index": [1871, 1872], "data": [[1], [2]]}`.
    Split {
        names: Json<'a>,
        index: Json<'a>,
        data: Json<'a>,
    },
    /// `{"year": [1871, 1872], "flow": [1, 2]}`.
    Columns(Fields<'a>),
    /// `{"1871": 1, "1872": 2}` or `{"1871": {"flow": 1}}`.
    KeyedRows(Json<'a>),
    /// `{"flow": {"1871": 1, "1872": 2}}`, as pandas writes by default.
    KeyedColumns(Fields<'a>),
    /// One series of a database's reply.
    Stream(Stream<'a>),
}

/// All the tables. The first is the one that is reached by taking the largest part of each wrapper.
pub(super) fn find<'a>(document: &'a Document<'_>) -> Result<Vec<Table<'a>>, Error> {
    let mut search = Search(Vec::new());
    if document.is_single {
        search.look(document.whole(), String::new(), DEPTH)?;
    } else if document.values().all(Json::is_nested) {
        search.among(document.values(), String::new(), DEPTH)?;
    } else {
        return Err(Error::Unsupported("JSON followed by other text"));
    }
    Ok(search.0)
}

struct Search<'a>(Vec<Table<'a>>);

fn is_label(key: &str) -> bool {
    cell::is_number(key) || cell::is_time(key)
}

fn has_records(array: Json<'_>) -> bool {
    array.items().take(1000).any(Json::is_nested)
}

fn holds_number(value: Json<'_>, depth: usize) -> bool {
    let mut parts = value
        .items()
        .chain(value.entries().map(|(_, part)| part))
        .take(1000);
    if value.is_nested() {
        depth > 0 && parts.any(|part| holds_number(part, depth - 1))
    } else {
        cell::is_number(&value.text())
    }
}

impl<'a> Search<'a> {
    fn add(&mut self, path: String, body: Body<'a>) -> Result<(), Error> {
        if self.0.is_empty() || body.is_data() {
            Limit::Series.check(self.0.len() + 1)?;
            self.0.push(Table { path, body });
        }
        Ok(())
    }

    fn look(&mut self, value: Json<'a>, path: String, depth: usize) -> Result<(), Error> {
        if depth == 0 {
            return Ok(());
        } else if value.is_array() {
            return self.among(value.items(), path, depth);
        }
        let fields =
            Fields::of(value).filter(|fields| fields.0.iter().any(|(_, part)| part.is_nested()));
        let Some(fields) = fields else {
            return self.add(path, Body::KeyedRows(value));
        };
        if let Some(streams) = replies::recognize(&fields) {
            return streams
                .into_iter()
                .try_for_each(|stream| self.add(String::new(), Body::Stream(stream)));
        }
        let mut parts = Vec::from_iter(
            fields
                .0
                .iter()
                .rev()
                .filter(|(_, part)| part.is_nested())
                .cloned(),
        );
        parts.sort_by_key(|(_, part)| Reverse(part.size()));
        let (body, rest) = own_table(value, fields, parts);
        body.map_or(Ok(()), |body| self.add(path.clone(), body))?;
        for (key, part) in rest.0 {
            let key: String = key.chars().take(100).collect();
            self.look(
                part,
                if path.is_empty() {
                    key
                } else {
                    format!("{path}.{key}")
                },
                depth - 1,
            )?;
        }
        Ok(())
    }

    /// The items of an array are records, unless they hold the series of a reply.
    fn among(&mut self, items: Values<'a>, path: String, depth: usize) -> Result<(), Error> {
        let mut inside = Self(Vec::new());
        match Vec::from_iter(items.clone().take(3))[..] {
            // The World Bank's service puts a page of records after an account of it.
            [account, page] if account.is_object() && has_records(page) => {
                return self.among(page.items(), path, depth);
            }
            ref first => first
                .iter()
                .filter(|item| item.is_object())
                .try_for_each(|&item| inside.look(item, String::new(), depth - 1))?,
        }
        if inside
            .0
            .iter()
            .any(|table| matches!(table.body, Body::Stream(_)))
        {
            items
                .filter(|item| item.is_object())
                .try_for_each(|item| self.look(item, String::new(), depth - 1))
        } else {
            self.add(path, Body::Records(items))
        }
    }
}

type Entry<'a> = (std::borrow::Cow<'a, str>, Json<'a>);

/// The table that an object is itself, if any, and those of its nested `parts`, largest first, that lie outside it.
fn own_table<'a>(
    object: Json<'a>,
    mut fields: Fields<'a>,
    mut parts: Vec<Entry<'a>>,
) -> (Option<Body<'a>>, Fields<'a>) {
    let largest = parts[0].1;
    let is_column = |part: Json<'_>| {
        part.is_object()
            && part
                .entries()
                .all(|(key, value)| is_label(&key) && !value.is_object())
    };
    let body = if let (Some(names), Some(data)) = (
        fields.get("columns"),
        fields.get("data").or_else(|| fields.get("values")),
    ) {
        parts.clear();
        Some(Body::Split {
            names,
            index: fields.get("index").unwrap_or(Json::NULL),
            data,
        })
    } else if largest.is_array() {
        (!has_records(largest)).then(|| {
            // A short array, such as a list of units, is no column; one that is only a little short has lost its alignment.
            let rows = largest.items().count();
            let is_column = |part: Json<'_>| {
                part.is_array()
                    && (part.size() == largest.size() || 2 * part.items().count() >= rows)
            };
            fields.0.retain(|(_, part)| is_column(*part));
            parts.retain(|(_, part)| !is_column(*part));
            Body::Columns(fields)
        })
    } else if fields.0.iter().all(|(key, _)| is_label(key)) {
        parts.clear();
        Some(Body::KeyedRows(object))
    } else if fields.0.iter().all(|(_, part)| part.is_object()) && is_column(largest) {
        fields
            .0
            .retain(|(_, part)| part.entries().all(|(key, _)| is_label(&key)));
        parts.retain(|(_, part)| !part.entries().all(|(key, _)| is_label(&key)));
        Some(Body::KeyedColumns(fields))
    } else {
        None
    };
    (body, Fields(parts))
}

impl<'a> Body<'a> {
    /// Whether it could be what a person came for, and not a description of that.
    fn is_data(&self) -> bool {
        let has_numbers = |items: Values<'_>| {
            let top = Vec::from_iter(items.take(1000));
            let fewest = if top.iter().any(|item| item.is_nested()) {
                2
            } else {
                FEWEST_VALUES
            };
            top.into_iter()
                .filter(|&item| holds_number(item, 3))
                .nth(fewest - 1)
                .is_some()
        };
        match self {
            Self::Records(items) => has_numbers(items.clone()),
            Self::Columns(fields) => fields
                .0
                .iter()
                .any(|(_, column)| has_numbers(column.items())),
            Self::KeyedRows(object) => {
                object
                    .entries()
                    .take(2)
                    .filter(|(key, value)| is_label(key) && holds_number(*value, 3))
                    .count()
                    == 2
            }
            Self::Split { .. } | Self::KeyedColumns(_) | Self::Stream(_) => true,
        }
    }

    pub(super) fn write(self, out: &mut Records<'a>) -> Result<(), Error> {
        match self {
            Self::Records(mut items) => items.try_for_each(|record| out.end_with(record)),
            Self::Split { names, index, data } => {
                let mut labels = index.items().peekable();
                labels.peek().map_or(Ok(()), |_| out.add_column(""))?;
                names
                    .items()
                    .try_for_each(|name| out.add_column(&name.text()))?;
                data.items().try_for_each(|record| {
                    labels.next().map_or(Ok(()), |label| out.push(label))?;
                    out.end_with(record)
                })
            }
            Self::Columns(fields) => {
                fields
                    .0
                    .iter()
                    .try_for_each(|(name, _)| out.add_column(name))?;
                side_by_side(
                    fields.0.iter().map(|(_, column)| column.items()).collect(),
                    |row| {
                        row.iter().try_for_each(|&value| out.push(value))?;
                        out.end_row()
                    },
                )
            }
            Self::KeyedRows(object) => object.entries().try_for_each(|(label, value)| {
                out.put("", (label, false))?;
                out.set(if value.is_object() { "" } else { "value" }, value)?;
                out.end_row()
            }),
            Self::KeyedColumns(fields) => join(&fields, out),
            Self::Stream(_) => Ok(()),
        }
    }
}

/// Joins columns on their keys. The second use of a key in one column goes with its second use in the others.
fn join<'a>(columns: &Fields<'a>, out: &mut Records<'a>) -> Result<(), Error> {
    let (mut labels, mut cells) = (IndexSet::new(), Vec::new());
    out.add_column("")?;
    for (column, (name, values)) in columns.0.iter().enumerate() {
        out.add_column(name)?;
        let mut uses = HashMap::new();
        for (key, value) in values.entries() {
            labels
                .try_reserve(1)
                .ok()
                .and(uses.try_reserve(1).ok())
                .ok_or(Error::OutOfMemory)?;
            let count = *uses
                .entry(key.clone())
                .and_modify(|count| *count += 1)
                .or_insert(0_u32);
            cells.make_room(1)?;
            cells.push((labels.insert_full((key, count)).0, column, value));
        }
    }
    Limit::Values.check(labels.len().saturating_mul(columns.0.len()))?;
    cells.sort_unstable_by_key(|&(row, column, _)| (row, column));
    for ((label, _), cells) in labels.into_iter().zip(cells.chunk_by(|a, b| a.0 == b.0)) {
        out.push_cell((label, false))?;
        let mut cells = cells.iter().peekable();
        for column in 0..columns.0.len() {
            out.push(
                cells
                    .next_if(|cell| cell.1 == column)
                    .map_or(Json::NULL, |cell| cell.2),
            )?;
        }
        out.end_row()?;
    }
    Ok(())
}

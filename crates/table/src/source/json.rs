//! JSON and JSON Lines as text, a line for each record.
//!
//! Values stay raw slices of the input, so numbers keep their digits and no tree is built.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::grid::Grid;
use super::origin::Origin;
use crate::{Error, Limit, cell};

type Object<'a> = IndexMap<String, &'a RawValue>;
type Array<'a> = Vec<&'a RawValue>;

/// How deep a table is looked for in wrappers, and fields in a record.
const DEPTH: usize = 4;

/// The text without the comments above it, or the fence of a block of code around it.
pub(super) fn unwrapped(text: &str) -> &str {
    let mut text = text.trim_end_matches(['`', '\r', '\n']);
    while ["```", "//", "#"].iter().any(|mark| text.starts_with(mark)) {
        text = text.split_once('\n').map_or("", |(_, rest)| rest);
    }
    text
}

pub(super) fn to_text(json: &str) -> Result<(String, Origin), Error> {
    let json = quote_non_finite(json);
    let stream = serde_json::Deserializer::from_str(&json).into_iter();
    let values: Array<'_> = stream.collect::<Result<_, _>>().map_err(damaged)?;
    let mut grid = Grid::default();
    match values[..] {
        [value] => grid.add_table(value, DEPTH)?,
        _ if values
            .iter()
            .all(|value| is_array(value) || is_object(value)) =>
        {
            grid.add_records(&values)?
        }
        _ => return Err(Error::Unsupported("JSON followed by other text")),
    }
    Ok(grid.finish())
}

fn damaged(cause: serde_json::Error) -> Error {
    Error::damaged("JSON", cause)
}

fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T, Error> {
    serde_json::from_str(value.get()).map_err(damaged)
}

fn is_array(value: &RawValue) -> bool {
    value.get().starts_with('[')
}

fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

fn scalar(value: &RawValue) -> Result<Cow<'_, str>, Error> {
    match value.get() {
        text if text.starts_with('"') => parse::<String>(value).map(Cow::Owned),
        text => Ok(text.into()),
    }
}

/// Python writes `NaN` and `Infinity` bare, which JSON does not allow.
fn quote_non_finite(json: &str) -> Cow<'_, str> {
    let (mut fixed, mut copied) = (String::new(), 0);
    let (mut in_string, mut escaped) = (false, false);
    for (at, byte) in json.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'N' | b'I' | b'-' if !in_string && at >= copied => {
                if let Some(word) = ["NaN", "Infinity", "-Infinity"]
                    .into_iter()
                    .find(|word| json[at..].starts_with(word))
                {
                    fixed.extend([&json[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    if copied == 0 {
        json.into()
    } else {
        (fixed + &json[copied..]).into()
    }
}

impl<'a> Grid<'a> {
    fn add_table(&mut self, value: &'a RawValue, depth: usize) -> Result<(), Error> {
        if !is_object(value) {
            return self.add_records(&parse::<Array<'_>>(value)?);
        }
        let object: Object<'_> = parse(value)?;
        if let (Some(names), Some(data)) = (object.get("columns"), object.get("data")) {
            return self.add_split(names, object.get("index").copied(), data);
        }
        let nested = object
            .values()
            .copied()
            .filter(|value| is_array(value) || is_object(value));
        let Some(largest) = nested.clone().max_by_key(|value| value.get().len()) else {
            return self.add_keyed_rows(&object);
        };
        if is_array(largest) {
            let items: Array<'_> = parse(largest)?;
            let has_records = items.iter().any(|item| is_array(item) || is_object(item));
            return if has_records {
                self.add_records(&items)
            } else {
                self.add_columns(&object, items.len())
            };
        }
        let is_label = |key: &String| cell::is_number(key) || cell::is_time(key);
        if object.keys().all(is_label) {
            self.add_keyed_rows(&object)
        } else if nested.count() == object.len()
            && self.add_keyed_columns(&object, largest, is_label)?
        {
            Ok(())
        } else if depth > 0 {
            self.add_table(largest, depth - 1)
        } else {
            Err(Error::Unsupported("JSON with no table near its top"))
        }
    }

    /// `[1, 2]`, `[[1871, 1], [1872, 2]]` or `[{"year": 1871, "flow": 1}]`.
    fn add_records(&mut self, records: &[&'a RawValue]) -> Result<(), Error> {
        for &record in records {
            if is_object(record) {
                self.set("", record, DEPTH)?;
            } else {
                self.extend_row(record)?;
            }
            self.end_row()?;
        }
        Ok(())
    }

    /// `{"year": [1871, 1872], "flow": [1, 2]}`.
    fn add_columns(&mut self, object: &Object<'a>, rows: usize) -> Result<(), Error> {
        let mut columns = Vec::new();
        for (key, value) in object.iter().filter(|(_, value)| is_array(value)) {
            columns.push((key, parse::<Array<'_>>(value)?));
        }
        // A short array, such as a list of units, is a note; one that is only a little short has lost its alignment.
        columns.retain(|(_, column)| 2 * column.len() >= rows);
        if columns.iter().any(|(_, column)| column.len() != rows) {
            return Err(Error::Unsupported("JSON with arrays of different lengths"));
        }
        for row in 0..rows {
            columns
                .iter()
                .try_for_each(|(key, column)| self.set(key, column[row], 0))?;
            self.end_row()?;
        }
        Ok(())
    }

    /// `{"1871": 1, "1872": 2}` or `{"1871": {"flow": 1}}`.
    fn add_keyed_rows(&mut self, object: &Object<'a>) -> Result<(), Error> {
        for (label, &value) in object {
            self.put("", label.clone().into());
            self.set(if is_object(value) { "" } else { "value" }, value, DEPTH)?;
            self.end_row()?;
        }
        Ok(())
    }

    /// `{"flow": {"1871": 1, "1872": 2}}`, as pandas writes by default. False if the object is not of this shape.
    fn add_keyed_columns(
        &mut self,
        object: &Object<'a>,
        largest: &'a RawValue,
        is_label: fn(&String) -> bool,
    ) -> Result<bool, Error> {
        let rows: Object<'_> = parse(largest)?;
        if !object.values().all(|value| is_object(value))
            || !rows
                .iter()
                .all(|(key, value)| is_label(key) && !is_object(value))
        {
            return Ok(false);
        }
        let mut columns: Vec<(&String, Object<'_>)> = Vec::new();
        for (key, value) in object {
            columns.push((key, parse(value)?));
        }
        columns.retain(|(_, column)| column.keys().all(is_label));
        let labels: IndexSet<&String> = rows
            .keys()
            .chain(columns.iter().flat_map(|(_, column)| column.keys()))
            .collect();
        Limit::Values.check(labels.len().saturating_mul(columns.len()))?;
        for label in labels {
            self.put("", label.clone().into());
            for (key, column) in &columns {
                column
                    .get(label)
                    .map_or(Ok(()), |value| self.set(key, value, 0))?;
            }
            self.end_row()?;
        }
        Ok(true)
    }

    /// `{"columns": ["flow"], "index": [1871, 1872], "data": [[1], [2]]}`.
    fn add_split(
        &mut self,
        names: &'a RawValue,
        index: Option<&'a RawValue>,
        data: &'a RawValue,
    ) -> Result<(), Error> {
        let index: Array<'_> = index.map(parse).transpose()?.unwrap_or_default();
        self.keys.extend((!index.is_empty()).then(String::new));
        for name in parse::<Array<'_>>(names)? {
            self.keys.insert(scalar(name)?.into_owned());
        }
        for (row, record) in parse::<Array<'_>>(data)?.into_iter().enumerate() {
            index
                .get(row)
                .map_or(Ok(()), |label| self.extend_row(label))?;
            if is_object(record) {
                self.set("", record, DEPTH)
            } else {
                self.extend_row(record)
            }?;
            self.end_row()?;
        }
        Ok(())
    }

    fn extend_row(&mut self, value: &'a RawValue) -> Result<(), Error> {
        if !is_array(value) {
            self.row.push(scalar(value)?);
            return Ok(());
        }
        for item in parse::<Array<'_>>(value)? {
            self.row.push(scalar(item)?);
        }
        Ok(())
    }

    /// Sets a field of the row. The fields of an object become `key.field`.
    fn set(&mut self, key: &str, value: &'a RawValue, depth: usize) -> Result<(), Error> {
        if !is_object(value) || depth == 0 {
            self.put(key, scalar(value)?);
            return Ok(());
        }
        for (field, value) in parse::<Object<'_>>(value)? {
            let key = if key.is_empty() {
                field
            } else {
                format!("{key}.{field}")
            };
            self.set(&key, value, depth - 1)?;
        }
        Ok(())
    }
}

//! Records with named or unnamed fields as the rows of a grid.

use std::borrow::Cow;

use indexmap::IndexSet;

use super::value::{Json, Values};
use crate::grid::Grid;
use crate::source::{Lines, Origin, Source};
use crate::{Error, Limit};

/// How deep fields are looked for in a record.
const DEPTH: usize = 4;

/// A cell's text, and whether it is a number.
type Cell<'a> = (Cow<'a, str>, bool);

#[derive(Default)]
pub(super) struct Records<'a> {
    grid: Grid,
    /// The names of the columns in the order that they were met. A record may use a key twice, so
    /// each has its count of earlier uses.
    names: IndexSet<(String, usize)>,
    name_bytes: usize,
    row: Vec<Option<Cell<'a>>>,
    /// The name at hand, kept so that it need not be allocated.
    key: (String, usize),
}

impl<'a> Records<'a> {
    /// Adds a column, even if another has its name.
    pub(super) fn add_column(&mut self, name: &str) -> Result<(), Error> {
        self.add_name((
            name.into(),
            if self.names.contains(&(name.into(), 0)) {
                self.names.len()
            } else {
                0
            },
        ))
        .map(drop)
    }

    fn add_name(&mut self, name: (String, usize)) -> Result<usize, Error> {
        self.name_bytes += name.0.len();
        Limit::LineBytes.check(self.name_bytes)?;
        Limit::Columns.check(self.names.len() + 1)?;
        Ok(self.names.insert_full(name).0)
    }

    /// Sets the next cell of the row.
    pub(super) fn push(&mut self, value: Json<'a>) -> Result<(), Error> {
        self.push_cell((value.text(), value.is_number()))
    }

    pub(super) fn push_cell(&mut self, cell: Cell<'a>) -> Result<(), Error> {
        self.row.push(Some(cell));
        Limit::Columns.check(self.row.len())
    }

    /// Sets the cell of the column `name`.
    pub(super) fn put(&mut self, name: &str, cell: Cell<'a>) -> Result<(), Error> {
        self.key.0.clear();
        self.key.0.push_str(name);
        self.put_at_key(cell)
    }

    fn put_at_key(&mut self, cell: Cell<'a>) -> Result<(), Error> {
        self.key.1 = 0;
        let is_filled = |column: usize| self.row.get(column).is_some_and(Option::is_some);
        let mut column = self.names.get_index_of(&self.key);
        if column.is_some_and(is_filled) {
            self.key.1 = self.row.len();
            column = self.names.get_index_of(&self.key);
        }
        let column = column.map_or_else(|| self.add_name(self.key.clone()), Ok)?;
        if column >= self.row.len() {
            self.row.resize(column + 1, None);
        }
        self.row[column] = Some(cell);
        Ok(())
    }

    /// Sets a field of the row. The fields of an object become `name.field`.
    pub(super) fn set(&mut self, name: &str, value: Json<'a>) -> Result<(), Error> {
        self.key.0.clear();
        self.key.0.push_str(name);
        self.set_at_key(value, DEPTH)
    }

    fn set_at_key(&mut self, value: Json<'a>, depth: usize) -> Result<(), Error> {
        if !value.is_object() || depth == 0 {
            return self.put_at_key((value.text(), value.is_number()));
        }
        let outer = self.key.0.len();
        for (field, value) in value.entries() {
            self.key.0.truncate(outer);
            self.key
                .0
                .extend([if outer == 0 { "" } else { "." }, &field]);
            self.set_at_key(value, depth - 1)?;
        }
        Ok(())
    }

    /// Adds the cells of `1`, `[1871, 1]` or `{"year": 1871, "flow": 1}` to the row, and ends it.
    pub(super) fn end_with(&mut self, record: Json<'a>) -> Result<(), Error> {
        if record.is_object() {
            self.set("", record)?;
        } else if record.is_array() {
            record.items().try_for_each(|item| self.push(item))?;
        } else {
            self.push(record)?;
        }
        self.end_row()
    }

    pub(super) fn end_row(&mut self) -> Result<(), Error> {
        for cell in self.row.drain(..) {
            let (text, is_number) = cell.unwrap_or_default();
            self.grid.cell(&text, is_number)?;
        }
        self.grid.end_record()
    }

    pub(super) fn finish(self) -> Result<Source, Error> {
        let form = if self.names.is_empty() {
            Lines::Records
        } else {
            Lines::Keyed
        };
        let text = self.grid.finish(self.names.iter().map(|(name, _)| name))?;
        Ok(Source::new(text, Origin::Json, form))
    }
}

/// Calls `each` with the first item of every array, then with the second, and so on.
pub(super) fn side_by_side<'a>(
    mut arrays: Vec<Values<'a>>,
    mut each: impl FnMut(&[Json<'a>]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut row = Vec::new();
    loop {
        row.clear();
        row.extend(arrays.iter_mut().filter_map(Iterator::next));
        match row.len() {
            0 => return Ok(()),
            width if width == arrays.len() => each(&row)?,
            _ => return Err(Error::Unsupported("JSON with arrays of different lengths")),
        }
    }
}

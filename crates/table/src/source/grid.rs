//! Records with named or unnamed fields as lines of text.

use std::borrow::Cow;

use indexmap::IndexSet;

use super::origin::Origin;
use super::quoting::push_cell;
use crate::{Error, Limit};

/// The lines so far, and the keys in the order that they were met.
#[derive(Default)]
pub(super) struct Grid<'a> {
    pub keys: IndexSet<String>,
    pub row: Vec<Cow<'a, str>>,
    body: String,
    cells: usize,
}

impl<'a> Grid<'a> {
    pub(super) fn put(&mut self, key: &str, cell: Cow<'a, str>) {
        let column = self
            .keys
            .get_index_of(key)
            .unwrap_or_else(|| self.keys.insert_full(key.into()).0);
        if column >= self.row.len() {
            self.row.resize(column + 1, Cow::default());
        }
        self.row[column] = cell;
    }

    pub(super) fn end_row(&mut self) -> Result<(), Error> {
        self.cells += self.row.len();
        Limit::Columns.check(self.row.len())?;
        Limit::Values.check(self.cells)?;
        if self.row.iter().all(|cell| cell.is_empty()) {
            // An empty record is a row with nothing known, not a line to skip.
            self.row = vec!["null".into()];
        }
        write_line(&mut self.body, self.row.drain(..));
        Limit::Bytes.check(self.body.len())
    }

    pub(super) fn finish(mut self) -> (String, Origin) {
        let keyed = !self.keys.is_empty();
        if keyed {
            let mut header = String::new();
            write_line(&mut header, self.keys.iter());
            self.body.insert_str(0, &header);
        }
        (self.body, Origin::Json { keyed })
    }
}

fn write_line(text: &mut String, cells: impl Iterator<Item = impl AsRef<str>>) {
    for (column, cell) in cells.enumerate() {
        text.extend((column > 0).then_some('\t'));
        push_cell(text, cell.as_ref());
    }
    text.push('\n');
}

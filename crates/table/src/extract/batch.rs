//! Some rows that have been split into cells. Their memory is used again.

use crate::rows::{Row, Rows};
use crate::shape::Shape;

/// Enough cells to be worth handing to another thread, and few enough to stay in the cache.
const CELLS: usize = 8192;

#[derive(Default)]
pub(super) struct Batch<'a> {
    /// Each row, and whether its cells could be told apart.
    rows: Vec<(Row<'a>, bool)>,
    len: usize,
    cells: usize,
}

impl<'a> Batch<'a> {
    pub(super) fn fill(&mut self, rows: &mut Rows<'a>, shape: &Shape<'_>) {
        (self.len, self.cells) = (0, 0);
        while !self.is_full() {
            if self.len == self.rows.len() {
                self.rows.push(Default::default());
            }
            let (row, is_placed) = &mut self.rows[self.len];
            // A row that once was very wide must not hold its memory for good.
            if row.cells.capacity() > 4 * shape.columns.len() + 16 {
                *row = Row::default();
            }
            if !rows.read(row) {
                return;
            }
            *is_placed = shape.alignment.place(row);
            (self.len, self.cells) = (self.len + 1, self.cells + row.cells.len().max(1));
        }
    }

    /// False once the input has ended.
    pub(super) fn is_full(&self) -> bool {
        self.cells >= CELLS
    }

    pub(super) fn rows(&self) -> &[(Row<'a>, bool)] {
        &self.rows[..self.len]
    }
}

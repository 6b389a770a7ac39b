//! Where spaces set the columns apart, an empty cell shows only in the position of the others.

use std::borrow::Cow;
use std::ops::Range;

use crate::rows::{Row, Split, spans};

pub(crate) struct Alignment {
    split: Split,
    width: usize,
    /// The characters that each column takes in the full rows; none if the columns do not line up.
    columns: Vec<Range<usize>>,
}

fn positions(line: &str, split: Split) -> impl Iterator<Item = Range<usize>> {
    spans(line, split).scan((0, 0), |(byte, character), span| {
        let start = *character + line[*byte..span.start].chars().count();
        (*byte, *character) = (span.end, start + line[span].chars().count());
        Some(start..*character)
    })
}

impl Alignment {
    pub(super) fn of(sample: &[Row<'_>], split: Split, width: usize) -> Self {
        let mut columns: Vec<Range<usize>> = Vec::new();
        for row in sample
            .iter()
            .filter(|row| split.is_spaces() && row.cells.len() == width)
        {
            for (index, cell) in positions(row.text, split).enumerate() {
                match columns.get_mut(index) {
                    Some(column) => {
                        *column = column.start.min(cell.start)..column.end.max(cell.end)
                    }
                    None => columns.push(cell),
                }
            }
        }
        if columns.windows(2).any(|pair| pair[0].end > pair[1].start) {
            columns.clear();
        }
        Self {
            split,
            width,
            columns,
        }
    }

    /// Moves the cells of a short row to the columns that they stand in. False if that cannot be told.
    #[inline]
    pub(crate) fn place(&self, row: &mut Row<'_>) -> bool {
        !self.split.is_spaces() || row.cells.len() >= self.width || self.place_short(row)
    }

    fn place_short(&self, row: &mut Row<'_>) -> bool {
        let column_of = |cell: Range<usize>| {
            let first = self
                .columns
                .partition_point(|column| column.end <= cell.start);
            (self
                .columns
                .partition_point(|column| column.start < cell.end)
                == first + 1)
                .then_some(first)
        };
        let places: Option<Vec<usize>> = positions(row.text, self.split).map(column_of).collect();
        let Some(places) = places.filter(|places| places.is_sorted_by(|a, b| a < b)) else {
            return false;
        };
        let cells = std::mem::replace(&mut row.cells, vec![Cow::default(); self.width]);
        places
            .into_iter()
            .zip(cells)
            .for_each(|(place, cell)| row.cells[place] = cell);
        true
    }
}

//! Where spaces set the columns apart, an empty cell shows only in the position of the others.

use std::borrow::Cow;
use std::ops::Range;

use crate::cell::is_number;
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

/// Whether no name of a `header` stands over another cell of the `data` than its own.
pub(super) fn stands_over(names: &[String], header: &str, data: &str, split: Split) -> bool {
    let cells = Vec::from_iter(positions(data, split));
    let mut words = positions(header, Split::Blanks);
    let count = |name: &String| name.split_whitespace().count();
    let marks = positions(header, Split::Blanks)
        .count()
        .saturating_sub(names.iter().map(count).sum());
    words.by_ref().take(marks).for_each(drop);
    names.iter().zip(&cells).all(|(name, own)| {
        let Some(name) = words
            .by_ref()
            .take(count(name))
            .reduce(|first, last| first.start..last.end)
        else {
            return true;
        };
        let overlaps = |cell: &Range<usize>| cell.start < name.end && name.start < cell.end;
        overlaps(own)
            || !cells
                .get(cells.partition_point(|cell| cell.end <= name.start))
                .is_some_and(overlaps)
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
        let mut cells = vec![Cow::default(); self.width];
        let mut next = 0;
        for (span, cell) in positions(row.text, self.split).zip(&row.cells) {
            let first = self
                .columns
                .partition_point(|column| column.end <= span.start);
            let end = self
                .columns
                .partition_point(|column| column.start < span.end);
            if first < next || end <= first {
                return false;
            } else if end == first + 1 {
                cells[first] = cell.clone();
            } else if let Some(pieces) = self.cut(cell, &span, first..end) {
                cells.splice(first..end, pieces);
            } else {
                return false;
            }
            next = end;
        }
        row.cells = cells;
        true
    }

    /// Cuts cells that touch, such as `-22****`, where their `columns` end.
    fn cut<'a>(
        &self,
        text: &str,
        span: &Range<usize>,
        columns: Range<usize>,
    ) -> Option<Vec<Cow<'a, str>>> {
        let ends = self.columns[columns]
            .iter()
            .map(|column| column.end - span.start);
        // One number that is too wide for its column must not become two.
        let is_one_number = text.contains('.') && is_number(text);
        (ends.clone().next_back() == Some(text.len()) && !is_one_number).then_some(())?;
        let pieces = ends.scan(0, |start, end| {
            Some(text.get(std::mem::replace(start, end)..end))
        });
        let is_value = |piece: &&str| is_number(piece) || piece.bytes().all(|byte| byte == b'*');
        pieces
            .map(|piece| Some(piece.filter(is_value)?.to_owned().into()))
            .collect()
    }
}

//! What a row of data looks like.

use std::collections::HashMap;

use crate::cell::missing::Missing;
use crate::cell::{Kind, is_number, is_year};
use crate::rows::Row;

/// The kind of most cells in each column. Missing values have no say, and data win a tie with prose.
pub(super) fn kinds<'a>(
    rows: impl Iterator<Item = &'a Row<'a>>,
    width: usize,
    missing: &Missing,
) -> Vec<Kind> {
    const KINDS: [Kind; 3] = [Kind::Text, Kind::Time, Kind::Number];
    let mut votes = vec![([0_u32; KINDS.len()], false); width];
    let mut count = 0;
    for row in rows {
        count += 1;
        for (cell, (votes, is_plain)) in row.cells.iter().zip(&mut votes) {
            let kind = Kind::of(cell, missing);
            *is_plain = *is_plain || (kind == Kind::Number && is_number(cell));
            votes
                .iter_mut()
                .zip(KINDS)
                .for_each(|(votes, other)| *votes += u32::from(kind == other));
        }
    }
    let winner = |votes: [u32; 3]| {
        KINDS
            .into_iter()
            .zip(votes)
            .filter(|(_, votes)| *votes > 0)
            .max_by_key(|(_, votes)| *votes)
    };
    votes
        .into_iter()
        .map(|(votes, is_plain)| match winner(votes) {
            // A column of `5 d` and `30 d` holds words, not numbers with flags.
            Some((Kind::Number, _)) if !is_plain => Kind::Text,
            // A lone time above missing values names its column.
            Some((Kind::Time, 1)) if count > 1 && votes.iter().sum::<u32>() == 1 => Kind::Empty,
            winner => winner.map_or(Kind::Empty, |(kind, _)| kind),
        })
        .collect()
}

/// The usual row among those with a number or a time.
pub(super) struct Pattern {
    pub width: usize,
    pub kinds: Vec<Kind>,
    /// Whether `-` marks missing values. On one row alone, it is how a row of units says that there is none.
    has_dashes: bool,
}

/// How many cells of a row are the number or time that their column holds, and how many are something else.
pub(super) struct Fit {
    pub right: usize,
    pub wrong: usize,
}

impl Pattern {
    pub(super) fn of(rows: &[Row<'_>], missing: &Missing) -> Self {
        let rows = rows.iter().filter(|row| row.comment().is_none());
        let typed: Vec<&Row<'_>> = rows
            .clone()
            .filter(|row| row.filled().any(|cell| Kind::of(cell, missing).is_typed()))
            .collect();
        let has_dashes = rows
            .clone()
            .filter(|row| row.filled().any(|cell| cell == "-"))
            .count()
            > 1;
        let width = mode(typed.iter().map(|row| row.cells.len()))
            .or_else(|| mode(rows.map(|row| row.cells.len())))
            .unwrap_or(1);
        Self {
            width,
            has_dashes,
            kinds: kinds(
                typed.into_iter().filter(|row| row.cells.len() == width),
                width,
                missing,
            ),
        }
    }

    /// The columns that hold anything.
    pub(super) fn used(&self) -> usize {
        self.kinds
            .iter()
            .filter(|kind| **kind != Kind::Empty)
            .count()
    }

    pub(super) fn fit(&self, row: &Row<'_>, missing: &Missing) -> Fit {
        let mut fit = Fit { right: 0, wrong: 0 };
        for (cell, &kind) in row
            .cells
            .iter()
            .zip(&self.kinds)
            .filter(|(_, kind)| kind.is_typed())
        {
            match Kind::of(cell, missing) {
                Kind::Empty => {}
                found if found == kind => fit.right += 1,
                // Years may be stacked above quarters and months.
                Kind::Number if self.width > 1 && is_year(cell) => fit.right += 1,
                _ => fit.wrong += 1,
            }
        }
        fit
    }

    /// Whether the row is data beyond doubt: no word stands where a number or a time should.
    pub(super) fn is_data(&self, row: &Row<'_>, missing: &Missing) -> bool {
        let fit = self.fit(row, missing);
        let is_marker = |cell: &str| missing.is_word(cell) && (self.has_dashes || cell != "-");
        let is_gap =
            || row.cells.len() == self.width && !is_rule(row) && row.filled().any(is_marker);
        fit.wrong == 0
            && !self.is_comment(row)
            && (fit.right > 0 || (is_gap() && !self.kinds.contains(&Kind::Time)))
    }

    /// A name such as `#1` in a first column of names does not begin a comment.
    pub(super) fn is_comment(&self, row: &Row<'_>) -> bool {
        let is_named = || {
            self.kinds.first().is_some_and(|kind| !kind.is_typed())
                && row.cells.len() == self.width
                && row.filled().any(is_number)
        };
        row.comment().is_some() && !is_named()
    }
}

/// Whether the row is a line drawn with dashes, or the fence of a block of code.
pub(super) fn is_rule(row: &Row<'_>) -> bool {
    let is_drawn = row.text.bytes().all(|byte| b"-=_+|:~,;\t ".contains(&byte));
    row.text.starts_with("```")
        || (is_drawn
            && ["---", "===", "___"]
                .iter()
                .any(|run| row.text.contains(run)))
}

/// The most frequent of the numbers, the larger on a tie.
pub(super) fn mode(numbers: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = HashMap::new();
    numbers.for_each(|number| *counts.entry(number).or_insert(0) += 1);
    counts
        .into_iter()
        .max_by_key(|&(number, count)| (count, number))
        .map(|(number, _)| number)
}

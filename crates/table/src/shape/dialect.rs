//! Which delimiter a text uses: the one that cuts its lines into numbers and times.

use super::pattern::mode;
use super::sample::first_rows;
use crate::cell::missing::Missing;
use crate::cell::{Kind, is_number};
use crate::rows::{Row, Rows, Split};
use crate::{Decimal, Delimiter, Error, Options, Place};

/// A tie goes to the earlier one.
const SPLITS: [Split; 6] = [
    Split::Byte(b'\t'),
    Split::Byte(b';'),
    Split::Byte(b'|'),
    Split::COMMA,
    Split::Blanks,
    Split::Gaps,
];

/// The cells of a row that are looked at.
const CELLS: usize = 100;

/// How well one delimiter cuts the first rows.
struct Trial<'a> {
    split: Split,
    /// The rows with several cells, of which some are numbers or times.
    cut: Vec<Row<'a>>,
    /// The cells in the line above the first of them.
    above: Option<usize>,
    header_agrees: bool,
    score: f64,
}

impl<'a> Trial<'a> {
    fn run(top: Rows<'a>, split: Split, missing: &Missing) -> Result<Option<Self>, Error> {
        let (mut rows, _) = first_rows(top.with_split(split))?;
        rows.retain(|row| row.comment().is_none());
        let typed_share = |row: &Row<'_>| {
            let kinds = row
                .filled()
                .take(CELLS)
                .map(|cell| Kind::of(cell, missing))
                .filter(|kind| *kind != Kind::Empty);
            let (typed, all) = kinds.fold((0.0, 0.0), |(typed, all), kind| {
                (typed + f64::from(kind.is_typed()), all + 1.0)
            });
            if typed > 0.0 { typed / all } else { 0.0 }
        };
        let shares: Vec<f64> = rows
            .iter()
            .map(|row| {
                if row.cells.len() > 1 {
                    typed_share(row)
                } else {
                    0.0
                }
            })
            .collect();
        let typed = || rows.iter().zip(&shares).filter(|(_, share)| **share > 0.0);
        let Some(width) = mode(typed().map(|(row, _)| row.cells.len())) else {
            return Ok(None);
        };
        let first = rows
            .iter()
            .zip(&shares)
            .position(|(row, share)| *share > 0.0 && row.cells.len() == width)
            .unwrap_or(0);
        let above = first.checked_sub(1).map(|above| rows[above].cells.len());
        let header_agrees = rows[first.saturating_sub(2)..first]
            .iter()
            .any(|row| row.cells.len() == width);
        // Commas and spaces also stand inside numbers and prose; the other delimiters seldom do, and
        // that counts for more than a header does.
        let is_rare = split != Split::COMMA && !split.is_spaces();
        let bonus = if is_rare { 0.55 } else { 0.0 } + if header_agrees { 0.4 } else { 0.0 };
        let score = typed()
            .map(|(row, share)| (share + bonus) * if row.cells.len() == width { 1.0 } else { 0.5 })
            .sum::<f64>()
            / rows.len() as f64;
        let cut = rows
            .into_iter()
            .zip(shares)
            .filter(|(_, share)| *share > 0.0)
            .map(|(row, _)| row)
            .collect();
        Ok(Some(Self {
            split,
            cut,
            above,
            header_agrees,
            score,
        }))
    }

    /// Whether the first cells go in even steps, as the times of a table do.
    fn first_column_steps(&self) -> bool {
        // pandas heads an index and a series without names with `,0`.
        let rows = &self.cut[usize::from(self.cut[0].cell(0).is_empty())..];
        let times: Vec<i64> = rows
            .iter()
            .map_while(|row| row.cell(0).parse::<i32>().ok().map(i64::from))
            .collect();
        let steps = || times.windows(2).map(|pair| pair[1] - pair[0]);
        let usual = steps()
            .next()
            .filter(|&step| step != 0 && times.len() == rows.len() && times.len() > 2);
        usual.is_some_and(|usual| {
            10 * steps().filter(|&step| step == usual).count() >= 9 * steps().len()
        })
    }
}

pub(super) fn find(top: Rows<'_>, options: &Options, missing: &Missing) -> Result<Split, Error> {
    let splits: &[Split] = match options.delimiter {
        Some(Delimiter::Byte(b' ') | Delimiter::Spaces) => &[Split::Blanks, Split::Gaps],
        Some(Delimiter::Byte(byte)) if byte.is_ascii() => return Ok(Split::Byte(byte)),
        Some(Delimiter::Byte(_)) => {
            return Err(Error::Unsupported("text with a delimiter outside ASCII"));
        }
        None => &SPLITS,
    };
    let (mut lines, _) = first_rows(top.with_split(Split::WHOLE))?;
    // Excel's own way to name the delimiter.
    if let (None, Some([b's', b'e', b'p', b'=', byte])) = (
        options.delimiter,
        lines.first().map(|line| line.text.as_bytes()),
    ) {
        return Ok(Split::Byte(*byte));
    }
    lines.retain(|line| line.comment().is_none());
    let mut best: Option<Trial<'_>> = None;
    for &split in splits
        .iter()
        .filter(|&&split| lines.iter().any(|line| occurs(split, line)))
    {
        let trial = Trial::run(top, split, missing)?;
        best = trial
            .filter(|trial| best.as_ref().is_none_or(|best| trial.score > best.score))
            .or(best);
    }
    let numbers = lines.iter().filter(|line| is_number(line.cell(0))).count();
    match best {
        _ if options.delimiter.is_some() => Ok(best.map_or(Split::Blanks, |best| best.split)),
        Some(best) if numbers > 0 => against_one_column(&best, numbers, options),
        Some(best) => Ok(best.split),
        None if numbers > 0 => Ok(Split::WHOLE),
        None => Ok(SPLITS[..4]
            .iter()
            .copied()
            .find(|&split| lines.last().is_some_and(|line| occurs(split, line)))
            .unwrap_or(Split::WHOLE)),
    }
}

fn occurs(split: Split, line: &Row<'_>) -> bool {
    match split {
        Split::Byte(byte) => line.text.as_bytes().contains(&byte),
        _ => line.text.trim().contains([' ', '\t']),
    }
}

/// Decides between a table and a single column, given that so many whole lines are `numbers` too:
/// `1871,1120` is two of them, or one with a decimal comma.
fn against_one_column(
    table: &Trial<'_>,
    numbers: usize,
    options: &Options,
) -> Result<Split, Error> {
    let either = table
        .cut
        .iter()
        .filter(|row| is_number(row.text.trim()))
        .count();
    let (only_table, only_column) = (table.cut.len() - either, numbers.saturating_sub(either));
    if either <= 2 * only_table {
        return Ok(if only_column > table.cut.len() {
            Split::WHOLE
        } else {
            table.split
        });
    }
    let is_comma = table.split == Split::COMMA;
    let has_fractions = || {
        table.cut.iter().any(|row| {
            row.cell(0) == "-0" || (row.cell(1).len() > 1 && row.cell(1).starts_with('0'))
        })
    };
    let has_one_name = table.above == Some(1) && !table.header_agrees;
    let steps = table.first_column_steps();
    let is_table = if table.header_agrees && only_column == 0 {
        true
    } else if is_comma && options.decimal == Some(Decimal::Comma) {
        false
    } else if (table.header_agrees && (is_comma || steps)) || (steps && !has_one_name) {
        true
    } else if !steps && (only_column > 0 || has_fractions() || has_one_name) {
        false
    } else if is_comma {
        return Err(Error::AmbiguousDelimiter {
            place: Place::Line(table.cut[0].line),
            text: table.cut[0].text.into(),
        });
    } else {
        true
    };
    Ok(if is_table { table.split } else { Split::WHOLE })
}

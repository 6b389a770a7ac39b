//! The first rows, from which the shape is judged.

use crate::rows::{Comments, Row, Rows, Split};
use crate::{Error, Limit};

/// The first rows that are not empty, and whether they are all. Comments do not use up the allowance.
pub(super) fn first_rows(rows: Rows<'_>) -> Result<(Vec<Row<'_>>, bool), Error> {
    /// Past so many cells in comments, a comment keeps only its text.
    const COMMENT_CELLS: usize = 2_000_000;
    let (mut kept, mut count, mut bytes, mut comment_cells) = (Vec::new(), 0, 0, 0);
    let (mut rows, mut row) = (rows, Row::default());
    while rows.read(&mut row) {
        Limit::Columns.check(row.cells.len())?;
        let allowance = match bytes {
            ..250_000 => 2000,
            250_000..8_000_000 => 50,
            _ => 4,
        };
        if count >= allowance || kept.len() >= 100_000 {
            return Ok((kept, false));
        }
        if row.width() > 0 {
            if row.comment().is_none() {
                (count, bytes) = (count + 1, bytes + row.text.len());
            } else {
                comment_cells += row.cells.len();
                if comment_cells > COMMENT_CELLS {
                    row.cells.truncate(1);
                }
            }
            kept.push(row.clone());
        }
    }
    Ok((kept, true))
}

/// Lines such as `#17,3.5` are rows with names, and not comments, if few other lines hold figures.
pub(super) fn comments(rows: Rows<'_>) -> Comments {
    let (mut named, mut plain) = (0, 0);
    for row in rows.with_split(Split::WHOLE).take(2000) {
        let top = &row.text[..row.text.floor_char_boundary(1000)];
        let has_figures = |text: &str| text.contains(|character: char| character.is_ascii_digit());
        let after_name = top
            .trim_start()
            .strip_prefix('#')
            .filter(|rest| rest.starts_with(char::is_alphanumeric))
            .and_then(|rest| rest.split_once([',', ';', '\t', '|', ' ']));
        match (row.comment(), after_name) {
            (None, _) if has_figures(top) => plain += 1,
            (Some(_), Some((name, rest))) if has_figures(name) && has_figures(rest) => named += 1,
            _ => {}
        }
    }
    // The header and a title or two may hold figures.
    if plain <= 3 && named > 2 * plain {
        Comments::BesideNames
    } else {
        Comments::Usual
    }
}

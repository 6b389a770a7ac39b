//! The first rows, from which the shape is judged.

use crate::rows::{Row, Rows};
use crate::{Error, Limit};

/// The first rows that are not empty, and whether they are all. Comments do not use up the allowance.
pub(super) fn first_rows(rows: Rows<'_>) -> Result<(Vec<Row<'_>>, bool), Error> {
    let (mut kept, mut count, mut bytes) = (Vec::new(), 0, 0);
    for row in rows {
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
            }
            kept.push(row);
        }
    }
    Ok((kept, true))
}

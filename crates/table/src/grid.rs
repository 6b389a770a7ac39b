//! Typed cells, packed into one buffer. Every format but plain text is read into a grid.
//!
//! A row is a line, and tabs part its cells. A number carries a mark, so that no guess at a decimal
//! mark ever touches it. Dates and durations stand in the spelling of ISO 8601, which has one meaning.

use std::fmt::{Display, Write};

use crate::room::Room;
use crate::{Error, Limit};

/// What a number begins with. No text holds it.
pub(crate) const NUMBER: char = '\0';

/// More than any number takes.
const NUMBER_BYTES: usize = 400;

#[derive(Default)]
pub(crate) struct Grid {
    text: String,
    /// The cells in the row at hand.
    width: usize,
    cells: usize,
}

impl Grid {
    /// For a table of known size, which is refused at once if it will not fit.
    #[cfg(feature = "parquet")]
    pub(crate) fn with_room(cells: usize) -> Result<Self, Error> {
        const USUAL_BYTES: usize = 16;
        Limit::Values.check(cells)?;
        let mut grid = Self::default();
        grid.text.make_room(cells * USUAL_BYTES)?;
        Ok(grid)
    }

    fn begin_cell(&mut self, bytes: usize) -> Result<(), Error> {
        (self.width, self.cells) = (self.width + 1, self.cells + 1);
        Limit::Columns.check(self.width)?;
        Limit::Values.check(self.cells)?;
        Limit::Bytes.check(self.text.len() + bytes)?;
        // The cell may have a tab before it and the end of the row after it.
        self.text.make_room(bytes + 2)?;
        self.text.extend((self.width > 1).then_some('\t'));
        Ok(())
    }

    pub(crate) fn text(&mut self, cell: &str) -> Result<(), Error> {
        const RESERVED: [char; 4] = ['\t', '\n', '\r', NUMBER];
        self.begin_cell(cell.len())?;
        if cell.bytes().any(|byte| byte <= b'\r') {
            self.text.push_str(&cell.replace(RESERVED, " "));
        } else {
            self.text.push_str(cell);
        }
        Ok(())
    }

    /// A number that displays with a decimal point and nothing between its thousands.
    pub(crate) fn number(&mut self, number: impl Display) -> Result<(), Error> {
        self.begin_cell(NUMBER_BYTES)?;
        self.text.push(NUMBER);
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{number}");
        Ok(())
    }

    pub(crate) fn cell(&mut self, text: &str, is_number: bool) -> Result<(), Error> {
        if is_number {
            self.number(text)
        } else {
            self.text(text)
        }
    }

    pub(crate) fn end_row(&mut self) {
        self.text.push('\n');
        self.width = 0;
    }

    /// Ends a row that is data even if nothing is known of it.
    pub(crate) fn end_record(&mut self) -> Result<(), Error> {
        let row = self.text.trim_end_matches('\t');
        if row.is_empty() || row.ends_with('\n') {
            self.text.truncate(row.len());
            self.width = 0;
            self.text("null")?;
        }
        self.end_row();
        Ok(())
    }

    /// The rows, below a header of these names if there are any.
    pub(crate) fn finish(
        mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<String, Error> {
        let mut header = Self::default();
        for name in names {
            header.text(name.as_ref())?;
        }
        if header.width > 0 {
            header.end_row();
            self.text.make_room(header.text.len())?;
            self.text.insert_str(0, &header.text);
        }
        self.text.shrink_to_fit();
        Ok(self.text)
    }
}

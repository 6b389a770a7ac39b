//! Workbooks: which of their sheets to read.

mod ods;
mod sheet;
mod xls;
mod xlsx;

use super::archive::Archive;
use super::{Lines, Origin, Source};
use crate::Error;
use crate::bytes::XLS;
use crate::lookup::position;
use crate::time::serial::DayCount;
use sheet::Sheet;

/// A sheet with fewer rows of numbers is a cover page or a page of notes.
const DATA_ROWS: usize = 5;

/// The cells that are looked at to tell.
const TOP_CELLS: usize = 100_000;

trait Workbook {
    /// The name of each sheet of cells, and whether it is visible.
    fn sheets(&self) -> Vec<(String, bool)>;

    /// The rows that hold a number, among the first [`TOP_CELLS`] or more.
    fn rows_of_numbers(&mut self, name: &str) -> Result<usize, Error>;

    fn take(&mut self, name: &str) -> Result<Sheet, Error>;

    fn day_count(&self) -> DayCount;
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged("workbook", cause)
}

/// The sheet that is asked for, or the only one with data.
pub(super) fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Source, Error> {
    if bytes.starts_with(XLS) {
        return read_sheet(xls::open(bytes)?, wanted);
    }
    let mut archive = Archive::open(bytes)?;
    archive.check_size()?;
    if archive.is_ods() {
        read_sheet(ods::open(archive)?, wanted)
    } else if !archive.is_xlsx() {
        Err(Error::Unsupported("a zip archive inside another"))
    } else if archive.has("xl/workbook.bin") {
        Err(Error::Unsupported("an xlsb workbook"))
    } else {
        read_sheet(xlsx::open(bytes, archive)?, wanted)
    }
}

fn read_sheet(mut book: impl Workbook, wanted: Option<&str>) -> Result<Source, Error> {
    let shown = book
        .sheets()
        .into_iter()
        .filter(|(_, is_visible)| *is_visible || wanted.is_some());
    let mut sheets = Vec::from_iter(shown.map(|(name, _)| name));
    let name = match wanted {
        None => only_data_sheet(&mut book, sheets)?,
        Some(name) => match position(&sheets, name) {
            Some(index) => sheets.swap_remove(index),
            None => {
                return Err(Error::UnknownSheet {
                    name: name.into(),
                    sheets,
                });
            }
        },
    };
    let (sheet, days) = (book.take(&name)?, book.day_count());
    drop(book);
    let mut source = Source::new(sheet.into_grid(days)?, Origin::Sheet(days), Lines::Free);
    source.summary.sheet = Some(name);
    Ok(source)
}

fn only_data_sheet(book: &mut impl Workbook, sheets: Vec<String>) -> Result<String, Error> {
    let mut counted = Vec::new();
    for name in sheets {
        counted.push((book.rows_of_numbers(&name)?.min(DATA_ROWS), name));
    }
    let most = counted
        .iter()
        .map(|(rows, _)| *rows)
        .max()
        .ok_or(Error::Empty)?;
    let mut best: Vec<String> = counted
        .into_iter()
        .filter(|(rows, _)| *rows == most)
        .map(|(_, name)| name)
        .collect();
    if best.len() > 1 && most > 0 {
        Err(Error::SeveralSheets(best))
    } else {
        Ok(best.swap_remove(0))
    }
}

//! Workbooks of Excel since 2007.

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use super::sheet::{Sheet, Value};
use super::{Archive, TOP_CELLS, Workbook, damaged};
use crate::Error;
use crate::time::serial::DayCount;

pub(super) struct Book<'a> {
    reader: Xlsx<Cursor<&'a [u8]>>,
    /// The start of the workbook's own part, which shows what wrote it.
    settings: String,
}

pub(super) fn open<'a>(bytes: &'a [u8], mut archive: Archive<'_>) -> Result<Book<'a>, Error> {
    let mut settings = Vec::new();
    if let Ok(part) = archive.part("xl/workbook.xml") {
        part.take(1 << 24)
            .read_to_end(&mut settings)
            .map_err(damaged)?;
    }
    Ok(Book {
        reader: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?,
        settings: String::from_utf8_lossy(&settings).into(),
    })
}

/// The sheets of cells, as calamine lists them.
pub(super) fn listed(sheets: &[calamine::Sheet]) -> Vec<(String, bool)> {
    let of_cells = sheets
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    of_cells
        .map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible))
        .collect()
}

impl Book<'_> {
    /// Whether the program that wrote it leaves the formulas to the next one that opens it.
    fn asks_for_calculation(&self) -> bool {
        [r#"fullCalcOnLoad="1""#, r#"fullCalcOnLoad="true""#]
            .iter()
            .any(|mark| self.settings.contains(mark))
    }

    fn first_cells(&mut self, name: &str, count: usize) -> Result<Sheet, Error> {
        let mut cells = self.reader.worksheet_cells_reader(name).map_err(damaged)?;
        let mut sheet = Sheet::default();
        while sheet.len() < count
            && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
        {
            sheet.push(cell.pos, (&cell.value).into(), cell.formula.is_some())?;
        }
        Ok(sheet)
    }
}

impl Workbook for Book<'_> {
    fn sheets(&self) -> Vec<(String, bool)> {
        listed(self.reader.sheets_metadata())
    }

    fn rows_of_numbers(&mut self, name: &str) -> Result<usize, Error> {
        Ok(self.first_cells(name, TOP_CELLS)?.rows_of_numbers())
    }

    fn take(&mut self, name: &str) -> Result<Sheet, Error> {
        let mut sheet = self.first_cells(name, usize::MAX)?;
        sheet.merged = self
            .reader
            .merge_cells_by_sheet_name(name)
            .map_err(damaged)?;
        if self.asks_for_calculation() {
            // The writer may have been given some results, of which a few are truly 0.
            sheet.mark_uncalculated(&Value::Number(0.0), 0.25);
        }
        Ok(sheet)
    }

    fn day_count(&self) -> DayCount {
        if self.reader.has_1904_epoch() {
            DayCount::From1904
        } else if self.settings.contains(r#"appName="Calc""#) {
            DayCount::Plain
        } else if self.asks_for_calculation() && self.settings.contains(r#"lastEdited="4""#) {
            DayCount::XlsxWriter
        } else {
            DayCount::Excel
        }
    }
}

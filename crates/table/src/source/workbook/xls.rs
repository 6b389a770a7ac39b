//! Workbooks of Excel before 2007.

use std::io::Cursor;

use calamine::{Data, Reader, Xls, XlsError, XlsOptions};

use super::sheet::{Sheet, Value};
use super::{Workbook, damaged, xlsx};
use crate::time::serial::DayCount;
use crate::{Error, Limit};

/// calamine holds every cell within the bounds of a sheet. This is room for two sheets of the largest size.
const CELLS: usize = 2 * 65_536 * 256;

pub(super) type Book<'a> = Xls<Cursor<&'a [u8]>>;

pub(super) fn open(bytes: &[u8]) -> Result<Book<'_>, Error> {
    let mut options = XlsOptions::default();
    options.max_cells = CELLS;
    Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => Error::TooLarge(Limit::Bytes),
        XlsError::Password => LOCKED,
        // A locked xlsx workbook has the wrapper of an xls one.
        _ if memchr::memmem::find(bytes, b"E\0n\0c\0r\0y\0p\0t\0").is_some() => LOCKED,
        error => damaged(error),
    })
}

const LOCKED: Error = Error::Unsupported("a workbook locked with a password");

impl Workbook for Book<'_> {
    fn sheets(&self) -> Vec<(String, bool)> {
        xlsx::listed(self.sheets_metadata())
    }

    fn rows_of_numbers(&mut self, name: &str) -> Result<usize, Error> {
        Ok(self.take(name)?.rows_of_numbers())
    }

    fn take(&mut self, name: &str) -> Result<Sheet, Error> {
        let cells = self.worksheet_range(name).map_err(damaged)?;
        let formulas = self.worksheet_formula(name).map_err(damaged)?;
        let (top, left) = cells.start().unwrap_or_default();
        let mut sheet = Sheet::default();
        for (row, column, data) in cells.used_cells() {
            let place = (top + row as u32, left + column as u32);
            let is_formula = formulas
                .get_value(place)
                .is_some_and(|formula| !formula.is_empty());
            sheet.push(place, value(data), is_formula)?;
        }
        sheet.merged = self.merge_cells_by_sheet_name(name).map_err(damaged)?;
        sheet.mark_uncalculated(&Value::Text("".into()), 1.0);
        Ok(sheet)
    }

    fn day_count(&self) -> DayCount {
        if self.has_1904_epoch() {
            DayCount::From1904
        } else {
            DayCount::Excel
        }
    }
}

fn value(data: &Data) -> Value {
    use calamine::DataRef;
    Value::from(&match data {
        Data::Empty => DataRef::Empty,
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Bool(flag) => DataRef::Bool(*flag),
        Data::DateTime(time) => DataRef::DateTime(*time),
        Data::Error(error) => DataRef::Error(error.clone()),
    })
}

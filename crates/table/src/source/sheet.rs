//! One sheet of an xlsx workbook as text, a line for each row.

use std::collections::HashSet;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};

use super::quoting::push_cell;
use crate::lookup::position;
use crate::time::{MIDNIGHT, write_date_time};
use crate::{Error, Limit, cell};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The rows and columns that the format allows.
const GRID: (u32, u32) = (1 << 20, 1 << 14);

/// A sheet with fewer rows of numbers is a cover page or a page of notes.
const DATA_ROWS: usize = 5;

struct Cell {
    row: u32,
    column: u32,
    text: String,
    is_date: bool,
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged("workbook", cause)
}

/// The name and the text of the sheet that is asked for, or of the only one with data.
pub(super) fn to_text(bytes: &[u8], wanted: Option<&str>) -> Result<(String, String), Error> {
    check_archive(bytes)?;
    let mut book = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = sheets.filter(|sheet| wanted.is_some() || sheet.visible == SheetVisible::Visible);
    let sheets: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let name = match wanted {
        None => only_data_sheet(&mut book, sheets)?,
        Some(name) => match position(&sheets, name) {
            Some(index) => sheets[index].clone(),
            None => {
                return Err(Error::UnknownSheet {
                    name: name.into(),
                    sheets,
                });
            }
        },
    };
    let text = write(cells(&mut book, &name, usize::MAX)?)?;
    Ok((name, text))
}

/// Holds the archive to the limit: by the sizes that it declares, which is quick, and then by its true sizes.
fn check_archive(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(Error::Unsupported("a zip archive or an ods workbook"));
    }
    Limit::Bytes
        .check(usize::try_from(archive.decompressed_size().unwrap_or(0)).unwrap_or(usize::MAX))?;
    let mut room = Limit::Bytes.max() as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room
            .checked_sub(size)
            .ok_or(Error::TooLarge(Limit::Bytes))?;
    }
    Ok(())
}

fn only_data_sheet(book: &mut Workbook<'_>, sheets: Vec<String>) -> Result<String, Error> {
    let mut counted = Vec::new();
    for name in sheets {
        let top = cells(book, &name, 100_000)?;
        let rows: HashSet<_> = top
            .iter()
            .filter(|cell| cell::is_number(cell.text.trim()))
            .map(|cell| cell.row)
            .collect();
        counted.push((rows.len().min(DATA_ROWS), name));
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

/// The first `count` cells that are not empty. They are streamed, since one far cell makes the grid huge.
fn cells(book: &mut Workbook<'_>, name: &str, count: usize) -> Result<Vec<Cell>, Error> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut cells = Vec::new();
    let mut bytes = 0;
    while cells.len() < count
        && let Some(cell) = reader.next_cell().map_err(damaged)?
    {
        let (row, column) = cell.get_position();
        if row >= GRID.0 || column >= GRID.1 {
            return Err(damaged("a cell lies outside the sheet"));
        }
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => number.to_string(),
            DataRef::Float(number) => number.to_string(),
            DataRef::SharedString(text) => (*text).to_owned(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::Bool(flag) => flag.to_string(),
            DataRef::DateTime(date) => date_text(date),
            DataRef::Error(error) => error.to_string(),
        };
        // A shared string is stored once, however many cells show it.
        bytes += text.len() + size_of::<Cell>();
        Limit::Bytes.check(bytes)?;
        cells.push(Cell {
            row,
            column,
            text,
            is_date: matches!(cell.get_value(), DataRef::DateTime(_)),
        });
    }
    Ok(cells)
}

fn date_text(date: &ExcelDateTime) -> String {
    /// The serial number of the first day of the year 10000.
    const END: f64 = 2_958_466.0;
    let days = date.as_f64();
    if !(0.0..END).contains(&days) {
        return days.to_string();
    }
    if date.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return format!(
            "{:02}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        );
    }
    let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
    let seconds = (u32::from(hour) * 60 + u32::from(minute)) * 60 + u32::from(second);
    let mut text = String::new();
    write_date_time(
        &mut text,
        (year.into(), month.into(), day.into()),
        seconds * 1000 + u32::from(milli),
    );
    text
}

fn write(mut cells: Vec<Cell>) -> Result<String, Error> {
    cells.sort_by_key(|cell| (cell.row, cell.column));
    cells.dedup_by_key(|cell| (cell.row, cell.column));
    let timed = cells
        .iter()
        .filter(|cell| cell.is_date && !cell.text.ends_with(MIDNIGHT));
    let timed: HashSet<u32> = timed.map(|cell| cell.column).collect();
    let left = cells.iter().map(|cell| cell.column).min().unwrap_or(0);
    let (mut row, mut column, mut grid) = (0, left, 0);
    let mut text = String::new();
    for cell in &cells {
        if cell.row > row {
            text.extend((row..cell.row).map(|_| '\n'));
            (row, column) = (cell.row, left);
        }
        grid += (cell.column - column) as usize;
        Limit::Values.check(grid)?;
        text.extend((column..cell.column).map(|_| '\t'));
        column = cell.column;
        let date_alone = cell
            .text
            .strip_suffix(MIDNIGHT)
            .filter(|_| cell.is_date && !timed.contains(&column));
        push_cell(&mut text, date_alone.unwrap_or(&cell.text));
    }
    Ok(text)
}

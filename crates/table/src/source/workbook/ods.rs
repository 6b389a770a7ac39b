//! OpenDocument spreadsheets.
//!
//! calamine reads them too, but it drops merged cells, and expands repeated ones before any limit can apply.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};

use calamine::Dimensions;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::sheet::{Sheet, Value};
use super::{Archive, Workbook, damaged};
use crate::cell::spreadsheet;
use crate::time::serial::{DAYS_TO_1970, DayCount};
use crate::time::{Calendar, DAY, duration};
use crate::{DateOrder, Error, Limit};

/// Each sheet with its name, and whether it is visible.
pub(super) struct Book(Vec<(String, bool, Sheet)>);

/// A cell with a value, and the rows and columns that it stands for.
struct Cell {
    column: u32,
    repeats: u32,
    rows_spanned: u32,
    value: Value,
    is_formula: bool,
}

pub(super) fn open(mut archive: Archive<'_>) -> Result<Book, Error> {
    let mut xml = Reader::from_reader(BufReader::new(archive.part("content.xml")?));
    xml.config_mut().expand_empty_elements = true;
    let (mut sheets, mut buffer) = (Vec::<(String, bool, Sheet)>::new(), Vec::new());
    let (mut style, mut hidden_styles, mut row) = (None, HashSet::new(), 0_u32);
    let mut cells_in_all = 0_usize;
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof => return Ok(Book(sheets)),
            _ => continue,
        };
        match (tag.local_name().as_ref(), sheets.last_mut()) {
            ("style", _) => style = attribute(&tag, "name"),
            ("table-properties", _) if attribute(&tag, "display").as_deref() == Some("false") => {
                hidden_styles.extend(style.take())
            }
            ("table", _) => {
                let is_hidden =
                    attribute(&tag, "style-name").is_some_and(|name| hidden_styles.contains(&name));
                sheets.push((
                    attribute(&tag, "name").unwrap_or_default(),
                    !is_hidden,
                    Sheet::default(),
                ));
                Limit::Series.check(sheets.len())?;
                row = 0;
            }
            ("table-row", Some((_, _, sheet))) => {
                let rows = row..row.saturating_add(count(&tag, "number-rows-repeated"));
                row = rows.end;
                let cells = read_row(&mut xml)?;
                let width = cells
                    .iter()
                    .map(|cell| cell.repeats as usize)
                    .sum::<usize>();
                let more = width.saturating_mul(rows.len());
                cells_in_all = cells_in_all.saturating_add(more);
                Limit::Values.check(cells_in_all)?;
                sheet.make_room(more)?;
                rows.take(more)
                    .try_for_each(|row| add_row(sheet, row, &cells))?;
            }
            _ => {}
        }
    }
}

fn add_row(sheet: &mut Sheet, row: u32, cells: &[Cell]) -> Result<(), Error> {
    for cell in cells {
        for column in cell.column..cell.column.saturating_add(cell.repeats) {
            sheet.push((row, column), cell.value.clone(), cell.is_formula)?;
        }
        if cell.rows_spanned > 1 {
            let last = row.saturating_add(cell.rows_spanned - 1);
            sheet
                .merged
                .push(Dimensions::new((row, cell.column), (last, cell.column)));
        }
    }
    Ok(())
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(
        found
            .normalized_value(XmlVersion::Implicit1_0)
            .ok()?
            .into_owned(),
    )
}

fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    let number = attribute(tag, name).and_then(|text| text.parse::<u64>().ok());
    number.map_or(1, |number| number.try_into().unwrap_or(u32::MAX))
}

fn read_row(xml: &mut Reader<impl BufRead>) -> Result<Vec<Cell>, Error> {
    let (mut cells, mut column, mut buffer) = (Vec::new(), 0_u32, Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                let (repeats, is_formula) = (
                    count(&tag, "number-columns-repeated"),
                    attribute(&tag, "formula").is_some(),
                );
                let value = value(&tag, &shown_text(xml)?);
                if value != Value::Empty || is_formula {
                    cells.push(Cell {
                        column,
                        repeats,
                        rows_spanned: count(&tag, "number-rows-spanned"),
                        value,
                        is_formula,
                    });
                    Limit::Columns.check(cells.len())?;
                }
                column = column.saturating_add(repeats);
            }
            Event::End(_) => return Ok(cells),
            Event::Eof => return Err(damaged("a row does not end")),
            _ => {}
        }
    }
}

/// The paragraphs of the cell that has just begun, without those of its comments and drawings.
fn shown_text(xml: &mut Reader<impl BufRead>) -> Result<Option<String>, Error> {
    let (mut text, mut depth, mut is_shown, mut buffer) = (None::<String>, 0, false, Vec::new());
    loop {
        buffer.clear();
        let piece = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                let name = tag.local_name();
                is_shown = if depth == 0 {
                    name.as_ref() == "p"
                } else {
                    is_shown
                };
                depth += 1;
                (if name.as_ref() == "span" { "" } else { " " }).to_owned()
            }
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => {
                depth -= 1;
                continue;
            }
            Event::Text(piece) => piece.xml10_content().into_owned(),
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(character) => character.into(),
                None => resolve_xml_entity(&entity.xml10_content())
                    .unwrap_or_default()
                    .into(),
            },
            Event::Eof => return Err(damaged("a cell does not end")),
            _ => continue,
        };
        if is_shown && depth > 0 {
            let text = text.get_or_insert_default();
            Limit::LineBytes.check(text.len() + piece.len())?;
            text.push_str(&piece);
        }
    }
}

fn value(tag: &BytesStart<'_>, shown: &Option<String>) -> Value {
    let shown = shown.as_deref().map(str::trim);
    let typed = || match attribute(tag, "value-type")?.as_str() {
        // A cell in error keeps the type of its formula, and the value 0.
        _ if shown.is_some_and(|text| spreadsheet::is_error(text) && !text.starts_with("##")) => {
            None
        }
        "float" | "percentage" | "currency" => {
            Some(Value::Number(attribute(tag, "value")?.parse().ok()?))
        }
        "date" => {
            let moment =
                Calendar::new(DateOrder::YearFirst).parse(&attribute(tag, "date-value")?)?;
            Some(Value::Date(moment.start() / DAY + f64::from(DAYS_TO_1970)))
        }
        "time" => Some(Value::Duration(
            duration(&attribute(tag, "time-value")?)? / DAY,
        )),
        "string" if shown.is_none() => Some(Value::Text(attribute(tag, "string-value")?.into())),
        _ => None,
    };
    typed()
        .or_else(|| shown.map(|text| Value::Text(text.into())))
        .unwrap_or(Value::Empty)
}

impl Book {
    fn sheet(&mut self, name: &str) -> Result<&mut Sheet, Error> {
        let found = self.0.iter_mut().find(|(own, ..)| own == name);
        found.map(|(.., sheet)| sheet).ok_or(Error::Empty)
    }
}

impl Workbook for Book {
    fn sheets(&self) -> Vec<(String, bool)> {
        self.0
            .iter()
            .map(|(name, is_visible, _)| (name.clone(), *is_visible))
            .collect()
    }

    fn rows_of_numbers(&mut self, name: &str) -> Result<usize, Error> {
        Ok(self.sheet(name)?.rows_of_numbers())
    }

    fn take(&mut self, name: &str) -> Result<Sheet, Error> {
        self.sheet(name).map(std::mem::take)
    }

    fn day_count(&self) -> DayCount {
        DayCount::Plain
    }
}

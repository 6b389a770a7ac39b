//! From bytes to rows: plain text as it is, and every other format as a grid of typed cells.

mod archive;
mod json;
#[cfg(feature = "parquet")]
mod parquet;
mod workbook;

use std::io::Read;

use crate::bytes::{self, PARQUET, XLS, ZIP, begins_as_json};
use crate::lookup::position;
use crate::rows::Split;
use crate::time::serial::DayCount;
use crate::{Error, Options, Place, Summary, Warning, encoding};
use archive::Archive;

/// The format of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Text,
    Sheet(DayCount),
    Json,
    #[cfg(feature = "parquet")]
    Parquet,
}

pub(crate) struct Source {
    /// The input's own text, or a [`Grid`](crate::grid::Grid).
    pub text: String,
    pub origin: Origin,
    pub form: Lines,
    /// The place in the input of each line, if the table was reshaped.
    pub places: Vec<u32>,
    /// The delimiter of the input, if it is text that was reshaped.
    pub delimiter: Option<Split>,
    /// The column that tells the series apart, if the format has one.
    pub by: Option<String>,
    /// What is known of the reading so far.
    pub summary: Summary,
    pub warnings: Vec<Warning>,
}

/// What is known of the lines of a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lines {
    /// They may hold titles, a header, comments and notes.
    Free,
    /// They are rows, of which the first may be a header.
    Records,
    /// The first holds the names, and all the others are data.
    Keyed,
}

impl Source {
    pub(crate) fn new(text: String, origin: Origin, form: Lines) -> Self {
        Self {
            text,
            origin,
            form,
            places: Vec::new(),
            delimiter: None,
            by: None,
            summary: Summary::default(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn load(input: impl Read, options: &Options) -> Result<Self, Error> {
        options
            .encoding
            .as_deref()
            .map(encoding::named)
            .transpose()?;
        let (mut bytes, mut table) = (bytes::load(input)?, options.table.as_deref());
        let mut unpacked = None;
        if bytes.starts_with(ZIP)
            && let Some(member) = Archive::open(&bytes)?.member(table)?
        {
            table = table.filter(|_| !member.was_named);
            (bytes, unpacked) = (member.bytes, Some((member.name, member.warning)));
        }
        let mut source = Self::of_table(bytes, table, options)?;
        if let Some((name, warning)) = unpacked {
            source.summary.table.get_or_insert(name);
            source.warnings.extend(warning);
        }
        Ok(source)
    }

    fn of_table(bytes: Vec<u8>, table: Option<&str>, options: &Options) -> Result<Self, Error> {
        let is_workbook = bytes.starts_with(ZIP) || bytes.starts_with(XLS);
        if is_workbook {
            return workbook::read(&bytes, options.sheet.as_deref().or(table));
        } else if options.sheet.is_some() {
            return Err(Error::NotAWorkbook);
        }
        let source = if bytes.starts_with(PARQUET) {
            #[cfg(not(feature = "parquet"))]
            return Err(Error::Unsupported("a Parquet file"));
            #[cfg(feature = "parquet")]
            parquet::read(bytes)?
        } else {
            Self::of_text(bytes, table, options)?
        };
        if table.is_some() && source.summary.table.is_none() {
            return Err(Error::OneTable);
        }
        Ok(source)
    }

    fn of_text(bytes: Vec<u8>, table: Option<&str>, options: &Options) -> Result<Self, Error> {
        let given = options
            .encoding
            .as_deref()
            .map(encoding::named)
            .transpose()?;
        let (text, encoding) = encoding::decode(bytes, given)?;
        let mut source = if is_markup(&text) {
            return Err(Error::Unsupported("a web page or an XML document"));
        } else if options.delimiter.is_none() && begins_as_json(json::unwrapped(&text).as_bytes()) {
            json::read(json::unwrapped(&text), table, options.by.as_deref())?
        } else {
            Self::new(text, Origin::Text, Lines::Free)
        };
        source.summary.encoding = encoding;
        Ok(source)
    }

    /// One line of JSON Lines.
    pub(crate) fn of_record(line: &str) -> Result<Self, Error> {
        json::read(&format!("[{line}]"), None, None)
    }

    /// Whether the text is the input's own.
    pub(crate) fn is_plain(&self) -> bool {
        self.origin == Origin::Text && self.form == Lines::Free
    }

    /// The number of the line, row or record of the input that a line of the text came from.
    pub(crate) fn number(&self, line: usize) -> usize {
        let row = line.saturating_sub(usize::from(self.form == Lines::Keyed));
        self.places
            .get(row.wrapping_sub(1))
            .map_or(row, |&number| number as usize)
    }

    pub(crate) fn place(&self, line: usize) -> Place {
        match self.origin {
            Origin::Text => Place::Line(self.number(line)),
            Origin::Sheet(_) => Place::Row(self.number(line)),
            _ => Place::Record(self.number(line)),
        }
    }
}

/// The table that is `wanted`, by its whole path or by the last part of it. Without one, the first,
/// with a warning if there are others.
fn choose(
    paths: &[String],
    mark: char,
    wanted: Option<&str>,
) -> Result<(usize, Option<Warning>), Error> {
    let Some(wanted) = wanted else {
        let (read, others) = paths.split_first().ok_or(Error::Empty)?;
        let warning = (!others.is_empty()).then(|| Warning::SeveralTables {
            read: read.clone(),
            others: others.to_vec(),
        });
        return Ok((0, warning));
    };
    let last_part = |path: &String| path.rsplit(mark).next().unwrap_or_default().to_owned();
    let parts = Vec::from_iter(paths.iter().map(last_part));
    let by_part = || {
        position(&parts, wanted)
            .filter(|&at| parts.iter().filter(|&part| *part == parts[at]).count() == 1)
    };
    let index = position(paths, wanted)
        .or_else(by_part)
        .ok_or_else(|| Error::UnknownTable {
            name: wanted.into(),
            tables: paths.to_vec(),
        })?;
    Ok((index, None))
}

fn is_markup(text: &str) -> bool {
    let start = text.trim_start().as_bytes();
    let begins = |tag: &&str| {
        start
            .get(..tag.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(tag.as_bytes()))
    };
    ["<!doctype", "<html", "<?xml", "<table"].iter().any(begins)
}

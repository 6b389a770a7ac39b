//! From bytes to delimited text. Sheets and JSON are rewritten with tabs, so that one parser reads all.

mod encoding;
mod grid;
mod json;
mod sheet;

use std::io::{ErrorKind, Read};

use flate2::bufread::MultiGzDecoder;

use crate::{Error, Limit, Options, Place};

/// What the text was before it became text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Text,
    Sheet,
    /// `keyed` if the first line was made of the keys, and so is a header and no record.
    Json {
        keyed: bool,
    },
}

impl Origin {
    /// The place in the input that a line of the text came from.
    pub(crate) fn place(self, line: usize) -> Place {
        match self {
            Self::Text => Place::Line(line),
            Self::Sheet => Place::Row(line),
            Self::Json { keyed } => Place::Record(line.saturating_sub(usize::from(keyed))),
        }
    }
}

pub(crate) struct Source {
    pub text: String,
    pub origin: Origin,
    pub sheet: Option<String>,
    pub encoding: Option<&'static str>,
}

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";

/// The first bytes of files that people take for tables.
const OTHER_FORMATS: [(&[u8], &str); 10] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an xls workbook or one locked with a password",
    ),
    (b"%PDF-", "a PDF document"),
    (b"PAR1\x15", "a Parquet file"),
    (b"\x89HDF", "an HDF5 or NetCDF file"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"SQLite format", "an SQLite database"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"BZh91AY", "a bzip2 archive"),
    (GZIP, "a file compressed many times over"),
];

impl Source {
    pub(crate) fn load(input: impl Read, options: &Options) -> Result<Self, Error> {
        let encoding = options
            .encoding
            .as_deref()
            .map(encoding::named)
            .transpose()?;
        let mut bytes = read_bounded(input, Limit::Bytes.max())?;
        // A browser that downloads a gzipped file sometimes leaves a second layer on it.
        for _ in 0..2 {
            if bytes.starts_with(GZIP) {
                bytes = read_bounded(MultiGzDecoder::new(&bytes[..]), Limit::Bytes.max()).map_err(
                    |error| match error {
                        Error::Io(cause) => damaged("gzip stream", cause),
                        other => other,
                    },
                )?;
            }
        }
        if let Some((_, format)) = OTHER_FORMATS
            .iter()
            .find(|(magic, _)| bytes.starts_with(magic))
        {
            return Err(Error::Unsupported(format));
        }
        if bytes.starts_with(ZIP) {
            let (name, text) = sheet::to_text(&bytes, options.sheet.as_deref())?;
            return Ok(Self {
                text,
                origin: Origin::Sheet,
                sheet: Some(name),
                encoding: None,
            });
        }
        if options.sheet.is_some() {
            return Err(Error::NotAWorkbook);
        }
        let (mut text, encoding) = encoding::decode(bytes, encoding)?;
        let mut origin = Origin::Text;
        if is_markup(&text) {
            return Err(Error::Unsupported("a web page or an XML document"));
        } else if options.delimiter.is_none() && json::begins(json::unwrapped(&text).as_bytes()) {
            (text, origin) = json::to_text(json::unwrapped(&text))?;
        }
        Ok(Self {
            text,
            origin,
            sheet: None,
            encoding,
        })
    }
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

fn damaged(format: &'static str, cause: impl ToString) -> Error {
    Error::Damaged {
        format,
        cause: cause.to_string(),
    }
}

/// Reads to the end, but stops as soon as the input or one of its lines is too long.
fn read_bounded(mut input: impl Read, max_bytes: usize) -> Result<Vec<u8>, Error> {
    let mut chunk = vec![0; 1 << 16];
    let mut bytes = Vec::new();
    let (mut line_start, mut lines) = (0, 0);
    loop {
        let fresh = match input.read(&mut chunk) {
            Ok(0) => return Ok(bytes),
            Ok(count) => &chunk[..count],
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error.into()),
        };
        if bytes.len() + fresh.len() > max_bytes {
            return Err(Error::TooLarge(Limit::Bytes));
        }
        let line_end = bytes.len() + memchr::memchr2(b'\n', b'\r', fresh).unwrap_or(fresh.len());
        if line_end - line_start > Limit::LineBytes.max() && has_lines(&bytes) {
            return Err(Error::TooLarge(Limit::LineBytes));
        }
        // Endless short lines would otherwise be refused only at the limit on bytes.
        lines += memchr::memchr_iter(b'\n', fresh).count();
        if lines > Limit::Values.max() && has_lines(&bytes) {
            return Err(Error::TooLarge(Limit::Values));
        }
        if let Some(last) = memchr::memrchr2(b'\n', b'\r', fresh) {
            line_start = bytes.len() + last + 1;
        }
        bytes.extend_from_slice(fresh);
    }
}

fn has_lines(bytes: &[u8]) -> bool {
    !(bytes.starts_with(GZIP) || bytes.starts_with(ZIP) || json::begins(bytes))
}

/// Appends a cell so that splitting at tabs gives it back, on one line.
fn push_cell(text: &mut String, cell: &str) {
    if cell.contains(['"', '\t', '\n', '\r']) {
        text.push('"');
        text.push_str(&cell.replace('"', "\"\"").replace(['\t', '\n', '\r'], " "));
        text.push('"');
    } else {
        text.push_str(cell);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_input_is_refused_at_the_limit() {
        let lines = || std::io::repeat(b'\n');
        assert!(matches!(
            read_bounded(lines(), 100_000),
            Err(Error::TooLarge(Limit::Bytes))
        ));
        assert_eq!(
            read_bounded(lines().take(100_000), 100_000).unwrap().len(),
            100_000
        );
    }
}

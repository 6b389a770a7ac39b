//! Splits text into rows of trimmed cells.
//!
//! A CSV parser would not do: it drops empty lines, knows no aligned columns, and lets a stray quote in
//! a title swallow the table.

use std::borrow::Cow;
use std::ops::Range;

use crate::cell::{self, spreadsheet};
use crate::{Limit, grid};

/// How a line falls into cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Split {
    /// At this ASCII character.
    Byte(u8),
    /// At any run of spaces, except between a date and its time of day.
    Blanks,
    /// At two spaces or more, so that cells may hold single ones.
    Gaps,
    /// As the cells of a [`Grid`](crate::grid::Grid).
    Grid,
}

impl Split {
    /// Not at all: decoded text has no zero byte.
    pub(crate) const WHOLE: Self = Self::Byte(0);
    pub(crate) const COMMA: Self = Self::Byte(b',');

    pub(crate) fn is_spaces(self) -> bool {
        matches!(self, Self::Blanks | Self::Gaps)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    /// The line on which the row begins, from 1.
    pub line: usize,
    /// The byte at which it begins.
    pub offset: usize,
    pub text: &'a str,
    /// Never more than one past the limit on columns.
    pub cells: Vec<Cow<'a, str>>,
    /// In a grid, whether each cell was stored as a number.
    numbers: Vec<bool>,
    is_comment: bool,
}

/// Which lines are comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comments {
    /// Those that begin with `#`, `//` or `% `.
    Usual,
    /// The same, but `#` before a letter or a digit begins the name of a row.
    BesideNames,
    None,
}

impl Row<'_> {
    /// The cell, which is empty past the end of the row.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// Whether the source stored the cell as a number, so that its text has a decimal point.
    pub(crate) fn is_number(&self, column: usize) -> bool {
        self.numbers.get(column) == Some(&true)
    }

    /// The row as a message shows it.
    pub(crate) fn shown(&self) -> String {
        self.text.replace(grid::NUMBER, "")
    }

    /// The number of cells, without the empty ones at the end.
    pub(crate) fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells
            .iter()
            .map(|cell| &**cell)
            .filter(|cell| !cell.is_empty())
    }

    /// The text after the mark, if the row begins as a comment does.
    pub(crate) fn comment(&self) -> Option<&str> {
        self.is_comment.then(|| comment(self.text))?
    }
}

fn comment(line: &str) -> Option<&str> {
    let line = line.trim_ascii_start();
    line.strip_prefix('#')
        .or_else(|| line.strip_prefix("//"))
        .or_else(|| line.strip_prefix("% "))
}

/// A position in the text, from which rows are read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    pub split: Split,
    comments: Comments,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(text: &'a str, split: Split) -> Self {
        Self {
            text,
            offset: 0,
            line: 1,
            split,
            comments: Comments::Usual,
        }
    }

    pub(crate) fn with_split(self, split: Split) -> Self {
        Self { split, ..self }
    }

    pub(crate) fn with_comments(self, comments: Comments) -> Self {
        Self { comments, ..self }
    }

    /// The same way of reading, for another `text` that begins at this `line`.
    pub(crate) fn over(self, text: &str, line: usize) -> Rows<'_> {
        Rows {
            text,
            offset: 0,
            line,
            split: self.split,
            comments: self.comments,
        }
    }

    /// The position from which `row` is the next row.
    pub(crate) fn at(self, row: &Row<'_>) -> Self {
        Self {
            offset: row.offset,
            line: row.line,
            ..self
        }
    }

    /// Reads the next row into `row`, whose memory is used again. False at the end.
    pub(crate) fn read(&mut self, row: &mut Row<'a>) -> bool {
        let rest = &self.text[self.offset..];
        if rest.is_empty() {
            return false;
        }
        (row.line, row.offset) = (self.line, self.offset);
        row.cells.clear();
        row.numbers.clear();
        let stop = memchr::memchr3(b'\n', b'\r', b'"', rest.as_bytes()).unwrap_or(rest.len());
        let has_quote = rest.as_bytes().get(stop) == Some(&b'"');
        let mut end = if has_quote { line_end(rest) } else { stop };
        let is_marked = comment(&rest[..end]).is_some_and(|text| match self.comments {
            Comments::Usual => true,
            Comments::BesideNames => !text.starts_with(char::is_alphanumeric),
            Comments::None => false,
        });
        match self.split {
            Split::Grid => {
                for cell in rest[..end].split('\t') {
                    let number = cell.strip_prefix(grid::NUMBER);
                    row.numbers.push(number.is_some());
                    row.cells.push(number.unwrap_or_else(|| trim(cell)).into());
                }
            }
            Split::Byte(delimiter) if has_quote => {
                let within = if is_marked { &rest[..end] } else { rest };
                end = split_quoted(within, delimiter, &mut row.cells);
                self.line += line_breaks(&rest[..end]);
            }
            Split::Byte(delimiter) => split_plain(&rest[..end], delimiter, &mut row.cells),
            spaces => row.cells.extend(spans(&rest[..end], spaces).map(|span| {
                let text = &rest[span];
                quoted(text)
                    .filter(|&length| length == text.len())
                    .map_or_else(|| trim(text).into(), |_| unquote(text))
            })),
        }
        row.text = &rest[..end];
        // A line of hashes is a rule, unless it is one cell among others.
        let is_rule = || {
            row.text.trim().bytes().all(|byte| byte == b'#')
                || (self.split.is_spaces() && row.cell(0).starts_with("##"))
        };
        row.is_comment = is_marked && (!spreadsheet::is_error(row.cell(0)) || is_rule());
        // Python's csv module on Windows ends its lines with CR CR LF.
        let ending = match rest.as_bytes()[end..] {
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            [b'\r', b'\r', b'\n', ..] => 3,
            _ => 1,
        };
        self.offset += end + ending;
        self.line += 1;
        true
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let mut row = Row::default();
        self.read(&mut row).then_some(row)
    }
}

fn line_end(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

fn line_breaks(text: &str) -> usize {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        .count()
}

/// Also drops the byte-order marks that joining files leaves inside them.
fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell
            .trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}'),
    }
}

fn split_plain<'a>(line: &'a str, delimiter: u8, cells: &mut Vec<Cow<'a, str>>) {
    let mut start = 0;
    // Cells are too short for a vectorized search to pay.
    let ends = (0..line.len()).filter(|&at| line.as_bytes()[at] == delimiter);
    for end in ends.take(Limit::Columns.max()) {
        cells.push(trim(&line[start..end]).into());
        start = end + 1;
    }
    cells.push(trim(&line[start..]).into());
}

/// Splits the row at the start of `text`, and returns its length. A quote that does not enclose a whole
/// cell is an ordinary character.
fn split_quoted<'a>(text: &'a str, delimiter: u8, cells: &mut Vec<Cow<'a, str>>) -> usize {
    let bytes = text.as_bytes();
    let skip_spaces = |at: usize| {
        at + bytes[at..]
            .iter()
            .take_while(|&&byte| byte != delimiter && matches!(byte, b' ' | b'\t'))
            .count()
    };
    let ends_cell = |at: usize| {
        bytes
            .get(at)
            .is_none_or(|byte| [delimiter, b'\n', b'\r'].contains(byte))
    };
    let mut start = 0;
    loop {
        start = skip_spaces(start);
        let closed = quoted(&text[start..])
            .map(|length| start + length)
            .filter(|&close| ends_cell(skip_spaces(close)));
        let (cell, end) = if let Some(close) = closed {
            (unquote(&text[start..close]), skip_spaces(close))
        } else {
            let end = memchr::memchr3(delimiter, b'\n', b'\r', &bytes[start..])
                .map_or(text.len(), |length| start + length);
            (trim(&text[start..end]).into(), end)
        };
        if cells.len() <= Limit::Columns.max() {
            cells.push(cell);
        }
        if bytes.get(end) != Some(&delimiter) {
            return end;
        }
        start = end + 1;
    }
}

/// The length of the quoted string at the start of `text`, with both quotes.
fn quoted(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = bytes.starts_with(b"\"").then_some(1)?;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

fn unquote(text: &str) -> Cow<'_, str> {
    let inner = trim(&text[1..text.len() - 1]);
    if inner.contains('"') {
        inner.replace("\"\"", "\"").into()
    } else {
        inner.into()
    }
}

/// The bytes that each cell takes in a line of columns set apart by spaces.
pub(crate) fn spans(line: &str, split: Split) -> impl Iterator<Item = Range<usize>> {
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t');
    let word_after = move |at: usize| {
        let start = at
            + line.as_bytes()[at..]
                .iter()
                .position(|byte| !is_space(byte))?;
        let inner = start + quoted(&line[start..]).unwrap_or(0);
        Some(
            start
                ..line.as_bytes()[inner..]
                    .iter()
                    .position(is_space)
                    .map_or(line.len(), |length| inner + length),
        )
    };
    let mut next = word_after(0);
    let cells = std::iter::from_fn(move || {
        let mut span = next.take()?;
        while let Some(word) = word_after(span.end) {
            let joined = &line[span.end..word.start] == " "
                && (split == Split::Gaps
                    || continues_time(&line[span.clone()], &line[span.start..word.end]));
            if !joined {
                next = Some(word);
                break;
            }
            span.end = word.end;
        }
        Some(span)
    });
    cells.take(Limit::Columns.max() + 1)
}

/// Whether `longer` adds a time of day, AM, PM or UTC to the time `start`.
fn continues_time(start: &str, longer: &str) -> bool {
    let word = &longer[start.len() + 1..];
    (word.contains(':') || ["AM", "PM", "UTC"].contains(&word)) && cell::is_time(longer)
}

//! A text table or JSON Lines, line by line.

use std::collections::HashMap;
use std::ops::ControlFlow::{self, Continue};

use serde::de::IgnoredAny;

use super::feed::{Feed, Piece};
use super::{Entry, Event, Tell};
use crate::bytes::{begins_as_json, has_lines};
use crate::extract::{LineReader, Parsed, chooses};
use crate::reshape::LAYOUTS;
use crate::rows::Row;
use crate::select::Roles;
use crate::shape::Shape;
use crate::source::Source;
use crate::{Error, Limit, Options, Place, Time, encoding};

pub(super) enum Outcome {
    /// The rows have been told, to the end of the input or until the host had enough.
    Told(Result<(), Error>),
    /// Nothing has been told, since the first lines leave this error.
    Unsettled(Error),
    /// Nothing has been told, since the input must be read whole.
    NotLines,
}

/// `can_wait` if the end of the input is sure to come.
pub(super) fn follow(
    feed: &mut Feed<impl Iterator<Item = Piece>>,
    options: &Options,
    can_wait: bool,
    tell: Tell<'_>,
) -> Outcome {
    attempt(feed, options, can_wait, tell).unwrap_or_else(Outcome::Unsettled)
}

fn attempt(
    feed: &mut Feed<impl Iterator<Item = Piece>>,
    options: &Options,
    can_wait: bool,
    tell: Tell<'_>,
) -> Result<Outcome, Error> {
    let Some(source) = source(feed.complete(), options)? else {
        return Ok(Outcome::NotLines);
    };
    let shape = Shape::find(&source, options)?;
    let is_reshaped = LAYOUTS
        .iter()
        .any(|recognize| !matches!(recognize(&shape, options), Ok(None)));
    if is_reshaped || shape.sample.iter().any(|row| row.text.contains('\n')) {
        return Ok(Outcome::NotLines);
    } else if shape.sample.is_empty() {
        return Err(Error::Empty);
    }
    let roles = Roles::assign(&shape, options)?;
    let others = shape.names(&roles.others);
    let mut reader = LineReader::new(&shape, roles, options)?;
    let [back, same, on] = steps(&mut reader, &shape);
    // A log may have a few rows out of order. More must be sorted.
    if back > on || (can_wait && 20 * back > on) {
        return Ok(Outcome::NotLines);
    } else if same > 0
        && 2 * same >= on
        && options.by.is_none()
        && options.time == Time::Auto
        && !others.is_empty()
    {
        return Err(Error::LongTable(others));
    }
    let (columns, by) = reader.names();
    let mut teller = Teller {
        shape: &shape,
        reader,
        options,
        columns,
        tell,
        line: 0,
        empty_lines: 0,
    };
    Ok(Outcome::Told(teller.run(feed, by.as_deref())))
}

/// The first lines as a source, if the input has one row on each line.
fn source(head: &[u8], options: &Options) -> Result<Option<Source>, Error> {
    let is_wide_text = 8 * memchr::memchr_iter(0, head).count() > head.len();
    let needs_all =
        options.absent.is_some() || options.frequency.is_some() || options.table.is_some();
    if needs_all
        || is_wide_text
        || !head.contains(&b'\n')
        || !(has_lines(head) || begins_as_json(head))
    {
        return Ok(None);
    }
    if options.delimiter.is_some() || !begins_as_json(head) {
        let text = Vec::from_iter(head.iter().map(|&byte| if byte == 0 { b'?' } else { byte }));
        return Ok(Some(Source::load(&text[..], options)?).filter(Source::is_plain));
    }
    let is_record =
        |line: &&[u8]| line.starts_with(b"{") && serde_json::from_slice::<IgnoredAny>(line).is_ok();
    let lines = || head.split(|&byte| byte == b'\n');
    let records = Vec::from_iter(lines().filter(is_record));
    if records.is_empty() || !head.starts_with(b"{") {
        return Ok(None);
    }
    let source = Source::load(&records.join(&b'\n')[..], options)?;
    Ok((source.by.is_none() && source.text.lines().count() == records.len() + 1).then_some(source))
}

/// How often the time of the first rows goes back, stays, and goes on, each within its group.
fn steps(reader: &mut LineReader<'_>, shape: &Shape<'_>) -> [usize; 3] {
    let (mut last, mut counts) = (HashMap::new(), [0; 3]);
    for row in &shape.sample {
        let Ok(Some(parsed)) = reader.read(&mut row.clone(), Place::Line(row.line)) else {
            continue;
        };
        let order = parsed
            .label
            .and_then(|label| reader.clock.order_and_local_time(&label).0);
        if let Some((now, before)) =
            order.and_then(|order| Some((order, last.insert(parsed.group, order)?)))
        {
            counts[(now.total_cmp(&before) as i8 + 1) as usize] += 1;
        }
    }
    counts
}

struct Teller<'a, 'b> {
    shape: &'a Shape<'a>,
    reader: LineReader<'a>,
    options: &'a Options,
    columns: Vec<String>,
    tell: Tell<'b>,
    /// The lines so far, and the empty ones among the last of them. Those count only if data follow.
    line: usize,
    empty_lines: usize,
}

impl Teller<'_, '_> {
    fn run(
        &mut self,
        feed: &mut Feed<impl Iterator<Item = Piece>>,
        by: Option<&str>,
    ) -> Result<(), Error> {
        let mut flow = self.begin(feed.complete(), by);
        while flow.is_continue() && !feed.has_ended() && (self.tell)(Event::Pause).is_continue() {
            if feed.advance()
                && (self.tell)(Event::Fault(&Error::TooLarge(Limit::LineBytes))).is_break()
            {
                break;
            }
            feed.gather()?;
            flow = self.lines(feed.complete());
        }
        if flow.is_continue() && feed.has_ended() && feed.ends_within_a_line() {
            _ = (self.tell)(Event::Unfinished);
        }
        Ok(())
    }

    fn begin(&mut self, head: &[u8], by: Option<&str>) -> ControlFlow<()> {
        (self.tell)(Event::Begin {
            columns: &self.columns,
            by,
            layout: Some(self.reader.layout.clone()),
        })?;
        self.reader
            .warnings
            .iter()
            .try_for_each(|warning| (self.tell)(Event::Warning(warning)))?;
        if !self.shape.source.is_plain() {
            return self.lines(head);
        }
        self.line = memchr::memchr_iter(b'\n', head).count();
        let mut rows = self.shape.body.skip_while(|row| row.text.is_empty());
        rows.try_for_each(|row| self.row(row))
    }

    fn lines(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.line += 1;
            match self.text(line) {
                Ok(text) => self
                    .shape
                    .body
                    .over(&text, self.line)
                    .try_for_each(|row| self.row(row))?,
                Err(error) => (self.tell)(Event::Fault(&error))?,
            }
        }
        Continue(())
    }

    /// A line as the shape's own text would hold it. The fields of a record are put in the order of the columns.
    fn text(&self, line: &[u8]) -> Result<String, Error> {
        if self.shape.source.is_plain() || line.trim_ascii().is_empty() {
            let given = self
                .options
                .encoding
                .as_deref()
                .map(encoding::named)
                .transpose()?;
            let decoded = encoding::decode(line.into(), given);
            return decoded
                .map(|(text, _)| text)
                .map_err(|_| Error::Binary(Place::Line(self.line)));
        }
        let damaged = || Error::damaged("JSON", format!("line {} is not a record", self.line));
        let record = Source::of_record(&String::from_utf8_lossy(line)).map_err(|_| damaged())?;
        let (names, cells) = record
            .text
            .trim_end_matches('\n')
            .split_once('\n')
            .ok_or_else(damaged)?;
        let cell = |name: &str| {
            names
                .split('\t')
                .zip(cells.split('\t'))
                .find(|pair| pair.0 == name)
                .map_or("", |pair| pair.1)
        };
        Ok(Vec::from_iter(self.shape.columns.iter().map(|column| cell(&column.name))).join("\t"))
    }

    fn row(&mut self, mut row: Row<'_>) -> ControlFlow<()> {
        if row.text.trim().is_empty() {
            self.empty_lines += usize::from(self.reader.counts_empty_lines());
            return Continue(());
        }
        let place = Place::Line(row.line);
        match self.reader.read(&mut row, place) {
            Ok(None) => Continue(()),
            Err(error) => (self.tell)(Event::Fault(&error)),
            Ok(Some(parsed)) => {
                for _ in 0..std::mem::take(&mut self.empty_lines) {
                    self.values(&Parsed {
                        values: vec![f64::NAN],
                        ..Parsed::default()
                    })?;
                }
                self.values(&parsed)
            }
        }
    }

    fn values(&mut self, parsed: &Parsed) -> ControlFlow<()> {
        let (group, only) = (parsed.group.as_deref(), &self.options.only);
        if group.is_some_and(|group| {
            !only.is_empty() && !only.iter().any(|wanted| chooses(wanted, group))
        }) {
            return Continue(());
        }
        parsed
            .faults
            .iter()
            .try_for_each(|fault| (self.tell)(Event::Fault(fault)))?;
        for (column, &value) in self.columns.iter().zip(&parsed.values) {
            let of_group = group.map(|group| {
                crate::naming::of_group(group, (self.columns.len() > 1).then_some(column))
            });
            let label = parsed
                .label
                .as_deref()
                .map(|label| (self.reader.clock, label));
            (self.tell)(Event::Row(Entry::new(
                of_group.as_ref().unwrap_or(column),
                value,
                label,
            )))?;
        }
        Continue(())
    }
}

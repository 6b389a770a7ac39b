//! The shape of a table, found from its first rows: delimiter, header, and the kind of each column.

mod aligned;
mod dialect;
mod first_data;
mod header;
mod layout;
mod pattern;
mod sample;

use std::collections::HashMap;

use crate::cell::missing::{self, Missing};
use crate::cell::{Kind, number};
use crate::lookup::position;
use crate::rows::{Comments, Row, Rows, Split};
use crate::source::{Lines, Origin, Source};
use crate::{Decimal, Error, Options, Warning};
pub(crate) use aligned::Alignment;
use pattern::Pattern;
use sample::first_rows;

pub(crate) struct Column {
    pub name: String,
    pub kind: Kind,
    /// The decimal mark that was given, or that its numbers show.
    pub decimal: Option<Decimal>,
    /// Whether it comes first and has no name, like the row names of R and pandas.
    pub is_index: bool,
    pub is_named: bool,
}

impl Column {
    /// False for what a separator at the end of each line leaves.
    pub(crate) fn is_used(&self) -> bool {
        self.is_named || self.kind != Kind::Empty
    }

    /// Whether it is called one of `names`, apart from a unit in brackets.
    pub(crate) fn is_called(&self, names: &[&str]) -> bool {
        let name = self.name.split(['(', '[']).next().unwrap_or_default();
        names.contains(&name.trim().to_lowercase().as_str())
    }
}

pub(crate) struct Shape<'a> {
    pub source: &'a Source,
    /// The rows below the header and the units.
    pub body: Rows<'a>,
    pub header: Option<Row<'a>>,
    pub columns: Vec<Column>,
    /// The first rows of data.
    pub sample: Vec<Row<'a>>,
    /// Whether the sample reaches the end of the input.
    pub is_complete: bool,
    /// The decimal mark, if all the columns that show one agree.
    pub decimal: Option<Decimal>,
    pub alignment: Alignment,
    pub missing: Missing,
    pub declared_missing: Vec<String>,
    pub skipped_above: usize,
    pub warnings: Vec<Warning>,
    pattern: Pattern,
}

impl<'a> Shape<'a> {
    pub(crate) fn find(source: &'a Source, options: &Options) -> Result<Self, Error> {
        let mut missing = Missing::default();
        missing.add(&options.missing);
        let is_keyed = source.form == Lines::Keyed;
        let mut top = Rows::new(
            &source.text,
            if source.is_plain() {
                Split::Gaps
            } else {
                Split::Grid
            },
        );
        let ignored = top
            .by_ref()
            .take(if is_keyed { 0 } else { options.skip })
            .filter(|row| row.width() > 0)
            .count();
        let mut top = top.with_comments(if source.form == Lines::Free {
            sample::comments(top)
        } else {
            Comments::None
        });
        if source.is_plain() {
            top = top.with_split(dialect::find(top, options, &missing)?);
        }
        let (mut above, is_complete) = first_rows(top)?;
        let pattern = Pattern::of(&above, &missing);
        let layout = header::Finder {
            rows: &above,
            pattern: &pattern,
            missing: &missing,
            split: top.split,
            options,
        }
        .layout(is_keyed)?;
        let mut sample = above.split_off(layout.start);
        let mut body = top;
        if let Some(last) = above.last() {
            body = top.at(last);
            body.next();
        }
        let prose = above
            .iter()
            .enumerate()
            .filter(|(index, _)| Some(*index) != layout.header)
            .map(|(_, row)| row);
        let declared_missing: Vec<String> = prose
            .clone()
            .flat_map(|row| missing::declared(row.text))
            .collect();
        let skipped_above = ignored + prose.count();
        missing.add(&declared_missing);

        // A row that overruns the header is an error, since its cells may have slipped.
        let width = if layout.names.is_empty() {
            pattern.width
        } else {
            layout.names.len()
        };
        sample.retain(|row| !pattern.is_comment(row));
        sample.truncate(
            sample
                .iter()
                .rposition(|row| pattern.is_data(row, &missing))
                .map_or(sample.len(), |last| last + 1),
        );
        let alignment = Alignment::of(&sample, top.split, width);
        for row in &mut sample {
            alignment.place(row);
        }
        let doubt = layout.doubt.map(|index| &above[index]);
        let warnings = doubt.map(|row| Warning::SkippedRow {
            place: source.place(row.line),
            text: row.shown(),
        });
        let mut shape = Self {
            source,
            body,
            header: layout.header.map(|index| above.swap_remove(index)),
            columns: Vec::new(),
            sample,
            is_complete,
            decimal: None,
            alignment,
            missing,
            declared_missing,
            skipped_above,
            warnings: warnings.into_iter().collect(),
            pattern,
        };
        shape.describe_columns(layout.names, width, options.decimal);
        if options.header.is_none() && shape.header.is_none() && width == 1 {
            shape.warnings.extend(shape.possible_header());
        }
        Ok(shape)
    }

    /// pandas heads a series without a name with `0`, and people head one with its year.
    fn possible_header(&self) -> Option<Warning> {
        let first = self.sample.first()?.cell(0);
        let is_name = first
            .parse::<u16>()
            .is_ok_and(|number| number == 0 || (1900..2100).contains(&number));
        let are_fractions =
            self.sample.len() > 10 && self.cells(0).skip(1).all(|cell| cell.contains(['.', ',']));
        (is_name && are_fractions && self.source.origin != Origin::Json)
            .then(|| Warning::PossibleHeader { text: first.into() })
    }

    fn describe_columns(&mut self, mut names: Vec<String>, width: usize, decimal: Option<Decimal>) {
        names.resize(width, String::new());
        let kinds = pattern::kinds(self.sample.iter(), width, &self.missing);
        let first =
            (0..width).find(|&index| kinds[index] != Kind::Empty || !names[index].is_empty());
        let mut uses = HashMap::new();
        names
            .iter()
            .for_each(|name| *uses.entry(name.as_str()).or_insert(0) += 1);
        let describe = |(index, name): (usize, &String)| Column {
            name: match name.as_str() {
                "" if width == 1 => "value".into(),
                "" => format!("column {}", index + 1),
                _ if uses[name.as_str()] > 1 => format!("{name} (column {})", index + 1),
                _ => name.clone(),
            },
            kind: kinds[index],
            is_named: !name.is_empty() || width == 1,
            decimal: decimal.or_else(|| {
                number::usual_decimal(
                    self.sample
                        .iter()
                        .filter(|row| !row.is_number(index))
                        .map(|row| row.cell(index))
                        .filter(|cell| !self.missing.is_word(cell)),
                )
            }),
            is_index: self.header.is_some()
                && width > 1
                && Some(index) == first
                && ["", "Unnamed: 0", "...1"].contains(&name.as_str()),
        };
        self.columns = names.iter().enumerate().map(describe).collect();
        let mut shown = self
            .columns
            .iter()
            .filter(|column| column.kind == Kind::Number)
            .filter_map(|column| column.decimal);
        self.decimal = shown
            .next()
            .filter(|&first| shown.all(|other| other == first));
    }

    /// The cells of a column in the sample, without the missing ones.
    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample
            .iter()
            .map(move |row| row.cell(column))
            .filter(|cell| !self.missing.is_word(cell))
    }

    /// All the rows below the header that are not empty, comments or the header again, and whether
    /// the cells of each could be told apart.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (Row<'a>, bool)> {
        let rows = self
            .body
            .filter(|row| row.width() > 0 && !self.is_comment(row));
        let placed = rows.map(|mut row| {
            let is_placed = self.alignment.place(&mut row);
            (row, is_placed)
        });
        placed.filter(|(row, _)| !self.is_header(row))
    }

    pub(crate) fn is_header(&self, row: &Row<'_>) -> bool {
        self.header
            .as_ref()
            .is_some_and(|header| header.filled().eq(row.filled()))
    }

    /// An error unless the cells of the row can be matched to the columns.
    pub(crate) fn check_width(&self, row: &Row<'_>, is_placed: bool) -> Result<(), Error> {
        let (found, expected) = (row.width(), self.columns.len());
        // The cells of a sheet cannot slip, so a remark beside the table does no harm.
        if is_placed && (found <= expected || matches!(self.source.origin, Origin::Sheet(_))) {
            Ok(())
        } else {
            Err(Error::RowWidth {
                place: self.source.place(row.line),
                found,
                expected,
            })
        }
    }

    /// What set the cells apart in the input.
    pub(crate) fn delimiter(&self) -> Split {
        self.source.delimiter.unwrap_or(self.body.split)
    }

    /// Whether a column of times or counts was stored as numbers.
    pub(crate) fn is_stored_as_numbers(&self, column: usize) -> bool {
        self.sample.iter().any(|row| row.is_number(column))
    }

    /// The column that a person means by `name`.
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        position(&self.names(&Vec::from_iter(0..self.columns.len())), name)
    }

    pub(crate) fn names(&self, columns: &[usize]) -> Vec<String> {
        columns
            .iter()
            .map(|&index| self.columns[index].name.clone())
            .collect()
    }

    pub(crate) fn is_comment(&self, row: &Row<'_>) -> bool {
        self.pattern.is_comment(row)
    }

    /// Whether an empty line is how this table writes a missing value: it has one column, and is not
    /// double-spaced.
    pub(crate) fn has_empty_lines_for_values(&self) -> bool {
        let is_double_spaced = self.sample.len() > 3
            && self
                .sample
                .windows(2)
                .all(|pair| pair[1].line - pair[0].line == 2);
        self.columns
            .iter()
            .filter(|column| column.is_used())
            .count()
            == 1
            && !is_double_spaced
    }
}

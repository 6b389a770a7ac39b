//! Tables that do not have one row for each time. Each layout has a recognizer, which says how to
//! rewrite the rows so that they do.

mod across;
mod influx;
mod months;

mod stacked;

use crate::cell::{self, missing};
use crate::grid::Grid;
use crate::room::Room;
use crate::rows::Row;
use crate::shape::Shape;
use crate::source::{Lines, Source};
use crate::{Error, Options, Warning};

/// None if the table is not in the layout.
pub(crate) type Recognizer = for<'a> fn(&'a Shape<'a>, &Options) -> Result<Option<Plan<'a>>, Error>;

pub(crate) const LAYOUTS: [Recognizer; 5] = [
    influx::recognize,
    months::recognize,
    across::recognize,
    across::recognize_one_row,
    stacked::recognize,
];

/// Writes the rows that a row of the input stands for. False if it is a note, and not data.
type Rewrite<'a> = Box<dyn FnMut(&Row<'_>, &mut Output) -> Result<bool, Error> + 'a>;

pub(crate) struct Plan<'a> {
    /// The columns of the new table.
    names: Vec<String>,
    /// How to read it.
    options: Options,
    warning: Option<Warning>,
    rewrite: Rewrite<'a>,
}

/// The new table.
#[derive(Default)]
pub(crate) struct Output {
    grid: Grid,
    /// The place in the input of each row.
    places: Vec<u32>,
    /// The place of the row that is being rewritten.
    place: u32,
    empty_series: usize,
}

impl Output {
    /// Adds a row of these `texts`, and then the cells of `row` in these `columns`.
    fn add(
        &mut self,
        texts: &[&str],
        row: &Row<'_>,
        columns: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        texts.iter().try_for_each(|text| self.grid.text(text))?;
        columns
            .into_iter()
            .try_for_each(|index| self.grid.cell(row.cell(index), row.is_number(index)))?;
        self.places.make_room(1)?;
        self.places.push(self.place);
        self.grid.end_record()
    }
}

/// The table rewritten, and the options to read it with, if `recognize` knows its layout.
pub(crate) fn reshape<'a>(
    recognize: Recognizer,
    shape: &'a Shape<'a>,
    options: &Options,
) -> Result<Option<(Source, Options)>, Error> {
    let Some(mut plan) = recognize(shape, options)? else {
        return Ok(None);
    };
    let (old, mut out) = (shape.source, Output::default());
    let mut summary = old.summary.clone();
    summary.skipped_above += shape.skipped_above;
    summary
        .declared_missing
        .extend_from_slice(&shape.declared_missing);
    let (mut notes, mut doubt) = (0, None);
    for (row, is_placed) in shape.rows() {
        out.place = old.number(row.line) as u32;
        if (plan.rewrite)(&row, &mut out)? {
            shape.check_width(&row, is_placed)?;
            summary.skipped_within += std::mem::take(&mut notes);
        } else {
            notes += 1;
            summary.declared_missing.extend(missing::declared(row.text));
            if doubt.is_none()
                && 2 * row.filled().filter(|cell| cell::is_number(cell)).count()
                    >= row.filled().count()
            {
                doubt = Some(Warning::SkippedRow {
                    place: old.place(row.line),
                    text: row.shown(),
                });
            }
        }
    }
    summary.skipped_below += notes;
    summary.empty_series += out.empty_series;
    plan.options
        .missing
        .extend_from_slice(&summary.declared_missing);
    let warnings = old
        .warnings
        .iter()
        .chain(&shape.warnings)
        .cloned()
        .chain(plan.warning)
        .chain(doubt)
        .collect();
    let source = Source {
        places: out.places,
        delimiter: Some(shape.delimiter()),
        summary,
        warnings,
        ..Source::new(out.grid.finish(&plan.names)?, old.origin, Lines::Keyed)
    };
    Ok(Some((source, plan.options)))
}

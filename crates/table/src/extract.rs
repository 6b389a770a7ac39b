//! One pass over the rows, which collects labels, groups and values.

mod classify;
mod fault;
mod groups;
mod labeller;
mod pass;
mod values;

use crate::rows::{Row, Rows};
use crate::select::Roles;
use crate::shape::Shape;
use crate::{Error, Options};
use classify::Class;
pub(crate) use fault::Problem;
pub(crate) use labeller::Stamps;
pub(crate) use pass::Extract;
use pass::Pass;
pub(crate) use values::Read;

pub(crate) fn extract(
    shape: &Shape<'_>,
    roles: &Roles,
    options: &Options,
) -> Result<Extract, Error> {
    let mut pass = Pass::new(shape, roles, options);
    let (mut rows, mut row) = (shape.body, Row::default());
    // What a row that is not data means depends on whether data follow it, so it waits.
    let mut waiting: Option<Rows<'_>> = None;
    while rows.read(&mut row) {
        let is_placed = shape.alignment.place(&mut row);
        if pass.classify(&row) != Class::Data {
            waiting.get_or_insert(rows.at(&row));
            continue;
        }
        if let Some(waiting) = waiting.take() {
            pass.read_between(waiting, row.offset)?;
            pass.label(&row);
        }
        pass.push(&row, is_placed)?;
    }
    if let Some(rest) = waiting {
        pass.read_notes(rest)?;
    }
    pass.finish()
}

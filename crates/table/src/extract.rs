//! One pass over the rows, which collects labels, groups and values.

mod batch;
mod classify;
mod fault;
mod groups;
mod labeller;
mod line;
mod pass;
mod values;

use crate::rows::Rows;
use crate::select::Roles;
use crate::shape::Shape;
use crate::{Error, Options};
use batch::Batch;
use classify::Class;
pub(crate) use fault::Problem;
pub(crate) use groups::chooses;
pub(crate) use labeller::Stamps;
pub(crate) use line::{LineReader, Parsed};
pub(crate) use pass::Extract;
use pass::Pass;
pub(crate) use values::Read;

pub(crate) fn extract(
    shape: &Shape<'_>,
    roles: &Roles,
    options: &Options,
) -> Result<Extract, Error> {
    let mut pass = Pass::new(shape, roles, options);
    let (mut rows, mut batch, mut next) = (shape.body, Batch::default(), Batch::default());
    // What a row that is not data means depends on whether data follow it, so it waits.
    let mut waiting: Option<Rows<'_>> = None;
    let mut take = |batch: &Batch<'_>| {
        for (row, is_placed) in batch.rows() {
            if pass.classify(row) != Class::Data {
                waiting.get_or_insert(shape.body.at(row));
                continue;
            }
            if let Some(waiting) = waiting.take() {
                pass.read_between(waiting, row.offset)?;
                pass.label(row);
            }
            pass.push(row, *is_placed)?;
        }
        Ok::<_, Error>(())
    };
    // One thread splits the next rows while another reads the cells of these.
    batch.fill(&mut rows, shape);
    if batch.is_full() {
        rayon::scope(|_| {
            while batch.is_full() {
                rayon::join(|| take(&batch), || next.fill(&mut rows, shape)).0?;
                std::mem::swap(&mut batch, &mut next);
            }
            Ok::<_, Error>(())
        })?;
    }
    take(&batch)?;
    if let Some(rest) = waiting {
        pass.read_notes(rest)?;
    }
    pass.finish()
}

#![doc = include_str!("../README.md")]

// The modules follow the data, and each uses only those that come before it here:
//   terms    `wording`, `options`, `limit`, `error`, `warning`, `lookup`, `naming`, `room`
//   bytes    `bytes`
//   text     `encoding`, `texts`
//   cells    `time`, `cell`, `timeline`, `grid`
//   rows     `rows` splits a text or a grid, and `source` makes one of every format
//   shape    `shape` finds the table in the rows
//   columns  `select` gives them their roles, and `reshape` turns other layouts into rows in time
//   series   `labels` and `table` hold them, `extract` reads them, and `assemble` orders them
// `reader` runs the stages in turn, `live` does so line by line, and `memory` sends labels through them.
mod assemble;
mod bytes;
mod cell;
mod encoding;
mod error;
mod extract;
mod grid;
mod labels;
mod limit;
#[doc(hidden)]
pub mod live;
mod lookup;
mod memory;
mod naming;
mod options;
mod reader;
mod reshape;
mod room;
mod rows;
mod select;
mod shape;
mod source;
mod table;
mod texts;
mod time;
mod timeline;
mod warning;
mod wording;

pub use error::{Error, Place};
pub use labels::{Axis, LabelError, Labels};
pub use limit::Limit;
pub use memory::SeriesError;
pub use options::{Absent, Columns, DateOrder, Decimal, Delimiter, Frequency, Options, Time};
pub use reader::read;
pub use table::{Series, Summary, Table};
pub use warning::Warning;

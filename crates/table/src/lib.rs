#![doc = include_str!("../README.md")]

// The modules follow the data, and each uses only those that come before it here:
//   terms    `wording`, `options`, `limit`, `error`, `warning`, `lookup`
//   bytes    `bytes`
//   text     `encoding`, `texts`
//   cells    `time`, `cell`, `timeline`
//   rows     `source` writes every format as lines, and `rows` splits them
//   shape    `shape` finds the table in the rows
//   columns  `select` gives them their roles
//   series   `labels` and `table` hold them, `extract` reads them, and `assemble` orders them
// `reader` runs the stages in turn, and `memory` sends labels through them.
mod assemble;
mod bytes;
mod cell;
mod encoding;
mod error;
mod extract;
mod labels;
mod limit;
mod lookup;
mod memory;
mod options;
mod reader;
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
pub use options::{Columns, DateOrder, Decimal, Delimiter, Options, Time};
pub use reader::read;
pub use table::{Series, Summary, Table};
pub use warning::Warning;

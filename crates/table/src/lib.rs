#![doc = include_str!("../README.md")]

// Data flows through these modules in turn: `source` makes text of the bytes, `shape` finds the table in
// the text, `select` gives its columns their roles, `extract` reads the rows, and `assemble` orders them.
mod assemble;
mod cell;
mod error;
mod extract;
mod labels;
mod limit;
mod options;
mod reader;
mod rows;
mod select;
mod shape;
mod source;
mod table;
mod time;
mod warning;
mod wording;

pub use error::{Error, Place};
pub use labels::{Axis, LabelError, Labels};
pub use limit::Limit;
pub use options::{Columns, DateOrder, Decimal, Delimiter, Options, Time};
pub use reader::read;
pub use table::{Series, Summary, Table};
pub use warning::Warning;

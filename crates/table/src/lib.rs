#![doc = include_str!("../README.md")]

mod error;
mod labels;
mod options;
mod reader;
mod table;
mod warning;

pub use error::{Error, LabelError, Limit, Place};
pub use labels::{Axis, Labels};
pub use options::{Columns, DateOrder, Decimal, Delimiter, Options, Time};
pub use reader::read;
pub use table::{Series, Summary, Table};
pub use warning::Warning;

//! The limits on the size of an input.

use std::fmt;

/// A bound on the input, so that no file can take all memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of input, also after decompression and decoding.
    Bytes,
    /// Bytes in one line of a text table.
    LineBytes,
    /// Columns in a table.
    Columns,
    /// Series returned.
    Series,
    /// Values in all the series returned, lines of text, or cells in a sheet or a JSON table.
    Values,
}

impl Limit {
    /// The largest amount that is accepted.
    pub const fn max(self) -> usize {
        match self {
            Self::Bytes => 4_000_000_000,
            Self::LineBytes => 64_000_000,
            Self::Columns | Self::Series => 1_000_000,
            Self::Values => 250_000_000,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let millions = self.max() / 1_000_000;
        match self {
            Self::Bytes => write!(f, "{} GB", millions / 1000),
            Self::LineBytes => write!(f, "{millions} MB in a line"),
            Self::Columns => write!(f, "{millions} million columns"),
            Self::Series => write!(f, "{millions} million series"),
            Self::Values => write!(f, "{millions} million values or lines"),
        }
    }
}

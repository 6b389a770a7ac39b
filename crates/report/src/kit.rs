//! Formats, tables and charts that the `charn` command and the experiments share with this crate.
//!
//! This module is not part of the public interface: it may change in any release.

pub mod chart;
pub mod csv;
pub mod escape;
pub mod json;
pub mod number;
pub mod page;
pub mod table;
pub mod width;

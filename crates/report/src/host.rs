//! What a program built on this crate, such as the `charn` command, does in its own way.
//!
//! This module is not part of the public interface: it may change in any release.

pub use charn_changepoint::Progress;
pub use charn_changepoint::vocabulary::Spelling;
use rayon::prelude::*;

/// How messages are worded.
#[derive(Clone, Copy, Debug)]
pub struct Wording {
    /// How options are named.
    pub spelling: Spelling,
    /// A warning of the reader, with a remedy if the host has one.
    pub table_warning: fn(&charn_table::Warning) -> String,
    /// Why a series could not be read, with a remedy if the host has one.
    pub table_error: fn(&charn_table::Error) -> String,
}

impl Wording {
    /// For callers in Rust.
    pub const RUST: Self = Self {
        spelling: Spelling::RUST,
        table_warning: ToString::to_string,
        table_error: ToString::to_string,
    };
}

/// Runs the work on many series, and may show its progress.
pub trait Runner {
    /// The result of `work` on each item, in order.
    fn each<S: Sync, T: Send>(&self, items: &[S], work: impl Fn(&S) -> T + Sync) -> Vec<T>;

    /// Where the work on each item reports.
    fn progress(&self) -> Progress {
        Progress::default()
    }
}

/// Runs on rayon's current thread pool, and shows nothing.
pub(crate) struct Quiet;

impl Runner for Quiet {
    fn each<S: Sync, T: Send>(&self, items: &[S], work: impl Fn(&S) -> T + Sync) -> Vec<T> {
        items.par_iter().with_max_len(1).map(&work).collect()
    }
}

/// What a host adds to the text of a study.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras<'a> {
    /// Whether a single series gets a small chart in Braille cells.
    pub sketch: bool,
    /// Under the table of several series: how to see more of them.
    pub more: Option<&'a str>,
    /// How the option that shows every change is given, if not as in Rust.
    pub all_changes: Option<&'a str>,
}

//! Exit statuses: 1 for a file or data error, 2 for a usage error, 3 for a change under `--fail-on-change`.

use std::fmt::{self, Display};

use anyhow::ensure;
use charn_report::ErrorKind;

use crate::input::InputError;

#[derive(Debug)]
struct Usage(String);

impl Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// A change is listed, and the user asked for that to fail the run. The output has told of it already.
#[derive(Debug)]
pub struct Changed;

impl Display for Changed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a change is listed")
    }
}

/// An error in the command line. Every other error counts as one in the file or the data.
pub fn usage(message: impl Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

/// Whether the command line is at fault.
pub fn is_usage(error: &anyhow::Error) -> bool {
    let kind = error.downcast_ref().map(charn_report::Error::kind);
    error.is::<Usage>()
        || kind == Some(ErrorKind::Options)
        || matches!(error.downcast_ref(), Some(InputError::Usage(_)))
}

/// Ends a run over several series, after its output: an error if any of them failed.
pub fn unless_all_ran(failed: usize, total: usize) -> anyhow::Result<()> {
    ensure!(
        failed == 0,
        "{failed} of {total} series could not be analysed"
    );
    Ok(())
}

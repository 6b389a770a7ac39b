//! The input that every command shares: its flags, and the series that they select.

mod args;
pub mod messages;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use charn_report::Input;
use charn_report::kit::escape;
use charn_table::{Error, Limit, Table};

pub use args::InputArgs;

/// Why no series could be loaded. The message names the cause and the remedy.
#[derive(Debug)]
pub enum InputError {
    /// The command line is at fault: exit status 2.
    Usage(String),
    /// The file or its data is at fault: exit status 1.
    Data(String),
}

impl std::fmt::Display for InputError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Usage(message) | Self::Data(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for InputError {}

impl InputArgs {
    /// The file to read, which no output may overwrite.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Reads the file, the example or standard input.
    pub fn load(&self) -> Result<Input, InputError> {
        let options = self.options();
        let (source, table) = if let Some(example) = self.example {
            let (name, bytes) = example.content();
            (
                format!("example {name}"),
                charn_table::read(bytes, &options),
            )
        } else if let Some(path) = self.path() {
            (
                escape::plain(&path.to_string_lossy()),
                read_file(path, &options),
            )
        } else if self.file.is_none() && io::stdin().is_terminal() {
            return Err(InputError::Usage(
                "no input: name a FILE, pipe a table in, or try --example nile".into(),
            ));
        } else {
            (
                "standard input".into(),
                charn_table::read(io::stdin().lock(), &options),
            )
        };
        let table = table.map_err(|error| match error {
            Error::TwoRoles(_) | Error::NoGroups | Error::UnknownEncoding(_) => {
                InputError::Usage(messages::error(&error))
            }
            _ => InputError::Data(format!("{source}: {}", messages::error(&error))),
        })?;
        Ok(Input::from_table(&source, table))
    }
}

fn read_file(path: &Path, options: &charn_table::Options) -> Result<Table, Error> {
    let file = File::open(path)?;
    if file.metadata()?.len() > Limit::Bytes.max() as u64 {
        return Err(Error::TooLarge(Limit::Bytes));
    }
    charn_table::read(file, options)
}

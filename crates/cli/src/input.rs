//! The input that every command shares: its flags, and the series that they select.

mod args;
pub mod messages;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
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

impl InputError {
    /// An error of the reader, for the input called `source`.
    pub fn of(source: &str, error: &Error) -> Self {
        match error {
            Error::TwoRoles(_) | Error::NoGroups | Error::UnknownEncoding(_) => {
                Self::Usage(messages::error(error))
            }
            _ => Self::Data(format!("{source}: {}", messages::error(error))),
        }
    }
}

/// An input that is ready to be read.
pub struct Opened {
    /// What a message calls it.
    pub name: String,
    /// `None` for a pipe.
    pub size: Option<u64>,
    pub bytes: Box<dyn Read + Send>,
}

impl InputArgs {
    /// The file to read, which no output may overwrite.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Opens the file, the example or standard input.
    pub fn open(&self) -> Result<Opened, InputError> {
        if let Some(example) = self.example {
            let (name, bytes) = example.content();
            Ok(Opened {
                name: format!("example {name}"),
                size: Some(bytes.len() as u64),
                bytes: Box::new(bytes),
            })
        } else if let Some(path) = self.path() {
            let name = escape::plain(&path.to_string_lossy());
            let file = File::open(path).map_err(|error| InputError::of(&name, &error.into()))?;
            let size = file
                .metadata()
                .ok()
                .filter(|about| about.is_file())
                .map(|about| about.len());
            Ok(Opened {
                name,
                size,
                bytes: Box::new(file),
            })
        } else if self.file.is_none() && io::stdin().is_terminal() {
            Err(InputError::Usage(
                "no input: name a FILE, pipe a table in, or try --example nile".into(),
            ))
        } else {
            Ok(Opened {
                name: "standard input".into(),
                size: None,
                bytes: Box::new(io::stdin()),
            })
        }
    }

    /// Reads all of it, and gives its name too.
    pub fn table(&self) -> Result<(String, Table), InputError> {
        let Opened { name, size, bytes } = self.open()?;
        let table = match size {
            Some(size) if size > Limit::Bytes.max() as u64 => Err(Error::TooLarge(Limit::Bytes)),
            _ => charn_table::read(bytes, &self.options()),
        };
        let table = table.map_err(|error| InputError::of(&name, &error))?;
        Ok((name, table))
    }

    pub fn load(&self) -> Result<Input, InputError> {
        self.table()
            .map(|(name, table)| Input::from_table(&name, table))
    }
}

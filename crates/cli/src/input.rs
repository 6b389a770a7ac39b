//! The input that every command shares: its flags, and the series that they select.

mod args;
mod messages;
mod summary;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::ops::Range;
use std::path::{Path, PathBuf};

use charn_table::{Error, Labels, Limit, Table};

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

/// The series to analyse, and what to tell a person about the reading.
#[derive(Debug)]
pub struct Input {
    /// The file's name, `standard input` or `example nile`, without control codes.
    pub source: String,
    /// The file that was read, which no output may overwrite.
    pub path: Option<PathBuf>,
    /// A few sentences on what was read and skipped, without control codes.
    pub summary: String,
    /// Warnings about the input as a whole.
    pub warnings: Vec<InputWarning>,
    /// At least one series.
    pub series: Vec<InputSeries>,
}

/// A doubt about the input. The message names the flag that settles it.
#[derive(Clone, Debug, serde::Serialize)]
pub struct InputWarning {
    /// A stable name in snake case.
    pub kind: &'static str,
    /// One or two sentences without control codes.
    pub message: String,
}

/// One series. Its name and labels are the file's own text, which each output must escape.
#[derive(Debug)]
pub struct InputSeries(charn_table::Series);

impl InputSeries {
    /// The name of its column or group.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// The values in time order, NaN where missing; or why this one of several series could not be read.
    pub fn values(&self) -> Result<&[f64], String> {
        self.0.values().map_err(messages::error)
    }

    /// The labels of the rows.
    pub fn labels(&self) -> &Labels {
        self.0.labels()
    }

    /// Warnings about this series alone.
    pub fn warnings(&self) -> Vec<InputWarning> {
        self.0.warnings().iter().map(messages::warning).collect()
    }

    /// The rows meant by the `LABEL` or `FROM..TO` given to `flag`, such as `--near`. Never empty.
    pub fn find(&self, flag: &str, text: &str) -> Result<Range<usize>, String> {
        self.labels()
            .find(text)
            .map_err(|error| format!("{flag}: {error}"))
    }
}

impl InputArgs {
    /// Reads the file, the example or standard input.
    pub fn load(&self) -> Result<Input, InputError> {
        let options = self.options();
        let path = self.file.as_deref().filter(|path| *path != Path::new("-"));
        let (source, table) = if let Some(example) = self.example {
            let (name, bytes) = example.content();
            (
                format!("example {name}"),
                charn_table::read(bytes, &options),
            )
        } else if let Some(path) = path {
            (
                messages::plain(&path.to_string_lossy()),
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
            Error::TwoRoles(_) | Error::UnknownEncoding(_) => {
                InputError::Usage(messages::error(&error))
            }
            _ => InputError::Data(format!("{source}: {}", messages::error(&error))),
        })?;
        Ok(Input {
            summary: summary::describe(&source, &table),
            source,
            path: path.map(Path::to_owned),
            warnings: table.warnings.iter().map(messages::warning).collect(),
            series: table.series.into_iter().map(InputSeries).collect(),
        })
    }
}

fn read_file(path: &Path, options: &charn_table::Options) -> Result<Table, Error> {
    let file = File::open(path)?;
    if file.metadata()?.len() > Limit::Bytes.max() as u64 {
        return Err(Error::TooLarge(Limit::Bytes));
    }
    charn_table::read(file, options)
}

//! `charn monitor`: alarms as the rows arrive.

mod pipe;
mod seen;
mod session;
mod state;

use std::ops::ControlFlow::{Break, Continue};
use std::path::PathBuf;

use anyhow::ensure;
use charn_report::watch::{Settings, Watch};
use charn_table::live::Supply;
use clap::{ValueEnum, ValueHint};

use self::pipe::Pipe;
use self::session::Session;
use self::state::StateFile;
use crate::args::{FilterArgs, OUTPUT, SEARCH, WORDING};
use crate::failure;
use crate::input::{InputArgs, InputError};

const EXAMPLES: &str = "Examples:
  charn monitor --example macrodata --column realint --history 60
  charn monitor <(tail -n +1 -f latency.csv) --history 500 --format json
  charn monitor runs.csv --by test --state runs.json --fail-on-change";

/// The layout of a pipe is settled from at most so many lines, unless more are there at once.
const PATIENCE: usize = 100;

/// Watch a series as it arrives, and raise an alarm when its level shifts
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The rows to learn from before any alarm; give three repeats of the longest season
    #[arg(long, value_name = "N", default_value_t = 100, help_heading = SEARCH)]
    history: usize,
    /// The chance of a false alarm in any --horizon watched rows of one series
    #[arg(long, value_name = "P", default_value_t = 0.05, allow_negative_numbers = true, help_heading = SEARCH)]
    alpha: f64,
    /// The number of rows that --alpha speaks of
    #[arg(long, value_name = "N", default_value_t = 1000, help_heading = SEARCH)]
    horizon: usize,
    #[command(flatten)]
    filter: FilterArgs,
    /// Resume from this file if it exists, skip the rows already seen, and save to it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    state: Option<PathBuf>,
    /// What to write to standard output; JSON is one line for each alarm, and nothing else
    #[arg(long, short = 'f', default_value = "text", ignore_case = true, help_heading = OUTPUT)]
    format: Format,
    /// Exit with status 3 if any alarm was raised
    #[arg(long, help_heading = OUTPUT)]
    fail_on_change: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Args {
    pub fn settings(&self) -> Settings {
        Settings {
            alpha: self.alpha,
            history: self.history,
            horizon: self.horizon,
            min_shift: self.filter.min_shift,
            direction: self.filter.direction(),
        }
    }

    pub fn run(self) -> anyhow::Result<()> {
        let settings = self.settings();
        let blank = Watch::new(&settings, WORDING.spelling)?;
        let input = self.input.open()?;
        let file = self
            .state
            .as_deref()
            .map(|path| StateFile::lock(path, self.input.path()))
            .transpose()?;
        let stored = file
            .as_ref()
            .map(|file| file.load(&settings))
            .transpose()?
            .flatten();
        let supply = match input.size {
            None => Supply::Pipe(if stored.is_some() {
                1
            } else {
                self.history.min(PATIENCE)
            }),
            Some(_) if file.is_some() => Supply::GrowingFile,
            Some(_) => Supply::File,
        };
        let options = stored
            .iter()
            .fold(self.input.options(), |options, state| state.settle(options));
        let mut session = Session::new(settings, blank, stored, file, self.format);
        let (pipe, mut outcome) = (Pipe::new(input.bytes)?, Ok(()));
        let read = charn_table::live::follow(&pipe, &options, supply, &mut |event| {
            outcome = session.take(event);
            if outcome.is_err() || pipe.is_stopped_for_good() {
                Break(())
            } else {
                Continue(())
            }
        });
        outcome?;
        match read {
            // A scheduled job may find nothing new.
            Err(charn_table::Error::Empty) if session.is_resumed() => {}
            Err(error @ charn_table::Error::UnknownColumn { .. }) if session.is_resumed() => {
                return Err(session.of_other_series(error));
            }
            other => other.map_err(|error| InputError::of(&input.name, &error))?,
        }
        let alarms = session.finish(pipe.is_stopped())?;
        ensure!(!(self.fail_on_change && alarms > 0), failure::Changed);
        Ok(())
    }
}

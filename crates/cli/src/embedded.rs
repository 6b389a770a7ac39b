//! The commands for a host that has its series in memory and prints nothing. Options come as the words of a command
//! line, so that both mean and refuse the same things. Messages name them as flags.

use anyhow::{anyhow, bail};
use charn_report::kit::{json, page::Page};
use charn_report::watch::Settings;
use charn_report::{Analysis, Input};
use clap::Parser;
use serde::Serialize;

use crate::Cli;
pub use crate::args::WORDING;
use crate::commands::Command;

/// What a command would print.
pub struct Answer {
    /// Under `--format json`.
    pub json: String,
    /// Under `--format text`.
    pub text: String,
}

impl Answer {
    pub(crate) fn new(
        body: &impl Serialize,
        write: impl FnOnce(&mut Page<'_>) -> std::io::Result<()>,
    ) -> anyhow::Result<Self> {
        let (mut json, mut text) = (Vec::new(), Vec::new());
        json::write(&mut json, body)?;
        write(&mut Page::new(&mut text, None, None))?;
        Ok(Self {
            json: String::from_utf8(json)?,
            text: String::from_utf8(text)?,
        })
    }
}

fn parse(command: &str, flags: &[String]) -> anyhow::Result<Command> {
    let words = ["charn", command]
        .into_iter()
        .chain(flags.iter().map(String::as_str));
    Cli::try_parse_from(words)
        .map(|cli| cli.command)
        .map_err(|error| {
            let text = error.to_string();
            let cause = text
                .trim_start_matches("error: ")
                .split("\n\n")
                .next()
                .unwrap_or_default();
            anyhow!(Vec::from_iter(cause.split_whitespace()).join(" "))
        })
}

/// The analysis that `charn detect` would run.
pub fn analysis(flags: &[String]) -> anyhow::Result<Analysis> {
    match parse("detect", flags)? {
        Command::Detect(args) => Ok(args.analysis()?),
        _ => bail!("these are not the flags of detect"),
    }
}

/// The series that `charn detect` would read.
pub fn read(flags: &[String]) -> anyhow::Result<charn_table::Table> {
    match parse("detect", flags)? {
        Command::Detect(args) => Ok(args.input.table()?.1),
        _ => bail!("these are not the flags of detect"),
    }
}

/// The settings that `charn monitor` would watch with.
pub fn settings(flags: &[String]) -> anyhow::Result<Settings> {
    match parse("monitor", flags)? {
        Command::Monitor(args) => Ok(args.settings()),
        _ => bail!("these are not the flags of monitor"),
    }
}

/// The answer of `test` or `fit` for an `input`, or of `power` or `simulate`.
pub fn answer(command: &str, flags: &[String], input: Option<&Input>) -> anyhow::Result<Answer> {
    match (parse(command, flags)?, input) {
        (Command::Test(args), Some(input)) => args.embedded(input),
        (Command::Fit(args), Some(input)) => args.embedded(input),
        (Command::Power(args), None) => args.embedded(),
        (Command::Simulate(args), None) => args.embedded(),
        _ => bail!("{command} gives no such answer"),
    }
}

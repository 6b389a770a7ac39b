//! The `charn` command, as a library for its own binary and for the Python package.
//!
//! Nothing here is part of the public interface: it may change in any release. Rust programs use `charn-report`.

mod args;
mod commands;
#[doc(hidden)]
pub mod embedded;
mod failure;
mod input;
mod model_args;
mod output;
mod progress;

use std::ffi::OsString;

use clap::Parser;

/// Finds weak shifts in the mean of a time series
#[derive(Debug, Parser)]
#[command(name = "charn", bin_name = "charn", version, max_term_width = 110)]
#[command(after_help = "Example:\n  charn detect --example nile")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs a command line, and returns the exit status.
#[doc(hidden)]
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    match Cli::parse_from(words).command.run() {
        Ok(()) => 0,
        Err(error) if error.is::<failure::Changed>() => 3,
        Err(error) => {
            output::error(&format!("{error:#}"));
            if failure::is_usage(&error) { 2 } else { 1 }
        }
    }
}

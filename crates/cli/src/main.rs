//! The `charn` command.

mod args;
mod commands;
mod failure;
mod input;
mod memory;
mod model_args;
mod output;
mod progress;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: memory::Checked = memory::Checked;

/// Finds weak shifts in the mean of a time series
#[derive(Debug, Parser)]
#[command(name = "charn", bin_name = "charn", version, max_term_width = 110)]
#[command(after_help = "Example:\n  charn detect --example nile")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is::<failure::Changed>() => ExitCode::from(3),
        Err(error) => {
            output::error(&format!("{error:#}"));
            failure::status(&error)
        }
    }
}

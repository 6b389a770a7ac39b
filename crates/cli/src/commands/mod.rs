//! The subcommands. Each has an `Args` type whose `run` does the job.

mod completions;

use clap::Subcommand;

#[derive(Debug, Subcommand)]
pub enum Command {
    Completions(completions::Args),
}

impl Command {
    /// Runs the command. An error exits with status 1, or with 2 if [`crate::failure::usage`] made it.
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Completions(args) => args.run(),
        }
    }
}

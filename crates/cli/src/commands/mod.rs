//! The subcommands. Each has an `Args` type whose `run` does the job.

mod completions;
mod detect;
mod estimation;
mod fit;
mod monitor;
mod power;
mod simulate;
mod test;

use clap::Subcommand;

#[derive(Debug, Subcommand)]
pub enum Command {
    Detect(Box<detect::Args>),
    Monitor(Box<monitor::Args>),
    Test(test::Args),
    Power(power::Args),
    Fit(fit::Args),
    Simulate(Box<simulate::Args>),
    Completions(completions::Args),
}

impl Command {
    /// Runs the command. An error exits with status 1, or with 2 if [`crate::failure::usage`] made it.
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Detect(args) => args.run(),
            Self::Monitor(args) => args.run(),
            Self::Test(args) => args.run(),
            Self::Power(args) => args.run(),
            Self::Fit(args) => args.run(),
            Self::Simulate(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}

//! Flags that several commands share.

use anyhow::Context;
use clap::{Args, ValueEnum, value_parser};

/// The heading in `--help` of the flags that choose outputs.
pub const OUTPUT: &str = "Output";
const RUNNING: &str = "Running";

/// Far more threads than this would only exhaust the system.
const MAX_THREADS: i64 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

#[derive(Args, Clone, Copy, Debug)]
pub struct FormatArg {
    /// What to write to standard output
    #[arg(long, short = 'f', default_value = "text", ignore_case = true, help_heading = OUTPUT)]
    pub format: Format,
}

#[derive(Args, Clone, Copy, Debug)]
pub struct SeedArg {
    /// The seed of all random numbers; the same seed gives the same output
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = RUNNING)]
    pub seed: u64,
}

#[derive(Args, Clone, Copy, Debug)]
pub struct ThreadsArg {
    /// The number of threads, which never changes the output [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MAX_THREADS), help_heading = RUNNING)]
    threads: Option<u16>,
}

impl ThreadsArg {
    /// Starts rayon's pool. Call it once, before reading the input.
    pub fn start(self) -> anyhow::Result<()> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()
            .context("cannot start the threads; ask for fewer with --threads")
    }
}

//! Flags that several commands share.

use anyhow::Context;
use charn_report::host::{Spelling, Wording};
use charn_report::{Direction, ShiftSize};
use clap::{Args, ValueEnum, value_parser};

use crate::input::messages;

/// The heading in `--help` of the flags that choose outputs.
pub const OUTPUT: &str = "Output";
pub const SEARCH: &str = "Search";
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

/// Messages name options as flags: `min_gap` is `--min-gap`.
pub const WORDING: Wording = Wording {
    spelling: Spelling {
        option: flag,
        setting: |name, value| format!("{} {value}", flag(name)),
    },
    table_warning: messages::warning,
    table_error: messages::error,
};

fn flag(option: &str) -> String {
    format!("--{}", option.replace('_', "-"))
}

#[derive(Args, Clone, Copy, Debug)]
pub struct FilterArgs {
    /// List only shifts of at least this size: in the data's units, or as a percentage of the level before, such as 10%
    #[arg(long, value_name = "SIZE", value_parser = size, allow_hyphen_values = true, help_heading = SEARCH)]
    pub min_shift: Option<ShiftSize>,
    /// List only rises, or only falls
    #[arg(long, value_name = "WAY", ignore_case = true, help_heading = SEARCH)]
    direction: Option<DirectionName>,
}

impl FilterArgs {
    pub fn direction(self) -> Option<Direction> {
        self.direction.map(Direction::from)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum DirectionName {
    Up,
    Down,
}

impl From<DirectionName> for Direction {
    fn from(name: DirectionName) -> Self {
        match name {
            DirectionName::Up => Self::Up,
            DirectionName::Down => Self::Down,
        }
    }
}

fn size(text: &str) -> Result<ShiftSize, &'static str> {
    match text.trim().strip_suffix('%') {
        Some(percent) => percent.trim().parse().map(|percent: f64| ShiftSize::Share(percent / 100.0)),
        None => text.trim().parse().map(ShiftSize::Units),
    }
    .map_err(|_| "give a size in the data's units, such as 2.5, or a percentage of the level before, such as 10%")
}

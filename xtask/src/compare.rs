//! `cargo xtask compare`: times charn beside its peers, in one run and on the same series.

mod bench;
mod command;
mod inputs;
mod online;
pub mod peers;
mod plain;
mod python;
mod real;

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use clap::ValueEnum;

use bench::{Bench, Row};

/// Installs the peers in a scratch environment, times them beside charn, and prints the ratios.
#[derive(clap::Args)]
pub struct Args {
    /// The comparisons to run; all by default
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// The folder for the Python environment and the series
    #[arg(long, value_name = "DIR", default_value = "target/peers")]
    scratch: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Plain noise with steps, beside the peers
    Peers,
    /// From 100,000 values to a million
    Growth,
    /// Two threads against one
    Threads,
    /// Walks, trends, calendars, storms and counts by the million
    Long,
    /// Shorter series with calendars, bends and storms
    Scenes,
    /// The peak memory of the command
    Memory,
    /// The monitor beside the online peers
    Monitor,
    /// The Python package beside Rust, and on Dask and Spark
    Python,
}

type Comparison = fn(&Bench<'_>) -> Result<Vec<Row>>;

impl Part {
    fn rows(self, bench: &Bench<'_>) -> Result<Vec<Row>> {
        let each: &[Comparison] = match self {
            Self::Peers => &[plain::in_memory, plain::whole_command, plain::short_series],
            Self::Growth => &[plain::growth],
            Self::Threads => &[plain::threads],
            Self::Long => &[real::long],
            Self::Scenes => &[real::scenes],
            Self::Memory | Self::Python => &[],
            Self::Monitor => &[online::speed],
        };
        Ok(each
            .iter()
            .map(|rows| rows(bench))
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect())
    }
}

pub fn run(args: &Args) -> Result<()> {
    std::fs::create_dir_all(&args.scratch)?;
    let bench = Bench {
        peers: peers::Peers::install(&args.scratch),
        charn: command::Charn::build()?,
        scratch: &args.scratch,
    };
    let mut out = std::io::stdout();
    writeln!(
        out,
        "| Work | charn | Against | Its time | Ratio | Same changes |\n|---|--:|---|--:|--:|---|"
    )?;
    let parts = if args.parts.is_empty() {
        Part::value_variants()
    } else {
        &args.parts
    };
    for part in parts {
        part.rows(&bench)?
            .iter()
            .try_for_each(|row| writeln!(out, "{row}"))?;
    }
    let python = parts
        .contains(&Part::Python)
        .then(|| python::compare(&bench))
        .transpose()?;
    python
        .iter()
        .flat_map(|(rows, _)| rows)
        .try_for_each(|row| writeln!(out, "{row}"))?;
    writeln!(out, "\nA ratio is the other time over charn's.")?;
    if parts.contains(&Part::Memory) {
        writeln!(out, "{}", bench.memory()?)?;
    }
    python
        .iter()
        .try_for_each(|(_, engines)| writeln!(out, "{engines}"))?;
    if parts.contains(&Part::Monitor) {
        writeln!(
            out,
            "\n{}\n{}",
            online::quality(&bench)?,
            online::memory(&bench)?
        )?;
    }
    Ok(())
}

//! `cargo xtask compare`: times charn beside its peers, in one run and on the same series.

mod command;
mod inputs;
mod peers;
mod rows;

use std::{io::Write, path::PathBuf};

use anyhow::Result;

/// Installs the peers in a scratch environment, times them beside charn, and prints the ratios.
#[derive(clap::Args)]
pub struct Args {
    /// The folder for the Python environment and the series
    #[arg(long, value_name = "DIR", default_value = "target/peers")]
    scratch: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    std::fs::create_dir_all(&args.scratch)?;
    let bench = rows::Bench {
        peers: peers::Peers::install(&args.scratch),
        charn: command::Charn::build()?,
        scratch: &args.scratch,
    };
    let mut out = std::io::stdout();
    writeln!(
        out,
        "| Work | charn | Against | Its time | Ratio | Same changes |\n|---|--:|---|--:|--:|---|"
    )?;
    for part in rows::PARTS {
        part(&bench)?
            .iter()
            .try_for_each(|row| writeln!(out, "{row}"))?;
    }
    writeln!(
        out,
        "\nA ratio is the other time over charn's. {}",
        bench.memory()?
    )?;
    Ok(())
}

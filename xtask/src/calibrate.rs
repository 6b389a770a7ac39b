//! `cargo xtask calibrate`: fits the constants that no formula gives.

mod joint;
mod short;

use std::io::Write;

use anyhow::Result;
use clap::ValueEnum;

use crate::evaluate::Trial;

/// Fits the null distributions behind the detector's p-values, and prints their constants.
#[derive(clap::Args)]
pub struct Args {
    /// The tests to calibrate; all by default
    #[arg(value_enum)]
    tests: Vec<Test>,
    /// Series for each length and kind of noise; the short test takes a hundred times as many
    #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    reps: u32,
    /// The seed of all series. It is not the evaluation's, so that the evaluation tests the fit
    #[arg(long, default_value_t = 1001)]
    seed: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Test {
    /// The test for one change in a short series
    Short,
    /// The test for any number of changes
    Joint,
}

pub fn run(args: &Args) -> Result<()> {
    let trial = Trial {
        reps: args.reps as usize,
        seed: args.seed,
    };
    let all = if args.tests.is_empty() {
        Test::value_variants()
    } else {
        &args.tests
    };
    for test in all {
        let text = match test {
            Test::Short => short::run(trial),
            Test::Joint => joint::run(trial)?,
        };
        writeln!(std::io::stdout(), "{text}\n")?;
    }
    Ok(())
}

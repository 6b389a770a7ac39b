//! `cargo xtask simulate`: every experiment of the paper, beside its published numbers.

mod design;
mod estimate;
mod figure;
mod findings;
mod folder;
mod lab;
mod method;
mod plot;
mod published;
mod report;
mod river_data;

mod experiments {
    pub mod figure1;
    pub mod figure2;
    pub mod no_change;
    pub mod river;
    pub mod table1;
    pub mod tables;
    pub mod unknown_density;
}

/// Kinds of study that several experiments share.
mod studies {
    pub mod known_areas;
    pub mod open_search;
    pub mod power;
}

use std::{fmt, num::NonZero, path::PathBuf, time::Instant};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use experiments::{figure1, figure2, no_change, river, table1, tables, unknown_density};
use findings::{Findings, Record};
use {folder::Folder, lab::Lab, river_data::River};

/// Reruns the experiments of the paper, and compares them with its numbers
///
/// Writes NAME.json and the SVG figures as each experiment ends, and report.md on every experiment
/// in the folder. The same seed gives the same files on any number of threads.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo xtask simulate table1 no-change --reps 1000")]
pub struct Args {
    /// The experiments to run [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<Experiment>,
    /// Replications of each design
    #[arg(long, value_name = "N", default_value_t = 5000, value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    reps: u32,
    /// The seed of all random numbers
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<u8>>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "target/experiments")]
    out: PathBuf,
    /// A table for `river` to read in place of the Nile's flow
    #[arg(long)]
    file: Option<PathBuf>,
    /// The column of --file to read, if it has several
    #[arg(long, value_name = "NAME", requires = "file")]
    column: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Experiment {
    /// Power against beta, for two models and two noises
    Figure1,
    /// Power with two and three changes
    Table1,
    /// Power with estimated means and a kernel density
    UnknownDensity,
    /// False alarms in series with no change
    NoChange,
    /// Estimated power against location
    Figure2,
    /// Locating two changes in known areas
    Table2,
    /// Locating one change in a known area
    Table3,
    /// Finding one change with no known area
    Table4,
    /// Finding two changes with no known area
    Table5,
    /// The recipe of the flood study, on the Nile or on --file
    River,
}

impl Experiment {
    fn run(self, lab: &Lab, river: &River) -> Result<Findings> {
        match self {
            Self::Figure1 => figure1::run(lab),
            Self::Table1 => table1::run(lab),
            Self::UnknownDensity => unknown_density::run(lab),
            Self::NoChange => no_change::run(lab),
            Self::Figure2 => figure2::run(lab),
            Self::Table2 => tables::table2(lab),
            Self::Table3 => tables::table3(lab),
            Self::Table4 => tables::table4(lab),
            Self::Table5 => tables::table5(lab),
            Self::River => river::run(lab, river),
        }
    }
}

impl fmt::Display for Experiment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

pub fn run(args: &Args) -> Result<()> {
    let mut experiments = Experiment::value_variants().to_vec();
    experiments.retain(|experiment| args.names.is_empty() || args.names.contains(experiment));
    ensure!(
        args.file.is_none() || experiments.contains(&Experiment::River),
        "only `river` reads --file; name that experiment, or drop the flag"
    );
    let river = River::read(args.file.as_deref(), args.column.as_deref())?;
    let folder = Folder::open(&args.out, &experiments)?;
    let threads = args.threads.map_or(0, |threads| threads.get().into());
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()?;

    let (replications, seed) = (args.reps as usize, args.seed);
    for (done, experiment) in experiments.iter().enumerate() {
        let (start, place) = (
            Instant::now(),
            format!("[{}/{}]", done + 1, experiments.len()),
        );
        let lab = Lab::new(replications, seed, format!("{place} {experiment}"))?;
        let findings = pool.install(|| experiment.run(&lab, &river));
        drop(lab);
        let findings = findings.with_context(|| format!("{experiment} failed"))?;
        let experiment = experiment.to_string();
        let line = format!(
            "{place} {experiment} took {:.1} s",
            start.elapsed().as_secs_f64()
        );
        folder.save(&Record {
            schema: 1,
            experiment,
            replications,
            seed,
            findings,
        })?;
        eprintln!("{line}");
    }
    eprintln!("The report is {}", folder.report().display());
    Ok(())
}

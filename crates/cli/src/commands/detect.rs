//! `charn detect`. The flags become a [`Plan`], which turns each series into a `Finding`; every
//! output is made from the findings.

mod analysis;
mod finding;
mod flags;
mod show;

use std::path::PathBuf;

use clap::ValueHint;

use self::analysis::Plan;
use self::finding::Study;
use self::flags::Flags;
use self::show::Files;
use crate::args::{Format, FormatArg, OUTPUT, SeedArg, ThreadsArg};
use crate::input::InputArgs;
use crate::{failure, progress};

const EXAMPLES: &str = "Examples:
  charn detect --example nile
  charn detect flow.csv --column volume --plot flow.svg
  charn detect sales.xlsx --by shop --report sales.html
  charn detect flow.csv --near 1895..1905 --format json";

/// Find shifts in the level of a series, with their dates, sizes and p-values
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    format: FormatArg,

    /// Draw the series, its changes and the evidence for them
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    plot: Option<PathBuf>,

    /// Write one self-contained page with the verdict, plot, model and checks
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    report: Option<PathBuf>,

    #[command(flatten)]
    flags: Flags,

    #[command(flatten)]
    seed: SeedArg,

    #[command(flatten)]
    threads: ThreadsArg,
}

impl Args {
    pub fn run(self) -> anyhow::Result<()> {
        let plan = Plan::new(self.flags, self.seed.seed)?;
        self.threads.start()?;
        let input = progress::spin("Reading", || self.input.load())?;
        let files = Files::check(self.plot.as_deref(), self.report.as_deref(), &input)?;

        let format = self.format.format;
        let sketch = format == Format::Text && input.series.len() == 1 && show::is_terminal();
        let mut wanted = files.wanted();
        wanted.pictures = wanted.pictures.max(usize::from(sketch));
        let study = Study::new(&plan, &input, plan.run(&input, wanted)?);

        let saved = files.write(&study);
        match format {
            Format::Text => show::text(&study, sketch),
            Format::Json => show::json(&study),
            Format::Csv => show::csv(&study),
        }?;
        show::messages(&study);
        saved?;
        let failed = study.findings.iter().filter(|finding| finding.failed());
        failure::unless_all_ran(failed.count(), study.findings.len())
    }
}

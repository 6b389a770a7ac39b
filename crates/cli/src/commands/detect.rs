//! `charn detect`: flags, files and the terminal around an [`Analysis`].

mod files;
mod flags;
mod messages;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::ensure;
use charn_report::host::Extras;
use charn_report::{Analysis, Detail};
use clap::ValueHint;

use self::files::Files;
use self::flags::Flags;
use crate::args::{Format, FormatArg, OUTPUT, SeedArg, ThreadsArg, WORDING};
use crate::input::InputArgs;
use crate::{failure, output, progress};

const MORE: &str =
    "--format csv lists every change, and --report FILE.html shows the plots and models.";

const EXAMPLES: &str = "Examples:
  charn detect --example nile
  charn detect flow.csv --column volume --plot flow.svg
  charn detect sales.xlsx --by shop --report sales.html
  charn detect flow.csv --near 1895..1905 --format json
  charn detect gdp.csv --look-for slope
  charn detect timings.csv --min-shift 5% --direction up --fail-on-change";

/// Find shifts in the level of a series, and changes of its slope, spread and memory, with their dates, sizes and p-values
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub input: InputArgs,

    #[command(flatten)]
    format: FormatArg,

    /// Draw the series, its changes and the evidence for them
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    plot: Option<PathBuf>,

    /// Write one self-contained page with the verdict, plot, model and checks
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    report: Option<PathBuf>,

    /// Also show the readings that were compared, their scores, and the test that decided
    #[arg(long, help_heading = OUTPUT)]
    explain: bool,

    /// Put every change in the text [default: the largest ten]
    #[arg(long, help_heading = OUTPUT)]
    all_changes: bool,

    /// Exit with status 3 if any change is listed
    #[arg(long, help_heading = OUTPUT)]
    fail_on_change: bool,

    #[command(flatten)]
    flags: Flags,

    #[command(flatten)]
    seed: SeedArg,

    #[command(flatten)]
    threads: ThreadsArg,
}

impl Args {
    pub fn analysis(&self) -> Result<Analysis, charn_report::Error> {
        let options = self
            .flags
            .options()
            .explain(self.explain)
            .all_changes(self.all_changes);
        Analysis::worded(options.seed(self.seed.seed), WORDING)
    }

    pub fn run(self) -> anyhow::Result<()> {
        if self.explain && self.format.format == Format::Csv && self.report.is_none() {
            return Err(failure::usage(
                "--explain has no place in a CSV table; use --format text or json, or add --report",
            ));
        }
        let analysis = self.analysis()?;
        self.threads.start()?;
        let input = progress::spin("Reading", || self.input.load())?;
        let files = Files::check(
            self.plot.as_deref(),
            self.report.as_deref(),
            self.input.path(),
        )?;

        let (format, total) = (self.format.format, input.series().len());
        let sketch = format == Format::Text && total == 1 && io::stdout().is_terminal();
        let least = if sketch {
            Detail::Plot
        } else {
            Detail::Numbers
        };
        let study = analysis.run_on(
            &progress::Shown::default(),
            &input,
            files.detail().unwrap_or(least),
        )?;

        let saved = files.write(&study);
        let extras = Extras {
            sketch,
            more: Some(MORE),
            all_changes: Some("--all-changes"),
        };
        match format {
            Format::Text => output::page(|page| study.write_text(page, extras)),
            Format::Json => output::print(|out| study.write_json(out)),
            Format::Csv => output::print(|out| study.write_csv(out)),
        }?;
        messages::tell_all(&study);
        saved?;
        failure::unless_all_ran(total - study.analysed(), total)?;
        ensure!(
            !(self.fail_on_change && study.lists_a_change()),
            failure::Changed
        );
        Ok(())
    }
}

//! `charn power`: the power of the test, or the shift or the length that gives a power.

mod show;

use std::path::PathBuf;

use anyhow::{bail, ensure};
use charn_simulate::{Random, Simulation};
use clap::{ValueHint, value_parser};
use lan_test::Plan;
use serde::Serialize;

use crate::args::{Format, FormatArg, OUTPUT};
use crate::embedded;
use crate::failure::usage;
use crate::model_args::StatedModelArgs;
use crate::output;
use crate::output::file::OutputFile;

const EXAMPLES: &str = "Examples:
  charn power --n 100 --at 30,60 --beta 0.2,0.25,0.5       the paper's local power
  charn power --n 400 --shift 0.3 --two-sided              the power for a shift
  charn power --n 400 --mean ar:0.5 --plot power.svg       the smallest shift
  charn power --shift 5 --sd 20 --power 0.9 --two-sided    the length needed";

const POWER: f64 = 0.8;
/// A path this long gives the mean of `1 / V^2` to about 0.2%.
const PATH: usize = 400_000;

/// Compute the power of the test, the smallest shift that it finds, or the length that it needs
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The number of observations; leave it out to solve for it
    #[arg(long, short = 'n', value_parser = value_parser!(u64).range(2..=1_000_000_000_000_000))]
    n: Option<u64>,

    /// The number of observations before each change [default: equal segments]
    #[arg(long, value_name = "INDEX,...", value_delimiter = ',')]
    at: Vec<usize>,

    /// The paper's beta, one for each segment: its intercept is gamma0 + beta / sqrt(n)
    #[arg(long, value_name = "B1,B2,...", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["shift", "power"])]
    beta: Vec<f64>,

    /// The shift in level at each change, in the data's units; leave it out to solve for it
    #[arg(
        long,
        value_name = "SIZE,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    shift: Vec<f64>,

    /// The power to reach, when solving for the shift or the length [default: 0.8]
    #[arg(long, allow_negative_numbers = true)]
    power: Option<f64>,

    /// The share of the series before the change, when solving for the length [default: 0.5]
    #[arg(long, conflicts_with = "n", allow_negative_numbers = true)]
    share: Option<f64>,

    /// The level of the test
    #[arg(long, default_value_t = 0.05, allow_negative_numbers = true)]
    alpha: f64,

    /// Plan for the two-sided test, which is the default of charn test
    #[arg(long)]
    two_sided: bool,

    /// With --beta: gamma0 is estimated from the series, as it always is with --shift
    #[arg(long)]
    estimated_level: bool,

    #[command(flatten)]
    model: StatedModelArgs,

    /// The Fisher information of the noise, in place of its own
    #[arg(
        long,
        value_name = "I",
        allow_negative_numbers = true,
        help_heading = "Model"
    )]
    information: Option<f64>,

    #[command(flatten)]
    format: FormatArg,

    /// Draw the power curve
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Unknown {
    Power,
    Shift,
    N,
}

/// A design and its power.
#[derive(Debug, Serialize)]
struct Answer {
    solved_for: Unknown,
    power: f64,
    n: usize,
    at: Vec<usize>,
    beta: Option<Vec<f64>>,
    varpi: Option<f64>,
    shifts: Option<Vec<f64>>,
    alpha: f64,
    two_sided: bool,
    estimated_level: bool,
}

impl Args {
    pub fn run(self) -> anyhow::Result<()> {
        let plot = self
            .plot
            .as_deref()
            .map(|path| OutputFile::check("--plot", path, &["svg"], None))
            .transpose()?;
        let plan = self.plan().map_err(usage)?;
        let answer = self.answer(&plan).map_err(usage)?;
        if let Some(file) = plot {
            let svg = show::plot(&plan, &answer)?;
            file.write(|out| out.write_all(svg.as_bytes()))?;
        }
        match self.format.format {
            Format::Text => output::page(|page| {
                show::text(page, &answer, &self.model.model(), self.information)
            }),
            Format::Json => output::json(&answer),
            Format::Csv => show::csv(&answer),
        }
    }

    pub fn embedded(&self) -> anyhow::Result<embedded::Answer> {
        let answer = self.answer(&self.plan()?)?;
        embedded::Answer::new(&answer, |page| {
            show::text(page, &answer, &self.model.model(), self.information)
        })
    }

    fn plan(&self) -> anyhow::Result<Plan> {
        let model = self.model.model();
        let plan = match Plan::new(&model) {
            Err(lan_test::Error::NeedsSeries) => {
                let last_break = model.scale().breaks().last().copied().unwrap_or(0);
                let path = Simulation::new(model.clone(), last_break.saturating_add(PATH))?
                    .sample(&mut Random::new(0))?;
                Plan::from_series(&model, path.values())
            }
            other => other,
        }?;
        let plan = plan
            .alpha(self.alpha)?
            .two_sided(self.two_sided)
            .estimated_level(self.estimated_level);
        match self.information {
            Some(information) => Ok(plan.information(information)?),
            None if model.noise().information().is_ok() => Ok(plan),
            None => bail!(
                "{} noise has no Fisher information; state one with --information (the paper's Table 1 has 1.5625)",
                model.noise().name()
            ),
        }
    }

    fn answer(&self, plan: &Plan) -> anyhow::Result<Answer> {
        let target = self.power.unwrap_or(POWER);
        let (solved_for, n, at, shifts) = match (self.n.map(|n| n as usize), &self.shift[..]) {
            (Some(n), []) if !self.beta.is_empty() => {
                (Unknown::Power, n, self.places(n, self.beta.len() - 1), None)
            }
            (Some(n), []) => {
                let at = self.places(n, 1);
                ensure!(
                    at.len() == 1,
                    "the smallest shift is solved for one change; give one --at, or add --shift or --beta"
                );
                let shift = plan.smallest_shift(n, at[0], target)?;
                (Unknown::Shift, n, at, Some(vec![shift]))
            }
            (Some(n), shifts) => {
                ensure!(
                    self.power.is_none(),
                    "--n, --shift and --power leave nothing to solve for; drop the one that you want to know"
                );
                (
                    Unknown::Power,
                    n,
                    self.places(n, shifts.len()),
                    Some(shifts.to_vec()),
                )
            }
            (None, _) if !self.beta.is_empty() => {
                bail!("--beta needs --n; to solve for the length, give --shift instead")
            }
            (None, []) => {
                bail!("give --n, --shift or both, as in: charn power --n 400 --shift 0.3")
            }
            (None, &[shift]) => {
                ensure!(
                    self.at.is_empty(),
                    "--at needs --n; when solving for the length, place the change with --share, such as 0.5"
                );
                let (n, at) = plan.length(shift, self.share.unwrap_or(0.5), target)?;
                (Unknown::N, n, vec![at], Some(vec![shift]))
            }
            (None, _) => bail!("the length is solved for one change; give one --shift, or add --n"),
        };
        let (power, varpi) = match &shifts {
            Some(shifts) => (plan.shift_power(n, &at, shifts)?, None),
            None => (
                plan.power(n, &at, &self.beta)?,
                Some(plan.varpi(n, &at, &self.beta)?),
            ),
        };
        Ok(Answer {
            solved_for,
            power,
            n,
            at,
            beta: shifts.is_none().then(|| self.beta.clone()),
            varpi,
            estimated_level: self.estimated_level || shifts.is_some(),
            shifts,
            alpha: self.alpha,
            two_sided: self.two_sided,
        })
    }

    /// `--at`, or else this many `changes` between equal segments.
    fn places(&self, n: usize, changes: usize) -> Vec<usize> {
        if self.at.is_empty() {
            Vec::from_iter(
                (1..=changes).map(|j| (j as u128 * n as u128 / (changes as u128 + 1)) as usize),
            )
        } else {
            self.at.clone()
        }
    }
}

//! `charn test`: the LAN test at given locations.

mod show;

use charn_model::diagnostics::ljung_box;
use charn_model::fit::Fit;
use charn_report::kit::{escape, number::count};
use charn_report::{Input, Series, Warning};
use lan_test::Comparison;
use serde::Serialize;

use super::estimation::{self, ModelSummary, Segment};
use crate::args::{FormatArg, ThreadsArg};
use crate::embedded::Answer;
use crate::failure::usage;
use crate::input::InputArgs;
use crate::model_args::ModelArgs;
use crate::progress;

const EXAMPLES: &str = "Examples:
  charn test --example nile --at 1899
  charn test sales.csv --at 2021-03,2022-01 --format json
  charn test sales.csv --at 2021-03 --beta 0,1";

/// Residuals are checked over this many lags beyond the model's, enough for a year of months ...
const LAGS: usize = 12;
/// ... and only evidence this strong is worth a warning.
const CLEAR: f64 = 0.001;

/// Test for a shift in level at dates that you chose without looking at the series
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// The first row at the new level; for several, repeat it or use commas
    #[arg(
        long,
        value_name = "LABEL",
        required = true,
        allow_negative_numbers = true
    )]
    at: Vec<String>,

    /// So that `FILE --at A B` works, while `--at A FILE` still names a file.
    #[arg(hide = true)]
    more: Vec<String>,

    /// Test in one direction: a number for each segment, such as 0,1 for a rise or 0,-1 for a fall
    #[arg(
        long,
        value_name = "B1,B2,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    beta: Vec<f64>,

    /// The level of the test; intervals are at 1 - alpha
    #[arg(long, default_value_t = 0.05, allow_negative_numbers = true)]
    alpha: f64,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    format: FormatArg,

    #[command(flatten)]
    threads: ThreadsArg,
}

#[derive(Debug, Serialize)]
struct Tested {
    statistic: f64,
    p_value: f64,
    alternative: Alternative,
    alpha: f64,
    rejected: bool,
    changes: Vec<Change>,
    segments: Vec<Segment>,
    model: ModelSummary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Alternative {
    OneSided,
    TwoSided,
}

#[derive(Debug, Serialize)]
struct Change {
    index: usize,
    label: String,
    shift: f64,
    standard_error: f64,
    shift_interval: [f64; 2],
    p_value: f64,
}

impl Args {
    pub fn run(mut self) -> anyhow::Result<()> {
        self.check()?;
        self.at.append(&mut self.more);
        self.threads.start()?;
        let input = progress::spin("Reading", || self.input.load())?;
        let entries = estimation::each(&input, |series, values| self.test(series, values))?;
        estimation::report(&input, &entries, self.format.format, show::text, show::csv)
    }

    fn check(&self) -> anyhow::Result<()> {
        if !(self.alpha >= 1e-12 && self.alpha <= 0.5) {
            return Err(usage(format!(
                "--alpha is {}, but it must be from 1e-12 to 0.5, such as 0.05",
                self.alpha
            )));
        }
        Ok(())
    }

    pub fn embedded(&self, input: &Input) -> anyhow::Result<Answer> {
        self.check()?;
        estimation::answer(
            input,
            &estimation::each(input, |series, values| self.test(series, values))?,
            show::text,
        )
    }

    fn test(&self, series: &Series, values: &[f64]) -> anyhow::Result<(Tested, Vec<Warning>)> {
        let at = estimation::rows_at(series, &self.at)?;
        if !self.beta.is_empty() && self.beta.len() != at.len() + 1 {
            let (needed, example) = (at.len() + 1, ",1".repeat(at.len()));
            return Err(usage(format!(
                "--beta needs {needed} values, one for each segment, such as 0{example} for a rise"
            )));
        }
        estimation::check_size(values)?;
        let comparison = Comparison::new(values, &at, &self.model.specification()).map_err(
            |error| match error {
                lan_test::Error::Model(error) => estimation::explain(series, error),
                other => other.into(),
            },
        )?;
        let (alternative, outcome) = if self.beta.is_empty() {
            (Alternative::TwoSided, comparison.two_sided())
        } else {
            (
                Alternative::OneSided,
                comparison
                    .one_sided(&self.beta)
                    .map_err(|error| usage(format!("--beta: {error}")))?,
            )
        };
        let mut changes = Vec::new();
        for shift in comparison.shifts() {
            changes.push(Change {
                index: shift.index(),
                label: series.labels().label(shift.index()),
                shift: shift.value(),
                standard_error: shift.standard_error(),
                shift_interval: shift.interval(self.alpha)?.into(),
                p_value: shift.p_value(),
            });
        }
        let tested = Tested {
            statistic: match (alternative, &changes[..]) {
                (Alternative::TwoSided, [only]) => only.shift / only.standard_error,
                _ => outcome.statistic(),
            },
            p_value: outcome.p_value(),
            alternative,
            alpha: self.alpha,
            rejected: outcome.p_value() < self.alpha,
            changes,
            segments: Segment::all(values.len(), &at, |j| Some(comparison.levels()[j])),
            model: ModelSummary::new(comparison.fit(), series, values),
        };
        let mut warnings = estimation::warnings(comparison.fit());
        warnings.extend(dependence_left(comparison.fit()));
        warnings.extend(spikes(series, comparison.outliers()));
        Ok((tested, warnings))
    }
}

fn dependence_left(fit: &Fit) -> Option<Warning> {
    let fitted = fit.model().mean().parameters().len();
    let check = ljung_box(&fit.residuals().standardized(), fitted + LAGS, fitted).ok()?;
    (check.p_value() < CLEAR).then(|| Warning::new("dependent_residuals", "The model leaves a pattern, such as a season, a trend or another change, so the p-value may be off. \
            charn detect --near LABEL allows for those."
            .into()))
}

fn spikes(series: &Series, rows: &[usize]) -> Option<Warning> {
    let first = series.labels().label(*rows.first()?);
    Some(Warning::new(
        "outliers",
        format!(
            "Skipped {}, {}at {}; --noise gaussian counts every value.",
            count(rows.len(), "isolated spike"),
            if rows.len() > 1 { "the first " } else { "" },
            escape::terminal(&first)
        ),
    ))
}

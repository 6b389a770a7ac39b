//! `charn fit`: estimates with standard errors, and checks of the residuals.

mod show;

use charn_model::diagnostics::{arch_effects, box_pierce, ljung_box, shapiro_wilk};
use charn_model::fit::{Estimator, Fit, Jump, Method};
use charn_report::{Input, Series, Warning};
use clap::{ValueEnum, value_parser};
use serde::{Serialize, Serializer};

use super::estimation::{self, ModelSummary, Segment};
use crate::args::{FormatArg, ThreadsArg};
use crate::embedded::Answer;
use crate::failure::usage;
use crate::input::InputArgs;
use crate::model_args::ModelArgs;
use crate::progress;

const EXAMPLES: &str = "Examples:
  charn fit --example nile --at 1899
  charn fit returns.csv --mean ar:1 --scale garch --noise student --format json";

/// The usual number of lags for a portmanteau test; a short series gets one for five values.
const LAGS: usize = 10;

/// Estimate a model, with standard errors and checks of its residuals
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// The first row of a segment with its own level; for several, repeat it or use commas
    #[arg(
        long,
        value_name = "LABEL",
        alias = "known",
        allow_negative_numbers = true
    )]
    at: Vec<String>,

    /// How the parameters are estimated
    #[arg(long, default_value = "ml", ignore_case = true)]
    method: MethodName,

    /// What each segment has of its own
    #[arg(long, default_value = "level", ignore_case = true)]
    jump: JumpName,

    /// The lags of the checks of the residuals, beyond the mean's parameters [default: 10, fewer for a short series]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=500))]
    lags: Option<u16>,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    format: FormatArg,

    #[command(flatten)]
    threads: ThreadsArg,
}

#[derive(Clone, Copy, Debug, Serialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
enum MethodName {
    /// Maximum likelihood
    #[value(alias = "mle", alias = "likelihood")]
    Ml,
    /// Conditional least squares
    #[value(alias = "ls", alias = "least-squares")]
    Cls,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum JumpName {
    /// A level, which the series follows at once
    Level,
    /// The paper's intercept gamma, which it follows gradually
    Intercept,
}

#[derive(Debug, Serialize)]
struct Fitted {
    method: MethodName,
    model: ModelSummary,
    estimates: Vec<Row>,
    segments: Vec<Segment>,
    observations: usize,
    log_likelihood: f64,
    bic: f64,
    #[serde(serialize_with = "by_name")]
    diagnostics: Vec<Check>,
}

#[derive(Debug, Serialize)]
struct Row {
    name: String,
    value: f64,
    standard_error: Option<f64>,
    /// The labels of the rows that a location is for, if not all.
    #[serde(skip)]
    span: String,
}

#[derive(Debug, Serialize)]
struct Check {
    #[serde(skip)]
    test: &'static Diagnosis,
    statistic: f64,
    p_value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    lags: Option<usize>,
}

/// The names of a test of the residuals, and what it looks for.
#[derive(Debug)]
struct Diagnosis {
    key: &'static str,
    name: &'static str,
    fault: &'static str,
}

static DIAGNOSES: [Diagnosis; 4] = [
    Diagnosis {
        key: "ljung_box",
        name: "Ljung-Box",
        fault: "autocorrelation",
    },
    Diagnosis {
        key: "box_pierce",
        name: "Box-Pierce",
        fault: "autocorrelation",
    },
    Diagnosis {
        key: "arch",
        name: "ARCH effects",
        fault: "calm and wild spells",
    },
    Diagnosis {
        key: "shapiro_wilk",
        name: "Shapiro-Wilk",
        fault: "a shape other than Gaussian",
    },
];

fn by_name<S: Serializer>(checks: &[Check], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(checks.iter().map(|check| (check.test.key, check)))
}

impl Args {
    pub fn run(self) -> anyhow::Result<()> {
        self.threads.start()?;
        let input = progress::spin("Reading", || self.input.load())?;
        let entries = estimation::each(&input, |series, values| self.fit(series, values))?;
        estimation::report(&input, &entries, self.format.format, show::text, show::csv)
    }

    pub fn embedded(&self, input: &Input) -> anyhow::Result<Answer> {
        estimation::answer(
            input,
            &estimation::each(input, |series, values| self.fit(series, values))?,
            show::text,
        )
    }

    fn fit(&self, series: &Series, values: &[f64]) -> anyhow::Result<(Fitted, Vec<Warning>)> {
        let at = estimation::rows_at(series, &self.at)?;
        estimation::check_size(values)?;
        let estimator = Estimator::new(self.model.specification())
            .changes(&at)
            .method(match self.method {
                MethodName::Ml => Method::MaximumLikelihood,
                MethodName::Cls => Method::LeastSquares,
            })
            .jump(match self.jump {
                JumpName::Level => Jump::Level,
                JumpName::Intercept => Jump::Intercept,
            });
        let fit = estimator
            .fit(values)
            .map_err(|error| estimation::explain(series, error))?;
        let segments = Segment::all(values.len(), &at, |j| {
            fit.levels().map(|(levels, _)| levels[j].value())
        });
        let span = |segment: &Segment| {
            let [first, last] =
                [segment.start, segment.end - 1].map(|row| series.labels().label(row));
            format!("{first} to {last}")
        };
        let estimates = fit.estimates().iter().enumerate().map(|(j, estimate)| Row {
            name: estimate.name().to_owned(),
            value: estimate.value(),
            standard_error: estimate.standard_error(),
            span: segments
                .get(j)
                .filter(|_| !at.is_empty())
                .map(span)
                .unwrap_or_default(),
        });
        let fitted = Fitted {
            method: self.method,
            model: ModelSummary::new(&fit, series, values),
            estimates: estimates.collect(),
            segments,
            observations: fit.observations(),
            log_likelihood: fit.log_likelihood(),
            bic: fit.bic(),
            diagnostics: self.checks(&fit)?,
        };
        Ok((fitted, estimation::warnings(&fit)))
    }

    /// The checks that the series is long enough for.
    fn checks(&self, fit: &Fit) -> anyhow::Result<Vec<Check>> {
        let (residuals, n) = (fit.residuals().standardized(), fit.observations());
        let lags = self.lags.map_or((n / 5).clamp(1, LAGS), usize::from);
        if 2 * lags >= n {
            return Err(usage(format!(
                "--lags {lags} is too many for {n} residuals; use at most {}",
                (n - 1) / 2
            )));
        }
        let fitted = fit.model().mean().parameters().len();
        let results = [
            (
                Some(fitted + lags),
                ljung_box(&residuals, fitted + lags, fitted),
            ),
            (
                Some(fitted + lags),
                box_pierce(&residuals, fitted + lags, fitted),
            ),
            (Some(lags), arch_effects(&residuals, lags)),
            (None, shapiro_wilk(&residuals)),
        ];
        let checks = DIAGNOSES
            .iter()
            .zip(results)
            .filter_map(|(test, (lags, result))| {
                let result = result.ok()?;
                Some(Check {
                    test,
                    statistic: result.statistic(),
                    p_value: result.p_value(),
                    lags,
                })
            });
        Ok(checks.collect())
    }
}

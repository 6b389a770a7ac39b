//! The flags that say what to look for, and how.

use charn_changepoint::{Period, Strategy, Trend};
use clap::{Args, ValueEnum};

use crate::model_args::ModelArgs;

const SEARCH: &str = "Search";
const MODEL: &str = "Model";
const METHOD: &str = "Method";

#[derive(Args, Debug)]
pub struct Flags {
    /// The chance of reporting any change in a series that has none [default: 0.05]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = SEARCH)]
    pub alpha: Option<f64>,

    /// Search only around this label, or within FROM..TO; repeat it for several areas
    #[arg(long, value_name = "LABEL", allow_hyphen_values = true, help_heading = SEARCH)]
    pub near: Vec<String>,

    /// The rows to search on each side of a --near LABEL [default: 2% of the rows, at least 5]
    #[arg(long, value_name = "N", requires = "near", help_heading = SEARCH)]
    pub radius: Option<usize>,

    /// A change that is already known: allowed for, and not reported; repeat it for several
    #[arg(long, value_name = "LABEL", allow_negative_numbers = true, help_heading = SEARCH)]
    pub known: Vec<String>,

    /// The number of rows at the start that are known to hold no change
    #[arg(long, value_name = "M", help_heading = SEARCH)]
    pub history: Option<usize>,

    /// The fewest values between two changes, or between a change and an end [default: 5]
    #[arg(long, value_name = "H", help_heading = SEARCH)]
    pub min_gap: Option<usize>,

    /// Report at most this many changes, the strongest
    #[arg(long, value_name = "K", help_heading = SEARCH)]
    pub max_changes: Option<usize>,

    /// Report exactly this many changes, significant or not
    #[arg(long, value_name = "K", help_heading = SEARCH)]
    pub changes: Option<usize>,

    #[command(flatten)]
    pub model: Option<ModelArgs>,

    /// The trend to allow for: auto, none, linear, curved, bent, or a moving average such as ma5 [default: auto]
    #[arg(long, value_name = "SHAPE", value_parser = trend, help_heading = MODEL)]
    pub trend: Option<Trend>,

    /// The cycle to allow for: auto, none, or its length in rows, such as 12 [default: auto]
    #[arg(long, value_name = "ROWS", value_parser = period, help_heading = MODEL)]
    pub period: Option<Period>,

    /// charn, or a method to compare it with
    #[arg(long, default_value = "charn", ignore_case = true, help_heading = METHOD)]
    pub method: Method,

    /// The paper's searches: s1 for one change, s2 for all areas jointly, s3 for one after another [default: auto]
    #[arg(long, ignore_case = true, help_heading = METHOD)]
    pub strategy: Option<StrategyName>,

    /// How to decide; the paper's literal rule controls no false-alarm rate [default: calibrated]
    #[arg(long, ignore_case = true, help_heading = METHOD)]
    pub rule: Option<RuleName>,

    /// The tolerance of --rule paper on the estimated power [default: 0.01]
    #[arg(long, value_name = "Z", allow_negative_numbers = true, help_heading = METHOD)]
    pub zeta: Option<f64>,

    /// Also try changes closer to the end than --min-gap
    #[arg(long, help_heading = METHOD)]
    pub circular: bool,
}

impl Flags {
    /// The first flag given that the method has no use for.
    pub fn unused(&self) -> Option<&'static str> {
        let given = [
            ("--alpha", self.alpha.is_some() && !self.method.has_alpha()),
            ("--near", !self.near.is_empty()),
            ("--known", !self.known.is_empty()),
            ("--history", self.history.is_some()),
            ("--min-gap", self.min_gap.is_some()),
            ("--max-changes", self.max_changes.is_some()),
            ("--changes", self.changes.is_some()),
            ("--mean, --scale or --noise", self.model.is_some()),
            (
                "--trend",
                self.trend.is_some_and(|trend| trend != Trend::None),
            ),
            (
                "--period",
                self.period.is_some_and(|period| period != Period::None),
            ),
            ("--strategy", self.strategy.is_some()),
            ("--rule", self.rule.is_some()),
            ("--zeta", self.zeta.is_some()),
            ("--circular", self.circular),
        ];
        let first = given
            .into_iter()
            .find_map(|(flag, given)| given.then_some(flag));
        first.filter(|_| self.method != Method::Charn)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Charn,
    Scusum,
    Rcusum,
    Wbs,
    Not,
    Id,
}

impl Method {
    /// Whether the method is a test, with a false-alarm rate to choose.
    pub fn has_alpha(self) -> bool {
        matches!(self, Self::Charn | Self::Scusum | Self::Rcusum)
    }

    /// The comparison method, unless this is charn's own.
    pub fn baseline(self) -> Option<charn_baselines::Method> {
        use charn_baselines::Method as Baseline;
        match self {
            Self::Charn => None,
            Self::Scusum => Some(Baseline::Scusum),
            Self::Rcusum => Some(Baseline::Rcusum),
            Self::Wbs => Some(Baseline::Wbs),
            Self::Not => Some(Baseline::Not),
            Self::Id => Some(Baseline::Id),
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum StrategyName {
    Auto,
    S1,
    S2,
    S3,
}

impl From<StrategyName> for Strategy {
    fn from(name: StrategyName) -> Self {
        match name {
            StrategyName::Auto => Self::Auto,
            StrategyName::S1 => Self::S1,
            StrategyName::S2 => Self::S2,
            StrategyName::S3 => Self::S3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RuleName {
    Calibrated,
    Paper,
}

fn trend(text: &str) -> Result<Trend, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "auto" => Ok(Trend::Auto),
        "none" => Ok(Trend::None),
        "linear" => Ok(Trend::Linear),
        "curved" => Ok(Trend::Curved),
        "bent" => Ok(Trend::Bent),
        other => (other.strip_prefix("ma").and_then(|rows| rows.parse().ok()))
            .map(Trend::MovingAverage)
            .ok_or("give auto, none, linear, curved, bent, or ma and an odd number, such as ma5"),
    }
}

fn period(text: &str) -> Result<Period, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "auto" => Ok(Period::Auto),
        "none" => Ok(Period::None),
        rows => (rows.parse().map(Period::Rows))
            .map_err(|_| "give auto, none, or a number of rows, such as 12"),
    }
}

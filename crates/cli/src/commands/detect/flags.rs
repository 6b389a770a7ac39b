//! The flags that say what to look for, and how.

use charn_report::{Kind, Method, Options, Period, Rule, Strategy, Transform, Trend};
use clap::{Args, ValueEnum};

use crate::args::{FilterArgs, SEARCH};
use crate::model_args::ModelArgs;

const MODEL: &str = "Model";
const METHOD: &str = "Method";

#[derive(Args, Debug)]
pub struct Flags {
    /// The chance of reporting a shift in level, or any kind in --look-for, in a series that has none, from 1e-100 to 0.5 [default: 0.05]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = SEARCH)]
    alpha: Option<f64>,

    /// Look only for these kinds of change, which share --alpha [default: the level, and the others at a tenth of --alpha each]
    #[arg(long, value_name = "KINDS", value_delimiter = ',', ignore_case = true, help_heading = SEARCH)]
    look_for: Vec<KindName>,

    #[command(flatten)]
    filter: FilterArgs,

    /// List only the shifts that the series' own slow movement would not explain as well
    #[arg(long, help_heading = SEARCH)]
    firm: bool,

    /// Search only around this label, or within FROM..TO; repeat it for several areas
    #[arg(long, value_name = "LABEL", allow_hyphen_values = true, help_heading = SEARCH)]
    near: Vec<String>,

    /// The rows to search on each side of a --near LABEL [default: 2% of the rows, at least 5]
    #[arg(long, value_name = "N", requires = "near", help_heading = SEARCH)]
    radius: Option<usize>,

    /// A change that is already known: allowed for, and not reported; repeat it for several
    #[arg(long, value_name = "LABEL", allow_negative_numbers = true, help_heading = SEARCH)]
    known: Vec<String>,

    /// The number of rows at the start that are known to hold no change
    #[arg(long, value_name = "M", help_heading = SEARCH)]
    history: Option<usize>,

    /// The fewest values between two changes, or between a change and an end [default: 5]
    #[arg(long, value_name = "H", help_heading = SEARCH)]
    min_gap: Option<usize>,

    /// Report at most this many changes, the strongest
    #[arg(long, value_name = "K", help_heading = SEARCH)]
    max_changes: Option<usize>,

    /// Report exactly this many changes, significant or not
    #[arg(long, value_name = "K", help_heading = SEARCH)]
    changes: Option<usize>,

    #[command(flatten)]
    model: Option<ModelArgs>,

    /// The trend to allow for: auto, none, linear, curved, bent, or a moving average such as ma5 [default: auto]
    #[arg(long, value_name = "SHAPE", value_parser = trend, help_heading = MODEL)]
    trend: Option<Trend>,

    /// The cycle to allow for: auto, none, or its length in rows, such as 12 [default: auto]
    #[arg(long, value_name = "ROWS", value_parser = period, help_heading = MODEL)]
    period: Option<Period>,

    /// The scale to model on; log suits a positive series whose parts multiply. Results are in the data's units [default: auto]
    #[arg(long, value_name = "SCALE", ignore_case = true, help_heading = MODEL)]
    transform: Option<TransformName>,

    /// charn, or a method to compare it with
    #[arg(long, default_value = "charn", ignore_case = true, help_heading = METHOD)]
    method: MethodName,

    /// The paper's searches: s1 for one change, s2 for all areas jointly, s3 for one after another [default: auto]
    #[arg(long, ignore_case = true, help_heading = METHOD)]
    strategy: Option<StrategyName>,

    /// How to decide; the paper's literal rule controls no false-alarm rate [default: calibrated]
    #[arg(long, ignore_case = true, help_heading = METHOD)]
    rule: Option<RuleName>,

    /// The tolerance of --rule paper on the estimated power [default: 0.01]
    #[arg(long, value_name = "Z", allow_negative_numbers = true, help_heading = METHOD)]
    zeta: Option<f64>,

    /// Also try changes closer to the end than --min-gap
    #[arg(long, help_heading = METHOD)]
    circular: bool,
}

impl Flags {
    /// The library's options. It checks them, and words its refusals as flags.
    pub fn options(&self) -> Options {
        let options = Options::default()
            .alpha(self.alpha)
            .look_for(&Vec::from_iter(
                self.look_for.iter().flat_map(|name| name.kinds()).copied(),
            ))
            .min_shift(self.filter.min_shift)
            .direction(self.filter.direction())
            .firm(self.firm)
            .radius(self.radius)
            .history(self.history)
            .min_gap(self.min_gap)
            .max_changes(self.max_changes)
            .changes(self.changes)
            .model(self.model.as_ref().map(ModelArgs::specification))
            .trend(self.trend)
            .period(self.period)
            .transform(self.transform.map(Transform::from))
            .method(self.method.comparison())
            .strategy(self.strategy.map(Strategy::from))
            .rule(self.rule.map(Rule::from))
            .zeta(self.zeta)
            .circular(self.circular);
        let options = self.near.iter().fold(options, Options::near);
        self.known.iter().fold(options, Options::known)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MethodName {
    Charn,
    Scusum,
    Rcusum,
    Wbs,
    Not,
    Id,
}

impl MethodName {
    /// The comparison method, unless this is charn's own.
    fn comparison(self) -> Option<Method> {
        match self {
            Self::Charn => None,
            Self::Scusum => Some(Method::Scusum),
            Self::Rcusum => Some(Method::Rcusum),
            Self::Wbs => Some(Method::Wbs),
            Self::Not => Some(Method::Not),
            Self::Id => Some(Method::Id),
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum StrategyName {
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

#[derive(Clone, Copy, Debug, ValueEnum)]
enum TransformName {
    Auto,
    None,
    Log,
}

impl From<TransformName> for Transform {
    fn from(name: TransformName) -> Self {
        match name {
            TransformName::Auto => Self::Auto,
            TransformName::None => Self::None,
            TransformName::Log => Self::Log,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum RuleName {
    Calibrated,
    Paper,
}

impl From<RuleName> for Rule {
    fn from(name: RuleName) -> Self {
        match name {
            RuleName::Calibrated => Self::Calibrated,
            RuleName::Paper => Self::Paper,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum KindName {
    Level,
    Slope,
    Spread,
    Memory,
    All,
}

impl KindName {
    fn kinds(self) -> &'static [Kind] {
        match self {
            Self::Level => &[Kind::Level],
            Self::Slope => &[Kind::Slope],
            Self::Spread => &[Kind::Spread],
            Self::Memory => &[Kind::Memory],
            Self::All => Kind::ALL,
        }
    }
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

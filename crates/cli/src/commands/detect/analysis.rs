//! From flags and series to findings.

mod adjust;
mod checks;
mod comparison;
mod detector;
mod explain;
mod model;
mod picture;

use charn_changepoint::{Detector, Options, Rule};

pub use self::checks::Check;
pub use self::model::{Family, LevelKind, ModelSummary, TrendShape, TrendSummary};
pub use self::picture::{Picture, Point};
use super::finding::{Finding, strongest};
use super::flags::{Flags, Method, RuleName};
use crate::failure::{is_usage, usage};
use crate::input::{Input, InputSeries};
use crate::model_args::ModelArgs;
use crate::progress;

const ALPHA: f64 = 0.05;
/// The value in the paper's simulations.
const ZETA: f64 = 0.01;

/// What the outputs need beyond the numbers. It is costly, and kept for few series.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    /// The number of series to draw.
    pub pictures: usize,
    /// Whether to check the residuals of those series.
    pub checks: bool,
}

/// Flags that agree with each other.
#[derive(Debug)]
pub struct Plan {
    pub flags: Flags,
    seed: u64,
    /// The options that do not depend on a series' labels.
    options: Options,
}

impl Plan {
    /// Refuses, before any input is read, what no series could satisfy.
    pub fn new(flags: Flags, seed: u64) -> anyhow::Result<Self> {
        if let (Some(method), Some(flag)) = (flags.method.baseline(), flags.unused()) {
            let method = method.name().to_lowercase();
            return Err(usage(format!(
                "--method {method} has no use for {flag}; leave out one of the two"
            )));
        }
        if flags.radius.is_some() && flags.near.iter().all(|text| detector::is_range(text)) {
            return Err(usage(
                "--radius applies to --near LABEL, and a range FROM..TO has its own ends; leave it out",
            ));
        }
        if let Some(range) = flags.known.iter().find(|text| detector::is_range(text)) {
            return Err(usage(format!(
                "--known takes one label, not the range {range}; to search a range, use --near"
            )));
        }
        let rule = match (flags.rule, flags.zeta) {
            (Some(RuleName::Paper), zeta) => Rule::Paper(zeta.unwrap_or(ZETA)),
            (_, None) => Rule::Calibrated,
            (_, Some(_)) => {
                return Err(usage(
                    "--zeta belongs to the paper's rule; add --rule paper, or set --alpha instead",
                ));
            }
        };
        let mut options = Options::default()
            .alpha(flags.alpha.unwrap_or(ALPHA))
            .history(flags.history.unwrap_or(0))
            .strategy(flags.strategy.map(Into::into).unwrap_or_default())
            .rule(rule)
            .circular(flags.circular)
            .model(
                flags
                    .model
                    .as_ref()
                    .map(ModelArgs::specification)
                    .unwrap_or_default(),
            )
            .trend(flags.trend.unwrap_or_default())
            .period(flags.period.unwrap_or_default())
            .seed(seed);
        options = flags.min_gap.into_iter().fold(options, Options::min_gap);
        options = flags
            .max_changes
            .into_iter()
            .fold(options, Options::max_changes);
        options = flags.changes.into_iter().fold(options, Options::changes);
        Detector::new(options.clone()).map_err(|error| usage(explain::setting(&error)))?;
        Ok(Self {
            flags,
            seed,
            options,
        })
    }

    /// The false-alarm rate, if the method has one.
    pub fn alpha(&self) -> Option<f64> {
        self.flags
            .method
            .has_alpha()
            .then_some(self.flags.alpha.unwrap_or(ALPHA))
    }

    /// The decision rule, if the method has a choice.
    pub fn rule(&self) -> Option<RuleName> {
        (self.flags.method == Method::Charn)
            .then_some(self.flags.rule.unwrap_or(RuleName::Calibrated))
    }

    /// Analyses every series. It fails only if the sole series does, or the flags suit none.
    pub fn run<'a>(&self, input: &'a Input, wanted: Wanted) -> anyhow::Result<Vec<Finding<'a>>> {
        let all = &input.series;
        let draw_all = all.len() <= wanted.pictures;
        let first = if draw_all { wanted } else { Wanted::default() };
        let mut results = progress::each_series(all, |series| self.analyse(series, first));
        if (all.len() == 1
            || results
                .iter()
                .all(|result| result.as_ref().is_err_and(is_usage)))
            && results.first().is_some_and(Result::is_err)
        {
            return results.swap_remove(0).map(|_| Vec::new());
        }
        let failed = |series, error: anyhow::Error| Finding {
            error: Some(format!("{error:#}")),
            ..Finding::new(series)
        };
        let pairs = results.into_iter().zip(all);
        let mut findings: Vec<_> = pairs
            .map(|(result, series)| result.unwrap_or_else(|error| failed(series, error)))
            .collect();
        if !draw_all && wanted.pictures > 0 {
            // Which series to draw is known only now. A second run of a few costs less than pictures of all.
            let chosen = strongest(&findings, wanted.pictures);
            let again = progress::each_series(&chosen, |&at| self.analyse(&all[at], wanted));
            for (at, finding) in chosen.into_iter().zip(again) {
                findings[at] = finding?;
            }
        }
        for finding in &mut findings {
            finding.warnings.extend_from_slice(&input.warnings);
        }
        adjust::for_many_series(&mut findings);
        Ok(findings)
    }

    fn analyse<'a>(&self, series: &'a InputSeries, wanted: Wanted) -> anyhow::Result<Finding<'a>> {
        let values = series.values().map_err(anyhow::Error::msg)?;
        let mut finding = match self.flags.method.baseline() {
            None => detector::analyse(self, series, values, wanted),
            Some(method) => {
                let baseline =
                    charn_baselines::Baseline::new(method).alpha(self.alpha().unwrap_or(ALPHA));
                comparison::analyse(&baseline.seed(self.seed), series, values, wanted)
            }
        }?;
        finding.missing = Some(values.iter().filter(|value| value.is_nan()).count());
        Ok(finding)
    }
}

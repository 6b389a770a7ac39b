//! Every detector under study, behind one call.

use std::{fmt, ops::RangeInclusive};

use anyhow::Result;
use charn_baselines::{Baseline, Test};
use charn_changepoint::{Detector, Options, Period, Trend, paper};
use charn_model::Specification;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strategy {
    S1,
    S2,
    S3,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Paper(Strategy),
    Calibrated(Strategy),
    /// The detector with no option set, which is told nothing of the [`Setting`].
    Default,
    Baseline(charn_baselines::Method),
    /// The best split of a CUSUM test, whether or not it rejects, as the paper's tables give it.
    BestSplit(charn_baselines::Method),
}

/// What the strategies are told beforehand.
#[derive(Clone)]
pub struct Setting {
    pub history: usize,
    pub min_gap: usize,
    /// Each holds exactly one change. With none, the strategies propose their own.
    pub areas: Vec<RangeInclusive<usize>>,
    /// `I / V^2` for the paper's rule.
    pub weights: Vec<f64>,
    /// The families that the calibrated rule fits.
    pub families: Specification,
}

impl Setting {
    pub fn paper_rule(&self) -> paper::Rule {
        let rule = paper::Rule::new()
            .history(self.history)
            .min_gap(self.min_gap);
        if self.areas.is_empty() {
            rule
        } else {
            rule.areas(self.areas.clone()).changes(self.areas.len())
        }
    }

    pub fn calibrated(&self, strategy: Strategy) -> Options {
        let options = Options::default()
            .strategy(match strategy {
                Strategy::S1 => charn_changepoint::Strategy::S1,
                Strategy::S2 => charn_changepoint::Strategy::S2,
                Strategy::S3 => charn_changepoint::Strategy::S3,
            })
            .history(self.history)
            .min_gap(self.min_gap)
            .model(self.families.clone())
            .trend(Trend::None)
            .period(Period::None);
        if self.areas.is_empty() {
            return options;
        }
        self.areas
            .iter()
            .cloned()
            .fold(options.changes(self.areas.len()), Options::near)
    }
}

impl Method {
    /// S2 and S3 under both rules.
    pub const STRATEGIES: [Self; 4] = [
        Self::Paper(Strategy::S2),
        Self::Paper(Strategy::S3),
        Self::Calibrated(Strategy::S2),
        Self::Calibrated(Strategy::S3),
    ];

    pub fn baselines() -> impl Iterator<Item = Self> {
        charn_baselines::Method::ALL
            .iter()
            .copied()
            .map(Self::Baseline)
    }

    /// The changes that the method reports.
    pub fn find(self, setting: &Setting, series: &[f64], seed: u64) -> Result<Vec<usize>> {
        let detect = |options: Options| -> Result<Vec<usize>> {
            let detection = Detector::new(options.seed(seed))?.detect(series)?;
            Ok(detection
                .changes()
                .iter()
                .map(|change| change.index())
                .collect())
        };
        let (rule, weights) = (setting.paper_rule(), &setting.weights);
        Ok(match self {
            Self::Paper(Strategy::S1) => rule.s1(series, weights)?.changes().to_vec(),
            Self::Paper(Strategy::S2) => rule.s2(series, weights)?.changes().to_vec(),
            Self::Paper(Strategy::S3) => rule.s3(series, weights)?.changes().to_vec(),
            Self::Calibrated(strategy) => detect(setting.calibrated(strategy))?,
            Self::Default => detect(Options::default())?,
            Self::Baseline(method) => Baseline::new(method)
                .seed(seed)
                .detect(series)?
                .changes()
                .to_vec(),
            Self::BestSplit(method) => Vec::from_iter(
                Baseline::new(method)
                    .detect(series)?
                    .test()
                    .map(Test::location),
            ),
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Paper(strategy) => write!(f, "{strategy:?}, paper rule"),
            Self::Calibrated(strategy) => write!(f, "{strategy:?}, calibrated"),
            Self::Default => f.write_str("Default detector"),
            Self::Baseline(method) => method.fmt(f),
            Self::BestSplit(method) => write!(f, "{method}, best split"),
        }
    }
}

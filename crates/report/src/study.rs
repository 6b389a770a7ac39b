//! A whole run: how it was decided, and a finding for each series.

use charn_baselines::Method;
use serde::{Serialize, Serializer};

use crate::finding::Finding;
use crate::options::Rule;
use crate::warning::Warning;

/// The findings of one run, from which every output is made. It displays as the command's text.
#[derive(Clone, Debug, Serialize)]
pub struct Study {
    /// The comparison method, unless charn's own was used.
    #[serde(serialize_with = "method_name")]
    pub(crate) method: Option<Method>,
    /// The decision rule, if the method has a choice.
    pub(crate) rule: Option<Rule>,
    /// The false-alarm rate, if the method has one.
    pub(crate) alpha: Option<f64>,
    /// Whether the user fixed the number of changes, so that they need not be significant.
    #[serde(skip)]
    pub(crate) forced: bool,
    /// Whether the user named the kinds to look for, so that a p-value speaks of them all.
    #[serde(skip)]
    pub(crate) names_kinds: bool,
    /// Whether the text has every change, however many there are.
    #[serde(skip)]
    pub(crate) shows_all: bool,
    #[serde(skip)]
    pub(crate) source: String,
    #[serde(rename = "input")]
    pub(crate) summary: String,
    /// The doubts about the input as a whole, which each finding repeats.
    #[serde(skip)]
    pub(crate) warnings: Vec<Warning>,
    #[serde(rename = "series")]
    pub(crate) findings: Vec<Finding>,
}

impl Study {
    /// One finding for each series, in the order of the input.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Whether any series has a change listed, of any kind.
    pub fn lists_a_change(&self) -> bool {
        self.findings.iter().any(|finding| finding.listed() > 0)
    }

    /// The number of series that could be analysed.
    pub fn analysed(&self) -> usize {
        self.findings
            .iter()
            .filter(|finding| !finding.failed())
            .count()
    }
}

fn method_name<S: Serializer>(method: &Option<Method>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&method.map_or("charn", Method::name).to_lowercase())
}

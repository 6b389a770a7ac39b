//! The result that every output is made from. Its serialized form is the command's JSON.

use charn_table::Labels;
use serde::Serialize;

use super::analysis::{Check, ModelSummary, Picture, Plan};
use super::flags::{Method, RuleName};
use crate::input::{Input, InputSeries, InputWarning};

/// A whole run.
#[derive(Debug, Serialize)]
pub struct Study<'a> {
    pub method: Method,
    pub rule: Option<RuleName>,
    pub alpha: Option<f64>,
    /// Whether the user fixed the number of changes, so that they need not be significant.
    #[serde(skip)]
    pub forced: bool,
    #[serde(rename = "input", serialize_with = "summary")]
    pub input: &'a Input,
    #[serde(rename = "series")]
    pub findings: Vec<Finding<'a>>,
}

impl<'a> Study<'a> {
    pub fn new(plan: &Plan, input: &'a Input, findings: Vec<Finding<'a>>) -> Self {
        let (method, forced) = (plan.flags.method, plan.flags.changes.is_some());
        Self {
            method,
            rule: plan.rule(),
            alpha: plan.alpha(),
            forced,
            input,
            findings,
        }
    }
}

fn summary<S: serde::Serializer>(input: &&Input, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&input.summary)
}

/// What was found in one series. A value that the method does not give is `None`.
#[derive(Debug, Serialize)]
pub struct Finding<'a> {
    pub name: &'a str,
    #[serde(skip)]
    pub labels: &'a Labels,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    pub n: usize,
    pub missing: Option<usize>,
    pub p_value: Option<f64>,
    pub p_holm: Option<f64>,
    pub p_bh: Option<f64>,
    pub changes: Vec<Change>,
    pub segments: Vec<Segment>,
    pub detectable_shift: Option<f64>,
    pub known: Vec<Place>,
    pub areas: Vec<[usize; 2]>,
    pub model: Option<Box<ModelSummary>>,
    pub warnings: Vec<InputWarning>,
    #[serde(skip)]
    pub picture: Option<Box<Picture>>,
    #[serde(skip)]
    pub checks: Vec<Check>,
}

impl<'a> Finding<'a> {
    /// With nothing found yet.
    pub fn new(series: &'a InputSeries) -> Self {
        Self {
            name: series.name(),
            labels: series.labels(),
            error: None,
            n: series.labels().len(),
            missing: None,
            p_value: None,
            p_holm: None,
            p_bh: None,
            changes: Vec::new(),
            segments: Vec::new(),
            detectable_shift: None,
            known: Vec::new(),
            areas: Vec::new(),
            model: None,
            warnings: series.warnings(),
            picture: None,
            checks: Vec::new(),
        }
    }

    pub fn failed(&self) -> bool {
        self.error.is_some()
    }

    /// The changes, from the largest shift to the smallest.
    pub fn largest_first(&self) -> Vec<&Change> {
        let mut changes = Vec::from_iter(&self.changes);
        changes.sort_by(|a, b| b.shift.abs().total_cmp(&a.shift.abs()));
        changes
    }
}

/// The positions of at most `most` findings, in order: those with the strongest evidence of a change.
pub fn strongest(findings: &[Finding<'_>], most: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..findings.len())
        .filter(|&at| !findings[at].failed())
        .collect();
    order.sort_by(|&a, &b| {
        let (a, b) = (&findings[a], &findings[b]);
        let p = |finding: &Finding<'_>| finding.p_value.unwrap_or(1.0);
        p(a).total_cmp(&p(b))
            .then(b.changes.len().cmp(&a.changes.len()))
    });
    order.truncate(most);
    order.sort_unstable();
    order
}

#[derive(Debug, Serialize)]
pub struct Change {
    pub index: usize,
    pub label: String,
    pub index_interval: Option<[usize; 2]>,
    pub label_interval: Option<[String; 2]>,
    pub level_before: f64,
    pub level_after: f64,
    pub shift: f64,
    pub shift_interval: Option<[f64; 2]>,
    pub p_value: Option<f64>,
    pub gradual: Option<bool>,
}

#[derive(Debug, Serialize)]
pub struct Segment {
    pub start: usize,
    pub end: usize,
    pub level: f64,
}

/// A row and its label.
#[derive(Debug, Serialize)]
pub struct Place {
    pub index: usize,
    pub label: String,
}

impl Place {
    pub fn all(rows: &[usize], labels: &Labels) -> Vec<Self> {
        rows.iter()
            .map(|&index| Self {
                index,
                label: labels.label(index),
            })
            .collect()
    }
}

/// A row in a sentence: its label, or `index 28` if it has none.
pub fn row_name(labels: &Labels, index: usize) -> String {
    let label = labels.label(index);
    if labels.axis() == charn_table::Axis::Index && label == index.to_string() {
        format!("index {label}")
    } else {
        label
    }
}

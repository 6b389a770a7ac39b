//! What was found in one series. Its serialized form is an entry of the JSON's `series`.

use std::ops::{Range, RangeInclusive};

use charn_changepoint::Kind;
use charn_table::{Labels, Series};
use serde::{Serialize, Serializer};

use crate::checks::Check;
use crate::error::Error;
use crate::explanation::Explanation;
use crate::model::ModelSummary;
use crate::other::OtherChange;
use crate::picture::Picture;
use crate::place::Place;
use crate::warning::Warning;

/// What was found in one series. A value that the method does not give is `None`.
///
/// It serializes as an entry of the JSON's `series`, which also holds the fitted model.
#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub(crate) name: String,
    #[serde(skip)]
    pub(crate) labels: Labels,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<Error>,
    pub(crate) n: usize,
    pub(crate) missing: Option<usize>,
    pub(crate) p_value: Option<f64>,
    pub(crate) p_holm: Option<f64>,
    pub(crate) p_bh: Option<f64>,
    pub(crate) changes: Vec<Change>,
    pub(crate) other_changes: Vec<OtherChange>,
    /// The kind of each change that was found, and is not listed for their size, direction, firmness or kind.
    #[serde(serialize_with = "by_number")]
    pub(crate) left_out: Vec<Kind>,
    #[serde(skip)]
    pub(crate) looked_for: Vec<Kind>,
    /// The usual step between rows, if the labels are times.
    #[serde(skip)]
    pub(crate) row_seconds: Option<f64>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) detectable_shift: Option<f64>,
    /// The step of the values' grid, if charn's detector gave this finding.
    #[serde(skip)]
    pub(crate) resolution: Option<f64>,
    pub(crate) known: Vec<Place>,
    pub(crate) areas: Vec<[usize; 2]>,
    pub(crate) model: Option<Box<ModelSummary>>,
    pub(crate) warnings: Vec<Warning>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) explanation: Option<Explanation>,
    #[serde(skip)]
    pub(crate) picture: Option<Box<Picture>>,
    #[serde(skip)]
    pub(crate) checks: Vec<Check>,
}

impl Finding {
    /// The name of the series.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Why this one of several series could not be analysed.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The number of rows, missing ones included.
    pub fn rows(&self) -> usize {
        self.n
    }

    /// The number of missing values.
    pub fn missing(&self) -> Option<usize> {
        self.missing
    }

    /// The p-value of "no change anywhere that was searched".
    pub fn p_value(&self) -> Option<f64> {
        self.p_value
    }

    /// The p-value after [`holm`](crate::holm), over the study's series.
    pub fn p_holm(&self) -> Option<f64> {
        self.p_holm
    }

    /// The p-value after [`benjamini_hochberg`](crate::benjamini_hochberg), over the study's series.
    pub fn p_bh(&self) -> Option<f64> {
        self.p_bh
    }

    /// The changes of level in order, without the known ones.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The changes of slope, spread and memory, in order.
    pub fn other_changes(&self) -> &[OtherChange] {
        &self.other_changes
    }

    /// The stretches between the changes, including those that are allowed for but not listed.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The smallest shift that the series would show with 80% power, if any size is assured.
    pub fn detectable_shift(&self) -> Option<f64> {
        self.detectable_shift
    }

    /// What to know before trusting the result, about the data too.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// With nothing found yet.
    pub(crate) fn new(series: &Series) -> Self {
        Self {
            name: series.name().into(),
            labels: series.labels().clone(),
            error: None,
            n: series.labels().len(),
            missing: None,
            p_value: None,
            p_holm: None,
            p_bh: None,
            changes: Vec::new(),
            other_changes: Vec::new(),
            left_out: Vec::new(),
            looked_for: vec![Kind::Level],
            row_seconds: None,
            segments: Vec::new(),
            detectable_shift: None,
            resolution: None,
            known: Vec::new(),
            areas: Vec::new(),
            model: None,
            warnings: Vec::new(),
            explanation: None,
            picture: None,
            checks: Vec::new(),
        }
    }

    /// The number of changes of all kinds.
    pub(crate) fn listed(&self) -> usize {
        self.changes.len() + self.other_changes.len()
    }

    pub(crate) fn failed(&self) -> bool {
        self.error.is_some()
    }

    pub(crate) fn warns_of(&self, warning: &charn_changepoint::Warning) -> bool {
        self.warnings.iter().any(|own| own.kind() == warning.kind())
    }

    /// The changes, from the largest shift to the smallest. Those that may be a drift come last.
    pub(crate) fn largest_first(&self) -> Vec<&Change> {
        let mut changes = Vec::from_iter(&self.changes);
        changes.sort_by(|a, b| b.shift.abs().total_cmp(&a.shift.abs()));
        changes.sort_by_key(|change| change.may_be_drift());
        changes
    }
}

fn by_number<S: Serializer>(kinds: &[Kind], serializer: S) -> Result<S::Ok, S::Error> {
    kinds.len().serialize(serializer)
}

/// The positions of at most `most` findings, in order: those with the strongest evidence of a change.
pub(crate) fn strongest(findings: &[Finding], most: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..findings.len())
        .filter(|&at| !findings[at].failed())
        .collect();
    order.sort_by(|&a, &b| {
        let (a, b) = (&findings[a], &findings[b]);
        let p = |finding: &Finding| finding.p_value.unwrap_or(1.0);
        p(a).total_cmp(&p(b)).then(b.listed().cmp(&a.listed()))
    });
    order.truncate(most);
    order.sort_unstable();
    order
}

/// One shift in level.
#[derive(Clone, Debug, Serialize)]
pub struct Change {
    pub(crate) index: usize,
    pub(crate) label: String,
    pub(crate) index_interval: Option<[usize; 2]>,
    pub(crate) label_interval: Option<[String; 2]>,
    pub(crate) level_before: f64,
    pub(crate) level_after: f64,
    pub(crate) shift: f64,
    pub(crate) shift_interval: Option<[f64; 2]>,
    pub(crate) p_value: Option<f64>,
    pub(crate) gradual: Option<bool>,
    pub(crate) relative_shift: Option<f64>,
    pub(crate) ramp: Option<[usize; 2]>,
    pub(crate) ramp_labels: Option<[String; 2]>,
    pub(crate) firm: Option<bool>,
    pub(crate) half_undone: Option<Place>,
}

impl Change {
    /// The row of the first value at the new level, from 0 and in time order.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The label of that row.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The confidence interval for the index.
    pub fn index_interval(&self) -> Option<RangeInclusive<usize>> {
        self.index_interval.map(|[low, high]| low..=high)
    }

    /// The labels at the ends of that interval.
    pub fn label_interval(&self) -> Option<[&str; 2]> {
        self.label_interval
            .as_ref()
            .map(|[low, high]| [&**low, &**high])
    }

    /// The level just before the change.
    pub fn level_before(&self) -> f64 {
        self.level_before
    }

    /// The level that the change leads to.
    pub fn level_after(&self) -> f64 {
        self.level_after
    }

    /// The level after, less the level before.
    pub fn shift(&self) -> f64 {
        self.shift
    }

    /// The confidence interval for the shift.
    pub fn shift_interval(&self) -> Option<RangeInclusive<f64>> {
        self.shift_interval.map(|[low, high]| low..=high)
    }

    /// The p-value of this change, if the other changes were the only ones.
    pub fn p_value(&self) -> Option<f64> {
        self.p_value
    }

    /// Whether the series' own slow movement would not explain it as well.
    pub fn is_firm(&self) -> Option<bool> {
        self.firm
    }

    /// For a move that fades again: the row by which half of it is undone.
    pub fn half_undone(&self) -> Option<usize> {
        self.half_undone.as_ref().map(|place| place.index)
    }

    pub(crate) fn may_be_drift(&self) -> bool {
        self.firm == Some(false)
    }

    /// Whether the series approaches the new level gradually.
    pub fn is_gradual(&self) -> Option<bool> {
        self.gradual
    }

    /// The shift as a share of the level before, if every value is positive.
    pub fn relative_shift(&self) -> Option<f64> {
        self.relative_shift
    }

    /// For a move that takes several rows: its first row, and the first at the new level.
    pub fn ramp(&self) -> Option<RangeInclusive<usize>> {
        self.ramp.map(|[first, last]| first..=last)
    }
}

/// A stretch with no change.
#[derive(Clone, Debug, Serialize)]
pub struct Segment {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) level: f64,
}

impl Segment {
    /// Its rows.
    pub fn rows(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Its level; under a trend, the average over its rows.
    pub fn level(&self) -> f64 {
        self.level
    }
}

//! Runs a comparison method on one series.

use std::borrow::Cow;

use charn_baselines::{Baseline, Method, Test};
use charn_table::Series;

use super::draw;
use crate::error::Error;
use crate::finding::{Change, Finding, Segment};
use crate::model::ModelSummary;
use crate::options::{Detail, Options};

pub fn analyse(
    method: Method,
    options: &Options,
    series: &Series,
    values: &[f64],
    detail: Detail,
) -> Result<Finding, Error> {
    let mut baseline = Baseline::new(method).seed(options.seed);
    if let Some(alpha) = options.false_alarm_rate() {
        baseline = baseline.alpha(alpha);
    }
    let observed_rows = || (0..values.len()).filter(|&row| !values[row].is_nan());
    let observed = if values.iter().any(|value| value.is_nan()) {
        Cow::Owned(observed_rows().map(|row| values[row]).collect())
    } else {
        Cow::Borrowed(values)
    };
    let detection = baseline
        .detect(&*observed)
        .map_err(|error| Error::data(error.to_string()))?;
    let (levels, p_value) = (detection.levels(), detection.test().map(Test::p_value));

    // The method counts observed values, and an index counts rows.
    let mut counted = observed_rows().enumerate();
    let row_of = |&count: &usize| counted.find(|&(seen, _)| seen == count).map(|(_, row)| row);
    let mut edges = vec![0];
    edges.extend(detection.changes().iter().filter_map(row_of));
    edges.push(values.len());

    let is_positive = observed.iter().all(|&value| value > 0.0);
    let change = |(&index, levels): (&usize, &[f64])| Change {
        index,
        label: series.labels().label(index),
        index_interval: None,
        label_interval: None,
        level_before: levels[0],
        level_after: levels[1],
        shift: levels[1] - levels[0],
        shift_interval: None,
        p_value,
        gradual: None,
        relative_shift: is_positive.then(|| levels[1] / levels[0] - 1.0),
        ramp: None,
        ramp_labels: None,
        firm: None,
        half_undone: None,
    };
    let segment = |(ends, &level): (&[usize], &f64)| Segment {
        start: ends[0],
        end: ends[1],
        level,
    };
    let mut finding = Finding {
        p_value,
        changes: edges[1..]
            .iter()
            .zip(levels.windows(2))
            .map(change)
            .collect(),
        segments: edges.windows(2).zip(levels).map(segment).collect(),
        model: Some(Box::new(ModelSummary::default())),
        ..Finding::new(series)
    };
    if detail != Detail::Numbers {
        let level = |row| levels[edges.partition_point(|&edge| edge <= row) - 1];
        finding.picture = Some(Box::new(draw::of_level(&finding, values, level)));
    }
    Ok(finding)
}

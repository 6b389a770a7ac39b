//! Runs charn's own detector on one series.

use charn_changepoint::vocabulary::Vocabulary;
use charn_changepoint::{Detector, Kind};
use charn_table::{Labels, Series};

use super::{draw, places};
use crate::checks;
use crate::error::Error;
use crate::explanation::Explanation;
use crate::finding::{Change, Finding, Segment};
use crate::model::ModelSummary;
use crate::options::{Detail, Options};
use crate::other::OtherChange;
use crate::place::Place;
use crate::warning::Warning;

/// `settings` are the detector's options, to which this adds what the labels say.
pub fn analyse(
    options: &Options,
    mut settings: charn_changepoint::Options,
    series: &Series,
    values: &[f64],
    detail: Detail,
    words: &Vocabulary<'_>,
) -> Result<Finding, Error> {
    let labels = series.labels();
    let areas = places::areas(options, labels, words)?;
    let known = places::known(options, labels, words)?;
    let periods: Vec<f64> = labels.periods().iter().map(|&rows| rows as f64).collect();
    for &[from, to] in &areas {
        settings = settings.near(from..=to);
    }
    for &index in &known {
        settings = settings.known(index);
    }
    let detection = Detector::new(settings.likely_periods(&periods))
        .and_then(|detector| match labels.local_times() {
            Some(times) => detector.detect_at(values, times),
            None => detector.detect(values),
        })
        .map_err(|error| Error::of_detector(&error, words))?;

    let warning =
        |warning: &charn_changepoint::Warning| Warning::new(warning.kind(), warning.message(words));
    let segment = |segment: &charn_changepoint::Segment| Segment {
        start: segment.rows().start,
        end: segment.rows().end,
        level: segment.level(),
    };
    let of_level = detection.looked_for().contains(&Kind::Level);
    let mut finding = Finding {
        p_value: Some(detection.p_value()),
        changes: detection
            .changes()
            .iter()
            .map(|found| change(found, labels))
            .collect(),
        other_changes: detection
            .other_changes()
            .iter()
            .map(|found| OtherChange::new(found, labels))
            .collect(),
        looked_for: detection.looked_for().to_vec(),
        row_seconds: detection.row_seconds().or_else(|| mean_step(labels)),
        segments: detection.segments().iter().map(segment).collect(),
        detectable_shift: Some(detection.detectable_shift())
            .filter(|shift| of_level && shift.is_finite()),
        resolution: of_level.then(|| detection.resolution()),
        known: Place::all(&known, labels),
        areas,
        model: Some(Box::new(ModelSummary::new(&detection, labels, values))),
        warnings: detection.warnings().iter().map(warning).collect(),
        explanation: options
            .explain
            .then(|| Explanation::new(&detection, labels)),
        ..Finding::new(series)
    };
    if detail != Detail::Numbers {
        finding.picture = Some(Box::new(draw::of_detection(&finding, values, &detection)));
    }
    if detail == Detail::Report {
        finding.checks = checks::of_residuals(&detection, values, words);
    }
    Ok(finding)
}

/// In seconds, if the labels are times.
fn mean_step(labels: &Labels) -> Option<f64> {
    let mut times = labels.local_times()?;
    let first = times.next()?;
    Some((times.last()? - first) / (labels.len() - 1) as f64).filter(|step| step.is_normal())
}

fn change(change: &charn_changepoint::Change, labels: &Labels) -> Change {
    let rows: [usize; 2] = change.index_interval().into_inner().into();
    let ramp: Option<[usize; 2]> = change.ramp().map(|rows| rows.into_inner().into());
    Change {
        index: change.index(),
        label: labels.label(change.index()),
        index_interval: Some(rows),
        label_interval: Some(rows.map(|row| labels.label(row))),
        level_before: change.level_before(),
        level_after: change.level_after(),
        shift: change.shift(),
        shift_interval: Some(change.shift_interval().into_inner().into()),
        p_value: Some(change.p_value()),
        gradual: Some(change.is_gradual()),
        relative_shift: change.relative_shift(),
        firm: Some(change.is_firm()),
        half_undone: Place::all(change.half_undone().as_slice(), labels).pop(),
        ramp,
        ramp_labels: ramp.map(|rows| rows.map(|row| labels.label(row))),
    }
}

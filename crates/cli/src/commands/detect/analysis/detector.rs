//! Runs charn's own detector on one series.

use charn_changepoint::Detector;
use charn_table::Labels;

use super::{ModelSummary, Picture, Plan, Wanted, checks, explain};
use crate::commands::detect::finding::{Change, Finding, Place, Segment};
use crate::commands::detect::flags::Flags;
use crate::failure::usage;
use crate::input::InputSeries;

pub fn analyse<'a>(
    plan: &Plan,
    series: &'a InputSeries,
    values: &[f64],
    wanted: Wanted,
) -> anyhow::Result<Finding<'a>> {
    let labels = series.labels();
    let (areas, known) = (areas(&plan.flags, series)?, known(&plan.flags, series)?);
    let periods: Vec<f64> = labels.periods().iter().map(|&rows| rows as f64).collect();
    let mut options = plan.options.clone().likely_periods(&periods);
    options = areas
        .iter()
        .fold(options, |options, &[from, to]| options.near(from..=to));
    options = known
        .iter()
        .fold(options, |options, &index| options.known(index));
    let detection = Detector::new(options)
        .and_then(|detector| detector.detect(values))
        .map_err(|error| explain::error(&error, labels))?;

    let segment = |segment: &charn_changepoint::Segment| Segment {
        start: segment.rows().start,
        end: segment.rows().end,
        level: segment.level(),
    };
    let mut finding = Finding {
        p_value: Some(detection.p_value()),
        changes: detection
            .changes()
            .iter()
            .map(|found| change(found, labels))
            .collect(),
        segments: detection.segments().iter().map(segment).collect(),
        detectable_shift: Some(detection.detectable_shift()),
        known: Place::all(&known, labels),
        areas,
        model: Some(Box::new(ModelSummary::new(&detection, labels, values))),
        ..Finding::new(series)
    };
    let warnings = detection.warnings().iter();
    finding
        .warnings
        .extend(warnings.map(|warning| explain::warning(warning, labels)));
    if wanted.pictures > 0 {
        finding.picture = Some(Box::new(Picture::of_detection(
            &finding, values, &detection,
        )));
    }
    if wanted.checks {
        finding.checks = checks::of_residuals(&detection, values);
    }
    Ok(finding)
}

/// Whether the text is `FROM..TO`, and not one label.
pub fn is_range(text: &str) -> bool {
    text.contains("..")
}

/// The first and last row of each `--near`, in order.
fn areas(flags: &Flags, series: &InputSeries) -> anyhow::Result<Vec<[usize; 2]>> {
    let n = series.labels().len();
    // Wide enough for a date that is remembered roughly, and narrow enough to lower the threshold.
    let radius = flags.radius.unwrap_or((n / 50).max(5));
    let mut areas = Vec::new();
    for text in &flags.near {
        let rows = series.find("--near", text).map_err(usage)?;
        let radius = if is_range(text) { 0 } else { radius };
        areas.push([
            rows.start.saturating_sub(radius),
            rows.end.saturating_add(radius).min(n) - 1,
        ]);
    }
    areas.sort_unstable();
    Ok(areas)
}

/// The first row of each `--known`, in order.
fn known(flags: &Flags, series: &InputSeries) -> anyhow::Result<Vec<usize>> {
    let first_row = |text: &String| series.find("--known", text).map(|rows| rows.start);
    let mut known = flags
        .known
        .iter()
        .map(first_row)
        .collect::<Result<Vec<_>, _>>()
        .map_err(usage)?;
    known.sort_unstable();
    known.dedup();
    Ok(known)
}

fn change(change: &charn_changepoint::Change, labels: &Labels) -> Change {
    let rows: [usize; 2] = change.index_interval().into_inner().into();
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
    }
}

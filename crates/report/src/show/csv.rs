//! CSV: a row for each change, and one for each series that has none.

use std::io::{self, Write};

use crate::finding::{Change, Finding};
use crate::kit::csv::{self, number};
use crate::study::Study;
use crate::warning::Warning;

const CHANGE: [&str; 12] = [
    "index",
    "label",
    "index_low",
    "index_high",
    "label_low",
    "label_high",
    "level_before",
    "level_after",
    "shift",
    "shift_low",
    "shift_high",
    "p_value",
];
const SERIES: [&str; 8] = [
    "series_p_value",
    "p_holm",
    "p_bh",
    "detectable_shift",
    "n",
    "missing",
    "warnings",
    "error",
];

pub fn write(out: &mut dyn Write, study: &Study) -> io::Result<()> {
    let rows = study.findings.iter().flat_map(|finding| {
        let series = series_cells(finding);
        let none = finding.changes.is_empty().then(Default::default);
        let changes = finding.changes.iter().map(change_cells).chain(none);
        changes.map(move |change| [&[finding.name.clone()][..], &change, &series].concat())
    });
    csv::write(out, &[&["series"][..], &CHANGE, &SERIES].concat(), rows)
}

fn change_cells(change: &Change) -> [String; CHANGE.len()] {
    let [index_low, index_high] = change
        .index_interval
        .map(|ends| ends.map(|row| row.to_string()))
        .unwrap_or_default();
    let [label_low, label_high] = change.label_interval.clone().unwrap_or_default();
    let [shift_low, shift_high] = change
        .shift_interval
        .map(|ends| ends.map(number))
        .unwrap_or_default();
    [
        change.index.to_string(),
        change.label.clone(),
        index_low,
        index_high,
        label_low,
        label_high,
        number(change.level_before),
        number(change.level_after),
        number(change.shift),
        shift_low,
        shift_high,
        number(change.p_value),
    ]
}

fn series_cells(finding: &Finding) -> [String; SERIES.len()] {
    [
        number(finding.p_value),
        number(finding.p_holm),
        number(finding.p_bh),
        number(finding.detectable_shift),
        finding.n.to_string(),
        finding
            .missing
            .map(|missing| missing.to_string())
            .unwrap_or_default(),
        Vec::from_iter(finding.warnings.iter().map(Warning::kind)).join(" "),
        finding.error().map(ToString::to_string).unwrap_or_default(),
    ]
}

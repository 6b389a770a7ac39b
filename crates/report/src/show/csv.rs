//! CSV: a row for each change, and one for each series that has none.

use std::io::{self, Write};
use std::ops::Range;

use charn_changepoint::Kind;

use crate::finding::{Change, Finding};
use crate::kit::csv::{self, number};
use crate::other::OtherChange;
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
/// The columns of [`CHANGE`] that only a shift in level has.
const SIZES: Range<usize> = 6..11;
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

/// The columns after those, if kinds were named. Only then are there rows for other kinds than the level.
const KIND: [&str; 3] = ["kind", "before", "after"];

pub fn columns(names_kinds: bool) -> Vec<&'static str> {
    [
        &["series"][..],
        &CHANGE,
        &SERIES,
        if names_kinds { &KIND } else { &[] },
        &["firm"],
    ]
    .concat()
}

pub fn write(out: &mut dyn Write, study: &Study) -> io::Result<()> {
    csv::write(out, &columns(study.names_kinds), rows(study))
}

pub fn rows(study: &Study) -> impl Iterator<Item = Vec<String>> {
    let more = if study.names_kinds { KIND.len() } else { 0 };
    study.findings.iter().flat_map(move |finding| {
        let shifts = finding.changes.iter().map(|change| {
            let kind = [
                Kind::Level.name().into(),
                number(change.level_before),
                number(change.level_after),
            ];
            (change.index, change_cells(change), kind, change.firm)
        });
        let others = finding
            .other_changes
            .iter()
            .filter(|_| study.names_kinds)
            .map(|change| {
                let kind = [
                    change.kind.name().into(),
                    number(change.before),
                    number(change.after),
                ];
                (change.index, other_cells(change), kind, None)
            });
        let (mut all, series) = (Vec::from_iter(shifts.chain(others)), series_cells(finding));
        all.sort_by_key(|row| row.0);
        all.resize_with(all.len().max(1), Default::default);
        all.into_iter().map(move |(_, change, kind, firm)| {
            let firm = [firm.map(|firm| firm.to_string()).unwrap_or_default()];
            [
                &[finding.name.clone()][..],
                &change,
                &series,
                &kind[..more],
                &firm,
            ]
            .concat()
        })
    })
}

/// The cells of a change's place and p-value, with those of a shift's size left empty.
fn place_cells(
    index: usize,
    label: &str,
    rows: Option<[usize; 2]>,
    labels: Option<[String; 2]>,
    p_value: Option<f64>,
) -> [String; CHANGE.len()] {
    let [index_low, index_high] = rows
        .map(|ends| ends.map(|row| row.to_string()))
        .unwrap_or_default();
    let [label_low, label_high] = labels.unwrap_or_default();
    let mut cells: [String; CHANGE.len()] = Default::default();
    cells[..SIZES.start].clone_from_slice(&[
        index.to_string(),
        label.into(),
        index_low,
        index_high,
        label_low,
        label_high,
    ]);
    cells[SIZES.end] = number(p_value);
    cells
}

fn other_cells(change: &OtherChange) -> [String; CHANGE.len()] {
    place_cells(
        change.index,
        &change.label,
        Some(change.index_interval),
        Some(change.label_interval.clone()),
        Some(change.p_value),
    )
}

fn change_cells(change: &Change) -> [String; CHANGE.len()] {
    let mut cells = place_cells(
        change.index,
        &change.label,
        change.index_interval,
        change.label_interval.clone(),
        change.p_value,
    );
    let [shift_low, shift_high] = change
        .shift_interval
        .map(|ends| ends.map(number))
        .unwrap_or_default();
    cells[SIZES].clone_from_slice(&[
        number(change.level_before),
        number(change.level_after),
        number(change.shift),
        shift_low,
        shift_high,
    ]);
    cells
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

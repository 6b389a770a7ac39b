//! Changes of slope, spread and memory, in words and as a table.

use charn_changepoint::Kind;

use super::tables::{interval_name, label_interval};
use crate::finding::{Change, Finding};
use crate::kit::number::{Precision, list, p_value};
use crate::kit::table::Align::{Left, Right};
use crate::kit::table::Table;
use crate::other::OtherChange;
use crate::place::{row_name, short_label};
use crate::study::Study;

const DAY: f64 = 86_400.0;
/// The units of a slope, with their lengths in seconds.
const UNITS: [(&str, f64); 6] = [
    ("a second", 1.0),
    ("a minute", 60.0),
    ("an hour", 3600.0),
    ("a day", DAY),
    ("a month", 30.436_875 * DAY),
    ("a year", 365.2425 * DAY),
];
/// A slope below this share of the one beside it counts as level.
const SLIGHT: f64 = 0.05;
/// Changes whose intervals are this many rows apart, or fewer, can be one event.
const SLACK: usize = 2;

/// The longest unit that fits into the series four times, or into a row once, and the rows in it.
fn slope_unit(finding: &Finding) -> (&'static str, f64) {
    let unit = |step: f64| {
        let longest = step * (finding.n as f64 / 4.0).max(1.1);
        let (name, seconds) = UNITS
            .into_iter()
            .rfind(|unit| unit.1 <= longest)
            .unwrap_or(UNITS[0]);
        (name, seconds / step)
    };
    finding.row_seconds.map_or(("a row", 1.0), unit)
}

/// The numbers before and after a change, and their unit.
fn sizes(finding: &Finding, change: &OtherChange) -> ([String; 2], &'static str) {
    let (unit, factor) = if change.kind == Kind::Slope {
        slope_unit(finding)
    } else {
        ("", 1.0)
    };
    let both = [change.before, change.after].map(|size| size * factor);
    let digits = match change.kind {
        Kind::Memory => Precision::digits(0.5, 2),
        Kind::Spread => Precision::digits(both[0].min(both[1]), 2),
        _ => Precision::digits(0.5 * both[0].abs().max(both[1].abs()), 3),
    };
    (super::phrases::apart(both, digits), unit)
}

fn verb(change: &OtherChange) -> &'static str {
    let (before, after, rises) = (change.before, change.after, change.after > change.before);
    let either = |up, down| if rises { up } else { down };
    match change.kind {
        Kind::Spread => either(
            "the spread (standard deviation) rose",
            "the spread (standard deviation) fell",
        ),
        Kind::Memory => either(
            "the memory (sum of the lags) rose",
            "the memory (sum of the lags) fell",
        ),
        _ if before.abs() < SLIGHT * after.abs() => either("growth began", "a decline began"),
        _ if after.abs() < SLIGHT * before.abs() => either("the decline stopped", "growth stopped"),
        _ if before * after < 0.0 => either("decline turned to growth", "growth turned to decline"),
        _ if before > 0.0 => either("growth quickened", "growth slowed"),
        _ => either("the decline slowed", "the decline steepened"),
    }
}

/// Such as `growth slowed at 1992, from 12 to 1 a year`; without the place unless it is `dated`.
pub fn movement(finding: &Finding, change: &OtherChange, dated: bool) -> String {
    let ([before, after], unit) = sizes(finding, change);
    let when = if dated {
        format!(" at {},", row_name(&finding.labels, change.index))
    } else {
        String::new()
    };
    format!("{}{when} from {before} to {after} {unit}", verb(change))
        .trim_end()
        .into()
}

/// Whether `change` and one at `index`, within `rows`, lie in each other's reach.
fn coincides(change: &OtherChange, index: usize, rows: Option<[usize; 2]>) -> bool {
    let within = |row: usize, [low, high]: [usize; 2]| row + SLACK >= low && row <= high + SLACK;
    within(index, change.index_interval) || within(change.index, rows.unwrap_or([index; 2]))
}

/// Whether `change` is one event with this `shift` in level. An interval that spans much of the series is no sign of that.
pub fn comes_with(finding: &Finding, change: &OtherChange, shift: &Change) -> bool {
    let rows = shift.ramp.or(shift.index_interval);
    coincides(change, shift.index, rows)
        && change.index.abs_diff(shift.index) <= SLACK + finding.n / 5
}

/// The changes of other kinds than its own that are one event with `change`.
pub fn companions<'a>(
    finding: &'a Finding,
    change: &'a OtherChange,
) -> impl Iterator<Item = &'a OtherChange> {
    let all = finding.other_changes.iter();
    all.filter(|other| {
        other.kind != change.kind && coincides(change, other.index, Some(other.index_interval))
    })
}

pub fn clearest(finding: &Finding) -> Option<&OtherChange> {
    finding
        .other_changes
        .iter()
        .min_by(|a, b| a.p_value.total_cmp(&b.p_value))
}

/// Such as `slope or spread`.
pub fn kinds(kinds: &[Kind]) -> String {
    list(kinds.iter().map(|kind| kind.name()), kinds.len()).replace(" and ", " or ")
}

pub fn table(study: &Study, finding: &Finding) -> Table {
    let mut table = Table::new(&[
        ("Change of", Left),
        ("at", Left),
        (&interval_name(study), Left),
        ("Before", Right),
        ("After", Right),
        ("Unit", Left),
        ("p-value", Right),
        ("Together with", Left),
    ]);
    for change in &finding.other_changes {
        let ([before, after], unit) = sizes(finding, change);
        let with_level = finding
            .changes
            .iter()
            .any(|shift| comes_with(finding, change, shift));
        let mut with = Vec::from_iter(
            with_level
                .then_some(Kind::Level)
                .into_iter()
                .chain(companions(finding, change).map(|other| other.kind)),
        );
        with.sort_unstable();
        with.dedup();
        table.push([
            change.kind.name().into(),
            short_label(&finding.labels, change.index),
            label_interval(finding, change.index, Some(change.index_interval)),
            before,
            after,
            unit.into(),
            p_value(change.p_value),
            Vec::from_iter(with.iter().map(|kind| kind.name())).join(", "),
        ]);
    }
    table
}

/// A few of them for a summary, such as `slope at 1992`.
pub fn briefly(finding: &Finding) -> Option<String> {
    let describe = |change: &OtherChange| {
        format!(
            "{} at {}",
            change.kind.name(),
            short_label(&finding.labels, change.index)
        )
    };
    (!finding.other_changes.is_empty()).then(|| list(finding.other_changes.iter().map(describe), 2))
}

//! The table of one series' changes, and the table of several series.

use charn_changepoint::Kind;

use super::others;
use super::phrases::{precision, relative, reservation};
use crate::finding::{Change, Finding};
use crate::kit::number::{self, list, p_value, significant, whole};
use crate::kit::table::Align::{Left, Right};
use crate::kit::table::Table;
use crate::kit::{escape, width};
use crate::place::short_label;
use crate::study::Study;

/// One very long name must not push every row's numbers out of sight.
const NAME_WIDTH: usize = 48;
/// The room in a summary row for listing changes.
const LIST_WIDTH: usize = 44;

/// Such as `95% interval`.
pub fn interval_name(study: &Study) -> String {
    study.alpha.map_or_else(String::new, number::interval_name)
}

/// Which columns a table of changes has. A narrow terminal gets the two halves in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    Estimates,
    Intervals,
}

/// Of the `most` largest changes, in order.
pub fn changes(study: &Study, finding: &Finding, part: Part, most: usize) -> Table {
    let (interval, digits) = (interval_name(study), precision(finding));
    let of_shift = if part == Part::Whole {
        &interval
    } else {
        "and for the shift"
    };
    let mut table = Table::new(&[
        ("Change at", Left),
        (&interval, Left),
        ("Before", Right),
        ("After", Right),
        ("Shift", Right),
        ("Relative", Right),
        (of_shift, Right),
        ("p-value", Right),
        ("Firm", Left),
        ("Onset", Left),
    ]);
    let mut shown = finding.largest_first();
    shown.truncate(most);
    shown.sort_by_key(|change| change.index);
    for change in shown {
        let sizes = change
            .shift_interval
            .map(|[low, high]| format!("{} to {}", digits.signed(low), digits.signed(high)));
        let cells = [
            (part, short_label(&finding.labels, change.index)),
            (
                Part::Intervals,
                label_interval(finding, change.index, change.index_interval),
            ),
            (Part::Estimates, digits.show(change.level_before)),
            (Part::Estimates, digits.show(change.level_after)),
            (Part::Estimates, digits.signed(change.shift)),
            (
                Part::Estimates,
                change.relative_shift.map(relative).unwrap_or_default(),
            ),
            (Part::Intervals, sizes.unwrap_or_default()),
            (
                Part::Estimates,
                change.p_value.map(p_value).unwrap_or_default(),
            ),
            (
                Part::Estimates,
                change
                    .firm
                    .map_or("", |firm| if firm { "yes" } else { "no" })
                    .into(),
            ),
            (Part::Estimates, onset(finding, change)),
        ];
        table.push(cells.map(|(half, cell)| {
            if [half, Part::Whole].contains(&part) {
                cell
            } else {
                String::new()
            }
        }));
    }
    table
}

fn onset(finding: &Finding, change: &Change) -> String {
    let start = match change.ramp {
        Some(rows) => Some(format!("ramp, {}", span(finding, change.index, rows))),
        None => (change.gradual == Some(true)).then(|| "gradual".into()),
    };
    Vec::from_iter(
        start
            .into_iter()
            .chain(change.half_undone().map(|_| "fades".into())),
    )
    .join("; ")
}

/// The interval of the change at `index`.
pub fn label_interval(finding: &Finding, index: usize, rows: Option<[usize; 2]>) -> String {
    match rows {
        None => String::new(),
        Some(rows) if rows == [index; 2] => "this row only".into(),
        Some(rows) => span(finding, index, rows),
    }
}

/// The labels of two rows, without their date if it is that of the change, and without `:00` seconds.
fn span(finding: &Finding, index: usize, rows: [usize; 2]) -> String {
    let label = finding.labels.label(index);
    let [low, high] = &rows.map(|row| short_label(&finding.labels, row));
    let clock = label
        .find(':')
        .and_then(|colon| label[..colon].rfind([' ', 'T']));
    let date = clock.map_or("", |space| &label[..=space]);
    let mut ends = (low.as_str(), high.as_str());
    ends = low
        .strip_prefix(date)
        .zip(high.strip_prefix(date))
        .unwrap_or(ends);
    if clock.is_some() && low.matches(':').count() == 2 && !low.contains('+') {
        ends = ends
            .0
            .strip_suffix(":00")
            .zip(ends.1.strip_suffix(":00"))
            .unwrap_or(ends);
    }
    format!("{} to {}", ends.0, ends.1)
}

pub fn summary(study: &Study) -> Table {
    let mut table = Table::new(&[
        ("Series", Left),
        ("p-value", Right),
        ("Holm", Right),
        ("BH", Right),
        ("Changes", Right),
        ("Where, and by how much", Left),
    ]);
    for finding in &study.findings {
        let [p, holm, bh] = [finding.p_value, finding.p_holm, finding.p_bh]
            .map(|p| p.map(p_value).unwrap_or_default());
        let (changes, detail) = match (&finding.error, finding.listed()) {
            (Some(error), _) => (String::new(), format!("error: {error}")),
            (None, 0) if !finding.left_out.is_empty() => (
                "none".into(),
                format!("{} left out", whole(finding.left_out.len())),
            ),
            (None, 0) => ("none".into(), limits(finding)),
            (None, changes) => {
                let shifts = (!finding.changes.is_empty()).then(|| largest_changes(finding));
                (
                    whole(changes),
                    Vec::from_iter(shifts.into_iter().chain(others::briefly(finding))).join("; "),
                )
            }
        };
        let name = width::shorten(&escape::terminal(&finding.name), NAME_WIDTH);
        table.push([name, p, holm, bh, changes, detail]);
    }
    table
}

/// What "none" does not rule out.
fn limits(finding: &Finding) -> String {
    let shift = finding.detectable_shift.filter(|shift| shift.is_normal());
    let missed = shift.map(|shift| format!("could miss a shift below {}", significant(shift, 2)));
    Vec::from_iter(
        reservation(finding)
            .filter(|_| finding.looked_for.contains(&Kind::Level))
            .map(String::from)
            .into_iter()
            .chain(missed),
    )
    .join("; ")
}

/// As many of the largest changes as fit, in time order.
fn largest_changes(finding: &Finding) -> String {
    let mut changes = finding.largest_first();
    let describe = |change: &&Change| {
        let sign = if change.shift > 0.0 { "+" } else { "" };
        format!(
            "{} ({sign}{}{})",
            short_label(&finding.labels, change.index),
            significant(change.shift, 2),
            if change.may_be_drift() {
                ", not firm"
            } else {
                ""
            }
        )
    };
    let room = (LIST_WIDTH / (describe(&changes[0]).chars().count() + 2)).clamp(1, changes.len());
    changes[..room].sort_by_key(|change| change.index);
    list(changes.iter().map(describe), room)
}

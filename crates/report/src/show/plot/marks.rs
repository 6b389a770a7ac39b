//! What is marked on a series, and the legend that explains it.

use charn_changepoint::Kind;

use crate::finding::Finding;
use crate::kit::chart::{Anchor, Font, Panel, Stroke, Svg, WIDTH, colour};
use crate::picture::Picture;
use crate::place::short_label;

/// The left edge of the title and the legend.
pub const INSET: f64 = 20.0;
/// More changes than this would hide the series behind their lines, and get short ticks instead.
const MOST_LINES: usize = 40;

pub const LEVEL: Stroke = Stroke::solid(colour::BLUE, 2.5);
pub const CYCLE: Stroke = Stroke::solid(colour::SKY, 1.0);
const CHANGE: Stroke = Stroke::solid(colour::ORANGE, 1.2);
const NOT_FIRM: Stroke = Stroke::dashed(colour::ORANGE, 1.2);
const KNOWN: Stroke = Stroke::dashed(colour::INK, 1.2);

/// A dense series gets a finer line.
pub fn data_stroke(finding: &Finding) -> Stroke {
    Stroke::solid(colour::DATA, if finding.n > 400 { 1.0 } else { 1.4 })
}

/// Shades the areas searched, and the interval of each change.
pub fn bands(svg: &mut Svg, panel: &Panel, finding: &Finding) {
    let intervals = finding
        .changes
        .iter()
        .filter(|_| finding.changes.len() <= MOST_LINES)
        .filter_map(|change| change.index_interval);
    let areas = finding.areas.iter().map(|&rows| (rows, colour::DATA));
    for (rows, colour) in areas.chain(intervals.map(|rows| (rows, colour::ORANGE))) {
        let [left, right] = rows.map(|row| panel.across(finding.labels.position(row)));
        svg.shade((left, panel.top), (right, panel.bottom), colour);
    }
}

/// Draws a line at each change, and labels as many as fit, the largest first.
pub fn changes(svg: &mut Svg, panel: &Panel, finding: &Finding) {
    let across = |row| panel.across(finding.labels.position(row));
    let end = if finding.changes.len() <= MOST_LINES {
        panel.bottom
    } else {
        panel.top + 6.0
    };
    for (may_be_drift, stroke) in [(false, CHANGE), (true, NOT_FIRM)] {
        let some = finding
            .changes
            .iter()
            .filter(|change| change.may_be_drift() == may_be_drift);
        let mut lines = Vec::from_iter(some.map(|change| across(change.index)));
        lines.dedup_by_key(|x| x.round());
        svg.line(
            lines
                .into_iter()
                .flat_map(|x| [(x, panel.top), (x, end), (f64::NAN, f64::NAN)]),
            stroke,
        );
    }
    for known in &finding.known {
        svg.line(
            [panel.top, panel.bottom].map(|y| (across(known.index), y)),
            KNOWN,
        );
    }
    let mut taken: Vec<(f64, f64)> = Vec::new();
    for change in finding.largest_first().into_iter().take(MOST_LINES) {
        let text = Font::MARK.fit(&short_label(&finding.labels, change.index), 200.0);
        let half = 0.5 * Font::MARK.width(&text) + 4.0;
        let centre = across(change.index).clamp(half, WIDTH - half);
        if taken
            .iter()
            .all(|(other, its_half)| (centre - other).abs() >= half + its_half)
        {
            svg.text((centre, panel.top - 8.0), Anchor::Middle, Font::MARK, &text);
            svg.line(
                [panel.top - 4.0, panel.top].map(|y| (across(change.index), y)),
                CHANGE,
            );
            taken.push((centre, half));
        }
    }
}

fn colour_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Slope => colour::GREEN,
        Kind::Spread => colour::PURPLE,
        _ => colour::BROWN,
    }
}

/// Draws a dashed line at each change of another kind. Each kind has its own row at the foot of the panel,
/// with a bar for the interval and as many names as fit.
pub fn others(svg: &mut Svg, panel: &Panel, finding: &Finding) {
    let across = |row| panel.across(finding.labels.position(row));
    let has = |kind: &&Kind| {
        finding
            .other_changes
            .iter()
            .any(|change| change.kind == **kind)
    };
    for (row, &kind) in Kind::ALL.iter().filter(has).enumerate() {
        let (colour, y, mut free) = (
            colour_of(kind),
            panel.bottom - 5.0 - 20.0 * row as f64,
            panel.left,
        );
        for change in finding
            .other_changes
            .iter()
            .filter(|change| change.kind == kind)
        {
            let x = across(change.index);
            svg.line(
                [(x, panel.top), (x, panel.bottom)],
                Stroke::dashed(colour, 1.4),
            );
            svg.line(
                change.index_interval.map(|row| (across(row), y)),
                Stroke::solid(colour, 3.0),
            );
            let text = Font::MARK.fit(
                &format!(
                    "{} {}",
                    kind.name(),
                    short_label(&finding.labels, change.index)
                ),
                240.0,
            );
            let width = Font::MARK.width(&text);
            let start = if x + 5.0 + width > panel.right {
                x - 5.0 - width
            } else {
                x + 5.0
            };
            if start >= free {
                svg.text(
                    (start, y - 5.0),
                    Anchor::Start,
                    Font::MARK.coloured(colour),
                    &text,
                );
                free = start + width;
            }
        }
    }
}

enum Key {
    Line(Stroke),
    Upright(Stroke),
    Band(&'static str),
    Ring,
}

/// Names what the plot shows, on one line at height `y`.
pub fn legend(svg: &mut Svg, y: f64, finding: &Finding, picture: &Picture, interval: &str) {
    let has_intervals = finding.changes.len() <= MOST_LINES
        && finding
            .changes
            .iter()
            .any(|change| change.index_interval.is_some());
    let has_surges = finding
        .model
        .as_ref()
        .is_some_and(|model| !model.surges.is_empty());
    let has = |may_be_drift: bool| {
        finding
            .changes
            .iter()
            .any(|change| change.may_be_drift() == may_be_drift)
    };
    let entries = [
        (true, Key::Line(data_stroke(finding)), "Data"),
        (true, Key::Line(LEVEL), "Level"),
        (
            !picture.fitted.is_empty(),
            Key::Line(CYCLE),
            if has_surges {
                "With surges"
            } else {
                "With cycle"
            },
        ),
        (has(false), Key::Upright(CHANGE), "Change"),
        (has(true), Key::Upright(NOT_FIRM), "Change or drift"),
        (has_intervals, Key::Band(colour::ORANGE), interval),
        (
            !finding.known.is_empty(),
            Key::Upright(KNOWN),
            "Known change",
        ),
        (
            !finding.areas.is_empty(),
            Key::Band(colour::DATA),
            "Searched",
        ),
        (!picture.outliers.is_empty(), Key::Ring, "Skipped spike"),
    ];
    let mut x = INSET;
    for (_, key, name) in entries.into_iter().filter(|(shown, ..)| *shown) {
        match key {
            Key::Line(stroke) => svg.line([(x, y), (x + 16.0, y)], stroke),
            Key::Upright(stroke) => svg.line([(x + 12.0, y - 6.0), (x + 12.0, y + 6.0)], stroke),
            Key::Band(colour) => svg.shade((x, y - 6.0), (x + 16.0, y + 6.0), colour),
            Key::Ring => svg.ring((x + 12.0, y), colour::MUTED),
        }
        svg.text((x + 22.0, y + 4.0), Anchor::Start, Font::LABEL, name);
        x += Font::LABEL.width(name) + 36.0;
    }
}

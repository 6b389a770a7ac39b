//! The lower panel: the evidence for a change against its location, with the threshold.

use super::marks;
use crate::finding::Finding;
use crate::kit::chart::{Anchor, Font, Panel, Scale, Stroke, Svg, Tick, colour};
use crate::kit::number::significant;
use crate::picture::{Picture, Point};

pub const HEIGHT: f64 = 170.0;
const HEADING_HEIGHT: f64 = 46.0;
/// Up to this many standard errors, a linear axis leaves the threshold in clear view.
const LINEAR: f64 = 15.0;
/// Evidence beyond this, as for a step with no noise, is drawn at the top of the axis.
const CEILING: f64 = 1e4;
/// A compressed axis is about linear below this and logarithmic above.
const KNEE: f64 = 2.0;

pub fn exists(picture: &Picture) -> bool {
    picture.evidence.iter().any(|point| point.1 > 0.0)
}

/// Draws the panel beneath that of the series, all but its horizontal axis.
pub fn draw(svg: &mut Svg, above: &Panel, finding: &Finding, picture: &Picture) -> Panel {
    let heights = picture
        .evidence
        .iter()
        .chain(&picture.threshold)
        .map(|point| point.1);
    let peak = heights.fold(1.0, f64::max).min(CEILING);
    let compressed = peak > LINEAR;
    let height = |value: f64| {
        if compressed {
            (value / KNEE).asinh()
        } else {
            value
        }
    };
    let y = Scale::spanning([0.0, 1.05 * height(peak)]);
    let panel = Panel {
        top: above.bottom + HEADING_HEIGHT,
        bottom: above.bottom + HEIGHT,
        y,
        ..*above
    };

    let ticks = if compressed {
        let values: &[f64] = if peak < 100.0 {
            &[0.0, 2.0, 5.0, 10.0, 20.0, 50.0]
        } else {
            &[0.0, 3.0, 10.0, 100.0, 1e3, 1e4]
        };
        let tick = |&value: &f64| Tick {
            value: height(value),
            text: significant(value, 1),
        };
        values
            .iter()
            .map(tick)
            .filter(|tick| tick.value <= y.high)
            .collect()
    } else {
        y.ticks(5)
    };
    panel.grid(svg, &ticks);
    marks::bands(svg, &panel, finding);
    let pixels = |points: &[Point]| {
        Vec::from_iter(
            points
                .iter()
                .map(|&(x, value)| panel.at((x, height(value)))),
        )
    };
    let threshold = Stroke::dashed(colour::ORANGE, 1.2);
    svg.line(pixels(&picture.threshold), threshold);
    svg.line(pixels(&picture.evidence), Stroke::solid(colour::INK, 1.2));

    let (heading, line) = ("Evidence for a change", panel.top - 12.0);
    let unit = if compressed {
        "in standard errors, on a compressed scale"
    } else {
        "in standard errors"
    };
    svg.text((marks::INSET, line), Anchor::Start, Font::HEADING, heading);
    svg.text(
        (marks::INSET + Font::HEADING.width(heading), line),
        Anchor::Start,
        Font::LABEL,
        unit,
    );
    svg.line(
        [
            (panel.right - 82.0, line - 4.0),
            (panel.right - 62.0, line - 4.0),
        ],
        threshold,
    );
    svg.text((panel.right, line), Anchor::End, Font::LABEL, "Threshold");
    panel
}

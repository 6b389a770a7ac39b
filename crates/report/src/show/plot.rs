//! The plot: a series with its level and changes, above the evidence for a change at each place.

mod evidence;
mod marks;

use charn_table::Axis;

use super::{tables, verdict};
use crate::finding::Finding;
use crate::kit::chart::{Anchor, Font, Panel, Svg, Tick, WIDTH, colour, date_ticks};
use crate::kit::number::significant;
use crate::picture::{Picture, Point};
use crate::study::Study;

const TITLE_HEIGHT: f64 = 52.0;
const LEGEND_HEIGHT: f64 = 52.0;
const SERIES_HEIGHT: f64 = 280.0;
const AXIS_HEIGHT: f64 = 48.0;
const RIGHT: f64 = WIDTH - 40.0;

/// The plots of the findings, one above the other, with or without their titles.
pub fn svg(study: &Study, findings: &[&Finding], titled: bool) -> String {
    let drawn = Vec::from_iter(
        findings
            .iter()
            .filter_map(|&finding| Some((finding, finding.picture.as_deref()?))),
    );
    let title_height = if titled { TITLE_HEIGHT } else { 0.0 };
    let height = |picture: &Picture| {
        let evidence = if evidence::exists(picture) {
            evidence::HEIGHT
        } else {
            0.0
        };
        title_height + LEGEND_HEIGHT + SERIES_HEIGHT + evidence + AXIS_HEIGHT
    };
    let description = match findings {
        [only] => verdict::verdict(study, only),
        _ => verdict::overall_verdict(study),
    };
    let mut svg = Svg::new(
        drawn.iter().map(|(_, picture)| height(picture)).sum(),
        &description,
    );
    let mut top = 0.0;
    for (finding, picture) in drawn {
        if titled {
            title(&mut svg, top, study, finding);
        }
        draw(&mut svg, top + title_height, study, finding, picture);
        top += height(picture);
    }
    svg.finish()
}

fn title(svg: &mut Svg, top: f64, study: &Study, finding: &Finding) {
    for (down, font, text) in [
        (28.0, Font::TITLE, &finding.name),
        (47.0, Font::SUBTITLE, &verdict::verdict(study, finding)),
    ] {
        svg.text(
            (marks::INSET, top + down),
            Anchor::Start,
            font,
            &font.fit(text, WIDTH),
        );
    }
}

fn draw(svg: &mut Svg, top: f64, study: &Study, finding: &Finding, picture: &Picture) {
    let y = picture.y.padded(0.05);
    let ticks = y.ticks(7);
    let series = Panel {
        left: Panel::margin(&ticks),
        right: RIGHT,
        top: top + LEGEND_HEIGHT,
        bottom: top + LEGEND_HEIGHT + SERIES_HEIGHT,
        x: picture.x,
        y,
    };
    let times = time_ticks(finding, &series);
    marks::legend(
        svg,
        top + 18.0,
        finding,
        picture,
        &tables::interval_name(study),
    );
    series.grid(svg, &ticks);
    marks::bands(svg, &series, finding);
    marks::changes(svg, &series, finding);
    let pixels = |points: &[Point]| Vec::from_iter(points.iter().map(|&point| series.at(point)));
    svg.line(pixels(&picture.data), marks::data_stroke(finding));
    svg.line(pixels(&picture.fitted), marks::CYCLE);

    svg.line(pixels(&picture.level), marks::LEVEL);
    outliers(svg, &series, picture);
    marks::others(svg, &series, finding);
    if evidence::exists(picture) {
        let unnamed = times.iter().map(|tick| Tick {
            value: tick.value,
            text: String::new(),
        });
        series.axis(svg, &Vec::from_iter(unnamed));
        evidence::draw(svg, &series, finding, picture).axis(svg, &times);
    } else {
        series.axis(svg, &times);
    }
}

fn time_ticks(finding: &Finding, panel: &Panel) -> Vec<Tick> {
    let labels = &finding.labels;
    match labels.axis() {
        Axis::Date => date_ticks(panel.x, 11),
        Axis::Number => panel.x.ticks(10.min(finding.n - 1)),
        _ => {
            let mut ticks = panel.x.ticks(8.min(finding.n - 1));
            for tick in &mut ticks {
                tick.text = Font::LABEL.fit(&labels.label(tick.value as usize), 90.0);
            }
            ticks
        }
    }
}

/// Rings the skipped spikes. Those beyond the axis lie on its edge, the furthest with its value.
fn outliers(svg: &mut Svg, panel: &Panel, picture: &Picture) {
    for &point in &picture.outliers {
        svg.ring(panel.at(point), colour::MUTED);
    }
    let by_value = |a: &&Point, b: &&Point| a.1.total_cmp(&b.1);
    let above = picture
        .outliers
        .iter()
        .filter(|point| point.1 > panel.y.high)
        .max_by(by_value);
    let below = picture
        .outliers
        .iter()
        .filter(|point| point.1 < panel.y.low)
        .min_by(by_value);
    for (point, down) in [(above, 12.0), (below, -6.0)] {
        let Some(&point) = point else { continue };
        let (x, y) = panel.at(point);
        let (anchor, side) = if x < 0.5 * WIDTH {
            (Anchor::Start, 8.0)
        } else {
            (Anchor::End, -8.0)
        };
        svg.text(
            (x + side, y + down),
            anchor,
            Font::LABEL,
            &format!("{}, off the scale", significant(point.1, 3)),
        );
    }
}

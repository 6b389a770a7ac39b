//! Figures as SVG, drawn with the chart kit of the command.

use charn_report::kit::chart::{Anchor, Font, Panel as Frame, Scale, Stroke, Svg, colour};

use super::figure::{Content, Curve, Figure, Panel, Surface};

/// The width and height of a panel, with its title, labels and legend.
const CELL: (f64, f64) = (560.0, 420.0);
const TITLE_HEIGHT: f64 = 64.0;
const INSET: f64 = 20.0;
/// The room under a frame for its ticks and its label.
const AXIS_HEIGHT: f64 = 50.0;
const LEGEND_LINE: f64 = 18.0;
/// The room beside a surface for the key to its shades.
const KEY_WIDTH: f64 = 70.0;
/// The Okabe-Ito colours, which readers with colour blindness can tell apart.
const COLOURS: [&str; 7] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000",
];
/// Shades of a surface, each a tenth of its range: from pale yellow to dark blue, evenly in lightness.
const SHADES: [&str; 10] = [
    "#f6f3d5", "#e3efb5", "#bce995", "#85e276", "#56db6e", "#36d485", "#28bca1", "#218b9c",
    "#1a4f7c", "#14245d",
];
/// The narrowest range of powers that the shades span, so that a flat surface looks flat.
const NARROWEST: f64 = 0.005;

pub fn svg(figure: &Figure) -> String {
    let (rows, columns) = (figure.panels.len().div_ceil(2), figure.panels.len().min(2));
    let size = (CELL.0 * columns as f64, TITLE_HEIGHT + CELL.1 * rows as f64);
    let mut svg = Svg::sized(size, &figure.title);
    svg.text((INSET, 30.0), Anchor::Start, Font::TITLE, &figure.title);
    svg.text((INSET, 50.0), Anchor::Start, Font::SUBTITLE, &figure.key);
    for (place, panel) in figure.panels.iter().enumerate() {
        let corner = (
            CELL.0 * (place % 2) as f64,
            TITLE_HEIGHT + CELL.1 * (place / 2) as f64,
        );
        match &panel.content {
            Content::Curves(curves) => draw_curves(&mut svg, corner, panel, curves),
            Content::Surface(surface) => draw_surface(&mut svg, corner, panel, surface),
        }
    }
    svg.finish()
}

/// Draws a panel's title, labels and axes in the cell at `corner`, with `spare` room to the right
/// and below.
fn axes(
    svg: &mut Svg,
    (left, top): (f64, f64),
    spare: (f64, f64),
    panel: &Panel,
    [x, y]: [Scale; 2],
) -> Frame {
    let ticks = y.ticks(7);
    let frame = Frame {
        left: left + Frame::margin(&ticks),
        right: left + CELL.0 - INSET - spare.0,
        top: top + 54.0,
        bottom: top + CELL.1 - AXIS_HEIGHT - spare.1,
        x,
        y,
    };
    svg.text(
        (left + INSET, top + 22.0),
        Anchor::Start,
        Font::HEADING,
        &panel.title,
    );
    svg.text(
        (left + INSET, top + 42.0),
        Anchor::Start,
        Font::LABEL,
        &panel.y_label,
    );
    let below = (frame.left.midpoint(frame.right), frame.bottom + 36.0);
    svg.text(below, Anchor::Middle, Font::LABEL, &panel.x_label);
    frame.grid(svg, &ticks);
    frame.axis(svg, &x.ticks(9));
    frame
}

/// The outline of two standard errors on each side of a curve.
fn band(curve: &Curve) -> Vec<(f64, f64)> {
    let side = |sign: f64| {
        let points = curve.x.iter().zip(&curve.y).zip(&curve.standard_errors);
        points.map(move |((&x, y), error)| (x, y + 2.0 * sign * error))
    };
    side(1.0).chain(side(-1.0).rev()).collect()
}

fn draw_curves(svg: &mut Svg, corner: (f64, f64), panel: &Panel, curves: &[Curve]) {
    let heights = |curve: &Curve| {
        band(curve)
            .into_iter()
            .map(|(_, y)| y)
            .chain(curve.y.clone())
    };
    let x = Scale::spanning(curves.iter().flat_map(|curve| curve.x.iter().copied()));
    let y = Scale::spanning(curves.iter().flat_map(heights));
    let legend_height = LEGEND_LINE * curves.len().div_ceil(2) as f64;
    let frame = axes(
        svg,
        corner,
        (0.0, legend_height),
        panel,
        [x.padded(0.01), y.padded(0.04)],
    );
    for (place, (curve, &colour)) in curves.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let stroke = Stroke::solid(colour, 2.0);
        svg.shade_within(band(curve).into_iter().map(|point| frame.at(point)), colour);
        svg.line(
            curve
                .x
                .iter()
                .zip(&curve.y)
                .map(|(&x, &y)| frame.at((x, y))),
            stroke,
        );
        for &mark in &curve.marks {
            let ends = [frame.top, frame.bottom].map(|y| (frame.across(mark), y));
            svg.line(ends, Stroke::dashed(colour, 1.0));
        }
        let x = corner.0 + INSET + 0.5 * (CELL.0 - INSET) * (place % 2) as f64;
        let y = frame.bottom + AXIS_HEIGHT + LEGEND_LINE * (place / 2) as f64 + 4.0;
        svg.line([(x, y), (x + 16.0, y)], stroke);
        svg.text(
            (x + 22.0, y + 4.0),
            Anchor::Start,
            Font::LABEL,
            &curve.label,
        );
    }
}

fn draw_surface(svg: &mut Svg, corner: (f64, f64), panel: &Panel, surface: &Surface) {
    let Surface { x, y, power, .. } = surface;
    let half = |axis: &[f64]| (axis[1] - axis[0]) / 2.0;
    let span =
        |axis: &[f64]| Scale::spanning([axis[0] - half(axis), axis[axis.len() - 1] + half(axis)]);
    let frame = axes(svg, corner, (KEY_WIDTH, 0.0), panel, [span(x), span(y)]);
    let highest = power.iter().copied().fold(0.0, f64::max);
    let range = Scale::spanning(power.iter().copied().chain([highest - NARROWEST]));
    let shade = |power: &f64| {
        let level = (range.share(*power) * SHADES.len() as f64) as usize;
        SHADES[level.min(SHADES.len() - 1)]
    };
    for (row, middle) in power.chunks(x.len()).zip(y) {
        // Each run of one shade reaches the right and top edges and is painted over by the next,
        // which keeps the file small and leaves no seams.
        let mut first = 0;
        for run in row.chunk_by(|a, b| shade(a) == shade(b)) {
            let (left, bottom) = frame.at((x[first] - half(x), middle - half(y)));
            svg.fill((left, frame.top), (frame.right, bottom), shade(&run[0]));
            first += run.len();
        }
    }
    if let Some(mark) = surface.mark {
        let (x, y) = frame.at(mark.into());
        for rise in [-6.0, 6.0] {
            svg.line(
                [(x - 6.0, y - rise), (x + 6.0, y + rise)],
                Stroke::solid(colour::ORANGE, 3.0),
            );
        }
    }
    draw_key(svg, &frame, range);
}

/// Draws the shades and their powers to the right of a surface.
fn draw_key(svg: &mut Svg, surface: &Frame, range: Scale) {
    let key = Frame {
        left: surface.right + 14.0,
        right: surface.right + 28.0,
        y: range,
        ..*surface
    };
    let step = (key.bottom - key.top) / SHADES.len() as f64;
    for (level, shade) in SHADES.iter().enumerate() {
        svg.fill(
            (key.left, key.top),
            (key.right, key.bottom - step * level as f64),
            shade,
        );
    }
    svg.text(
        (key.left, key.top - 12.0),
        Anchor::Start,
        Font::LABEL,
        "Power",
    );
    for tick in range.ticks(7) {
        let beside = (key.right + 6.0, key.up(tick.value) + 4.0);
        svg.text(beside, Anchor::Start, Font::LABEL, &tick.text);
    }
}

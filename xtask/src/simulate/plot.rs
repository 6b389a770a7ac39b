//! Figures as SVG.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;

use super::figure::{Content, Curve, Figure, Panel, Surface};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

const FONT: &str = "sans-serif";
const PANEL: (u32, u32) = (600, 440);
const LEGEND_LINE: u32 = 19;
/// The Okabe-Ito colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// Shades of a surface, each a tenth of its range.
const SHADES: usize = 10;
/// The narrowest range of powers that the shades span, so that a flat surface looks flat.
const NARROWEST: f64 = 0.005;

pub fn svg(figure: &Figure) -> Result<String> {
    let (rows, columns) = (figure.panels.len().div_ceil(2), figure.panels.len().min(2));
    let mut text = String::new();
    {
        let size = (PANEL.0 * columns as u32, PANEL.1 * rows as u32 + 70);
        let root = SVGBackend::with_string(&mut text, size).into_drawing_area();
        root.fill(&WHITE)?;
        let body = root
            .margin(10, 0, 0, 0)
            .titled(&figure.title, (FONT, 25))?
            .titled(&figure.key, (FONT, 16))?;
        for (area, panel) in body
            .split_evenly((rows, columns))
            .iter()
            .zip(&figure.panels)
        {
            let area = area
                .margin(14, 4, 10, 16)
                .titled(&panel.title, (FONT, 19))?;
            match &panel.content {
                Content::Curves(curves) => draw_curves(&area, panel, curves)?,
                Content::Surface(surface) => draw_surface(&area, panel, surface)?,
            }
        }
        root.present()?;
    }
    Ok(text)
}

fn axes<'a, 'b>(
    area: &'a Area<'b>,
    panel: &Panel,
    x: Range<f64>,
    y: Range<f64>,
) -> Result<Chart<'a, 'b>> {
    let (x_ticks, y_ticks) = (ticks(&x), ticks(&y));
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .x_label_area_size(44)
        .y_label_area_size(70)
        .build_cartesian_2d(x, y)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_labels(9)
        .y_labels(7)
        .x_label_formatter(&x_ticks)
        .y_label_formatter(&y_ticks)
        .label_style((FONT, 16))
        .x_desc(&panel.x_label)
        .y_desc(&panel.y_label)
        .draw()?;
    Ok(chart)
}

/// Writes the ticks of an axis over `range`, without the rounding noise in their last digits.
fn ticks(range: &Range<f64>) -> impl Fn(&f64) -> String + use<> {
    let last_digit = (range.end - range.start).log10().floor() - 2.0;
    move |value| {
        let digits = (value / 10_f64.powf(last_digit)).round() + 0.0;
        let rounded: f64 = format!("{digits}e{last_digit}").parse().unwrap_or(*value);
        let forms = [rounded.to_string(), format!("{rounded:e}")];
        forms
            .into_iter()
            .min_by_key(|form| form.len().max(7))
            .unwrap_or_default()
    }
}

/// The range of `values`, widened on each side by the share `room`, and never empty.
fn extent(values: impl Iterator<Item = f64>, room: f64) -> Range<f64> {
    let bounds = values
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (low, high) = bounds.unwrap_or_default();
    let margin = if high > low {
        room * (high - low)
    } else {
        0.5 * low.abs().max(1.0)
    };
    low - margin..high + margin
}

/// The outline of two standard errors on each side of a curve.
fn band(curve: &Curve) -> Vec<(f64, f64)> {
    let side = |sign: f64| {
        let points = curve.x.iter().zip(&curve.y).zip(&curve.standard_errors);
        points.map(move |((&x, y), error)| (x, y + 2.0 * sign * error))
    };
    side(1.0).chain(side(-1.0).rev()).collect()
}

fn draw_curves(area: &Area<'_>, panel: &Panel, curves: &[Curve]) -> Result<()> {
    let (width, height) = area.dim_in_pixel();
    let (area, legend) =
        area.split_vertically(height - LEGEND_LINE * curves.len().div_ceil(2) as u32);
    let x = extent(
        curves.iter().flat_map(|curve| curve.x.iter().copied()),
        0.01,
    );
    let heights = |curve: &Curve| {
        band(curve)
            .into_iter()
            .map(|(_, y)| y)
            .chain(curve.y.clone())
    };
    let y = extent(curves.iter().flat_map(heights), 0.04);
    let mut chart = axes(&area, panel, x, y.clone())?;
    for (place, (curve, colour)) in curves.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let stroke = colour.stroke_width(2);
        chart.draw_series([Polygon::new(band(curve), colour.mix(0.15))])?;
        chart.draw_series(LineSeries::new(
            curve.x.iter().copied().zip(curve.y.clone()),
            stroke,
        ))?;
        for &mark in &curve.marks {
            chart.draw_series(DashedLineSeries::new(
                [(mark, y.start), (mark, y.end)],
                5,
                4,
                colour.into(),
            ))?;
        }
        let left = 40 + (place % 2) as i32 * (width as i32 - 40) / 2;
        let top = (place / 2) as i32 * LEGEND_LINE as i32;
        legend.draw(&PathElement::new(
            [(left, top + 7), (left + 20, top + 7)],
            stroke,
        ))?;
        legend.draw(&Text::new(
            curve.label.as_str(),
            (left + 26, top),
            (FONT, 16),
        ))?;
    }
    Ok(())
}

/// From pale yellow to dark blue, evenly in lightness.
fn shade(level: usize) -> ShapeStyle {
    let share = level as f64 / (SHADES - 1) as f64;
    HSLColor(0.15 + 0.48 * share, 0.65, 0.9 - 0.68 * share).filled()
}

fn draw_surface(area: &Area<'_>, panel: &Panel, surface: &Surface) -> Result<()> {
    let (area, key) = area.split_horizontally(area.dim_in_pixel().0 - 100);
    let Surface { x, y, power, .. } = surface;
    let half = |axis: &[f64]| (axis[1] - axis[0]) / 2.0;
    let span = |axis: &[f64]| axis[0] - half(axis)..axis[axis.len() - 1] + half(axis);
    let mut chart = axes(&area, panel, span(x), span(y))?;
    let mut range = extent(power.iter().copied(), 0.0);
    range.start = range.start.min(range.end - NARROWEST);
    let step = (range.end - range.start) / SHADES as f64;
    let level = |power: &f64| (((power - range.start) / step) as usize).min(SHADES - 1);
    for (row, middle) in power.chunks(x.len()).zip(y) {
        // Each run of one shade reaches the right and top edges and is painted over by the next,
        // which keeps the file small and leaves no seams.
        let mut first = 0;
        for run in row.chunk_by(|a, b| level(a) == level(b)) {
            let corners = [
                (x[first] - half(x), middle - half(y)),
                (span(x).end, span(y).end),
            ];
            chart.draw_series([Rectangle::new(corners, shade(level(&run[0])))])?;
            first += run.len();
        }
    }
    let cross = |[x, y]: [f64; 2]| Cross::new((x, y), 7, COLOURS[1].stroke_width(3));
    chart.draw_series(surface.mark.map(cross))?;

    let mut key = ChartBuilder::on(&key)
        .margin(8)
        .margin_bottom(52)
        .right_y_label_area_size(70)
        .build_cartesian_2d(0.0..1.0, range.clone())?;
    key.configure_mesh()
        .disable_mesh()
        .y_labels(7)
        .y_label_formatter(&ticks(&range))
        .label_style((FONT, 16))
        .y_desc("Power")
        .draw()?;
    key.draw_series((0..SHADES).map(|level| {
        Rectangle::new(
            [(0.0, range.start + step * level as f64), (1.0, range.end)],
            shade(level),
        )
    }))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::ticks;

    #[test]
    fn ticks_are_short_and_free_of_rounding_noise() {
        let plain = [-5.5e-17, 0.1 + 0.2, -0.4].map(|value| ticks(&(-0.5..0.8))(&value));
        assert_eq!(plain, ["0", "0.3", "-0.4"]);
        assert_eq!(ticks(&(1870.0..1971.0))(&1900.0), "1900");
        assert_eq!(ticks(&(0.0..4e9))(&2.5e9), "2.5e9");
    }
}

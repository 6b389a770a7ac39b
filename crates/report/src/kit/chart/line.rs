//! A chart of one curve.

use super::{Anchor, Font, Panel, Scale, Stroke, Svg, WIDTH, colour};

const HEIGHT: f64 = 480.0;

/// One curve with a marked point, such as power against the size of a shift.
#[derive(Debug)]
pub struct LineChart<'a> {
    pub title: &'a str,
    pub subtitle: &'a str,
    pub x_label: &'a str,
    pub y_label: &'a str,
    /// Values that the vertical axis must reach besides the curve's own, such as 0 and 1.
    pub y_includes: &'a [f64],
    pub points: &'a [(f64, f64)],
    /// A point to pick out, and its caption.
    pub mark: Option<((f64, f64), &'a str)>,
}

impl LineChart<'_> {
    pub fn svg(&self) -> String {
        let x = Scale::spanning(self.points.iter().map(|point| point.0));
        let y = Scale::spanning(
            self.points
                .iter()
                .map(|point| point.1)
                .chain(self.y_includes.iter().copied()),
        );
        let ticks = y.ticks(6);
        let panel = Panel {
            left: Panel::margin(&ticks),
            right: WIDTH - 40.0,
            top: 100.0,
            bottom: HEIGHT - 60.0,
            x,
            y,
        };
        let mut svg = Svg::new(HEIGHT, self.title);
        for (top, font, text) in [
            (32.0, Font::TITLE, self.title),
            (52.0, Font::LABEL, self.subtitle),
            (86.0, Font::HEADING, self.y_label),
        ] {
            svg.text(
                (panel.left, top),
                Anchor::Start,
                font,
                &font.fit(text, WIDTH - panel.left),
            );
        }
        svg.text(
            (0.5 * (panel.left + panel.right), HEIGHT - 18.0),
            Anchor::Middle,
            Font::HEADING,
            self.x_label,
        );
        panel.grid(&mut svg, &ticks);
        panel.axis(&mut svg, &x.ticks(10));
        svg.line(
            self.points.iter().map(|&point| panel.at(point)),
            Stroke::solid(colour::BLUE, 2.5),
        );
        if let Some((point, caption)) = self.mark {
            let (x, y) = panel.at(point);
            svg.line(
                [(panel.left, y), (x, y), (x, panel.bottom)],
                Stroke::dashed(colour::ORANGE, 1.0),
            );
            svg.ring((x, y), colour::ORANGE);
            let fits = x + 10.0 + Font::MARK.width(caption) < WIDTH;
            let (anchor, side) = if fits {
                (Anchor::Start, 10.0)
            } else {
                (Anchor::End, -10.0)
            };
            svg.text(
                (x + side, (y + 18.0).min(panel.bottom - 4.0)),
                anchor,
                Font::MARK,
                caption,
            );
        }
        svg.finish()
    }
}

//! A rectangle with two axes, in which values become pixels.

use super::{Anchor, Font, Scale, Stroke, Svg, Tick, colour};

#[derive(Clone, Copy, Debug)]
pub struct Panel {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub x: Scale,
    pub y: Scale,
}

impl Panel {
    /// The margin that these ticks need on the left.
    pub fn margin(ticks: &[Tick]) -> f64 {
        ticks
            .iter()
            .map(|tick| Font::LABEL.width(&tick.text) + 32.0)
            .fold(56.0, f64::max)
    }

    pub fn across(&self, x: f64) -> f64 {
        self.left + self.x.share(x) * (self.right - self.left)
    }

    pub fn up(&self, y: f64) -> f64 {
        self.bottom - self.y.share(y) * (self.bottom - self.top)
    }

    /// The pixel of a point. One that lies outside is moved to the edge.
    pub fn at(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.across(x), self.up(y))
    }

    /// Draws a line across the panel at each tick, with its text on the left.
    pub fn grid(&self, svg: &mut Svg, ticks: &[Tick]) {
        for tick in ticks {
            let y = self.up(tick.value);
            svg.line(
                [(self.left, y), (self.right, y)],
                Stroke::solid(colour::GRID, 1.0),
            );
            svg.text(
                (self.left - 8.0, y + 4.0),
                Anchor::End,
                Font::LABEL,
                &tick.text,
            );
        }
    }

    /// Draws the horizontal axis. A tick's text may have several lines.
    pub fn axis(&self, svg: &mut Svg, ticks: &[Tick]) {
        let stroke = Stroke::solid(colour::MUTED, 1.0);
        svg.line(
            [(self.left, self.bottom), (self.right, self.bottom)],
            stroke,
        );
        for tick in ticks {
            let x = self.across(tick.value);
            svg.line([(x, self.bottom), (x, self.bottom + 4.0)], stroke);
            for (index, line) in tick.text.lines().enumerate() {
                svg.text(
                    (x, self.bottom + 18.0 + 14.0 * index as f64),
                    Anchor::Middle,
                    Font::LABEL,
                    line,
                );
            }
        }
    }
}

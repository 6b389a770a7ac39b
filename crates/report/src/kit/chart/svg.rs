//! The few shapes that the charts are made of. Coordinates are pixels from the top left.

use super::{WIDTH, colour};
use crate::kit::{escape, width};

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    colour: &'static str,
    width: f64,
    dashed: bool,
}

impl Stroke {
    pub const fn solid(colour: &'static str, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: false,
        }
    }

    pub const fn dashed(colour: &'static str, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: true,
        }
    }
}

/// How text is set.
#[derive(Clone, Copy, Debug)]
pub struct Font {
    colour: &'static str,
    size: f64,
    bold: bool,
}

impl Font {
    pub const TITLE: Self = Self {
        colour: colour::INK,
        size: 18.0,
        bold: true,
    };
    pub const SUBTITLE: Self = Self {
        colour: colour::INK,
        size: 13.0,
        bold: false,
    };
    pub const HEADING: Self = Self {
        colour: colour::INK,
        size: 13.0,
        bold: true,
    };
    pub const LABEL: Self = Self {
        colour: colour::MUTED,
        size: 12.0,
        bold: false,
    };
    pub const MARK: Self = Self {
        colour: colour::ORANGE,
        size: 12.0,
        bold: true,
    };

    #[must_use]
    pub fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    /// A generous guess at the width of `text`, since the viewer chooses the typeface.
    pub fn width(self, text: &str) -> f64 {
        width::of(text) as f64 * self.letter()
    }

    /// `text`, cut short if it is wider than `width`.
    pub fn fit(self, text: &str, width: f64) -> String {
        width::shorten(&escape::terminal(text), (width / self.letter()) as usize)
    }

    fn letter(self) -> f64 {
        self.size * if self.bold { 0.64 } else { 0.56 }
    }
}

/// The part of a text that lies at its position.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A picture in the making. It escapes every text that it is given.
#[derive(Debug)]
pub struct Svg(String);

impl Svg {
    /// A white picture of the usual width, with a description for those who cannot see it.
    pub fn new(height: f64, description: &str) -> Self {
        Self::sized((WIDTH, height), description)
    }

    /// As [`new`](Self::new), of any width.
    pub fn sized((width, height): (f64, f64), description: &str) -> Self {
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" \
             stroke-linejoin=\"round\" stroke-linecap=\"round\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n",
            escape::xml(description)
        ))
    }

    pub fn text(&mut self, (x, y): (f64, f64), anchor: Anchor, font: Font, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let Font { colour, size, bold } = font;
        let weight = if bold { " font-weight=\"bold\"" } else { "" };
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" font-size=\"{size}\" fill=\"{colour}\"{weight}>{}</text>\n",
            escape::xml(text)
        );
    }

    /// A line through `points`, broken at each one that is not finite. A lone point is a dot.
    pub fn line(&mut self, points: impl IntoIterator<Item = (f64, f64)>, stroke: Stroke) {
        let points: Vec<_> = points.into_iter().collect();
        let mut path = String::new();
        for run in points.split(|(x, y)| !(x.is_finite() && y.is_finite())) {
            for (index, (x, y)) in run.iter().enumerate() {
                path += &format!("{}{x:.1},{y:.1}", if index == 0 { 'M' } else { ' ' });
            }
            if run.len() == 1 {
                path += "h.5";
            }
        }
        let Stroke {
            colour,
            width,
            dashed,
        } = stroke;
        let dashes = if dashed {
            " stroke-dasharray=\"4 4\""
        } else {
            ""
        };
        if !path.is_empty() {
            self.0 += &format!(
                "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>\n"
            );
        }
    }

    /// A translucent rectangle from its top left to its bottom right corner.
    pub fn shade(&mut self, from: (f64, f64), to: (f64, f64), colour: &str) {
        self.rectangle(from, to, &translucent(colour));
    }

    /// An opaque rectangle from its top left to its bottom right corner.
    pub fn fill(&mut self, from: (f64, f64), to: (f64, f64), colour: &str) {
        // Smoothed edges would let what lies beneath show through as streaks.
        let fill = format!("fill=\"{colour}\" shape-rendering=\"crispEdges\"");
        self.rectangle(from, to, &fill);
    }

    fn rectangle(&mut self, (left, top): (f64, f64), (right, bottom): (f64, f64), fill: &str) {
        self.0 += &format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{:.1}\" {fill}/>\n",
            right - left,
            bottom - top
        );
    }

    /// A translucent area within an outline.
    pub fn shade_within(&mut self, outline: impl IntoIterator<Item = (f64, f64)>, colour: &str) {
        let points = Vec::from_iter(outline.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")));
        if !points.is_empty() {
            self.0 += &format!(
                "<polygon points=\"{}\" {}/>\n",
                points.join(" "),
                translucent(colour)
            );
        }
    }

    /// A small open circle.
    pub fn ring(&mut self, (x, y): (f64, f64), colour: &str) {
        self.0 += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"#fff\" stroke=\"{colour}\" stroke-width=\"1.5\"/>\n"
        );
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

fn translucent(colour: &str) -> String {
    format!("fill=\"{colour}\" fill-opacity=\"0.14\"")
}

//! Charts as SVG that needs no script, style sheet or font file.

mod dates;
mod line;
mod panel;
mod scale;
mod svg;

pub use dates::date_ticks;
pub use line::LineChart;
pub use panel::Panel;
pub use scale::{Scale, Tick};
pub use svg::{Anchor, Font, Stroke, Svg};

/// The usual width of a chart, in pixels.
pub const WIDTH: f64 = 960.0;

/// Colours that stay apart in grey and for colour-blind readers.
pub mod colour {
    pub const INK: &str = "#1c2530";
    pub const MUTED: &str = "#5b6673";
    pub const GRID: &str = "#e6e9ed";
    pub const DATA: &str = "#8b98a7";
    pub const BLUE: &str = "#0b62b0";
    pub const SKY: &str = "#4fa3e3";
    pub const ORANGE: &str = "#d1500a";
    pub const GREEN: &str = "#00805e";
    pub const PURPLE: &str = "#9b3f9e";
    pub const BROWN: &str = "#7a5c00";
}

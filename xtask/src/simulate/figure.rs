//! The content of a figure, apart from how it is drawn.

use serde::{Deserialize, Serialize};

use super::estimate::Estimate;

#[derive(Serialize, Deserialize)]
pub struct Figure {
    /// The name of the SVG file, without its extension.
    pub name: String,
    pub title: String,
    /// One line under the title, so that the figure can be read alone.
    pub key: String,
    pub caption: String,
    pub panels: Vec<Panel>,
}

#[derive(Serialize, Deserialize)]
pub struct Panel {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    #[serde(flatten)]
    pub content: Content,
}

impl Panel {
    pub fn new(title: impl Into<String>, [x_label, y_label]: [&str; 2], content: Content) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            content,
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    Curves(Vec<Curve>),
    Surface(Surface),
}

#[derive(Serialize, Deserialize)]
pub struct Curve {
    pub label: String,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// Empty for a curve with no Monte Carlo error.
    pub standard_errors: Vec<f64>,
    /// Places on the x axis, drawn as dashed lines in the curve's colour.
    pub marks: Vec<f64>,
}

impl Curve {
    pub fn exact(label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (x, y) = points.into_iter().filter(|(_, y)| y.is_finite()).unzip();
        Self {
            label: label.into(),
            x,
            y,
            standard_errors: Vec::new(),
            marks: Vec::new(),
        }
    }

    pub fn simulated(
        label: impl Into<String>,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        let defined = points
            .into_iter()
            .filter(|(_, y)| y.standard_error.is_finite());
        let (points, standard_errors): (Vec<_>, _) = defined
            .map(|(x, y)| ((x, y.value), y.standard_error))
            .unzip();
        Self {
            standard_errors,
            ..Self::exact(label, points)
        }
    }

    pub fn marked(self, marks: impl IntoIterator<Item = f64>) -> Self {
        Self {
            marks: marks.into_iter().collect(),
            ..self
        }
    }
}

/// Power over an evenly spaced grid.
#[derive(Serialize, Deserialize)]
pub struct Surface {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// Row by row: every `x` for the first `y`, then for the second.
    pub power: Vec<f64>,
    /// In the same order; empty for a surface with no Monte Carlo error.
    pub standard_errors: Vec<f64>,
    /// The true changes, drawn as a cross.
    pub mark: Option<[f64; 2]>,
}

/// The points of a grid in the order of [`Surface::power`].
pub fn grid<T: Copy>(x: &[T], y: &[T]) -> Vec<[T; 2]> {
    y.iter()
        .flat_map(|&y| x.iter().map(move |&x| [x, y]))
        .collect()
}

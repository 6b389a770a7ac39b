//! A series thinned to what a plot can show: a few points for each column of pixels.

use crate::kit::chart::Scale;

/// A position on the axis of the labels, and a value. NaN breaks a line.
pub type Point = (f64, f64);

#[derive(Clone, Debug)]
pub struct Picture {
    pub x: Scale,
    /// It leaves out the outliers that would flatten everything else.
    pub y: Scale,
    pub data: Vec<Point>,
    pub level: Vec<Point>,
    /// The level with its cycles, if there are any.
    pub fitted: Vec<Point>,
    pub outliers: Vec<Point>,
    pub evidence: Vec<Point>,
    pub threshold: Vec<Point>,
}

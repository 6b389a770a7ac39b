//! Further starting points, where the likelihood can have several maxima.

use super::{
    Jump,
    problem::{Point, Problem},
};

/// A shock of more than this many typical ones is an outlier.
const OUTLIER: f64 = 3.0;

impl Problem {
    /// A starting point whose levels jump as the series does in the row of each change, if `point`
    /// leaves an outlier there. The centres of a wandering series are far from that, and heavy
    /// tails would let the search stay with them.
    pub fn local_jumps(&self, point: &Point) -> Option<Point> {
        if self.jump != Jump::Level || self.has_known_locations() || point.model.mean.order() == 0 {
            return None;
        }
        let (mut values, mut moved) = (point.values.clone(), 0.0);
        for (value, at) in values[1..].iter_mut().zip(self.segments.changes()) {
            let shock = self
                .rows
                .binary_search(at)
                .map_or(0.0, |row| point.shocks[row]);
            if shock.abs() > OUTLIER * self.unit {
                moved += shock;
            }
            *value += moved;
        }
        (values != point.values).then(|| self.at(&point.model, values))?
    }

    /// More starting points for a model whose shape turns on its level. That level need not be the
    /// centre of the data, and the likelihood can have a maximum on either side.
    pub fn other_origins(&self, point: &Point) -> Vec<Point> {
        if self.jump != Jump::Level
            || self.has_known_locations()
            || !point.model.depends_on_origin()
        {
            return Vec::new();
        }
        let moved = |side: f64| {
            let mut values = point.values.clone();
            values[0] = (side * self.unit).clamp(self.bounds[0].0, self.bounds[0].1);
            self.at(&point.model, values)
        };
        [-1.0, 1.0].into_iter().filter_map(moved).collect()
    }
}

use charn_model::{Model, Past};

/// What is known of `1 / V^2`.
#[derive(Clone, Debug)]
pub(super) enum Precision {
    Mean(f64),
    /// The scale depends on the time alone.
    ByTime(Model),
}

impl Precision {
    /// The sum of `1 / V^2` over the `rows`.
    pub fn sum(&self, rows: std::ops::Range<usize>) -> f64 {
        let scale = match self {
            Self::Mean(mean) => return mean * rows.len() as f64,
            Self::ByTime(model) => model.scale(),
        };
        let inside = scale
            .breaks()
            .iter()
            .copied()
            .filter(|at| rows.contains(at));
        let edges: Vec<usize> = [rows.start]
            .into_iter()
            .chain(inside)
            .chain([rows.end])
            .collect();
        let piece = |pair: &[usize]| {
            (pair[1] - pair[0]) as f64 / scale.variance(&Past::new(&[]).at_time(pair[0]))
        };
        edges.windows(2).map(piece).sum()
    }
}

//! Means and sums of squares that do not cancel, and are exact for constant data.

#[derive(Clone, Copy, Default)]
pub(crate) struct Moments {
    count: f64,
    pub(crate) mean: f64,
    /// The sum of squares about the mean.
    pub(crate) squares: f64,
}

impl Moments {
    pub(crate) fn of(values: &[f64]) -> Self {
        let Some(&first) = values.first() else {
            return Self::default();
        };
        let count = values.len() as f64;
        let mean = first + values.iter().map(|x| x - first).sum::<f64>() / count;
        Self {
            count,
            mean,
            squares: values.iter().map(|x| (x - mean).powi(2)).sum(),
        }
    }

    /// The moments of both samples together. At least one must hold a value.
    pub(crate) fn join(self, other: Self) -> Self {
        let count = self.count + other.count;
        let (gap, share) = (other.mean - self.mean, other.count / count);
        let squares = self.squares + other.squares + gap * gap * self.count * share;
        Self {
            count,
            mean: self.mean + gap * share,
            squares,
        }
    }
}

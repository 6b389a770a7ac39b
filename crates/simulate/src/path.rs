/// A simulated series with its true changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub(crate) values: Vec<f64>,
    pub(crate) changes: Vec<usize>,
}

impl Path {
    /// The observations.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The observations, without a copy.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The number of observations before each change of level or intercept.
    pub fn changes(&self) -> &[usize] {
        &self.changes
    }
}

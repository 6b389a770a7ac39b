/// What a mean or a scale may look at when it predicts the next observation: the paper's `Z[t-1]`.
#[derive(Clone, Copy, Debug)]
pub struct Past<'a> {
    values: &'a [f64],
    shocks: &'a [f64],
    variance: f64,
    early_shock: f64,
    time: usize,
}

impl<'a> Past<'a> {
    /// The past that consists of `values`, oldest first.
    pub fn new(values: &'a [f64]) -> Self {
        Self {
            values,
            shocks: &[],
            variance: 1.0,
            early_shock: 0.0,
            time: values.len(),
        }
    }

    /// Adds the past shocks `V * eps`, oldest first, and the latest conditional variance.
    #[must_use]
    pub fn with_shocks(self, shocks: &'a [f64], variance: f64) -> Self {
        Self {
            shocks,
            variance,
            ..self
        }
    }

    /// Sets the index of the observation to predict, where it is not the number of past values.
    #[must_use]
    pub fn at_time(self, time: usize) -> Self {
        Self { time, ..self }
    }

    pub(crate) fn with_early_shock(self, early_shock: f64) -> Self {
        Self {
            early_shock,
            ..self
        }
    }

    /// `X[t - lag]` for a lag of 1 or more; 0 before the series begins.
    pub fn value(&self, lag: usize) -> f64 {
        back(self.values, lag).unwrap_or(0.0)
    }

    /// The shock `V * eps` at `t - lag`. Before an observed series begins, it is a shock of the
    /// size that is typical of the series' start.
    pub fn shock(&self, lag: usize) -> f64 {
        back(self.shocks, lag).unwrap_or(self.early_shock)
    }

    /// The conditional variance at `t - 1`.
    pub fn variance(&self) -> f64 {
        self.variance
    }

    /// The 0-based index `t` of the observation to predict.
    pub fn time(&self) -> usize {
        self.time
    }
}

fn back(items: &[f64], lag: usize) -> Option<f64> {
    items.get(items.len().checked_sub(lag)?).copied()
}

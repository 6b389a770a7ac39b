//! Nested least squares from cross products.

/// A Cholesky factor that grows by one regressor at a time, so that the fits of all nested models
/// come from one pass. A regressor that the earlier ones explain is given a coefficient of 0.
/// After [`clear`](Self::clear) it allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct Nested {
    /// The rows of the lower triangle, with the inverse of each pivot on the diagonal.
    factor: Vec<f64>,
    /// The response in the orthonormal basis.
    rotated: Vec<f64>,
}

impl Nested {
    /// With room for so many regressors.
    pub fn with_capacity(count: usize) -> Self {
        Self {
            factor: Vec::with_capacity(count * (count + 1) / 2),
            rotated: Vec::with_capacity(count),
        }
    }

    /// Forgets all regressors.
    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// Keeps the first `count` regressors.
    pub fn truncate(&mut self, count: usize) {
        self.factor.truncate(count * (count + 1) / 2);
        self.rotated.truncate(count);
    }

    /// The number of regressors.
    #[inline]
    pub fn count(&self) -> usize {
        self.rotated.len()
    }

    /// Adds a regressor and returns the fall in the residual sum of squares. `product(j)` is its
    /// product with regressor `j`, itself included, and `response` that with the response.
    pub fn push(&mut self, mut product: impl FnMut(usize) -> f64, response: f64) -> f64 {
        let (k, start) = (self.count(), self.factor.len());
        let square = product(k);
        let (mut rest, mut along) = (square, response);
        for j in 0..k {
            let row = j * (j + 1) / 2;
            let known = super::vector::dot(&self.factor[row..row + j], &self.factor[start..]);
            let entry = (product(j) - known) * self.factor[row + j];
            self.factor.push(entry);
            rest -= entry * entry;
            along -= entry * self.rotated[j];
        }
        let inverse = if rest > 1e-11 * square && rest.is_normal() && square > 0.0 {
            rest.sqrt().recip()
        } else {
            0.0
        };
        self.factor.push(inverse);
        self.rotated
            .push(if inverse > 0.0 { along * inverse } else { 0.0 });
        self.rotated[k].powi(2)
    }

    /// Row `k` of the factor: its entries left of the diagonal, and the inverse pivot.
    #[inline]
    pub fn row(&self, k: usize) -> (&[f64], f64) {
        let start = k * (k + 1) / 2;
        (&self.factor[start..start + k], self.factor[start + k])
    }

    /// The response's coordinates in the orthonormal basis.
    #[inline]
    pub fn rotated(&self) -> &[f64] {
        &self.rotated
    }

    /// `c' (X'X)^-1 c` for the contrast `c` of the coefficients.
    pub fn variance(&self, contrast: impl Fn(usize) -> f64) -> f64 {
        let mut solved: Vec<f64> = Vec::with_capacity(self.count());
        for k in 0..self.count() {
            let (row, inverse) = self.row(k);
            solved.push(
                (contrast(k) - row.iter().zip(&solved).map(|(a, b)| a * b).sum::<f64>()) * inverse,
            );
        }
        solved.iter().map(|x| x * x).sum()
    }

    /// The least-squares coefficients.
    pub fn coefficients(&self) -> Vec<f64> {
        let mut solution = self.rotated.clone();
        for k in (0..self.count()).rev() {
            let (row, inverse) = self.row(k);
            solution[k] *= inverse;
            for (j, entry) in row.iter().enumerate() {
                solution[j] -= entry * solution[k];
            }
        }
        solution
    }
}

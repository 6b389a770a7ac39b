//! Fits the sizes of columns and the weights of the noise's spectra together.

use charn_model::engine::{linear::Nested, vector};

use super::{
    Habitat,
    mixture::{Periodogram, mixed},
};
use crate::{constants::LEAST_NOISE, reading::Move};

/// Sizes and weights are fitted in turn, at most so often, until that gains less deviance than this.
const MOST_TURNS: usize = 8;
const SETTLED: f64 = 0.2;

/// All that a fit needs to know of the series, the components' columns and some moves: their products within each
/// band. So any subset of the moves can be fitted without another pass over the series.
pub(crate) struct Table<'a> {
    habitat: &'a Habitat<'a>,
    /// What has been taken out of the series of each column, so that a huge move leaves the noise its digits.
    taken: Vec<f64>,
    /// The coefficients of what is left.
    rest: Vec<f64>,
    moves: Vec<Vec<f64>>,
    /// Which of them are bends.
    bends: Vec<bool>,
    /// The lower triangle. The components' columns come first, then the moves, and last what is left.
    products: Vec<f64>,
}

/// The best fit with some of a table's moves.
#[derive(Clone)]
pub(crate) struct Estimate {
    /// Of the habitat's spectra.
    pub weights: Vec<f64>,
    /// The noise's variance in each band.
    pub variances: Vec<f64>,
    /// Of each of the components' columns; `None` if it is not needed.
    pub components: Vec<Option<f64>>,
    /// Of each move; 0 if it was left out.
    pub sizes: Vec<f64>,
    /// The variance of each size.
    pub errors: Vec<f64>,
    /// Minus twice the log-likelihood, with the charges of the components that are needed.
    pub deviance: f64,
}

/// Generalized least squares under one spectrum.
struct Solution {
    /// The columns that are in, by their number in the table.
    columns: Vec<usize>,
    system: Nested,
    /// The sum of all columns with these factors is what the fit leaves.
    factors: Vec<f64>,
    charges: f64,
}

impl<'a> Table<'a> {
    /// For a series with the coefficients `rest`, and `moves` with these `columns` and about these sizes.
    pub fn new(
        habitat: &'a Habitat<'a>,
        mut rest: Vec<f64>,
        moves: &[(Move, f64)],
        columns: Vec<Vec<f64>>,
    ) -> Self {
        let (bends, sizes): (Vec<bool>, Vec<f64>) = moves
            .iter()
            .map(|&(one, size)| (one.is_bend(), size))
            .unzip();
        let moves = columns;
        for (column, size) in moves.iter().zip(&sizes) {
            vector::add_scaled(&mut rest, -size, column);
        }
        let own = moves.iter().chain([&rest]).map(Vec::as_slice);
        let all = Vec::from_iter(habitat.columns.iter().copied().chain(own));
        let pairs = all.len() * (all.len() + 1) / 2;
        let mut products = Vec::with_capacity(pairs * habitat.ordinary.bands.ranges.len());
        for (i, one) in all.iter().enumerate() {
            for other in &all[..=i] {
                products.extend(habitat.ordinary.bands.products(one, other));
            }
        }
        let mut taken = vec![0.0; habitat.columns.len()];
        taken.extend(sizes);
        Self {
            habitat,
            taken,
            rest,
            moves,
            bends,
            products,
        }
    }

    fn product(&self, i: usize, j: usize) -> &[f64] {
        let (bands, high) = (self.habitat.ordinary.bands.ranges.len(), i.max(j));
        &self.products[(high * (high + 1) / 2 + i.min(j)) * bands..][..bands]
    }

    /// With the moves that are `kept`, from the weights of `start`. The weights maximize the restricted
    /// likelihood, which allows for the noise that the columns take up.
    pub fn fit(&self, kept: &[bool], start: Option<&[f64]>) -> Estimate {
        let spectra = &self.habitat.spectra;
        let mut weights = start.map_or_else(|| self.habitat.first_weights(), <[f64]>::to_vec);
        let mut variances = mixed(spectra, &weights);
        let mut solution = self.solve(kept, &variances);
        let mut covariance = inverse(&solution.system);
        for _ in 0..MOST_TURNS {
            let periodogram = Periodogram {
                squares: &self.squares(&solution),
                counts: &self.freedom(&solution, &covariance, &variances),
            };
            let gain = periodogram.improve(spectra, &mut weights);
            variances = mixed(spectra, &weights);
            solution = self.solve(kept, &variances);
            covariance = inverse(&solution.system);
            if gain < SETTLED {
                break;
            }
        }

        let (first, count) = (self.habitat.columns.len(), solution.columns.len());
        let size = |i: usize| self.taken[i] - solution.factors[i];
        let mut errors = vec![f64::INFINITY; kept.len()];
        for (place, &i) in solution.columns.iter().enumerate() {
            if i >= first && covariance[place * count + place] > 0.0 {
                errors[i - first] = covariance[place * count + place];
            }
        }
        let bands = self.habitat.ordinary.bands.ranges.iter().zip(&variances);
        let misfit: f64 = (bands.zip(self.squares(&solution)))
            .map(|((band, variance), squares)| {
                band.len() as f64 * variance.ln() + squares / variance
            })
            .sum();
        Estimate {
            components: (0..first)
                .map(|i| solution.columns.contains(&i).then(|| size(i)))
                .collect(),
            sizes: (first..self.taken.len()).map(size).collect(),
            errors,
            deviance: misfit + solution.charges,
            weights,
            variances,
        }
    }

    /// A component's columns come in if they pay its charge beside the moves and the components before it.
    fn solve(&self, kept: &[bool], variances: &[f64]) -> Solution {
        let (first, last) = (self.habitat.columns.len(), self.taken.len());
        let precisions = Vec::from_iter(variances.iter().map(|variance| variance.recip()));
        let product = |i: usize, j: usize| vector::dot(self.product(i, j), &precisions);
        let (moves, left_out): (Vec<usize>, Vec<usize>) =
            (first..last).partition(|i| kept[i - first]);
        let response = |i: usize| {
            let back = left_out.iter().map(|&j| self.taken[j] * product(i, j));
            product(i, last) + back.sum::<f64>()
        };

        let (mut columns, mut system, mut charges) =
            (Vec::with_capacity(last), Nested::with_capacity(last), 0.0);
        let is_bent = kept
            .iter()
            .zip(&self.bends)
            .any(|(&kept, &is_bend)| kept && is_bend);
        let of_components = self
            .habitat
            .groups
            .iter()
            .map(|(group, charge)| (group.clone().collect(), *charge));
        for (group, charge) in [(moves, 0.0)].into_iter().chain(of_components) {
            let (before, mut gain) = (columns.len(), 0.0);
            for i in group {
                columns.push(i);
                gain += system.push(|j| product(i, columns[j]), response(i));
            }
            if gain >= charge || (is_bent && columns.get(before).copied() == self.habitat.line) {
                charges += charge;
            } else {
                columns.truncate(before);
                system.truncate(before);
            }
        }
        let mut factors = [&self.taken[..], &[1.0]].concat();
        for (&i, coefficient) in columns.iter().zip(system.coefficients()) {
            factors[i] = -coefficient;
        }
        Solution {
            columns,
            system,
            factors,
            charges,
        }
    }

    /// Of what the `solution` leaves in each band. Rounding errors and noiseless series get a floor.
    fn squares(&self, solution: &Solution) -> Vec<f64> {
        let mut sum = vec![0.0; self.product(0, 0).len()];
        let mut floor = self.habitat.ordinary.bands.counts();
        floor
            .iter_mut()
            .for_each(|count| *count *= LEAST_NOISE * LEAST_NOISE);
        let used = Vec::from_iter(
            solution
                .factors
                .iter()
                .enumerate()
                .filter(|pair| *pair.1 != 0.0),
        );
        for (place, &(i, one)) in used.iter().enumerate() {
            for &(j, other) in &used[..place] {
                vector::add_scaled(&mut sum, 2.0 * one * other, self.product(i, j));
            }
            vector::add_scaled(&mut sum, one * one, self.product(i, i));
            vector::add_scaled(&mut floor, 1e-14 * one * one, self.product(i, i));
        }
        sum.iter()
            .zip(floor)
            .map(|(squares, floor)| squares.max(0.0) + floor)
            .collect()
    }

    /// The coefficients in each band, less the leverage of the columns there.
    fn freedom(&self, solution: &Solution, covariance: &[f64], variances: &[f64]) -> Vec<f64> {
        let (columns, mut fitted) = (&solution.columns, vec![0.0; variances.len()]);
        for (a, &i) in columns.iter().enumerate() {
            for (b, &j) in columns[..=a].iter().enumerate() {
                let factor = covariance[a * columns.len() + b] * if a == b { 1.0 } else { 2.0 };
                vector::add_scaled(&mut fitted, factor, self.product(i, j));
            }
        }
        let each = self
            .habitat
            .ordinary
            .bands
            .ranges
            .iter()
            .zip(fitted)
            .zip(variances);
        each.map(|((band, fitted), variance)| (band.len() as f64 - fitted / variance).max(0.02))
            .collect()
    }

    /// The coefficients of the noise: what the `estimate` leaves of the series.
    pub fn noise(&self, estimate: &Estimate) -> Vec<f64> {
        let (mut noise, first) = (self.rest.clone(), self.habitat.columns.len());
        for (column, size) in self.habitat.columns.iter().zip(&estimate.components) {
            size.iter()
                .for_each(|size| vector::add_scaled(&mut noise, -size, column));
        }
        for ((column, size), taken) in self
            .moves
            .iter()
            .zip(&estimate.sizes)
            .zip(&self.taken[first..])
        {
            vector::add_scaled(&mut noise, taken - size, column);
        }
        noise
    }
}

/// The lower triangle of the inverse of the `system`'s matrix, in a square.
fn inverse(system: &Nested) -> Vec<f64> {
    let count = system.count();
    let (mut root, mut out) = (vec![0.0; count * count], vec![0.0; count * count]);
    for k in 0..count {
        let ((row, pivot), (earlier, own)) = (system.row(k), root.split_at_mut(k * count));
        own[k] = pivot;
        for (j, entry) in row.iter().enumerate() {
            let other = &earlier[j * count..][..=j];
            own.iter_mut()
                .zip(other)
                .for_each(|(x, y)| *x -= pivot * entry * y);
        }
        for a in 0..=k {
            out[a * count..]
                .iter_mut()
                .zip(&own[..=a])
                .for_each(|(x, y)| *x += own[a] * y);
        }
    }
    out
}

//! What is ordinary for a series: its components, and a noise that is a sum of fixed spectra.
//!
//! A [`Component`] brings columns, spectra or both. All are fitted together, beside any moves, in the cosine
//! domain. A spectrum that is not needed gets the weight 0, and columns that do not pay their charge stay out.

mod bands;
mod blocks;
mod calm;
mod cosine;
mod cycle;
mod memory;
mod mixture;
mod table;
mod trend;

use std::ops::Range;

use charn_model::engine::vector;

use bands::{Bands, Frequency};
use calm::calmed;
pub(crate) use cosine::Cosines;
pub(crate) use table::{Estimate, Table};

use crate::{
    constants::{MOST_BLOCKS, WANDERING_MEMORIES},
    prepare::Problem,
    reading::{Reading, Wave},
};

/// The two accounts of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Regime {
    /// It holds its level or its line between moves.
    Steady,
    /// Its level is always on the move.
    Drifting,
}

/// One part of what is ordinary.
trait Component {
    /// One number for each value of the series in each.
    fn columns(&self, _problem: &Problem<'_>) -> Vec<Vec<f64>> {
        Vec::new()
    }

    /// The deviance that it must gain. `None` if it has no place in this regime.
    fn charge(&self, regime: Regime) -> Option<f64>;

    /// The spectra that it adds to the noise's, as means over the `bands`.
    fn spectra(&self, _bands: &Bands) -> Vec<Vec<f64>> {
        Vec::new()
    }

    /// Whether it is the straight line, which every bend needs.
    fn is_line(&self) -> bool {
        false
    }

    /// Writes it into a `reading`, with the `sizes` of its columns.
    fn write(&self, _sizes: &[f64], _reading: &mut Reading) {}
}

/// A component, in the cosine domain.
struct Part {
    component: Box<dyn Component>,
    columns: Vec<Vec<f64>>,
    spectra: Vec<Vec<f64>>,
}

/// A series and its components. A long series is taken as the means of blocks.
pub(crate) struct Ordinary {
    /// The values in a block.
    pub block: usize,
    pub cosines: Cosines,
    pub bands: Bands,
    /// The series less the cycles that are beyond doubt, and its coefficients.
    pub values: Vec<f64>,
    pub response: Vec<f64>,
    /// How much the noise is understated, since the profiles have taken some of it.
    pub overfit: f64,
    parts: Vec<Part>,
}

/// The components that one regime admits.
pub(crate) struct Habitat<'a> {
    pub ordinary: &'a Ordinary,
    pub regime: Regime,
    columns: Vec<&'a [f64]>,
    /// The columns of each component, and their charge.
    groups: Vec<(Range<usize>, f64)>,
    /// The column of the straight line.
    line: Option<usize>,
    /// The first is that of white noise.
    spectra: Vec<&'a [f64]>,
}

impl Ordinary {
    /// Of `values`, one for each value of the series. `waves` are the cycles worth trying.
    pub fn new(problem: &Problem<'_>, mut values: Vec<f64>, waves: &[Wave]) -> Self {
        let block = values.len().div_ceil(MOST_BLOCKS);
        let len = values.len() / block;
        let (cosines, bands) = (Cosines::new(len), Bands::new(len));
        let transformed = |values: &[f64]| transformed(&cosines, values, block);
        for wave in waves.iter().filter(|wave| wave.certain) {
            wave.subtract_from(&mut values, problem.series);
        }
        let response = coefficients(problem, &cosines, &values, block);
        let components = [
            memory::components(problem, block),
            trend::components(problem),
            cycle::components(problem, waves, block),
        ];
        let part = |component: Box<dyn Component>| Part {
            columns: component
                .columns(problem)
                .iter()
                .map(|column| transformed(column))
                .collect(),
            spectra: component.spectra(&bands),
            component,
        };
        Self {
            block,
            response,
            values,
            overfit: Wave::overfit(waves.iter().filter(|wave| wave.certain), problem.len()),
            parts: components.into_iter().flatten().map(part).collect(),
            cosines,
            bands,
        }
    }

    /// The coefficients of one number for each value.
    pub fn transformed(&self, values: &[f64]) -> Vec<f64> {
        transformed(&self.cosines, values, self.block)
    }

    /// Those of other `values` of the series, whose wild ones are pulled in.
    pub fn coefficients(&self, problem: &Problem<'_>, values: &[f64]) -> Vec<f64> {
        coefficients(problem, &self.cosines, values, self.block)
    }

    /// The number of blocks.
    pub fn len(&self) -> usize {
        self.cosines.len()
    }

    /// The components of a `regime` with their charges, the free ones first.
    fn admitted(&self, regime: Regime) -> Vec<(&Part, f64)> {
        let each = self.parts.iter();
        let mut all =
            Vec::from_iter(each.filter_map(|part| Some((part, part.component.charge(regime)?))));
        all.sort_by_key(|pair| pair.1 > 0.0);
        all
    }

    pub fn habitat(&self, regime: Regime) -> Habitat<'_> {
        let (mut columns, mut groups, mut spectra) = (Vec::new(), Vec::new(), Vec::new());
        let mut line = None;
        for (part, charge) in self.admitted(regime) {
            line = line.or(part.component.is_line().then_some(columns.len()));
            groups.push((columns.len()..columns.len() + part.columns.len(), charge));
            columns.extend(part.columns.iter().map(Vec::as_slice));
            spectra.extend(part.spectra.iter().map(Vec::as_slice));
        }
        Habitat {
            ordinary: self,
            regime,
            columns,
            groups,
            line,
            spectra,
        }
    }
}

fn coefficients(
    problem: &Problem<'_>,
    cosines: &Cosines,
    values: &[f64],
    block: usize,
) -> Vec<f64> {
    if problem.series.is_tied() || problem.selector.trusts_every_value() {
        return transformed(cosines, values, block);
    }
    let mut calm = calmed(values);
    if block > 1 {
        blocks::align_leaps(&mut calm, block);
    }
    transformed(cosines, &calm, block)
}

fn transformed(cosines: &Cosines, values: &[f64], block: usize) -> Vec<f64> {
    if block == 1 {
        return cosines.of(values);
    }
    cosines.of(&blocks::means(values, block))
}

impl Habitat<'_> {
    /// The columns that had to pay a charge, with or without the `line`, and their sizes.
    pub fn charged(&self, estimate: &Estimate, line: bool) -> Vec<(&[f64], f64)> {
        let dear = self.groups.iter().filter(|group| group.1 > 0.0);
        dear.flat_map(|group| group.0.clone())
            .filter(|&i| line || Some(i) != self.line)
            .filter_map(|i| Some((self.columns[i], estimate.components[i]?)))
            .collect()
    }

    /// Adds those to the coefficients of the `noise`. Returns whether there were any.
    pub fn put_back(&self, estimate: &Estimate, noise: &mut [f64], line: bool) -> bool {
        let charged = self.charged(estimate, line);
        for &(column, size) in &charged {
            vector::add_scaled(noise, size, column);
        }
        !charged.is_empty()
    }

    /// What the straight line must gain.
    pub fn line_charge(&self) -> f64 {
        self.groups
            .iter()
            .find(|group| Some(group.0.start) == self.line && !group.0.is_empty())
            .map_or(0.0, |group| group.1)
    }

    pub fn has_columns(&self) -> bool {
        !self.columns.is_empty()
    }

    pub fn has_line(&self, estimate: &Estimate) -> bool {
        self.line
            .is_some_and(|line| estimate.components[line].is_some())
    }

    /// How near the noise is to a random walk, from 0 to 1.
    pub fn wandering(&self, estimate: &Estimate) -> f64 {
        let (counts, len) = (self.ordinary.bands.counts(), self.ordinary.len() as f64);
        let of_shocks = counts
            .iter()
            .zip(&estimate.variances)
            .map(|(count, variance)| count * variance.ln())
            .sum::<f64>()
            / (len - 1.0);
        let memory = (estimate.variances[0] / of_shocks.exp()).sqrt().max(1.0);
        (1.0 - memory.recip()) / (1.0 + len / memory / WANDERING_MEMORIES)
    }

    /// White noise of the size that the values are standardized to.
    fn first_weights(&self) -> Vec<f64> {
        (0..self.spectra.len()).map(|i| f64::from(i == 0)).collect()
    }

    /// Writes the components that the `estimate` needs into a `reading`.
    pub fn write(&self, estimate: &Estimate, reading: &mut Reading) {
        for ((part, _), (group, _)) in self.ordinary.admitted(self.regime).iter().zip(&self.groups)
        {
            if let Some(sizes) =
                Option::<Vec<f64>>::from_iter(estimate.components[group.clone()].iter().copied())
            {
                part.component.write(&sizes, reading);
            }
        }
    }

    /// The variance in each band that only a drifting series may have.
    fn slow_variances(&self, estimate: &Estimate) -> Vec<f64> {
        let admitted = self.ordinary.admitted(self.regime);
        let are_slow = admitted.iter().flat_map(|(part, _)| {
            std::iter::repeat_n(
                part.component.charge(Regime::Steady).is_none(),
                part.spectra.len(),
            )
        });
        let weights = are_slow
            .zip(&estimate.weights)
            .map(|(is_slow, weight)| weight * f64::from(is_slow));
        mixture::mixed(&self.spectra, &Vec::from_iter(weights))
    }

    /// The slow movement in `noise`, by Wiener's filter: one height for each block, about their mean.
    pub fn slow_movement(&self, estimate: &Estimate, noise: &[f64]) -> Vec<f64> {
        let each = self
            .slow_variances(estimate)
            .into_iter()
            .zip(&estimate.variances);
        let mut shares = self
            .ordinary
            .bands
            .spread(each.map(|(slow, all)| slow / all));
        vector::multiply(&mut shares, noise);
        self.ordinary.cosines.undo(&shares)
    }

    /// The variance of the slow movement's rise over so many `blocks`.
    pub fn slow_reach(&self, estimate: &Estimate, blocks: f64) -> f64 {
        let bands = &self.ordinary.bands;
        // The mean of `2 - 2 cos` is 2 once it swings within a band.
        let gains = bands.means(|Frequency { angle, .. }| (angle * blocks).powi(2).min(2.0));
        vector::dot3(&gains, &bands.counts(), &self.slow_variances(estimate))
            / self.ordinary.len() as f64
    }
}

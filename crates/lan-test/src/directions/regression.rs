//! The evidence for changes in the means of blocks, with the noise unknown.
//!
//! Under each noise that the direction lists, the blocks are whitened and fitted by least squares. The
//! likelihoods are averaged over the noises, after the null hypothesis' columns and the scale have been
//! integrated out. So a change must explain more than the likeliest swings would.

use std::{ops::Range, rc::Rc};

use charn_model::engine::vector;

use super::{Blocks, noise::Filter};

/// A column adds nothing if less than this share of its squares is new.
const ABSORBED: f64 = 1e-12;
/// What is left of the scores is never less than this, for each block.
const LEAST_REST: f64 = 1e-10;
/// Bartlett's correction of the likelihood ratio, in degrees of freedom.
const BARTLETT: f64 = 1.5;
/// The evidence of all noises over white noise alone: what chance gives, and where spells are sure.
const SPELLS: Range<f64> = 2.0..6.0;
/// A local variance is that of so many blocks on each side. Up to this ratio it is the average one.
const NEARBY: usize = 4;
const WILD_BY_CHANCE: f64 = 1.1;

#[derive(Clone, Debug)]
pub struct Regression {
    fits: Vec<Fit>,
    /// The blocks less the columns of the null hypothesis.
    freedom: f64,
    caution: f64,
}

/// The least squares under one noise, by Gram and Schmidt.
#[derive(Clone, Debug)]
struct Fit {
    filter: Rc<Filter>,
    log_weight: f64,
    basis: Vec<Rc<Vector>>,
    rest: Vec<f64>,
}

#[derive(Debug)]
struct Vector {
    /// It is all zeros if its column added nothing.
    unit: Vec<f64>,
    /// Its column in terms of the earlier vectors, and then of itself.
    coordinates: Vec<f64>,
    /// The share of the whitened means along it.
    along: f64,
}

impl Regression {
    /// With no change: a level, a line if the direction bends, and the `allowed` columns.
    pub fn new(blocks: &Blocks<'_>, allowed: &[Vec<f64>]) -> Self {
        Self::under(blocks.recipe.noises.len(), blocks, allowed)
    }

    /// The same under white noise alone, which is quicker, and overstates the evidence.
    pub fn white(blocks: &Blocks<'_>, allowed: &[Vec<f64>]) -> Self {
        Self::under(1, blocks, allowed)
    }

    fn under(noises: usize, blocks: &Blocks<'_>, allowed: &[Vec<f64>]) -> Self {
        let (count, level) = (blocks.count(), vec![1.0; blocks.count()]);
        let line = Vec::from_iter(blocks.middles.iter().map(|time| time - blocks.middles[0]));
        let own = [&level]
            .into_iter()
            .chain(blocks.recipe.bends.then_some(&line));
        let columns = Vec::from_iter(own.chain(allowed));
        let suited = blocks.recipe.noises[..noises]
            .iter()
            .filter(|noise| noise.suits(count));
        let fits = Vec::from_iter(suited.map(|noise| {
            let filter = noise.filter(count);
            let (log_weight, rest) = (filter.log_jacobian(), filter.whitened(&blocks.means));
            let mut fit = Fit {
                filter: filter.into(),
                log_weight,
                basis: Vec::new(),
                rest,
            };
            columns.iter().for_each(|column| fit.push(column));
            fit.log_weight -= fit.lengths().map(f64::ln).sum::<f64>();
            fit
        }));
        Self {
            freedom: count.saturating_sub(fits[0].lengths().count()) as f64,
            caution: blocks.recipe.caution,
            fits,
        }
    }

    pub fn freedom(&self) -> f64 {
        self.freedom
    }

    /// With these further `columns`.
    #[must_use]
    pub fn with(&self, columns: impl IntoIterator<Item = Vec<f64>>) -> Self {
        let mut more = self.clone();
        for column in columns {
            more.fits.iter_mut().for_each(|fit| fit.push(&column));
        }
        more
    }

    /// The same under its likeliest noise alone.
    #[must_use]
    pub fn likeliest(&self) -> Self {
        self.likeliest_by(|_| 0.0)
    }

    /// The same under the noise that would be likeliest with one more `column`.
    #[must_use]
    pub fn likeliest_with(&self, column: &[f64]) -> Self {
        self.likeliest_by(|fit| fit.vector(column).along.powi(2))
    }

    fn likeliest_by(&self, explained: impl Fn(&Fit) -> f64) -> Self {
        let each = self
            .fits
            .iter()
            .map(|fit| (self.log_likelihood(fit, explained(fit)), fit));
        let best = each.max_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            fits: Vec::from_iter(best.map(|best| best.1.clone())),
            ..*self
        }
    }

    /// Twice the log-likelihood, up to a constant. What one column adds to it is about chi-squared.
    pub fn evidence(&self) -> f64 {
        self.pooled(|_| 0.0)
    }

    /// The evidence that this has over `fewer` columns. It counts for less beside spells, by the direction's
    /// caution, and where the noise is wilder than elsewhere.
    pub fn gain_on(&self, fewer: &Self) -> f64 {
        let wildness = (self.wildness(fewer.fits[0].basis.len()) / WILD_BY_CHANCE).max(1.0);
        (self.evidence() - fewer.evidence()) / self.discount() / wildness
    }

    /// What evidence is divided by for the direction's caution: 1 if the noise looks white.
    pub fn discount(&self) -> f64 {
        let beyond_white =
            self.evidence() - 2.0 * self.corrected(self.log_likelihood(&self.fits[0], 0.0));
        let spells = ((beyond_white - SPELLS.start) / (SPELLS.end - SPELLS.start)).clamp(0.0, 1.0);
        1.0 + self.caution * spells
    }

    /// The [`evidence`](Self::evidence) with one more `column`.
    pub fn evidence_with(&self, column: &[f64]) -> f64 {
        self.pooled(|fit| fit.vector(column).along.powi(2))
    }

    /// How much wilder than on average the likeliest noise is where the columns from `first` on have their
    /// weight, as a ratio of variances.
    fn wildness(&self, first: usize) -> f64 {
        let fit = self.likeliest().fits.swap_remove(0);
        let variance = |part: &[f64]| vector::dot(part, part) / part.len() as f64;
        let count = fit.rest.len();
        let local = Vec::from_iter(
            (0..count)
                .map(|b| variance(&fit.rest[b.saturating_sub(NEARBY)..count.min(b + NEARBY + 1)])),
        );
        let each = fit.basis[first..]
            .iter()
            .map(|new| vector::dot3(&local, &new.unit, &new.unit));
        each.sum::<f64>() / (fit.basis.len() - first) as f64 / variance(&fit.rest)
    }

    /// The coefficient of each column in order, under the likeliest noise.
    pub fn coefficients(&self) -> Vec<f64> {
        let basis = self.likeliest().fits.swap_remove(0).basis;
        let mut values = Vec::from_iter(basis.iter().map(|vector| vector.along));
        for (j, vector) in basis.iter().enumerate().rev() {
            let value = Some(values[j] / vector.coordinates[j]).filter(|value| value.is_finite());
            values[j] = value.unwrap_or(0.0);
            let (earlier, own) = values.split_at_mut(j);
            vector::add_scaled(earlier, -own[0], &vector.coordinates[..j]);
        }
        values
    }

    fn pooled(&self, explained: impl Fn(&Fit) -> f64) -> f64 {
        let each = Vec::from_iter(
            self.fits
                .iter()
                .map(|fit| self.log_likelihood(fit, explained(fit))),
        );
        let most = each.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let total = most + each.iter().map(|x| (x - most).exp()).sum::<f64>().ln();
        2.0 * self.corrected(total)
    }

    fn corrected(&self, log_likelihood: f64) -> f64 {
        log_likelihood * (1.0 - BARTLETT / self.freedom.max(BARTLETT))
    }

    fn log_likelihood(&self, fit: &Fit, explained: f64) -> f64 {
        let rest = vector::dot(&fit.rest, &fit.rest) - explained;
        fit.log_weight - 0.5 * self.freedom * rest.max(LEAST_REST * self.freedom).ln()
    }
}

impl Fit {
    /// What is new in `column`.
    fn vector(&self, column: &[f64]) -> Vector {
        let mut unit = self.filter.whitened(column);
        let (whole, mut coordinates) = (
            vector::dot(&unit, &unit),
            Vec::with_capacity(self.basis.len() + 1),
        );
        for old in &self.basis {
            let shared = vector::dot(&unit, &old.unit);
            vector::add_scaled(&mut unit, -shared, &old.unit);
            coordinates.push(shared);
        }
        let length = Some(vector::dot(&unit, &unit))
            .filter(|&new| new > ABSORBED * whole)
            .map(f64::sqrt);
        let factor = length.map_or(0.0, f64::recip);
        unit.iter_mut().for_each(|x| *x *= factor);
        coordinates.push(length.unwrap_or(0.0));
        Vector {
            along: vector::dot(&unit, &self.rest),
            unit,
            coordinates,
        }
    }

    fn push(&mut self, column: &[f64]) {
        let new = self.vector(column);
        vector::add_scaled(&mut self.rest, -new.along, &new.unit);
        self.basis.push(new.into());
    }

    /// How much was new in each column that added anything.
    fn lengths(&self) -> impl Iterator<Item = f64> + '_ {
        let all = self
            .basis
            .iter()
            .enumerate()
            .map(|(j, vector)| vector.coordinates[j]);
        all.filter(|&length| length > 0.0)
    }
}

//! The weights, all zero or more, with which fixed spectra best sum to a periodogram, by Whittle's likelihood.

use charn_model::engine::{linear::Nested, vector};

/// A step that promises less than this, in deviance, is not taken.
const SETTLED: f64 = 0.03;
const MOST_STEPS: usize = 40;

/// What is seen in each band: a sum of squares, and its degrees of freedom.
pub(super) struct Periodogram<'a> {
    pub squares: &'a [f64],
    pub counts: &'a [f64],
}

/// The weighted sum of the `spectra`.
pub(super) fn mixed(spectra: &[&[f64]], weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; spectra[0].len()];
    for (spectrum, &weight) in spectra.iter().zip(weights).filter(|pair| *pair.1 > 0.0) {
        vector::add_scaled(&mut sum, weight, spectrum);
    }
    sum
}

impl Periodogram<'_> {
    fn deviance(&self, variances: &[f64]) -> f64 {
        let each = variances.iter().zip(self.squares).zip(self.counts);
        each.map(|((variance, squares), count)| count * variance.ln() + squares / variance)
            .sum()
    }

    /// Better `weights`, by Fisher's scoring, and the deviance that they gain. Each step may bring in the one unused
    /// spectrum that promises most, so only a few are ever in play.
    pub fn improve(&self, spectra: &[&[f64]], weights: &mut Vec<f64>) -> f64 {
        let mut variances = mixed(spectra, weights);
        let first = self.deviance(&variances);
        let mut deviance = first;
        for _ in 0..MOST_STEPS {
            let target = self.scoring_step(spectra, weights, &variances);
            let tried = [1.0, 0.5, 0.1, 0.01].into_iter().map(|share| {
                let between = weights
                    .iter()
                    .zip(&target)
                    .map(|(old, new)| old + share * (new - old));
                let weights = Vec::from_iter(between);
                let variances = mixed(spectra, &weights);
                (self.deviance(&variances), weights, variances)
            });
            let Some(better) = { tried }.find(|next| next.0 < deviance + 1e-9) else {
                break;
            };
            let gain = deviance - better.0;
            (deviance, *weights, variances) = better;
            if gain < SETTLED {
                break;
            }
        }
        first - deviance
    }

    /// Weighted least squares that keeps the weights from going below zero (Lawson and Hanson).
    fn scoring_step(&self, spectra: &[&[f64]], weights: &[f64], variances: &[f64]) -> Vec<f64> {
        let bands = 0..variances.len();
        let precisions =
            Vec::from_iter(bands.clone().map(|b| self.counts[b] / variances[b].powi(2)));
        let targets = Vec::from_iter(bands.map(|b| self.squares[b] / variances[b].powi(2)));
        let product = |i: usize, j: usize| vector::dot3(&precisions, spectra[i], spectra[j]);
        let system_of = |used: &[usize]| {
            let mut system = Nested::with_capacity(used.len() + 1);
            for &i in used {
                system.push(|j| product(i, used[j]), vector::dot(&targets, spectra[i]));
            }
            system
        };
        let solved = |mut used: Vec<usize>, mut now: Vec<f64>| loop {
            let best = system_of(&used).coefficients();
            // The weights go towards the best as far as all stay positive.
            let blocked = used.iter().zip(&best).filter(|pair| *pair.1 <= 0.0);
            let first = blocked
                .map(|(&i, best)| {
                    (
                        i,
                        if now[i] > 0.0 {
                            now[i] / (now[i] - best)
                        } else {
                            0.0
                        },
                    )
                })
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let share = first.map_or(1.0, |first| first.1);
            used.iter()
                .zip(&best)
                .for_each(|(&i, best)| now[i] += share * (best - now[i]));
            let Some((gone, _)) = first else { break now };
            now[gone] = 0.0;
            used.retain(|&i| i != gone);
        };
        let used =
            |weights: &[f64]| Vec::from_iter((0..spectra.len()).filter(|&i| weights[i] > 0.0));

        let now = solved(used(weights), weights.to_vec());
        let mut rest = mixed(spectra, &now);
        rest.iter_mut()
            .zip(&precisions)
            .zip(&targets)
            .for_each(|((x, p), target)| *x = target - p * *x);
        let mut used = used(&now);
        let mut system = system_of(&used);
        let mut promise = |i: usize| {
            if vector::dot(&rest, spectra[i]) <= 0.0 {
                return 0.0;
            }
            let with = |j: usize| product(i, *used.get(j).unwrap_or(&i));
            let gain = system.push(with, vector::dot(&targets, spectra[i]));
            system.truncate(used.len());
            0.5 * gain
        };
        let unused = (0..spectra.len()).filter(|&i| now[i] <= 0.0);
        match unused
            .map(|i| (i, promise(i)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
        {
            Some((best, gain)) if gain > 0.1 * SETTLED => {
                used.push(best);
                solved(used, now)
            }
            _ => now,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A periodogram that is itself a mixture has the likelihood's maximum at its own weights.
    #[test]
    fn an_exact_mixture_is_recovered() {
        let powers =
            [0, 1, 2, 4].map(|power| Vec::from_iter((1..60).map(|j| f64::from(j).powi(-power))));
        let spectra = Vec::from_iter(powers.iter().map(Vec::as_slice));
        let (truth, counts) = ([2.0, 0.0, 900.0, 0.0], vec![1e4; 59]);
        let squares = Vec::from_iter(mixed(&spectra, &truth).iter().map(|x| 1e4 * x));
        let mut weights = vec![1.0, 1.0, 0.0, 0.0];
        Periodogram {
            squares: &squares,
            counts: &counts,
        }
        .improve(&spectra, &mut weights);
        assert!(
            weights.iter().zip(truth).all(|(a, b)| (a - b).abs() < 0.01),
            "{weights:?}"
        );
    }
}

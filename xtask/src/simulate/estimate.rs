//! Monte Carlo estimates with their standard errors.

use charn_model::Random;
use ndarray::Array1;

/// Batches whose means are resampled in place of the series themselves.
const BATCHES: usize = 50;
const RESAMPLES: usize = 100;

/// NaN stands for a value or an error that too few replications leave undefined.
#[derive(Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub standard_error: f64,
}

impl Estimate {
    pub fn mean(values: impl IntoIterator<Item = f64>) -> Self {
        let values = Array1::from_iter(values);
        let standard_error = deviation(&values) / (values.len() as f64).sqrt();
        Self {
            value: values.mean().unwrap_or(f64::NAN),
            standard_error,
        }
    }

    pub fn share(events: impl IntoIterator<Item = bool>) -> Self {
        Self::mean(events.into_iter().map(f64::from))
    }
}

impl From<f64> for Estimate {
    /// A value with no Monte Carlo error.
    fn from(value: f64) -> Self {
        Self {
            value,
            standard_error: 0.0,
        }
    }
}

fn deviation(values: &Array1<f64>) -> f64 {
    if values.len() < 2 {
        f64::NAN
    } else {
        values.std(1.0)
    }
}

/// The average of many series, with bootstrap copies that give its Monte Carlo error.
pub struct Average {
    series: Array1<f64>,
    resamples: Vec<Array1<f64>>,
}

impl Average {
    pub fn new(paths: &[Vec<f64>], random: &mut Random) -> Self {
        fn mean<'a>(paths: impl Iterator<Item = &'a [f64]>) -> Array1<f64> {
            let counted = paths.map(|path| (Array1::from(path.to_vec()), 1.0));
            let total = counted.reduce(|(sum, count), (path, _)| (sum + path, count + 1.0));
            total.map(|(sum, count)| sum / count).unwrap_or_default()
        }
        let count = BATCHES.min(paths.len());
        let batch =
            |first| mean(paths.iter().skip(first).step_by(count).map(Vec::as_slice)).to_vec();
        let batches: Vec<Vec<f64>> = (0..count).map(batch).collect();
        let mut pick = || batches[(random.uniform() * count as f64) as usize].as_slice();
        let resamples = (0..RESAMPLES)
            .map(|_| mean((0..count).map(|_| pick())))
            .collect();
        Self {
            series: mean(paths.iter().map(Vec::as_slice)),
            resamples,
        }
    }

    /// The values of `statistic` on the average series.
    pub fn estimate(
        &self,
        statistic: impl Fn(&[f64]) -> anyhow::Result<Vec<f64>>,
    ) -> anyhow::Result<Vec<Estimate>> {
        let apply = |series: &Array1<f64>| statistic(&series.to_vec());
        let copies = self
            .resamples
            .iter()
            .map(apply)
            .collect::<anyhow::Result<Vec<_>>>()?;
        let estimate = |(place, value): (usize, f64)| {
            let standard_error = deviation(&copies.iter().map(|copy| copy[place]).collect());
            Estimate {
                value,
                standard_error,
            }
        };
        Ok(apply(&self.series)?
            .into_iter()
            .enumerate()
            .map(estimate)
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `scipy.stats.sem([1, 2, 6])` is 1.52753.
    #[test]
    fn the_error_of_a_mean_agrees_with_scipy() {
        let estimate = Estimate::mean([1.0, 2.0, 6.0]);
        assert_eq!(estimate.value, 3.0);
        assert!((estimate.standard_error - 1.52753).abs() < 1e-5);
    }

    /// The mean of 2,500 standard Gaussian values has a standard error of 0.02.
    #[test]
    fn the_bootstrap_recovers_the_error_of_an_average() {
        let mut random = Random::new(1);
        let paths: Vec<Vec<f64>> = (0..2500)
            .map(|_| (0..40).map(|_| random.normal()).collect())
            .collect();
        let estimates = Average::new(&paths, &mut random).estimate(|series| Ok(series.to_vec()));
        let errors = Estimate::mean(estimates.unwrap().iter().map(|each| each.standard_error));
        assert!((errors.value - 0.02).abs() < 0.002, "{}", errors.value);
    }
}

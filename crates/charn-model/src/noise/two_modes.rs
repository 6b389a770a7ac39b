//! Noise that falls near one of two values, as the times of a benchmark with fast and slow runs do.

use std::sync::Arc;

use statrs::consts::SQRT_2PI;

use super::{Adapted, Student};
use crate::{Error, Noise, Parameter, Random, engine::summary, parameter};

/// The name of the family.
pub const TWO_MODES: &str = "two modes";
/// The weight of a Student t with 3 degrees of freedom, which keeps the score bounded far from both modes.
const STRAY: f64 = 0.002;
/// Modes fewer of their widths apart than this blur into one broad hump.
const DISTINCT: f64 = 4.0;
/// A rarer mode is a few outliers, and a narrower one is a tie.
const LEAST_SHARE: f64 = 0.04;
const LEAST_WIDTH: f64 = 1e-3;
const MOST_ROUNDS: usize = 30;

#[derive(Clone, Copy, Debug)]
struct Hump {
    share: f64,
    centre: f64,
    width: f64,
}

impl Hump {
    fn density(self, x: f64) -> f64 {
        self.share * (-0.5 * ((x - self.centre) / self.width).powi(2)).exp()
            / (self.width * SQRT_2PI)
    }

    /// The hump of `values`, each counted with its `weight`.
    fn of(values: &[f64], weight: impl Fn(usize) -> f64) -> Self {
        let [total, sum, squares] = values.iter().enumerate().fold([0.0; 3], |sums, (i, x)| {
            let weight = weight(i);
            [
                sums[0] + weight,
                sums[1] + weight * x,
                sums[2] + weight * x * x,
            ]
        });
        let centre = sum / total;
        Self {
            share: total / values.len() as f64,
            centre,
            width: (squares / total - centre * centre)
                .max(LEAST_WIDTH.powi(2))
                .sqrt(),
        }
    }
}

/// A mixture of two Gaussians.
#[derive(Clone, Debug)]
pub(crate) struct TwoModes {
    /// The lower one first.
    humps: [Hump; 2],
    stray: Student,
    information: f64,
}

impl TwoModes {
    /// The upper mode has this `share` of the values. Its `distance` from the lower one and its
    /// `width` are in widths of the lower one.
    pub fn new(share: f64, distance: f64, width: f64) -> Result<Self, Error> {
        parameter::check_all(&Self::named(share, distance, width))?;
        let rest = 1.0 - share;
        let unit = (rest + share * width * width + rest * share * distance * distance).sqrt();
        let hump = |share: f64, centre: f64, width: f64| Hump {
            share,
            centre: centre / unit,
            width: width / unit,
        };
        let mut noise = Self {
            humps: [
                hump(rest, -share * distance, 1.0),
                hump(share, rest * distance, width),
            ],
            stray: Student::new(3.0)?,
            information: 0.0,
        };
        // The trapezoid rule, over five widths on each side of each mode.
        let points = noise.humps.into_iter().flat_map(|hump| {
            (-20..=20).map(move |i| (hump, hump.centre + 0.25 * f64::from(i) * hump.width))
        });
        let part = |(hump, x): (Hump, f64)| {
            0.25 * hump.width * hump.density(x) * noise.evaluate(x).1.powi(2)
        };
        noise.information = points.map(part).sum();
        Ok(noise)
    }

    fn named(share: f64, distance: f64, width: f64) -> Vec<Parameter> {
        vec![
            Parameter::new("upper share", share).within(LEAST_SHARE, 1.0 - LEAST_SHARE),
            Parameter::new("distance", distance).within(0.0, f64::INFINITY),
            Parameter::new("upper width", width).within(LEAST_WIDTH, f64::INFINITY),
        ]
    }

    /// The fit to `residuals` by the EM algorithm, if it has two distinct modes.
    pub fn fitted(residuals: &[f64]) -> Option<Adapted> {
        let (mean, sd) = summary::mean_and_sd(residuals)?;
        let values: Vec<f64> = residuals.iter().map(|x| (x - mean) / sd).collect();
        let stray = Student::new(3.0).ok()?;
        let strays: Vec<f64> = values
            .iter()
            .map(|&x| STRAY * stray.log_density(x).exp())
            .collect();
        let mut humps =
            [false, true].map(|upper| Hump::of(&values, |i| f64::from((values[i] > 0.0) == upper)));
        for _ in 0..MOST_ROUNDS {
            let densities: Vec<[f64; 2]> = values
                .iter()
                .map(|&x| humps.map(|hump| hump.density(x)))
                .collect();
            let member = |side: usize, i: usize| {
                densities[i][side] / (densities[i][0] + densities[i][1] + strays[i])
            };
            let (old, new) = (
                humps,
                [0, 1].map(|side| Hump::of(&values, |i| member(side, i))),
            );
            humps = new;
            if (0..2).all(|side| (new[side].width / old[side].width - 1.0).abs() < 0.005) {
                break;
            }
        }
        let [lower, upper] = humps;
        let distance = upper.centre - lower.centre;
        let share = upper.share / (lower.share + upper.share);
        let noise = Self::new(share, distance / lower.width, upper.width / lower.width).ok()?;
        let scale = sd * lower.width / noise.humps[0].width;
        (distance > DISTINCT * lower.width.midpoint(upper.width)).then(|| {
            Adapted::new(
                Arc::new(noise),
                mean + sd * (lower.centre + share * distance),
                scale,
            )
        })
    }

    /// The density and the score at `x`.
    fn evaluate(&self, x: f64) -> (f64, f64) {
        let stray = (STRAY * self.stray.log_density(x).exp()).max(f64::MIN_POSITIVE);
        let start = (stray, stray * self.stray.score(x).unwrap_or(0.0));
        let (density, pull) = self.humps.iter().fold(start, |(density, pull), hump| {
            let own = (1.0 - STRAY) * hump.density(x);
            (
                density + own,
                pull + own * (x - hump.centre) / hump.width.powi(2),
            )
        });
        (density, pull / density)
    }
}

impl Noise for TwoModes {
    fn name(&self) -> String {
        TWO_MODES.to_owned()
    }

    fn parameters(&self) -> Vec<Parameter> {
        let [lower, upper] = self.humps;
        Self::named(
            upper.share,
            (upper.centre - lower.centre) / lower.width,
            upper.width / lower.width,
        )
    }

    fn with_parameters(&self, values: &[f64]) -> Result<Arc<dyn Noise>, Error> {
        Error::check_length("noise parameters", 3, values.len())?;
        Ok(Arc::new(Self::new(values[0], values[1], values[2])?))
    }

    fn log_density(&self, x: f64) -> f64 {
        self.evaluate(x).0.ln()
    }

    fn score(&self, x: f64) -> Result<f64, Error> {
        Ok(self.evaluate(x).1)
    }

    fn information(&self) -> Result<f64, Error> {
        Ok(self.information)
    }

    fn sample(&self, random: &mut Random) -> f64 {
        if random.uniform() < STRAY {
            return self.stray.sample(random);
        }
        let hump = self.humps[usize::from(random.uniform() < self.humps[1].share)];
        hump.centre + hump.width * random.normal()
    }

    fn mode(&self) -> f64 {
        self.humps[usize::from(self.humps[1].share > 0.5)].centre
    }

    /// Where the modes have merged, this is the Gaussian fit.
    fn adapt(&self, residuals: &[f64]) -> Option<Adapted> {
        Self::fitted(residuals).or_else(|| super::Gaussian.adapt(residuals))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In closed form: modes that do not overlap each give `1 / width^2`, and the variance is
    /// `width^2 (1 + 0.3 * 0.7 * 12^2)`.
    #[test]
    fn far_modes_have_the_information_of_their_widths() {
        let information = TwoModes::new(0.3, 12.0, 1.0).unwrap().information;
        assert!((information / 31.24 - 1.0).abs() < 0.02, "{information}");
    }

    /// The expected values are those that the sample was drawn with.
    #[test]
    fn the_fit_finds_two_modes_and_no_more_than_there_are() {
        let mut random = Random::new(1);
        let mut draw = |distance: f64| {
            let one = |_| 5.0 + distance * f64::from(random.uniform() < 0.3) + random.normal();
            (0..4000).map(one).collect::<Vec<f64>>()
        };
        let fit = TwoModes::fitted(&draw(8.0)).unwrap();
        let found = parameter::values(&fit.noise().parameters());
        for (found, expected) in found.into_iter().zip([0.3, 8.0, 1.0]) {
            assert!((found / expected - 1.0).abs() < 0.08, "{found}");
        }
        assert!((fit.location() - 7.4).abs() < 0.2);
        assert!(TwoModes::fitted(&draw(0.0)).is_none());
    }
}

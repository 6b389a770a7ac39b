//! Predicts and scores one value at a time. All sizes are in the unit of the [`Noise`].

use charn_model::Past;
use charn_model::engine::autoregression;
use serde::{Deserialize, Serialize};

use crate::constants::LONGEST_GAP;
use crate::noise::Noise;

/// What one value says about the level, and how much: the detector's `s` and `w`, for a shift of the level.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub score: f64,
    pub weight: f64,
}

/// What is known of the past. A missing value is replaced by its prediction.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Filter {
    /// The row that is to come.
    next: usize,
    /// One for each lag, oldest first.
    values: Vec<f64>,
    /// For each of those: the share of a shift that it would show, and its error in shocks. They are 1 and 0 if it was observed.
    doubts: Vec<[f64; 2]>,
    shock: f64,
    variance: f64,
}

/// The prediction of one value.
#[derive(Clone, Copy)]
pub struct Forecast {
    pub mean: f64,
    variance: f64,
    /// The factor on the standard deviation for lags that are missing. It is exact for one lag.
    widening: f64,
    /// How far the shock moves when the level has moved by 1.
    loading: f64,
}

impl Forecast {
    pub fn sd(&self) -> f64 {
        self.variance.sqrt() * self.widening
    }

    pub fn widened(self, factor: f64) -> Self {
        Self {
            widening: self.widening * factor,
            ..self
        }
    }

    /// The standardized shock.
    pub fn residual(&self, value: f64) -> f64 {
        (value - self.mean) / self.sd()
    }

    pub fn score(&self, value: f64, noise: &Noise) -> Option<Score> {
        let (mut score, mut weight) = ([self.residual(value)], [self.loading / self.sd()]);
        lan_test::score_in_place(noise.model.noise().as_ref(), &mut score, &mut weight).ok()?;
        weight[0].is_normal().then_some(Score {
            score: score[0],
            weight: weight[0],
        })
    }
}

impl Filter {
    /// With no past, before the row `next`.
    pub fn new(noise: &Noise, next: usize) -> Self {
        let (lags, variance) = (&noise.numbers.lags, noise.usual_variance());
        let error = autoregression::autocovariances(lags)[0].sqrt();
        Self {
            next,
            values: vec![0.0; lags.len()],
            doubts: vec![[0.0, error]; lags.len()],
            shock: variance.sqrt(),
            variance,
        }
    }

    /// Passes over the missing rows before `index`, and predicts that one.
    pub fn forecast(&mut self, index: usize, noise: &Noise) -> Forecast {
        for _ in 0..index.saturating_sub(self.next).min(LONGEST_GAP) {
            self.advance(&self.predict(noise), None);
        }
        self.next = index;
        self.predict(noise)
    }

    fn predict(&self, noise: &Noise) -> Forecast {
        let shocks = [self.shock];
        let past = Past::new(&self.values).with_shocks(&shocks, self.variance);
        let lags = noise.numbers.lags.iter().zip(self.doubts.iter().rev());
        let [shown, error] = lags.fold([0.0; 2], |sums, (rho, doubt)| {
            [sums[0] + rho * doubt[0], sums[1] + rho * doubt[1]]
        });
        Forecast {
            mean: noise.model.mean().predict(&past),
            variance: noise.model.scale().variance(&past).min(1e100),
            widening: (1.0 + error * error).sqrt().min(1e3),
            loading: 1.0 - shown,
        }
    }

    /// Takes the row that `forecast` is for.
    pub fn advance(&mut self, forecast: &Forecast, value: Option<f64>) {
        self.next += 1;
        self.variance = forecast.variance;
        self.shock = value.map_or(forecast.variance.sqrt(), |value| {
            (value - forecast.mean) / forecast.widening
        });
        let doubt = value.map_or([1.0 - forecast.loading, forecast.widening], |_| [1.0, 0.0]);
        shift_in(&mut self.values, value.unwrap_or(forecast.mean));
        shift_in(&mut self.doubts, doubt);
    }
}

fn shift_in<T: Copy>(items: &mut [T], item: T) {
    if let Some(last) = items.len().checked_sub(1) {
        items.copy_within(1.., 0);
        items[last] = item;
    }
}

#[cfg(test)]
mod tests {
    use charn_model::Random;
    use charn_simulate::Simulation;
    use serde_json::json;

    use super::*;

    fn noise(lags: &[f64], garch: [f64; 3], student: Option<f64>) -> Noise {
        serde_json::from_value(
            json!({"unit": 1.0, "centre": 0.0, "lags": lags, "garch": garch, "student": student, "far": 4.5}),
        )
        .unwrap()
    }

    /// The batch starts its variance in another way, which is forgotten after the first rows.
    #[test]
    fn scores_equal_those_of_the_batch_row_by_row() {
        for noise in [
            noise(&[], [2.0, 0.0, 0.0], None),
            noise(&[0.5], [0.5, 0.5, 0.0], Some(5.0)),
            noise(&[0.6, -0.2, 0.1], [0.1, 0.15, 0.7], Some(6.0)),
        ] {
            let values = Simulation::new(noise.model.clone(), 400)
                .unwrap()
                .sample(&mut Random::new(3))
                .unwrap()
                .into_values();
            let batch = lan_test::Scores::new(
                &noise.model,
                &noise.model.residuals(&values, |_| 0.0).unwrap(),
            )
            .unwrap();
            let (mut filter, loading) = (Filter::new(&noise, 0), noise.loading());
            for (t, &value) in values.iter().enumerate() {
                let forecast = filter.forecast(t, &noise);
                let (own, (score, weight)) =
                    (forecast.score(value, &noise).unwrap(), batch.sums(t..t + 1));
                filter.advance(&forecast, Some(value));
                assert!(
                    t < 100
                        || (own.score - loading * score).abs()
                            + (own.weight - loading * loading * weight).abs()
                            < 1e-9,
                    "{t}"
                );
            }
        }
    }

    /// In closed form, three rows on: the mean is `rho^3 x`, the variance `1 + rho^2 + rho^4`, and the loading `1 - rho^3`.
    #[test]
    fn a_gap_in_an_autoregression_is_bridged_exactly() {
        let noise = noise(&[0.8], [1.0, 0.0, 0.0], None);
        let mut filter = Filter::new(&noise, 0);
        let first = filter.forecast(0, &noise);
        filter.advance(&first, Some(2.0));
        let later = filter.forecast(3, &noise);
        for (got, want) in [
            (later.mean, 1.024),
            (later.sd().powi(2), 2.0496),
            (later.loading, 0.488),
        ] {
            assert!((got - want).abs() < 1e-12, "{got}");
        }
    }
}

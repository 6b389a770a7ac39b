//! Follows the deviations with a filter, and keeps spikes out of it.

use serde::{Deserialize, Serialize};

use crate::constants::{JUMP_SHOCK, LONGEST_JUMP, RECENT, RECENT_CAP, WILD};
use crate::filter::{Filter, Forecast, Score};
use crate::jump::{Jump, Run, surprise};
use crate::noise::Noise;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tracker {
    filter: Filter,
    /// A far value is a shock that later values follow, or a spike that they do not. Until one of them tells
    /// which, this is the filter that has seen none of the far values, and their number.
    unspiked: Option<(Filter, usize)>,
    run: Option<Run>,
    /// The recent variance of the standardized shocks, and the last of them. It is judged from their successive
    /// differences, which a shift does not inflate.
    recent: f64,
    last: f64,
}

impl Tracker {
    pub fn new(noise: &Noise, first: usize) -> Self {
        Self {
            filter: Filter::new(noise, first),
            unspiked: None,
            run: None,
            recent: 1.0,
            last: 0.0,
        }
    }

    /// The score of the `deviation` at this row, unless it may be a spike.
    pub fn push(&mut self, index: usize, deviation: f64, noise: &Noise) -> Option<Score> {
        let (value, wildness) = (
            noise.standardize(deviation),
            (1.0 + WILD * (self.recent - WILD).max(0.0)).sqrt(),
        );
        let far = noise.numbers.far * wildness;
        let forecast = self.settled_forecast(index, value, far, noise);
        let residual = forecast.residual(value);
        if self.unspiked.is_none() && residual.abs() > far {
            self.unspiked = Some((self.filter.clone(), 1));
        }
        self.run = self
            .run
            .take()
            .and_then(|run| run.with(index, value))
            .or_else(|| {
                (residual.abs() > JUMP_SHOCK * wildness)
                    .then(|| Run::new(self.filter.clone(), &forecast, wildness, index, value))
            });
        let square = 0.5 * (residual - std::mem::replace(&mut self.last, residual)).powi(2);
        self.recent += (square.min(RECENT_CAP * self.recent.max(1.0)) - self.recent) / RECENT;
        self.filter.advance(&forecast, Some(value));
        self.unspiked
            .is_none()
            .then(|| forecast.widened(wildness).score(value, noise))?
    }

    /// The forecast for `value`. If it is back from a spike, the filter that did not see the spike goes on.
    fn settled_forecast(&mut self, index: usize, value: f64, far: f64, noise: &Noise) -> Forecast {
        let own = self.filter.forecast(index, noise);
        let Some((mut filter, spikes)) = self.unspiked.take() else {
            return own;
        };
        let other = filter.forecast(index, noise);
        if other.residual(value).abs() > far {
            self.unspiked = (spikes < LONGEST_JUMP).then(|| (filter, spikes + 1));
        } else if surprise(&other, value, 1.0, noise) <= surprise(&own, value, 1.0, noise) {
            self.filter = filter;
            return other;
        }
        own
    }

    /// The likeliest jump among the last values.
    pub fn jump(&self, noise: &Noise) -> Option<Jump> {
        self.run.as_ref()?.jump(noise)
    }
}

//! The test for a large shift. Scores describe small ones: a heavy tail explains a far value away, a wild spell
//! mutes it, and the lags soon follow it. So values that leap and stay are judged by their exact likelihood.

use std::sync::LazyLock;

use charn_model::Noise as _;
use charn_model::engine::summary;
use charn_model::noise::Student;
use serde::{Deserialize, Serialize};

use crate::constants::{JUMP_STAYS, JUMP_TAILS, LONGEST_JUMP, SHORTEST};
use crate::filter::{Filter, Forecast};
use crate::noise::Noise;

/// Consecutive values that lie well to one side of what was expected.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// The filter before the first of them, and the factor by which the noise was then wilder than its model.
    before: Filter,
    wildness: f64,
    /// What the first was expected to be, and the distance from that which each has, with its sign.
    expected: f64,
    least: f64,
    /// With their rows.
    values: Vec<(usize, f64)>,
}

pub struct Jump {
    pub index: usize,
    pub size: f64,
    /// Twice the log-likelihood ratio.
    pub evidence: f64,
}

/// Twice the negative log density of `value`, under tails that are never light.
pub fn surprise(forecast: &Forecast, value: f64, wildness: f64, noise: &Noise) -> f64 {
    let residual = forecast.residual(value) / wildness;
    static TAILS: LazyLock<Option<Student>> = LazyLock::new(|| Student::new(JUMP_TAILS).ok());
    let heavy = TAILS
        .as_ref()
        .map_or(f64::NEG_INFINITY, |tails| tails.log_density(residual));
    2.0 * (forecast.sd().ln() - noise.model.noise().log_density(residual).max(heavy))
}

impl Run {
    pub fn new(
        before: Filter,
        forecast: &Forecast,
        wildness: f64,
        index: usize,
        value: f64,
    ) -> Self {
        let least = (JUMP_STAYS * wildness * forecast.sd()).copysign(value - forecast.mean);
        Self {
            before,
            wildness,
            expected: forecast.mean,
            least,
            values: vec![(index, value)],
        }
    }

    /// The longer run, if `value` belongs to it.
    pub fn with(mut self, index: usize, value: f64) -> Option<Self> {
        self.values.push((index, value));
        ((value - self.expected) / self.least > 1.0 && self.values.len() <= LONGEST_JUMP)
            .then_some(self)
    }

    /// The likeliest jump among its values.
    pub fn jump(&self, noise: &Noise) -> Option<Jump> {
        let starts = (self.values.len() + 1)
            .checked_sub(SHORTEST)
            .filter(|&starts| starts > 0)?;
        let (mut filter, mut best) = (self.before.clone(), None::<Jump>);
        for (start, &(index, value)) in self.values.iter().enumerate().take(starts) {
            let jump = self.jump_from(&filter, &self.values[start..], noise);
            best = best
                .into_iter()
                .chain(jump)
                .max_by(|a, b| a.evidence.total_cmp(&b.evidence));
            let forecast = filter.forecast(index, noise);
            filter.advance(&forecast, Some(value));
        }
        best
    }

    fn jump_from(&self, filter: &Filter, values: &[(usize, f64)], noise: &Noise) -> Option<Jump> {
        let mut blind = filter.clone();
        let mut errors = Vec::from_iter(
            values
                .iter()
                .map(|&(index, value)| value - blind.forecast(index, noise).mean),
        );
        let size = summary::median(&mut errors);
        let cost = |shift: f64| {
            let mut filter = filter.clone();
            let each = |&(index, value): &(usize, f64)| {
                let forecast = filter.forecast(index, noise);
                filter.advance(&forecast, Some(value - shift));
                surprise(&forecast, value - shift, self.wildness, noise)
            };
            values.iter().map(each).sum::<f64>()
        };
        // A spike beside a value that is only a little off is no new level.
        let are_nearer = errors.iter().all(|error| error / size > 0.5);
        are_nearer.then(|| Jump {
            index: values[0].0,
            size,
            evidence: cost(0.0) - cost(size),
        })
    }
}

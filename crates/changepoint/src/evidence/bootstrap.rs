//! The null distribution of the scan for a short or persistent series, whose estimated
//! autocorrelation errs enough to matter: draws from the fitted autoregression, each fitted and
//! scanned as the data were.

use charn_model::{Random, engine::autoregression};
use charn_simulate::replicate_with;

use super::Tail;
use crate::{
    constants::{CAUTION, CUSTOMARY, DRAWS, FEW_VALUES, LEAST_MEMORIES, UPPER},
    regression::{Layout, Regression},
};

const BURN_IN: usize = 30;

/// What a p-value is wanted for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    /// Only to tell on which side of this level it lies.
    Decide(f64),
    /// To be reported, unless it is above this level.
    Report(f64),
}

impl Purpose {
    /// No larger p-value needs to be exact.
    pub fn level(self) -> f64 {
        let (Self::Decide(level) | Self::Report(level)) = self;
        level
    }

    /// The log of a p-value near 0.05 has a standard error of about `4 / sqrt(draws)`.
    fn is_served(self, p_value: f64, draws: usize) -> bool {
        match self {
            Self::Decide(level) => (p_value / level).ln().abs() > 2.5 * 4.0 / (draws as f64).sqrt(),
            Self::Report(_) => draws > DRAWS[0] && !(CUSTOMARY.0..CUSTOMARY.1).contains(&p_value),
        }
    }
}

/// Turns *nominal* p-values, those of the tail approximation, into true ones and back.
#[derive(Clone, Debug)]
pub(super) struct Bootstrap {
    /// The largest statistic of each draw, largest first.
    draws: Vec<f64>,
    /// The approximation for the scan that the draws went through.
    tail: Tail,
}

impl Bootstrap {
    /// Draws with these `fitted` lags until the `nominal` p-value of the data is measured well enough for its `purpose`.
    pub fn new(
        layout: &Layout<'_>,
        fitted: &[f64],
        nominal: f64,
        purpose: Purpose,
        seed: u64,
    ) -> Self {
        let (n, order) = (
            layout.blocks.last().map_or(0, |block| block.rows.end),
            fitted.len(),
        );
        let coefficients = debiased(fitted, n, layout.segments.len() + layout.terms);
        let spread = autoregression::autocovariances(&coefficients)[0].sqrt();
        let scratch = || (vec![0.0; order + BURN_IN + n], Regression::default());
        let draw = |(path, regression): &mut (Vec<f64>, Regression), random: &mut Random| {
            path[..order].fill(spread * random.normal());
            path[order..].fill_with(|| random.normal());
            autoregression::colour(path, &coefficients);
            regression.fit(layout, &path[order + BURN_IN..], order);
            regression.largest(layout)
        };
        let mut first = scratch();
        draw(&mut first, &mut Random::new(seed));
        let tail = Tail::of_scan(&mut first.1, layout, |_| ());
        let mut bootstrap = Self {
            draws: Vec::new(),
            tail,
        };
        for count in DRAWS {
            let draws = &mut bootstrap.draws;
            draws.extend(replicate_with(seed, draws.len()..count, scratch, draw));
            draws.sort_unstable_by(|a, b| b.total_cmp(a));
            if purpose.is_served(bootstrap.p_value(nominal), count) {
                break;
            }
        }
        bootstrap
    }

    pub fn draws(&self) -> usize {
        self.draws.len()
    }

    /// The true p-value for a `nominal` one.
    pub fn p_value(&self, nominal: f64) -> f64 {
        let (observed, (base, excess)) =
            (self.tail.threshold(nominal.max(1e-300)), self.upper_tail());
        if observed > base {
            UPPER * (-(observed - base) / excess).exp()
        } else {
            (self.draws.partition_point(|&x| x >= observed) + 1) as f64 / (self.draws() + 1) as f64
        }
    }

    /// The nominal p-value whose true one is `level`.
    pub fn nominal(&self, level: f64) -> f64 {
        let (base, excess) = self.upper_tail();
        self.tail.p_value(if level < UPPER {
            base + excess * (UPPER / level).ln()
        } else {
            self.draws[(level * self.draws() as f64) as usize]
        })
    }

    /// Where the exponential tail begins, and the mean excess over that.
    fn upper_tail(&self) -> (f64, f64) {
        let upper = &self.draws[..(UPPER * self.draws() as f64) as usize];
        let base = self.draws[upper.len()];
        (
            base,
            upper.iter().map(|x| x - base).sum::<f64>() / upper.len() as f64,
        )
    }
}

/// Least squares understates persistence: for an AR(1) with `regressors` smooth regressors, by
/// about `(regressors * (1 + rho) + 2 * rho) / n` (Kendall, for one). And the series that
/// pass for having a change are those whose persistence came out low, so a margin is added.
fn debiased(fitted: &[f64], n: usize, regressors: usize) -> Vec<f64> {
    let mut coefficients = fitted.to_vec();
    let persistence = fitted.iter().sum::<f64>().clamp(-1.0, 1.0);
    if let Some(first) = coefficients.first_mut() {
        *first += (regressors as f64 * (1.0 + persistence) + 2.0 * persistence) / n as f64;
        *first +=
            CAUTION * persistence.max(0.0) * ((1.0 - persistence * persistence) / n as f64).sqrt();
        // A few dozen values cannot rule out a random walk, and allowing for one would hide any step.
        let margin = LEAST_MEMORIES / n as f64
            * ((FEW_VALUES.1 - n as f64) / (FEW_VALUES.1 - FEW_VALUES.0)).clamp(0.0, 1.0);
        *first = first.min(fitted[0] + (1.0 - margin - persistence).max(0.0));
    }
    autoregression::stationary(&coefficients, 0.5 / n as f64)
}

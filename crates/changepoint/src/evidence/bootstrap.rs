//! The null distribution of the scan for a short or persistent series, whose estimated
//! autocorrelation errs enough to matter: draws from the fitted autoregression, each fitted and
//! scanned as the data were.

use charn_model::{Random, engine::autoregression};
use charn_simulate::replicate_with;

use super::Tail;
use crate::regression::{Layout, Regression};

const FIRST_BATCH: usize = 160;
/// The draws stop when the p-value is this many standard errors from the level.
const CLEAR: f64 = 2.0;
/// Beyond the upper quarter of the draws the tail is taken as exponential, so that it extends to
/// p-values below one over their number.
const UPPER: f64 = 0.25;
/// The mean excess of a chi-square-like tail, and the number of draws that this prior counts for.
const PRIOR_EXCESS: (f64, f64) = (2.5, 15.0);
/// The margin on the persistence, in standard errors.
const CAUTION: f64 = 1.0;
const BURN_IN: usize = 30;

/// The true p-value for one that is `nominal` by the tail approximation, and the nominal p-value
/// whose true one is `level`.
pub(super) fn calibrate(
    layout: &Layout<'_>,
    fitted: &[f64],
    nominal: f64,
    level: f64,
    seed: u64,
) -> (f64, f64) {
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
    let observed = tail.threshold(nominal.max(1e-300));
    let most = (25.0 / level).clamp(600.0, 5000.0) as usize;
    let mut draws: Vec<f64> = Vec::new();
    loop {
        let next = (2 * draws.len()).max(FIRST_BATCH);
        draws.extend(replicate_with(seed, draws.len()..next, scratch, draw));
        draws.sort_unstable_by(|a, b| b.total_cmp(a));
        let upper = &draws[..(UPPER * draws.len() as f64) as usize];
        let (base, count) = (draws[upper.len()], upper.len() as f64);
        let excess = (upper.iter().map(|x| x - base).sum::<f64>()
            + PRIOR_EXCESS.0 * PRIOR_EXCESS.1)
            / (count + PRIOR_EXCESS.1);
        let counted =
            (draws.partition_point(|&x| x >= observed) + 1) as f64 / (draws.len() + 1) as f64;
        let p = if observed > base {
            UPPER * (-(observed - base) / excess).exp()
        } else {
            counted
        };
        let depth = (UPPER / level).ln();
        let error = ((1.0 - UPPER + depth * depth) / count).sqrt();
        if draws.len() >= most || (p / level).ln().abs() > CLEAR * error {
            let threshold = if depth > 0.0 {
                base + excess * depth
            } else {
                draws[(level * draws.len() as f64) as usize]
            };
            return (p, tail.p_value(threshold));
        }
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
        let margin = 6.0 / n as f64 * ((100.0 - n as f64) / 60.0).clamp(0.0, 1.0);
        *first = first.min(fitted[0] + (1.0 - margin - persistence).max(0.0));
    }
    autoregression::stationary(&coefficients, 0.5 / n as f64)
}

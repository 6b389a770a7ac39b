//! The chance that a scan crosses its boundary where there is no change.
//!
//! Near each location the standardized scan moves like a Gaussian random walk, so the chance is a
//! sum of local crossing rates (Siegmund's approximation, with his correction for discrete steps).

use std::{f64::consts::SQRT_2, ops::Range};

use statrs::{consts::SQRT_2PI, function::erf::erfc};

use crate::regression::{Layout, Location, Regression, end_handicap};

/// Locations that are alike.
#[derive(Clone, Copy, Debug)]
struct Site {
    handicap: f64,
    /// Twice the loss of correlation from the previous location; `None` if there is none.
    rate: Option<f64>,
    count: f64,
}

/// The null distribution of the largest `statistic - handicap`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tail(Vec<Site>);

impl Tail {
    /// For a scan of the locations `open` in a `window` of equal weights.
    pub fn of_window(window: &Range<usize>, open: Range<usize>, weighted: bool) -> Self {
        let site = |at: usize, count: usize| {
            let (left, right) = (at - window.start, window.end - at);
            let handicap = if weighted {
                end_handicap(left, right)
            } else {
                0.0
            };
            Site {
                handicap,
                rate: Some(1.0 / left as f64 + 1.0 / right as f64),
                count: count as f64,
            }
        };
        let (mut sites, mut at) = (
            vec![Site {
                rate: None,
                ..site(open.start, 1)
            }],
            open.start + 1,
        );
        while at < open.end {
            let count = ((at - window.start).min(window.end - at) / 3).clamp(1, open.end - at);
            sites.push(site(at + count / 2, count));
            at += count;
        }
        Self(sites)
    }

    /// For the scan of a `regression`, each of whose locations is passed to `visit`.
    pub(super) fn of_scan(
        regression: &mut Regression,
        layout: &Layout<'_>,
        mut visit: impl FnMut(&Location),
    ) -> Self {
        let (mut tail, mut last) = (Self::default(), None);
        regression.scan(layout, |location| {
            let block = &layout.blocks[location.block];
            let follows = last
                .replace(location.block)
                .is_some_and(|last| last + 1 == location.block);
            tail.push(
                location.handicap,
                follows.then(|| block.weight / location.information),
            );
            visit(&location);
        });
        tail
    }

    /// Adds a location, pooled with the last ones if they are nearly alike.
    fn push(&mut self, handicap: f64, rate: Option<f64>) {
        if let (
            Some(rate),
            Some(Site {
                handicap: pooled,
                rate: Some(mean),
                count,
            }),
        ) = (rate, self.0.last_mut())
            && (handicap - *pooled).abs() < 0.4
            && (rate / *mean - 1.0).abs() < 0.25
        {
            *count += 1.0;
            *pooled += (handicap - *pooled) / *count;
            *mean += (rate - *mean) / *count;
        } else {
            self.0.push(Site {
                handicap,
                rate,
                count: 1.0,
            });
        }
    }

    /// The chance of reaching `statistic`.
    pub fn p_value(&self, statistic: f64) -> f64 {
        let hazard = |site: &Site| {
            let height = (statistic + site.handicap).max(0.0).sqrt();
            match site.rate {
                None => -site.count * (-erfc(height / SQRT_2)).ln_1p(),
                Some(rate) => {
                    let height = height.max(1.0);
                    site.count
                        * height
                        * density(height)
                        * rate
                        * discreteness(height * rate.sqrt())
                }
            }
        };
        -(-self.0.iter().map(hazard).sum::<f64>()).exp_m1()
    }

    /// The statistic whose p-value is `p`.
    pub fn threshold(&self, p: f64) -> f64 {
        // The log of the p-value falls by almost 1/2 for each unit.
        (0..6).fold(2.0 - 2.0 * p.ln(), |guess, _| {
            (guess + 2.1 * (self.p_value(guess).max(1e-300) / p).ln()).max(0.0)
        })
    }
}

fn density(x: f64) -> f64 {
    (-0.5 * x * x).exp() / SQRT_2PI
}

/// Siegmund and Yakir's approximation to the overshoot factor `nu`.
pub fn discreteness(x: f64) -> f64 {
    let half = (0.5 * x).max(1e-6);
    let below = 1.0 - 0.5 * erfc(half / SQRT_2);
    (below - 0.5) / (half * (half * below + density(half)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// SciPy: `chi2.sf(3.841458820694124, 1)` is 0.05.
    #[test]
    fn one_location_is_a_chi_square_test() {
        let tail = Tail::of_window(&(0..100), 50..51, false);
        assert!((tail.p_value(3.841_458_820_694_124) - 0.05).abs() < 1e-9);
        assert!((tail.threshold(0.05) - 3.8415).abs() < 0.01);
    }

    /// Andrews (2003, Econometrica 71, table I): 8.68 at 5% and 12.16 at 1% for a trimming of 15%.
    #[test]
    fn a_long_scan_has_the_published_critical_values() {
        let tail = Tail::of_window(&(0..3600), 540..3061, false);
        assert!(
            (tail.threshold(0.05) - 8.68).abs() < 0.35,
            "{}",
            tail.threshold(0.05)
        );
        assert!(
            (tail.threshold(0.01) - 12.16).abs() < 0.35,
            "{}",
            tail.threshold(0.01)
        );
    }
}

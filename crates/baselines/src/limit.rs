//! The limit distributions of the two CUSUM statistics.

use std::f64::consts::SQRT_2;

use statrs::function::erf::erfc;

/// Below this value both survival functions are 1 to within 1e-15.
const CERTAIN: f64 = 0.17;
/// Terms that bring both series to full precision from `CERTAIN` upwards.
const TERMS: u32 = 32;
/// Beyond this value both survival functions underflow.
const IMPOSSIBLE: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limit {
    /// The supremum of the absolute value of a Brownian bridge.
    Kolmogorov,
    /// The larger of two independent suprema of the absolute value of Brownian motion on [0, 1].
    TwoSuprema,
}

impl Limit {
    pub(crate) fn survival(self, x: f64) -> f64 {
        if x < CERTAIN {
            return 1.0;
        }
        let tail = match self {
            Self::Kolmogorov => alternating(|k| 2.0 * (-2.0 * (k * x).powi(2)).exp()),
            Self::TwoSuprema => {
                let one = alternating(|k| 2.0 * erfc((2.0 * k - 1.0) * x / SQRT_2));
                one * (2.0 - one)
            }
        };
        tail.clamp(0.0, 1.0)
    }

    pub(crate) fn critical_value(self, alpha: f64) -> f64 {
        let (mut low, mut high) = (CERTAIN, IMPOSSIBLE);
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = f64::midpoint(low, high);
            if self.survival(middle) < alpha {
                high = middle;
            } else {
                low = middle;
            }
        }
        high
    }
}

/// `term(1) - term(2) + term(3) - ...`
fn alternating(term: impl Fn(f64) -> f64) -> f64 {
    (1..=TERMS)
        .rev()
        .fold(0.0, |rest, k| term(f64::from(k)) - rest)
}

//! From values to pixels, and round values to mark on an axis.

use crate::kit::number::Precision;

/// A marked value on an axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub text: String,
}

/// The values that an axis spans. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
}

impl Scale {
    /// The narrowest scale that holds the finite ones among `values`.
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) = finite.fold((f64::MAX, f64::MIN), |(low, high), x| {
            (low.min(x), high.max(x))
        });
        if low > high {
            Self {
                low: 0.0,
                high: 1.0,
            }
        } else if (0.5 * high - 0.5 * low).is_normal() {
            Self { low, high }
        } else {
            Self { low, high }.widened((1e-9 * low.abs()).max(1.0))
        }
    }

    /// With this share of its span added at each end.
    pub fn padded(self, share: f64) -> Self {
        self.widened(2.0 * share * self.half_span())
    }

    fn widened(self, by: f64) -> Self {
        Self {
            low: (self.low - by).max(f64::MIN),
            high: (self.high + by).min(f64::MAX),
        }
    }

    /// Unlike the span, this cannot overflow.
    pub fn half_span(self) -> f64 {
        0.5 * self.high - 0.5 * self.low
    }

    /// Where `value` lies: 0 at the low end and 1 at the high end, also for values beyond them.
    pub fn share(self, value: f64) -> f64 {
        ((0.5 * value - 0.5 * self.low) / self.half_span()).clamp(0.0, 1.0)
    }

    /// At most `most + 1` round values, 1, 2 or 5 times a power of ten apart.
    pub fn ticks(self, most: usize) -> Vec<Tick> {
        let least = self.half_span() / most.max(1) as f64 * 2.0;
        let unit = 10_f64.powf(least.log10().floor());
        let step = unit
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|k| k * unit >= least)
                .unwrap_or(10.0);
        let precision = Precision::digits(1.5 * step, 1);
        let first = (self.low / step).ceil();
        let values = (0..=most).map(|k| (first + k as f64) * step);
        let mut ticks: Vec<_> = values
            .filter(|value| value - self.high <= 1e-9 * step)
            .map(|value| Tick {
                value,
                text: precision.show(value),
            })
            .collect();
        ticks.dedup();
        ticks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(low: f64, high: f64) -> Vec<String> {
        Scale::spanning([low, high])
            .ticks(5)
            .into_iter()
            .map(|tick| tick.text)
            .collect()
    }

    #[test]
    fn ticks_are_round_at_any_size() {
        assert_eq!(
            texts(1871.0, 1970.0),
            ["1880", "1900", "1920", "1940", "1960"]
        );
        assert_eq!(texts(-0.1, 0.3), ["-0.1", "0.0", "0.1", "0.2", "0.3"]);
        assert_eq!(texts(f64::MIN, f64::MAX), ["-1e308", "0", "1e308"]);
        assert_eq!(texts(2.0, 2.0), ["1.0", "1.5", "2.0", "2.5", "3.0"]);
    }
}

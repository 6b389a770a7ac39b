//! Finds a cycle as a line that stands out of its surroundings in the spectrum.
//!
//! Steps, trends and autocorrelation all have smooth spectra, so the ratio of an ordinate to its
//! neighbours shows a cycle without a model for any of them.

use std::{cell::RefCell, f64::consts::TAU};

use charn_model::engine::summary;
use realfft::RealFftPlanner;

use crate::constants::{
    COMMON_PERIODS, FALSE_LINE, HARMONIC_RATIO, MANY_CYCLES, MIN_CYCLES, SHORT_PERIOD,
};

/// The neighbours on each side that give an ordinate's background.
const NEIGHBOURS: usize = 24;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// `values` less their least-squares line.
pub(super) fn detrended(values: &[f64]) -> Vec<f64> {
    let n = values.len() as f64;
    let x = |i: usize| i as f64 - 0.5 * (n - 1.0);
    let (sum, moment) = values
        .iter()
        .enumerate()
        .fold((0.0, 0.0), |(s, m), (i, value)| {
            (s + value, m + x(i) * value)
        });
    let (mean, slope) = (sum / n, 12.0 * moment / (n * (n * n - 1.0)));
    values
        .iter()
        .enumerate()
        .map(|(i, value)| value - mean - slope * x(i))
        .collect()
}

pub(super) struct Spectrum {
    pub(super) rows: f64,
    /// The series less its line, tapered.
    tapered: Vec<f64>,
    /// The periodogram at multiples of `1 / length`.
    power: Vec<f64>,
    length: f64,
}

impl Spectrum {
    pub(super) fn new(values: &[f64]) -> Option<Self> {
        let (rows, mut tapered) = (values.len(), detrended(values));
        for (row, value) in tapered.iter_mut().enumerate() {
            let x = (2 * row + 1) as f64 / rows as f64 - 1.0;
            *value *= (1.0 - x * x).powi(2);
        }
        // Padding makes the grid fine enough not to step over a line.
        let least = if rows < 20_000 { 2 * rows } else { rows };
        let length = (5..=8)
            .map(|eighths| least.next_power_of_two() / 8 * eighths)
            .find(|&n| n >= least && n % 7 != 0)?;
        let mut input = Vec::with_capacity(length);
        input.extend(
            tapered
                .iter()
                .copied()
                .chain(std::iter::repeat(0.0))
                .take(length),
        );
        // Plans for long series are large, and are not kept.
        let plan = |planner: &mut RealFftPlanner<f64>| planner.plan_fft_forward(length);
        let transform = if length <= 1 << 16 {
            PLANNER.with_borrow_mut(plan)
        } else {
            plan(&mut RealFftPlanner::new())
        };
        let mut output = transform.make_output_vec();
        transform.process(&mut input, &mut output).ok()?;
        input.clear();
        input.extend(output.iter().map(|c| c.norm_sqr()));
        Some(Self {
            rows: rows as f64,
            tapered,
            power: input,
            length: length as f64,
        })
    }

    fn power_at(&self, frequency: f64) -> f64 {
        let folded = if frequency > 0.5 {
            1.0 - frequency
        } else {
            frequency
        };
        self.power[((folded * self.length).round() as usize).min(self.power.len() - 1)]
    }

    /// The mean power around `frequency`, from the median on its higher side, and the number of
    /// independent ordinates behind it.
    fn background(&self, frequency: f64) -> (f64, f64) {
        let cycles = frequency * self.rows;
        let reach = ((0.7 * cycles) as usize).clamp(8, NEIGHBOURS);
        let side = |sign: f64| {
            let near = (0..reach)
                .map(|i| cycles + sign * (2.5 + i as f64))
                .filter(|&c| c >= 1.0 && c < self.rows - 1.0);
            let mut powers: Vec<f64> = near.map(|c| self.power_at(c / self.rows)).collect();
            (
                summary::median(&mut powers) / std::f64::consts::LN_2,
                powers.len() as f64,
            )
        };
        let (low, high) = (side(-1.0), side(1.0));
        // The lowest few ordinates hold any step or curve, and say little about the line's own place.
        let lower = if low.1 < 5.0 {
            (low.0 * high.0).sqrt()
        } else {
            low.0
        };
        (
            lower.max(high.0).max(f64::MIN_POSITIVE),
            0.45 * (low.1 + high.1),
        )
    }

    pub(super) fn ratio(&self, frequency: f64) -> f64 {
        self.power_at(frequency) / self.background(frequency).0
    }

    /// Minus the log of the chance that a smooth spectrum has such a ratio at `frequency`.
    fn surprise(&self, frequency: f64) -> f64 {
        let (background, freedom) = self.background(frequency);
        freedom * (self.power_at(frequency) / background / freedom).ln_1p()
    }

    /// The period of the strongest line that stands out.
    pub(super) fn period(&self, likely: &[f64]) -> Option<f64> {
        // A line at the highest frequency has a real amplitude, and so a longer tail.
        let passes = |frequency: f64, tries: f64| {
            self.surprise(frequency)
                * if frequency > 0.5 - 1.0 / self.rows {
                    0.55
                } else {
                    1.0
                }
                > (tries / FALSE_LINE).ln()
        };
        let usable = |period: &f64| *period >= 2.0 && self.rows / period >= MIN_CYCLES;
        // Few frequencies are low, so they count as few tries; and a contest guards the lowest.
        let tries = |cycles: f64| {
            if cycles < MANY_CYCLES {
                0.5
            } else {
                (cycles * cycles / 8.0).min(self.rows)
            }
        };
        let mut lines: Vec<f64> = self
            .peaks()
            .filter(|&f| passes(f, tries(f * self.rows)))
            .collect();
        lines.extend(
            likely
                .iter()
                .filter(|p| usable(p))
                .map(|p| p.recip())
                .filter(|&f| passes(f, 1.0)),
        );
        let strongest = lines
            .into_iter()
            .max_by(|a, b| self.power_at(*a).total_cmp(&self.power_at(*b)))?;
        // Rounding noise in a series without any noise is no cycle.
        if self.power_at(strongest) < 1e-6 * self.rows {
            return None;
        }
        let frequency = self.refined(strongest);
        // About three standard errors of the frequency.
        let slack = (2.5 / self.ratio(frequency).sqrt()).clamp(0.02, 0.3) / self.rows;
        let near =
            |period: f64, harmonic: f64, slack: f64| (frequency - harmonic / period).abs() < slack;
        let fits = |period: f64, harmonic: f64| near(period, harmonic, slack);
        let own = |period: &f64| self.ratio(period.recip()) > HARMONIC_RATIO;
        let expected = likely.iter().copied().filter(|p| {
            usable(p) && near(*p, (p * frequency).round(), slack.max(0.15 / self.rows))
        });
        if let Some(period) = expected
            .filter(|p| p * frequency < 1.5 || *p <= 4.0 * SHORT_PERIOD || own(p))
            .min_by(f64::total_cmp)
        {
            return Some(period);
        }
        if let Some(&period) = COMMON_PERIODS
            .iter()
            .find(|p| fits(**p, 1.0) && self.rows / **p >= MANY_CYCLES)
        {
            return Some(period);
        }
        let (period, whole) = (frequency.recip(), frequency.recip().round());
        Some(
            if period <= SHORT_PERIOD && near(whole, 1.0, slack) {
                whole
            } else {
                period
            }
            .max(2.0),
        )
    }

    /// The frequency of the highest ordinate in each short stretch, where it is well above the rest.
    fn peaks(&self) -> impl Iterator<Item = f64> + '_ {
        let per_cycle = self.length / self.rows;
        let mut start = (MIN_CYCLES * per_cycle).ceil() as usize;
        std::iter::from_fn(move || {
            let width = (start / 2).clamp(2, (64.0 * per_cycle) as usize);
            let stretch = self
                .power
                .get(start..self.power.len().min(start + width))
                .filter(|s| !s.is_empty())?;
            let (offset, &top) = stretch
                .iter()
                .enumerate()
                .max_by(|a, b| a.1.total_cmp(b.1))?;
            let at = start + offset;
            start += width;
            let local =
                top >= self.power[at - 1] && self.power.get(at + 1).is_none_or(|&next| top >= next);
            // A line leaves most of a stretch far below it.
            let low = stretch.iter().filter(|&&power| power < top / 12.0).count();
            Some(
                (local && (width < 40 || 3 * low >= 2 * stretch.len()))
                    .then_some(at as f64 / self.length),
            )
        })
        .flatten()
    }

    /// The exact peak near `frequency`, by parabolas through the log power.
    fn refined(&self, mut frequency: f64) -> f64 {
        let log_power = |frequency: f64| {
            let (sine, cosine) = (TAU * frequency).sin_cos();
            let turn = |(re, im): (f64, f64), value: &f64| {
                (re * cosine - im * sine + value, re * sine + im * cosine)
            };
            let (re, im) = self.tapered.iter().fold((0.0, 0.0), turn);
            (re * re + im * im).ln()
        };
        for width in [0.5 / self.rows, 0.05 / self.rows] {
            let [left, middle, right] =
                [-width, 0.0, width].map(|offset| log_power(frequency + offset));
            if left + right < 2.0 * middle {
                frequency +=
                    (0.5 * (left - right) / (left + right - 2.0 * middle)).clamp(-2.0, 2.0) * width;
            }
        }
        frequency.min(0.5)
    }
}

//! Finds a cycle as a line that stands out of its surroundings in the spectrum.
//!
//! Steps, trends and autocorrelation all have smooth spectra, so the ratio of an ordinate to its
//! neighbours shows a cycle without a model for any of them.

use std::f64::consts::TAU;

use charn_model::engine::{summary, vector};

use crate::constants::{FALSE_LINE, MANY_CYCLES, MIN_CYCLES};
use crate::fourier;

/// The neighbours on each side that give an ordinate's background.
const NEIGHBOURS: usize = 24;

/// The mean of `values`, and the slope of their least-squares line.
pub(super) fn line_through(values: &[f64]) -> (f64, f64) {
    const CHUNK: usize = 256;
    let (n, ramp): (f64, [f64; CHUNK]) = (values.len() as f64, std::array::from_fn(|i| i as f64));
    let (mut sum, mut moment) = (0.0, 0.0);
    for (chunk, part) in values.chunks(CHUNK).enumerate() {
        let own = vector::sum(part);
        sum += own;
        moment += vector::dot(part, &ramp) + own * ((chunk * CHUNK) as f64 - 0.5 * (n - 1.0));
    }
    (sum / n, 12.0 * moment / (n * (n * n - 1.0)))
}

pub(super) struct Spectrum {
    rows: f64,
    /// The series less its line, tapered.
    tapered: Vec<f64>,
    /// The periodogram at multiples of `1 / length`.
    power: Vec<f64>,
    length: f64,
}

impl Spectrum {
    pub(super) fn new(values: &[f64]) -> Option<Self> {
        let (rows, (mean, slope)) = (values.len(), line_through(values));
        let (middle, pace) = (0.5 * (rows as f64 - 1.0), 2.0 / rows as f64);
        let taper = |(row, value): (usize, &f64)| {
            let x = f64::from(row as i32) - middle;
            (value - mean - slope * x) * (1.0 - (x * pace).powi(2)).powi(2)
        };
        let tapered = Vec::from_iter(values.iter().enumerate().map(taper));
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
        let output = fourier::forward(&mut input);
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

    fn ratio(&self, frequency: f64) -> f64 {
        self.power_at(frequency) / self.background(frequency).0
    }

    /// Minus the log of the chance that a smooth spectrum has such a ratio at `frequency`.
    fn surprise(&self, frequency: f64) -> f64 {
        let (background, freedom) = self.background(frequency);
        freedom * (self.power_at(frequency) / background / freedom).ln_1p()
    }

    /// The frequency of the strongest line that stands out, and about three of its standard errors. Of
    /// lines that are about as strong, as the harmonics of a pulse are, it is the lowest.
    pub(super) fn line(&self) -> Option<(f64, f64)> {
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

        // Few frequencies are low, so they count as few tries; and the lowest must still pay their charge beside the moves.
        let tries = |cycles: f64| {
            if cycles < MANY_CYCLES {
                0.5
            } else {
                (cycles * cycles / 8.0).min(self.rows)
            }
        };
        let lines: Vec<f64> = self
            .peaks()
            .filter(|&f| passes(f, tries(f * self.rows)))
            .collect();
        let top = lines.iter().map(|&f| self.power_at(f)).fold(0.0, f64::max);
        let lowest = *lines.iter().find(|&&f| 4.0 * self.power_at(f) >= top)?;
        // A profile with few repeats would swallow a much shorter cycle, so that comes first. Its line is
        // far stronger than the harmonic of any edge, whose power falls with the square of its number.
        let is_own = |f: &f64| {
            let harmonic = f / lowest;
            let is_day = (harmonic - 7.0).abs() < 0.1 && self.power_at(*f) > self.power_at(lowest);
            is_day
                || (lowest * self.rows < MANY_CYCLES
                    && harmonic > 6.5
                    && self.power_at(*f) * harmonic * harmonic > 16.0 * top)
        };
        let strongest = lines.into_iter().find(is_own).unwrap_or(lowest);
        // Rounding noise in a series without any noise is no cycle.
        if self.power_at(strongest) < 1e-6 * self.rows {
            return None;
        }
        let frequency = self.refined(strongest);

        let slack = (2.5 / self.ratio(frequency).sqrt()).clamp(0.02, 0.3) / self.rows;
        Some((frequency, slack))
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

    /// The exact peak near `frequency`.
    fn refined(&self, frequency: f64) -> f64 {
        let log_power = |frequency: f64| {
            let (sine, cosine) = (TAU * frequency).sin_cos();
            let turn = |(re, im): (f64, f64), value: &f64| {
                (re * cosine - im * sine + value, re * sine + im * cosine)
            };
            let (re, im) = self.tapered.iter().fold((0.0, 0.0), turn);
            (re * re + im * im).ln()
        };
        peak(log_power, frequency, &[0.5 / self.rows, 0.05 / self.rows]).min(0.5)
    }
}

/// The peak of `height` near `x`, by parabolas through points that are each of `widths` apart in turn.
pub(super) fn peak(height: impl Fn(f64) -> f64, mut x: f64, widths: &[f64]) -> f64 {
    for width in widths {
        let [left, middle, right] = [x - width, x, x + width].map(&height);
        if left + right < 2.0 * middle {
            x += (0.5 * (left - right) / (left + right - 2.0 * middle)).clamp(-2.0, 2.0) * width;
        }
    }
    x
}

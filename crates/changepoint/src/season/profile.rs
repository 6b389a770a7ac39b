//! Estimates the shape of a cycle, given its period.
//!
//! The values, less their running mean, are folded into the bins of the period. A profile with every
//! harmonic shows what the noise is, and each harmonic is then shrunk by how little it stands out of
//! that. Bins with few values or none borrow from their neighbours.

use std::f64::consts::{FRAC_PI_2, TAU};

use charn_model::engine::{memory, summary, vector};

use super::{
    harmonics::Evidence,
    periodogram::{line_through, peak},
};
use crate::{
    constants::{EDGE, SQUARE},
    fourier::{self, Complex64},
    prepare::Series,
    reading::{Curve, Dial, Term, Wave},
};

/// A whole period up to this length has a bin for each tick. Any other has 16 for each harmonic.
const MOST_BINS: usize = 1 << 17;
const FEWEST_FINE_BINS: usize = 2048;
/// Where the times do not fall on the same phases again, no more harmonics than a year of days has.
const MOST_LOOSE_HARMONICS: usize = 182;
/// The running mean spans whole periods, and at least this many values.
const SHORTEST_MEAN: f64 = 9.0;
/// The noise at a harmonic is its mean power in so many parts of the series.
const PARTS: usize = 24;
/// The trust in every harmonic of the full profile. Just below 1, it settles the empty bins.
const FULL: f64 = 0.99;
/// The parts of a period that are compared when two levels are fitted to it.
const ARCS: usize = 60;

pub(super) struct Profile<'a> {
    series: &'a Series,
    pub dial: Dial,
    /// The bin of each value, and the number of values in each bin.
    bins: Vec<u32>,
    counts: Vec<f64>,
    /// The values, or the means of as many in a row as fall in about one bin.
    values: Vec<f64>,
    /// The same, less their running mean.
    detail: Vec<f64>,
    pub evidence: Evidence,
}

impl<'a> Profile<'a> {
    /// Of `values`, one for each value of `series`.
    pub fn new(values: &[f64], series: &'a Series, period: f64) -> Self {
        let mut profile = Self::unfitted(values, series, period);
        let most = profile.most_harmonics();
        let mut full = vec![FULL; most + 1];
        full[0] = 1.0;
        // The first line and running mean hold a little of the cycle.
        profile.detail = less_running_mean(&profile.values, &profile.values, &profile.dial);
        profile.detail = profile.less_running_mean(&profile.fitted(&full));
        let (ratios, freedom) = profile.ratios(&full);
        profile.evidence = Evidence::new(&ratios, freedom, profile.dial.repeats());
        profile
    }

    fn unfitted(values: &[f64], series: &'a Series, period: f64) -> Self {
        let is_whole = series.clock.on_grid && period.fract() == 0.0 && period <= MOST_BINS as f64;
        let fine = (8 * period.min(2.0 * MOST_LOOSE_HARMONICS as f64) as usize).next_power_of_two();
        let dial = Dial {
            clock: series.clock.clone(),
            period,
            bins: if is_whole {
                period as usize
            } else {
                fine.max(FEWEST_FINE_BINS)
            },
        };
        let block = (values.len() as f64 / dial.repeats() / dial.bins as f64).max(1.0) as usize;
        let block = if is_whole { 1 } else { block };
        let (bins, values): (Vec<u32>, Vec<f64>) = if block == 1 {
            (bins_of(series, &dial), values.to_vec())
        } else {
            let part = |(i, part): (usize, &[f64])| {
                (
                    dial.bin(series.row(i * block + block / 2)) as u32,
                    vector::sum(part) / block as f64,
                )
            };
            values.chunks_exact(block).enumerate().map(part).unzip()
        };
        let mut counts = vec![0.0; dial.bins];
        bins.iter().for_each(|&bin| counts[bin as usize] += 1.0);
        Self {
            series,
            dial,
            bins,
            counts,
            values,
            detail: Vec::new(),
            evidence: Evidence::new(&[0.0], 1.0, 1.0),
        }
    }

    /// Whether each tick of the period has its own bin.
    fn is_whole(&self) -> bool {
        self.dial.bins as f64 == self.dial.period
    }

    fn occupied(&self) -> usize {
        self.counts.iter().filter(|&&count| count > 0.0).count()
    }

    /// As many as the times resolve, and at least half of the values are left for the noise.
    fn most_harmonics(&self) -> usize {
        let n = self.bins.len();
        if self.is_whole() && 2 * self.occupied() <= n + n / 8 {
            return self.dial.bins / 2;
        }
        let resolved = if self.dial.clock.on_grid {
            (0.5 * self.dial.period) as usize
        } else {
            usize::MAX
        };
        resolved
            .min(self.occupied() / 2)
            .min(n / 6)
            .min(MOST_LOOSE_HARMONICS)
    }

    /// The values less the running mean of what the profile `heights` leaves of them.
    fn less_running_mean(&self, heights: &[f64]) -> Vec<f64> {
        let rest = self
            .values
            .iter()
            .zip(&self.bins)
            .map(|(x, &bin)| x - heights[bin as usize]);
        less_running_mean(&self.values, &Vec::from_iter(rest), &self.dial)
    }

    /// The Fourier sums of the first `count` harmonics of the values from `first` on.
    fn sums(
        &self,
        first: usize,
        values: impl Iterator<Item = f64>,
        count: usize,
    ) -> Vec<Complex64> {
        let mut folded = vec![0.0; self.dial.bins];
        values
            .zip(&self.bins[first..])
            .for_each(|(x, &bin)| folded[bin as usize] += x);
        let mut sums = fourier::forward(&mut folded);
        sums.truncate(count);
        sums
    }

    /// The real numbers that harmonic `h` takes: the mean and the alternating one have no sine.
    fn parts_of(&self, h: usize) -> f64 {
        if h == 0 || 2 * h == self.dial.bins {
            1.0
        } else {
            2.0
        }
    }

    /// The effective number of parameters with this `trust` in each harmonic.
    fn freedom(&self, trust: &[f64]) -> f64 {
        let all: f64 = (1..trust.len()).map(|h| self.parts_of(h) * trust[h]).sum();
        all.min(self.occupied() as f64 - 1.0)
    }

    /// The amplitudes by ridge regression, with the ridges that shrink each harmonic to its `trust` if
    /// all bins are equally full. That case also preconditions the conjugate gradients.
    fn amplitudes(&self, trust: &[f64]) -> Vec<Complex64> {
        let (n, count) = (self.bins.len() as f64, trust.len());
        let dot = |a: &[Complex64], b: &[Complex64]| -> f64 {
            (0..count)
                .map(|h| self.parts_of(h) * (a[h] * b[h].conj()).re)
                .sum()
        };
        let eased =
            |rest: &[Complex64]| Vec::from_iter((0..count).map(|h| rest[h] * (trust[h] / n)));
        let mut rest = self.sums(0, self.detail.iter().copied(), count);
        let (mut amplitudes, mut direction) = (vec![Complex64::ZERO; count], eased(&rest));
        let mut left = dot(&rest, &direction);
        let enough = 1e-9 * left;
        for _ in 0..30 {
            let mut heights = fourier::inverse(&direction, self.dial.bins);
            vector::multiply(&mut heights, &self.counts);
            let mut image = fourier::forward(&mut heights);
            for h in (0..count).filter(|&h| trust[h] > 0.0) {
                image[h] += direction[h] * (n * (1.0 - trust[h]) / trust[h]);
            }
            let length = left / dot(&direction, &image);
            if !length.is_normal() {
                break;
            }
            for h in 0..count {
                amplitudes[h] += direction[h] * length;
                rest[h] -= image[h] * length;
            }
            let next = eased(&rest);
            let (before, now) = (left, dot(&rest, &next));
            if now <= enough {
                break;
            }
            left = now;
            (0..count).for_each(|h| direction[h] = next[h] + direction[h] * (now / before));
        }
        amplitudes
    }

    /// The height in each bin.
    fn fitted(&self, trust: &[f64]) -> Vec<f64> {
        fourier::inverse(&self.amplitudes(trust), self.dial.bins)
    }

    /// The power at each harmonic over that of the noise which the `full` profile leaves, and the
    /// complex degrees of freedom of the latter.
    fn ratios(&self, full: &[f64]) -> (Vec<f64>, f64) {
        let (n, count, amplitudes) = (self.bins.len(), full.len(), self.amplitudes(full));
        let heights = fourier::inverse(&amplitudes, self.dial.bins);
        let (mut noise, length) = (vec![0.0; count], n.div_ceil(PARTS).max(3));
        for first in (0..n).step_by(length) {
            let rest = (first..n.min(first + length))
                .map(|t| self.detail[t] - heights[self.bins[t] as usize]);
            noise
                .iter_mut()
                .zip(self.sums(first, rest, count))
                .for_each(|(noise, sum)| *noise += sum.norm_sqr());
        }
        // The profile takes one repeat's worth of the noise at its own harmonics, however many values lie between.
        let in_band = if self.is_whole() {
            0.0
        } else {
            n as f64 / self.dial.repeats()
        };
        let spare = (n as f64 - 2.0 - self.freedom(full).max(in_band)).max(1.0);
        // Uneven times leak a strong harmonic into the sums of the others, but not into their amplitudes.
        let weight = if self.is_whole() {
            (n * self.dial.bins / self.occupied()) as f64
        } else {
            n as f64
        };
        let sums = self.sums(0, self.detail.iter().copied(), count);
        let ratio = |h: usize| {
            let power = sums[h]
                .norm_sqr()
                .min((amplitudes[h] * weight / FULL).norm_sqr());
            // The alternating harmonic is real, and has the longer tail of half a complex one.
            0.5 * self.parts_of(h) * power / (noise[h] * n as f64 / spare).max(1e-7 * n as f64)
        };
        (
            (0..count).map(ratio).collect(),
            (n.div_ceil(length) as f64).min(0.5 * spare),
        )
    }

    /// What the trusted harmonics take off the sum of squares.
    fn explained(&self) -> f64 {
        let heights = self.fitted(&self.evidence.trust);
        self.detail
            .iter()
            .zip(&self.bins)
            .map(|(x, &bin)| x * heights[bin as usize])
            .sum()
    }

    /// With the period that suits all harmonics best, or a whole one that does about as well. A sharp
    /// edge tells it far more exactly than the spectrum's line.
    pub fn tuned(self, values: &[f64]) -> Self {
        let Some(highest) = self
            .evidence
            .trust
            .iter()
            .rposition(|&trust| trust > 0.0)
            .filter(|&h| h > 1)
        else {
            return self;
        };
        let explained = |frequency: f64| {
            let mut other = Self::unfitted(values, self.series, frequency.recip().max(2.0));
            other.detail = less_running_mean(&other.values, &other.values, &other.dial);
            other.evidence.trust =
                self.evidence.trust[..=highest.min(other.dial.bins / 2)].to_vec();
            other.explained() / vector::dot(&other.detail, &other.detail)
        };
        let widths = [0.04, 0.01, 0.003].map(|cycles| cycles / self.dial.clock.span());
        let period = peak(explained, self.dial.period.recip(), &widths)
            .recip()
            .max(2.0);
        let tuned = Self::new(values, self.series, period);
        let whole = Self::new(values, self.series, period.round());
        if whole.values.len() != tuned.values.len() {
            return tuned;
        }
        let log_n = (values.len() as f64).ln();
        let misfit = |profile: &Self| {
            let rest = vector::dot(&profile.detail, &profile.detail) - profile.explained();
            values.len() as f64 * rest.max(f64::MIN_POSITIVE).ln()
                + profile.freedom(&profile.evidence.trust)
        };
        if misfit(&whole) < misfit(&tuned) + log_n {
            whole
        } else {
            tuned
        }
    }

    /// Whether switching between two levels explains the values about as well. It explains 81% of a sine.
    pub fn is_square(&self) -> bool {
        let (n, count) = (self.bins.len() as f64, self.dial.bins.min(ARCS));
        let mean = vector::sum(&self.detail) / n;
        let mut parts = vec![(0.0, 0.0); count];
        for (x, &bin) in self.detail.iter().zip(&self.bins) {
            let part = &mut parts[bin as usize * count / self.dial.bins];
            *part = (part.0 + x - mean, part.1 + 1.0);
        }
        let arcs = (0..count).flat_map(|start| {
            parts[start..].iter().scan((0.0, 0.0), |arc, part| {
                *arc = (arc.0 + part.0, arc.1 + part.1);
                Some(*arc)
            })
        });
        let explained = self.explained() - n * mean * mean;
        arcs.filter(|arc| arc.1 > 0.0 && arc.1 < n)
            .any(|(sum, size)| sum * sum * n / (size * (n - size)) > SQUARE * explained)
    }

    /// If its period is `estimated`, fits may also correct that.
    pub fn into_wave(mut self, estimated: bool) -> Wave {
        self.detail = self.less_running_mean(&self.fitted(&self.evidence.trust));
        let (trust, n) = (&self.evidence.trust, self.bins.len() as f64);
        let mut heights = self.fitted(trust);
        let sharpened = self.sharpen(&mut heights) as f64
            * (1.0 - self.freedom(trust) / self.occupied() as f64);
        let mean = vector::dot(&heights, &self.counts) / n;
        heights.iter_mut().for_each(|height| *height -= mean);

        let (speed, middle) = (
            0.5 * TAU * self.dial.clock.span() / self.dial.period,
            (self.series.rows / 2) as f64,
        );
        let slow = (1..self.evidence.first_fine)
            .filter(|&h| trust[h] > 0.0)
            .map(|h| (h, false));
        let tilted = (estimated && self.evidence.first_fine > 1).then_some((1, true));
        let terms = slow.chain(tilted).flat_map(|(h, tilted)| {
            [0.0, FRAC_PI_2].map(|lead| Term::Harmonic {
                speed: speed * h as f64,
                lead,
                tilted,
            })
        });
        Wave {
            freedom: self.freedom(trust) + sharpened,
            correction: Curve::none(&self.dial.clock).with_terms(terms.collect()),
            rows: if self.is_whole() && !self.dial.clock.is_even() {
                self.occupied() as f64
            } else {
                self.dial.period
            },
            middle,
            growth: 0.0,
            profile: heights.into(),
            dial: self.dial,
            certain: false,
            square: false,
        }
    }

    /// Undoes the shrinking of `heights` where it has blurred an edge, and returns in how many bins. The
    /// harmonics of an edge are too faint to keep, and without them it leaves the same blip in every period.
    fn sharpen(&self, heights: &mut [f64]) -> usize {
        let (count, mut errors) = (heights.len(), vec![0.0; heights.len()]);
        for (x, &bin) in self.detail.iter().zip(&self.bins) {
            errors[bin as usize] += (x - heights[bin as usize]) / self.counts[bin as usize];
        }
        let mut blurred = vec![false; count];
        for width in [1, 2, 4, 8, 16]
            .into_iter()
            .filter(|width| 32 * width <= count && self.is_whole())
        {
            let window = |start: usize| (start..start + width).map(move |bin| bin % count);
            let size = |start: usize| {
                window(start)
                    .map(|bin| errors[bin] * self.counts[bin].sqrt())
                    .sum::<f64>()
                    .abs()
            };
            let sizes = Vec::from_iter((0..count).map(size));
            let usual = summary::median(&mut Vec::from_iter(
                sizes.iter().copied().filter(|&size| size > 0.0),
            ));
            for start in
                (0..count).filter(|&start| sizes[start] > EDGE * summary::MAD_TO_SD * usual)
            {
                (0..5 * width)
                    .for_each(|i| blurred[(start + count + i - 2 * width) % count] = true);
            }
        }
        let bins = (0..count).filter(|&bin| blurred[bin]);
        bins.clone().for_each(|bin| heights[bin] += errors[bin]);
        bins.count()
    }
}

fn bins_of(series: &Series, dial: &Dial) -> Vec<u32> {
    let mut bins = Vec::with_capacity(series.len());
    for (indices, row) in series.gaps.stretches(series.len()) {
        if dial.is_stepwise() {
            bins.extend(
                (0..dial.bins as u32)
                    .cycle()
                    .skip(row % dial.bins)
                    .take(indices.len()),
            );
        } else {
            bins.extend((row..row + indices.len()).map(|row| dial.bin(row) as u32));
        }
    }
    bins
}

/// `values` less the line and the running mean of `rest`, over whole periods of the `dial`.
pub(super) fn less_running_mean(values: &[f64], rest: &[f64], dial: &Dial) -> Vec<f64> {
    let (n, (_, slope)) = (values.len(), line_through(rest));
    let each = n as f64 / dial.repeats();
    let width = ((each * (SHORTEST_MEAN / each).ceil()).round() as usize).clamp(1, n);
    // A running mean holds the line already, except where its window has stopped at an end.
    let (lead, share) = (width / 2, (width as f64).recip());
    let offset = slope * (lead as f64 - 0.5 * (width - 1) as f64);
    let mut sum = vector::sum(&rest[..width]);
    let mut detail = memory::with_capacity(n);
    let (first, last) = ((lead + 1).min(n), (n - width + lead + 1).min(n));
    detail.extend(
        (0..first).map(|t| values[t] - sum * share - offset - slope * (t as f64 - lead as f64)),
    );
    let moves = rest[width..].iter().zip(rest);
    detail.extend(
        values[first..last]
            .iter()
            .zip(moves)
            .map(|(value, (new, old))| {
                sum += new - old;
                value - sum * share - offset
            }),
    );
    detail.extend(
        (last..n).map(|t| values[t] - sum * share - offset - slope * (t + 1 - last) as f64),
    );
    detail
}

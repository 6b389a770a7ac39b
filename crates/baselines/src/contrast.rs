//! The best split of an interval, without visiting every point of a long one.
//!
//! The *gain* of a split into `a` and `b` points is the squared contrast
//! `a b / (a + b) * (mean_a - mean_b)^2`: the fall in the residual sum of squares.
//!
//! In the plane of (index, partial sum), the splits whose gain is below any given value fill an
//! ellipse. So the gain at the corners of a parallelogram bounds the gain inside it, and a tree of
//! parallelograms around the path of partial sums lets a search skip most blocks.

use multiversion::multiversion;

use crate::triangle::Triangle;

/// Points in a block at the bottom of the tree. Scanning this many costs about as much as a few
/// bounds.
const LEAF: usize = 32;
/// Intervals up to this length are scanned whole.
const SHORT: usize = 8 * LEAF;
const LANES: usize = 4;

/// The best split of the observations `start..end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Split {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) index: usize,
    pub(crate) gain: f64,
}

/// An interval with the gain of its best split.
#[derive(Clone, Copy)]
pub(crate) struct Rated {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) gain: f64,
}

pub(crate) struct Contrasts {
    sums: Vec<f64>,
    /// For each block of `LEAF << level` points, how far the sums stray below and above its chord.
    strays: Vec<Vec<[f64; 2]>>,
    /// The largest gain that rounding alone can produce.
    rounding: f64,
}

impl Contrasts {
    pub(crate) fn new(values: &[f64]) -> Self {
        let sums = partial_sums(values);
        let largest = sums.iter().fold(0.0, |largest, sum| sum.abs().max(largest));
        let strays = (0..)
            .map(|level| LEAF << level)
            .take_while(|&width| width <= values.len())
            .map(|width| sums.windows(width + 1).step_by(width).map(stray).collect())
            .collect();
        Self {
            sums,
            strays,
            rounding: (16.0 * f64::EPSILON * largest).powi(2),
        }
    }

    /// The gain of splitting `start..end` at `index`.
    pub(crate) fn gain(&self, start: usize, index: usize, end: usize) -> f64 {
        self.chord(start, end)
            .gain((index - start) as f64, self.sums[index])
    }

    /// The best split of `start..end`, if its gain is above `floor`.
    pub(crate) fn best(&self, start: usize, end: usize, floor: f64) -> Option<Split> {
        if end < start + 2 {
            return None;
        }
        let mut best = Split {
            start,
            end,
            index: start,
            gain: floor.max(self.rounding),
        };
        let chord = self.chord(start, end);
        let mut from = start + 1;
        if end - start > SHORT {
            from = from.next_multiple_of(LEAF);
            self.scan(chord, start + 1, from, &mut best);
            while from + LEAF < end {
                let fitting = ((end - 1 - from) / LEAF).ilog2();
                let level = (from / LEAF).trailing_zeros().min(fitting) as usize;
                self.descend(chord, level, from, &mut best);
                from += LEAF << level;
            }
        }
        self.scan(chord, from, end, &mut best);
        (best.index > start).then_some(best)
    }

    /// Those of the `intervals` whose best split has a gain above `floor`.
    pub(crate) fn rate(
        &self,
        intervals: impl ExactSizeIterator<Item = (usize, usize)>,
        floor: f64,
    ) -> Vec<Rated> {
        let dense = Triangle::pays(self.sums.len() - 1, intervals.len());
        let all = dense.then(|| Triangle::gains(&self.sums));
        let mut rated = Vec::with_capacity(intervals.len());
        for (start, end) in intervals {
            let gain = match &all {
                Some(all) => all.get(start, end),
                None => self.best(start, end, floor).map_or(0.0, |split| split.gain),
            };
            if gain > floor.max(self.rounding) {
                rated.push(Rated { start, end, gain });
            }
        }
        rated
    }

    fn chord(&self, start: usize, end: usize) -> Chord {
        let (base, length) = (self.sums[start], (end - start) as f64);
        Chord {
            base,
            length,
            mean: (self.sums[end] - base) / length,
        }
    }

    /// Searches the block of this `level` that begins at `from`, its more promising half first.
    fn descend(&self, chord: Chord, level: usize, from: usize, best: &mut Split) {
        let width = LEAF << level;
        let gain = |index: usize, stray: f64| {
            chord.gain((index - best.start) as f64, self.sums[index] + stray)
        };
        let [below, above] = self.strays[level][from / width];
        let [left, right] = [from, from + width].map(|end| gain(end, below).max(gain(end, above)));
        if left.max(right) <= best.gain {
            return;
        }
        if level == 0 {
            return self.scan(chord, from, from + width, best);
        }
        let middle = from + width / 2;
        for half in if left >= right {
            [from, middle]
        } else {
            [middle, from]
        } {
            self.descend(chord, level - 1, half, best);
        }
    }

    fn scan(&self, chord: Chord, from: usize, to: usize, best: &mut Split) {
        let (before, gain) = largest_gain(chord, (from - best.start) as f64, &self.sums[from..to]);
        if gain > best.gain {
            (best.index, best.gain) = (best.start + before as usize, gain);
        }
    }
}

/// The line that the partial sums of an interval would follow with no change.
#[derive(Clone, Copy)]
struct Chord {
    base: f64,
    mean: f64,
    length: f64,
}

impl Chord {
    #[inline(always)]
    fn gain(self, before: f64, sum: f64) -> f64 {
        let excess = sum - self.base - before * self.mean;
        excess * excess * self.length / (before * (self.length - before))
    }
}

/// The number of points before the best of the splits at `first`, `first + 1`, ..., and its gain.
#[multiversion(targets("x86_64+avx2"))]
fn largest_gain(chord: Chord, first: f64, sums: &[f64]) -> (f64, f64) {
    let mut before: [f64; LANES] = std::array::from_fn(|lane| first + lane as f64);
    let (mut places, mut gains) = ([0.0; LANES], [0.0; LANES]);
    let (chunks, rest) = sums.as_chunks::<LANES>();
    for chunk in chunks {
        for lane in 0..LANES {
            let gain = chord.gain(before[lane], chunk[lane]);
            let better = gain > gains[lane];
            places[lane] = if better { before[lane] } else { places[lane] };
            gains[lane] = if better { gain } else { gains[lane] };
            before[lane] += LANES as f64;
        }
    }
    let mut best = (0.0, 0.0);
    for lane in 0..LANES {
        best = if gains[lane] > best.1 {
            (places[lane], gains[lane])
        } else {
            best
        };
    }
    for (lane, &sum) in rest.iter().enumerate() {
        let gain = chord.gain(before[0] + lane as f64, sum);
        best = if gain > best.1 {
            (before[0] + lane as f64, gain)
        } else {
            best
        };
    }
    best
}

/// Partial sums from 0, compensated so that their error does not grow with the length.
fn partial_sums(values: &[f64]) -> Vec<f64> {
    let sums = values.iter().scan((0.0, 0.0), |(sum, lost), x| {
        let next = *sum + x;
        let added = next - *sum;
        *lost += (*sum - (next - added)) + (x - added);
        *sum = next;
        Some(next + *lost)
    });
    [0.0].into_iter().chain(sums).collect()
}

fn stray(block: &[f64]) -> [f64; 2] {
    let slope = (block[block.len() - 1] - block[0]) / (block.len() - 1) as f64;
    let gaps = block
        .iter()
        .enumerate()
        .map(|(i, sum)| sum - block[0] - slope * i as f64);
    gaps.fold([0.0; 2], |[below, above], gap| {
        [gap.min(below), gap.max(above)]
    })
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn rating_all_intervals_together_equals_rating_each() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
        for n in [4, 16, 17, 53] {
            let contrasts = Contrasts::new(&Vec::from_iter((0..n).map(|_| rng.random::<f64>())));
            let rated = contrasts.rate(crate::intervals::draw(n, 5000, 1), 0.0);
            assert_eq!(rated.len(), 5000);
            for Rated { start, end, gain } in rated {
                assert!((gain - contrasts.best(start, end, 0.0).unwrap().gain).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn the_pruned_search_equals_the_definition() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let shapes: [fn(usize) -> f64; 4] = [
            |_| 0.0,
            |t| t as f64 / 300.0,
            |t| (t / 170 % 2) as f64,
            |t| (t % 2) as f64,
        ];
        for shape in shapes {
            let x: Vec<f64> = (0..1024).map(|t| shape(t) + rng.random::<f64>()).collect();
            let contrasts = Contrasts::new(&x);
            for round in 0..60 {
                let start = if round == 0 {
                    0
                } else {
                    rng.random_range(0..700)
                };
                let end = if round < 5 {
                    1024
                } else {
                    rng.random_range(start + 2..=1024)
                };
                let gain = |t: usize| {
                    let (a, b) = ((t - start) as f64, (end - t) as f64);
                    let sums = [&x[start..t], &x[t..end]].map(|part| part.iter().sum::<f64>());
                    a * b / (a + b) * (sums[0] / a - sums[1] / b).powi(2)
                };
                let all = (start + 1..end).map(|t| (t, gain(t)));
                let (index, gain) = all.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
                let found = contrasts.best(start, end, 0.99 * gain).unwrap();
                assert_eq!(found.index, index);
                assert!((found.gain / gain - 1.0).abs() < 1e-9);
                assert_eq!(contrasts.best(start, end, 1.01 * gain), None);
            }
        }
    }
}

//! The likelihood ratio of a shift, over every starting point.
//!
//! With `S` and `W` the sums of the scores and the weights before a start, the evidence is convex in `(W, S)`. So the
//! best start lies on the convex hull of those points, now and at any later time, and the others are dropped. That is
//! the functional pruning of FOCuS (Romano and others, 2023). A hull of `t` points has about `2 ln(t)` corners.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::bar::Bar;
use crate::constants::SHORTEST;
use crate::filter::Score;

/// Sums over rows. Those with a time `t` allow for a slope that is not quite right; without a trend, `t` is 0.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Sums {
    count: f64,
    w: f64,
    s: f64,
    /// Of `s^2 / w`.
    squares: f64,
    wt: f64,
    wtt: f64,
    st: f64,
}

/// A row at which a shift may have begun, and the sums before it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Start {
    index: usize,
    before: Sums,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Scan {
    total: Sums,
    /// The starts that too few values have followed yet.
    waiting: VecDeque<Start>,
    /// The corners of the hull below and above.
    hulls: [Vec<Start>; 2],
}

/// The best start.
pub struct Split {
    pub index: usize,
    /// Its evidence as a share of the bar.
    pub share: f64,
    /// How far the level before it and after it lies above the baseline.
    pub levels: [f64; 2],
}

impl Scan {
    /// Adds a row. A shift can have begun there only if it is `watched`.
    pub fn push(&mut self, index: usize, Score { score, weight }: Score, time: f64, watched: bool) {
        if watched && self.total.count >= SHORTEST as f64 {
            self.waiting.push_back(Start {
                index,
                before: self.total,
            });
        }
        let total = &mut self.total;
        total.count += 1.0;
        total.w += weight;
        total.s += score;
        total.squares += score * score / weight;
        total.wt += weight * time;
        total.wtt += weight * time * time;
        total.st += score * time;
        if self.waiting.len() >= SHORTEST
            && let Some(start) = self.waiting.pop_front()
        {
            for (hull, side) in self.hulls.iter_mut().zip([1.0, -1.0]) {
                while let [.., a, b] = &hull[..]
                    && side * turn(&a.before, &b.before, &start.before) <= 0.0
                {
                    hull.pop();
                }
                hull.push(start);
            }
        }
    }

    /// The same scan, for a unit that is `factor` times as large.
    pub fn in_unit(&self, factor: f64) -> Self {
        let mut scan = self.clone();
        let starts = scan.hulls.iter_mut().flatten().chain(&mut scan.waiting);
        for sums in starts
            .map(|start| &mut start.before)
            .chain([&mut scan.total])
        {
            (sums.s, sums.w) = (sums.s * factor, sums.w * factor * factor);
        }
        scan
    }

    /// The rows at which a shift may yet be found to have begun.
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        self.hulls
            .iter()
            .flatten()
            .chain(&self.waiting)
            .map(|start| start.index)
    }

    /// The best start, if its evidence is at least this `share` of the bar.
    pub fn best(&self, bar: &Bar, share: f64) -> Option<Split> {
        let (total, least) = (&self.total, share * bar.height);
        let (inverse, mean_time) = (total.w.recip(), total.wt / total.w);
        let spread = total.wtt - mean_time * total.wt;
        let (inverse_spread, tilt) = (
            if spread > 0.0 { spread.recip() } else { 0.0 },
            total.st - mean_time * total.s,
        );
        let mut best = None::<Split>;
        for &Start { index, ref before } in self.hulls.iter().flatten() {
            // The score of a shift and its variance, less what the level and the slope explain of them.
            let lever = before.wt - mean_time * before.w;
            let score = before.w * inverse * total.s + lever * tilt * inverse_spread - before.s;
            let variance = before.w * (1.0 - before.w * inverse) - lever * lever * inverse_spread;
            if score * score < least * variance
                || variance <= 1e-9 * before.w.min(total.w - before.w)
            {
                continue;
            }
            let (count, s, w) = (
                total.count - before.count,
                total.s - before.s,
                total.w - before.w,
            );
            let scatter = (total.squares - before.squares - s * s / w) / (count - 1.0);
            let own = bar.share(
                score * score.abs() / variance,
                (before.count, count),
                scatter,
            );
            if own >= best.as_ref().map_or(share, |best| best.share) {
                best = Some(Split {
                    index,
                    share: own,
                    levels: [before.s / before.w, s / w],
                });
            }
        }
        best
    }
}

/// Positive if the path through three points turns upwards.
fn turn(a: &Sums, b: &Sums, c: &Sums) -> f64 {
    (b.w - a.w) * (c.s - b.s) - (b.s - a.s) * (c.w - b.w)
}

#[cfg(test)]
mod tests {
    use charn_model::Random;

    use super::*;

    /// Against `S1^2 / W1 + S2^2 / W2 - S^2 / W` at every start. The bar is 1, and makes no correction.
    #[test]
    fn the_pruned_scan_equals_brute_force_and_stays_small() {
        let bar: Bar = serde_json::from_str(
            r#"{"nominal": 1, "height": 1, "suspicion": 1, "variance": 1e9, "skewness": 0}"#,
        )
        .unwrap();
        let (mut random, mut scan, mut sums) = (Random::new(5), Scan::default(), vec![(0.0, 0.0)]);
        for t in 0..1500 {
            let weight = 0.5 + random.uniform();
            let score = weight.sqrt() * random.normal();
            scan.push(t, Score { score, weight }, 0.0, t >= 20);
            let (s, w) = (sums[t].0 + score, sums[t].1 + weight);
            sums.push((s, w));
            let evidence = |at: usize| {
                sums[at].0.powi(2) / sums[at].1 + (s - sums[at].0).powi(2) / (w - sums[at].1)
                    - s * s / w
            };
            let starts = 20..(t + 2).saturating_sub(SHORTEST);
            let (expected, best) = (
                starts.max_by(|&a, &b| evidence(a).total_cmp(&evidence(b))),
                scan.best(&bar, 0.0),
            );
            assert_eq!(best.as_ref().map(|best| best.index), expected);
            assert!(best.is_none_or(|best| (best.share - evidence(best.index)).abs() < 1e-8));
        }
        assert!(scan.starts().count() < 40);
    }
}

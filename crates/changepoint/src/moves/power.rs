//! What the scan shows along a series, and the smallest step that it would have found.

use super::{Account, Mark, Search};
use crate::{
    constants::{NEAR, PLACED, PLANTED_TRIES, POWER_MARGIN},
    reading::{Knots, Move},
};
use charn_model::engine::vector;

/// The places that count as the middle of a stretch, as shares of it.
const MIDDLE: [f64; 3] = [0.5, 0.42, 0.58];

/// A place, the gain of a move there, and the gain that it would need.
pub(crate) type Point = (usize, f64, f64);

impl Search<'_> {
    /// With a further `step`, whose size is fitted.
    fn with_step(&self, account: &Account, step: Move) -> (Account, usize) {
        let (mut moves, j) = (
            account.sized(),
            account.moves.partition_point(|other| other.at < step.at),
        );
        moves.insert(j, (step, 0.0));
        (self.fitted(&moves, Some(&account.estimate.weights)), j)
    }

    /// The size at which a further step in the middle of `range` is found at `level` 4 times in 5. Steps are planted
    /// in the noise, and judged as any move is. Infinite if none is found.
    pub fn detectable(&self, account: &Account, range: &std::ops::Range<usize>, level: f64) -> f64 {
        let block = self.habitat.ordinary.block;
        let steps = MIDDLE
            .map(|share| Move::step((range.start + (share * range.len() as f64) as usize) / block));
        let free = steps
            .into_iter()
            .find(|&step| self.fits(&self.room(&account.moves, step), step));
        let (with, j) = self.with_step(
            account,
            free.unwrap_or(Move::step(steps[0].at.clamp(1, self.space.len - 1))),
        );
        let (around, variance) = (self.surroundings(&with, j), with.estimate.errors[j]);
        let (step, mut moves) = (with.moves[j], with.sized());
        let column = self.column(step);
        let mut fewer = vec![true; moves.len()];
        fewer[j] = false;

        let mut size = 3.0 * variance.sqrt();
        for _ in 0..PLANTED_TRIES {
            let mut planted = self.habitat.ordinary.response.clone();
            vector::add_scaled(&mut planted, size - with.estimate.sizes[j], &column);
            moves[j].1 = size;
            let without = self
                .table_for(planted, &moves)
                .fit(&fewer, Some(&with.estimate.weights));
            let charge = self.charge(&with.scan.lens, step, size, variance, false);
            let mark = around.mark(
                size,
                variance,
                without.deviance - with.estimate.deviance,
                charge,
            );
            let lack = (mark.needs(level).max(charge) / mark.gain.max(1.0)).sqrt();
            if lack < 1.02 {
                return size + POWER_MARGIN * mark.variance.sqrt();
            }
            size *= lack.clamp(1.05, 3.0);
        }
        f64::INFINITY
    }

    /// The middle and the gain of move `j` at each place within `reach` that it could take.
    fn slid(&self, account: &Account, j: usize, reach: usize) -> Vec<(usize, f64)> {
        let (lens, mut others) = (&account.scan.lens, account.moves.clone());
        let one = others.remove(j);
        let residue = one
            .knots(lens.len)
            .into_iter()
            .map(|(at, by)| (at, by * account.estimate.sizes[j]));
        let beside = lens.beside(&others, j, one.is_bend(), residue.collect());
        let room = self.room(&others, one);
        let near = (one.at.saturating_sub(reach)..lens.len.min(one.at + reach))
            .map(|at| Move { at, ..one });
        near.filter(|&other| other == one || self.fits(&room, other))
            .map(|other| (other.middle(), beside.see_move(other).gain()))
            .collect()
    }

    /// The values among which the middle of move `j` lies, but for a chance of `alpha`.
    pub fn interval(
        &self,
        account: &Account,
        j: usize,
        alpha: f64,
    ) -> std::ops::RangeInclusive<usize> {
        let (one, block) = (account.moves[j], self.habitat.ordinary.block);
        let points = self.slid(account, j, self.space.len / 4);
        // The width of a ramp is in doubt too.
        let inflation = account.marks[j].variance / account.estimate.errors[j]
            * if one.is_ramp() { 2.0 } else { PLACED };
        let most = points
            .iter()
            .fold(0.0, |most: f64, point| most.max(point.1));
        let masses = points.iter().scan(0.0, |total, point| {
            *total += (0.5 * (point.1 - most) / inflation).exp();
            Some(*total)
        });
        let totals = Vec::from_iter(masses);
        let [low, high] = [0.5 * alpha, 1.0 - 0.5 * alpha].map(|share| {
            points[totals
                .partition_point(|&total| total < share * totals[totals.len() - 1])
                .min(points.len() - 1)]
            .0
        });
        low * block - block / 2..=high * block + block / 2
    }

    /// The evidence for a further step at each place. Near a change of level it is that for having the change there.
    pub fn curve(
        &self,
        account: &Account,
        is_listed: impl Fn(usize) -> bool,
        level: f64,
    ) -> Vec<Point> {
        let (lens, block) = (&account.scan.lens, self.habitat.ordinary.block);
        let needs = |one: Move, gain: f64| {
            let information = lens
                .beside(&[], 0, false, Knots::new())
                .see_move(one)
                .information;
            let charge = self.charge(
                lens,
                one,
                (gain / information).sqrt(),
                information.recip(),
                false,
            );
            Mark {
                gain,
                charge,
                variance: 0.0,
                is_favoured: false,
            }
            .needs(level)
        };
        let usual = needs(Move::step(lens.len / 2), 2.0 * self.log_len());
        let further = self.further_steps(account);
        // A peak that the fit beside it did not confirm has not reached the threshold.
        let needed = further.iter().fold(usual, |most, point| most.max(point.1));
        let mut points = Vec::from_iter(further.into_iter().map(|(at, gain)| (at, gain, needed)));
        for (j, &one) in account
            .moves
            .iter()
            .enumerate()
            .filter(|pair| is_listed(pair.0))
        {
            let (mark, reach) = (account.marks[j], one.width + NEAR);
            let near = self.slid(account, j, reach);
            points.retain(|point| point.0.abs_diff(one.middle()) > reach);
            let own = near
                .iter()
                .fold(f64::MIN_POSITIVE, |most, point| most.max(point.1));
            points.extend(
                near.into_iter().map(|(at, gain)| {
                    (at, mark.gain * gain / own, mark.needs(level).min(mark.gain))
                }),
            );
        }
        points.sort_by_key(|point| point.0);
        points.dedup_by_key(|point| point.0);
        points.iter_mut().for_each(|point| point.0 *= block);
        points
    }
}

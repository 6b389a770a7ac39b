//! From an account, which counts blocks, to a reading, which counts values.

use charn_model::engine::vector;

use super::{Account, Search};
use crate::{
    Trend,
    ordinary::Regime,
    reading::{Move, Path, Reading, Shape, Term},
};

impl Search<'_> {
    /// The moves of `account` among the values. A step within a block shows as a ramp over two.
    pub fn in_values(&self, account: &Account) -> Vec<Move> {
        let (block, len) = (self.habitat.ordinary.block, self.problem.len());
        let mut placed: Vec<Move> = Vec::new();
        let mut left = 0;
        for (j, &one) in account.moves.iter().enumerate() {
            let given = self
                .problem
                .known
                .iter()
                .find(|known| known.in_blocks(block, self.space.len) == one);
            let next = account.moves[j + 1..].iter().find(|other| !other.is_bend());
            let right = next.map_or(len, |next| next.in_values(block).at + block / 2);
            let own = match given {
                Some(&given) => given,
                None if block == 1 || one.is_bend() || one.width > 2 => one.in_values(block),
                None => self.sharpened(one, account.estimate.sizes[j], left + 1..right),
            };
            left = if own.is_bend() { left } else { own.end() };
            placed.push(own);
        }
        placed
    }

    /// The step of this `size` that fits the values around the blocks of `one` best, within `room`.
    fn sharpened(&self, one: Move, size: f64, room: std::ops::Range<usize>) -> Move {
        let block = self.habitat.ordinary.block;
        let (space, from) = (
            &self.problem.space,
            ((one.at - 1) * block).max(room.start - 1),
        );
        let is_last = one.end() + 1 >= self.space.len;
        let to = if is_last {
            room.end
        } else {
            room.end.min((one.end() + 1) * block)
        };
        let values = &self.habitat.ordinary.values[from..to.max(from + 2)];
        let mean = vector::sum(values) / values.len() as f64;
        let sums = values[..values.len() - 1].iter().scan(0.0, |sum, x| {
            *sum += (x - mean) * size;
            Some(*sum)
        });
        let open = space.between(room.start - 1, space.len);
        let is_closed = |at: usize| !(open.contains(&at) && space.holds(at, at));
        let best = (from + 1..)
            .zip(sums)
            .min_by(|a, b| {
                is_closed(a.0)
                    .cmp(&is_closed(b.0))
                    .then(a.1.total_cmp(&b.1))
            })
            .map_or(from + 1, |best| best.0);
        let shape = one
            .lifetime()
            .map_or(Shape::Straight, |lifetime| Shape::Fading(lifetime * block));
        Move::new(best, 1, shape)
    }

    /// The reading of `account`, but for a common level and the model of the noise. The moves that are `passing` are
    /// no part of its level.
    pub fn reading(&self, account: &Account, passing: &[bool]) -> Reading {
        let (series, block) = (self.problem.series, self.habitat.ordinary.block);
        let mut reading = Reading {
            steps: Vec::new(),
            levels: vec![0.0],
            ..Reading::blank(self.problem, &[])
        };
        self.habitat.write(&account.estimate, &mut reading);
        let (mut recoveries, mut passes) = (None, None);
        let zeros = || vec![0.0; series.len()];
        for ((one, &size), &is_passing) in self
            .in_values(account)
            .into_iter()
            .zip(&account.estimate.sizes)
            .zip(passing)
        {
            if one.is_bend() {
                let (term, factor) = Term::bend(series, one.at, block);
                reading.trend.add(term, size * factor);
            } else if is_passing {
                one.add_to(passes.get_or_insert_with(zeros), size);
            } else {
                if one.lifetime().is_some() {
                    let path = recoveries.get_or_insert_with(zeros);
                    one.add_to(path, size);
                    Move {
                        shape: Shape::Straight,
                        ..one
                    }
                    .add_to(path, -size);
                }
                reading
                    .levels
                    .push(reading.levels[reading.steps.len()] + size);
                reading.steps.push(one);
            }
        }
        [reading.recoveries, reading.passing] =
            [recoveries, passes].map(|path| path.map_or(Path::default(), Path::new));
        if self.habitat.regime == Regime::Drifting {
            self.with_slow_movement(account, reading)
        } else {
            reading
        }
    }

    /// A line that the slow movement could have drawn is a part of that, and no trend.
    fn with_slow_movement(&self, account: &Account, mut reading: Reading) -> Reading {
        let (series, block) = (self.problem.series, self.habitat.ordinary.block);
        let blocks = self
            .habitat
            .slow_movement(&account.estimate, &account.noise);
        if blocks.iter().all(|&height| height == blocks[0]) {
            return reading;
        }
        let between = |t: usize| {
            let place = ((t as f64 + 0.5) / block as f64 - 0.5).max(0.0);
            let [before, after] =
                [0, 1].map(|next| blocks[(place as usize + next).min(blocks.len() - 1)]);
            before + place.fract() * (after - before)
        };
        let mut slow = Vec::from_iter((0..series.len()).map(between));
        let (low, high) = vector::extremes(&slow);
        let is_free =
            self.problem.options.trend == Trend::Auto && reading.trend.terms == [Term::Power(1)];
        if is_free && reading.trend.rise().abs() < 2.0 * (high - low) {
            vector::add_scaled(
                &mut slow,
                reading.trend.coefficients[0],
                &Term::Power(1).heights(series),
            );
            reading.trend = reading.trend.with_terms(Vec::new());
        }
        Reading {
            slow: Path::new(slow),
            ..reading
        }
    }
}

//! Bursts that come dozens of times. They are set aside as spikes are, so that the level is that of the time between.

use std::ops::Range;

use charn_model::engine::summary;

use crate::constants::{
    BRIEF_STAY, FEW_BRIEF_STAYS, HABIT_COUNT, LASTING_BURSTS, LEAP, LONGEST_SPIKE, UNUSUAL_BURST,
};

/// The values before a burst whose median is the level that it leaves.
const BEFORE: usize = 7;

/// A series that keeps leaving its usual level for another. Heights are in standard units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Habit {
    /// The usual level, and the other.
    pub levels: [f64; 2],
    pub count: usize,
    /// The median length of a stay at the other.
    pub length: usize,
    /// The shares of the values before the first stay, and up to the end of the last.
    pub span: [f64; 2],
}

/// One stay at another level.
pub(crate) struct Burst {
    pub indices: Range<usize>,
    /// The level that it leaves, and how far it goes.
    pub base: f64,
    pub height: f64,
}

impl Habit {
    /// Whether two moves of these sizes, `length` values apart, are one of its stays.
    pub fn covers(self, length: usize, [out, back]: [f64; 2]) -> bool {
        (0.0..UNUSUAL_BURST).contains(&(out / (self.levels[1] - self.levels[0])))
            && (out + back).abs() < 0.5 * out.abs()
            && length as f64 <= UNUSUAL_BURST * self.length as f64
    }

    /// If the `bursts` in `len` values are many: the habit, and those of them that are a part of it. One that is far longer or
    /// higher than nine in ten of the others is an event.
    pub fn of(mut bursts: Vec<Burst>, len: usize) -> Option<(Self, Vec<Burst>)> {
        let quantile = |bursts: &[Burst], share: f64, of: fn(&Burst) -> f64| {
            let mut all = Vec::from_iter(bursts.iter().map(of));
            all.sort_unstable_by(f64::total_cmp);
            all.get((share * all.len() as f64) as usize).copied()
        };
        let length = |burst: &Burst| burst.indices.len() as f64;
        let size = |burst: &Burst| burst.height.abs();
        let (longest, highest) = (
            quantile(&bursts, 0.9, length)?,
            quantile(&bursts, 0.9, size)?,
        );
        bursts.retain(|burst| {
            length(burst) <= UNUSUAL_BURST * longest && size(burst) <= UNUSUAL_BURST * highest
        });
        let habit = Self {
            levels: [
                quantile(&bursts, 0.5, |burst| burst.base)?,
                quantile(&bursts, 0.5, |burst| burst.base + burst.height)?,
            ],
            count: bursts.len(),
            length: quantile(&bursts, 0.5, length)? as usize,
            span: [bursts.first()?.indices.start, bursts.last()?.indices.end]
                .map(|at| at as f64 / len as f64),
        };
        // Single values at another level are spikes, or a second mode of the noise.
        let lasting = bursts
            .iter()
            .filter(|burst| burst.indices.len() > LONGEST_SPIKE)
            .count();
        let is_brief = BRIEF_STAY * habit.length <= len;
        let least = if is_brief {
            FEW_BRIEF_STAYS
        } else {
            HABIT_COUNT
        };
        (lasting >= least && lasting as f64 >= LASTING_BURSTS * habit.count as f64)
            .then_some((habit, bursts))
    }
}

/// The habit of `values` whose usual move from one to the next is 1. It goes the way in which the series spends less time.
pub(super) fn find(values: &[f64]) -> Option<(Habit, Vec<Burst>)> {
    let time = |found: &(Habit, Vec<Burst>)| {
        found
            .1
            .iter()
            .map(|burst| burst.indices.len())
            .sum::<usize>()
    };
    [1.0, -1.0]
        .into_iter()
        .filter_map(|way| Habit::of(with_ends(bursts(values, way), values), values.len()))
        .min_by_key(time)
}

/// With the bursts that the start or the end of the `values` cuts off. They are judged by the nearest whole one.
fn with_ends(mut bursts: Vec<Burst>, values: &[f64]) -> Vec<Burst> {
    let (Some(first), Some(last)) = (bursts.first(), bursts.last()) else {
        return bursts;
    };
    let is_within =
        |burst: &Burst, x: f64| (0.5..UNUSUAL_BURST).contains(&((x - burst.base) / burst.height));
    let before = values[..first.indices.start]
        .iter()
        .take_while(|&&x| is_within(first, x))
        .count();
    let after = values[last.indices.end..]
        .iter()
        .rev()
        .take_while(|&&x| is_within(last, x))
        .count();
    let [start, end] = [
        (first, 0..before),
        (last, values.len() - after..values.len()),
    ]
    .map(|(like, indices)| (!indices.is_empty()).then_some(Burst { indices, ..*like }));
    bursts.splice(0..0, start);
    bursts.extend(end);
    bursts
}

/// The stretches that leap one `way` within two values, and are back before long.
fn bursts(values: &[f64], way: f64) -> Vec<Burst> {
    let (mut found, mut free, mut t) = (Vec::new(), 0, 2);
    let mut base = None;
    while t < values.len() {
        if way * (values[t] - values[t - 2]) > LEAP {
            // Bursts that follow each other closely leave the same level.
            if base.is_none() || t >= free + BEFORE {
                base = Some(summary::median(
                    &mut values[t.saturating_sub(BEFORE)..t].to_vec(),
                ));
            }
            let from = base.unwrap_or_default();
            let mut stay = values[t..].iter().take(values.len() / HABIT_COUNT);
            if let Some(length) = stay
                .position(|x| way * (x - from) < 0.5 * LEAP)
                .filter(|&length| length > 0)
            {
                let height = summary::median(&mut values[t..t + length].to_vec()) - from;
                // One that fades away is a surge, which the search fits.
                if way * (values[t + length.saturating_sub(2)] - values[t + length]) > 0.75 * LEAP {
                    found.push(Burst {
                        indices: t..t + length,
                        base: from,
                        height,
                    });
                }
                (free, t) = (t + length, t + length);
            }
        }
        t += 1;
    }
    found
}

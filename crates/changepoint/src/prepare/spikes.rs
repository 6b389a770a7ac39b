//! Finds short runs of values that stand far from both their neighbours.
//!
//! A spike that sits on top of an autoregression hides its persistence, and a bounded score does
//! not cure that. So spikes are treated as missing.

use charn_model::engine::summary;

use crate::constants::{ABSURD, COMMON_SPIKES, ENDING, FEW_SURGES, LONE, RETURNS, RUN};

/// The steps on each side from which the local noise is judged.
const NEIGHBOURHOOD: usize = 20;
/// The values whose median stands in for the missing neighbour at an end.
const VOUCHING: usize = 9;

/// Which runs of outlying values count as spikes.
#[derive(Clone, Copy)]
pub(super) struct Screen {
    /// The longest run that is a spike, not a segment.
    pub longest: usize,
    /// The same for a run that ends the series.
    pub longest_at_end: usize,
    /// Takes out only absurd values.
    pub absurd_only: bool,
    /// So many values must remain.
    pub keep: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Spike {
    pub index: usize,
    /// Its distance from the neighbours, in local standard deviations.
    pub size: f64,
}

impl Spike {
    pub fn is_absurd(&self) -> bool {
        self.size > ABSURD
    }
}

/// The spikes among standardized `values`, in order. Among `tied` values, taking out lone events
/// would make the rest look clustered.
pub(super) fn find(values: &[f64], screen: Screen, tied: bool) -> Vec<Spike> {
    let least = if screen.absurd_only || tied {
        ABSURD
    } else {
        LONE
    };
    let mut spikes = with_longer(runs(values, screen, least), values, screen, least);
    // What happens often is a part of the noise, such as its second mode.
    if spikes.len()
        > screen
            .longest
            .max((COMMON_SPIKES * values.len() as f64) as usize)
    {
        let usual = summary::median(&mut Vec::from_iter(spikes.iter().map(|spike| spike.size)));
        spikes.retain(|spike| spike.size > ABSURD.max(RUN * usual));
    } else if let Some(ending) = ending(values, screen) {
        spikes.retain(|spike| spike.index < ending[0].index);
        spikes.extend(ending);
    }
    spikes
}

/// Where several runs go one way, one that goes that way for up to twice the longest is of their kind.
fn with_longer(spikes: Vec<Spike>, values: &[f64], screen: Screen, least: f64) -> Vec<Spike> {
    let follows = |a: &Spike, b: &Spike| a.index + 1 == b.index;
    let rises = |run: &[Spike]| values[run[0].index] > values[run[0].index.saturating_sub(1)];
    let is_usual = [false, true].map(|up| {
        let alike = spikes
            .chunk_by(follows)
            .filter(|run| run.len() > 1 && rises(run) == up);
        alike.count() >= FEW_SURGES
    });
    if !is_usual.contains(&true) {
        return spikes;
    }
    let longest = 2 * screen.longest;
    let all = runs(values, Screen { longest, ..screen }, least);
    let kept = all
        .chunk_by(follows)
        .filter(|run| run.len() <= screen.longest || is_usual[usize::from(rises(run))]);
    kept.flatten().copied().collect()
}

/// The last two or more values, if they have moved together to a level of their own.
fn ending(values: &[f64], screen: Screen) -> Option<Vec<Spike>> {
    let run = |length: usize| {
        let start = values
            .len()
            .checked_sub(length)
            .filter(|&start| start > length)?;
        let (before, typical) = (
            values[start - 1],
            typical(&values[start.saturating_sub(VOUCHING)..start]),
        );
        let noise = local_noise(&values[start.saturating_sub(NEIGHBOURHOOD)..start]).max(1.0);
        let side = (values[start] - before).signum();
        let size = |index: usize| {
            (side * (values[index] - before)).min(side * (values[index] - typical)) / noise
        };
        let sizes = || (start..values.len()).map(size);
        let (nearest, farthest) = (
            sizes().fold(f64::INFINITY, f64::min),
            sizes().fold(0.0, f64::max),
        );
        // Values that go on moving away are a trend that steepens.
        (nearest > RETURNS
            && farthest < 2.0 * nearest
            && sizes().sum::<f64>() > ENDING * length as f64)
            .then(|| {
                Vec::from_iter(
                    (start..)
                        .zip(sizes())
                        .map(|(index, size)| Spike { index, size }),
                )
            })
    };
    (2..=screen.longest_at_end)
        .rev()
        .filter(|_| !screen.absurd_only)
        .find_map(run)
}

fn typical(values: &[f64]) -> f64 {
    summary::median(&mut values.to_vec())
}

/// The runs that stand more than `least` from both neighbours.
fn runs(values: &[f64], screen: Screen, least: f64) -> Vec<Spike> {
    let (mut spikes, mut start) = (Vec::new(), 0);
    while start < values.len() {
        let run =
            (1..=screen.longest).find_map(|length| run_at(values, start, length, least, screen));
        // The move back from a spike starts no new one.
        let length = run
            .as_ref()
            .map_or(1, |run| (run.len() + 1).min(values.len() - start));
        spikes.extend(run.into_iter().flatten());
        start = next_jump(values, start + length, least);
    }
    spikes
}

/// The first index from `from` on that lies more than `least` from its predecessor.
fn next_jump(values: &[f64], mut from: usize, least: f64) -> usize {
    const BLOCK: usize = 32;
    let jumps = |pair: &[f64]| (pair[1] - pair[0]).abs() > least;
    // A test without branches lets the compiler pass over quiet blocks with vector instructions.
    while values
        .get(from - 1..from + BLOCK)
        .is_some_and(|block| !block.windows(2).fold(false, |any, pair| any | jumps(pair)))
    {
        from += BLOCK;
    }
    values[from - 1..]
        .windows(2)
        .position(jumps)
        .map_or(values.len(), |offset| from + offset)
}

fn run_at(
    values: &[f64],
    start: usize,
    length: usize,
    least: f64,
    screen: Screen,
) -> Option<Vec<Spike>> {
    let end = start + length;
    let run = values
        .get(start..end)
        .filter(|_| end < values.len() || length <= screen.longest_at_end)?;
    let (before, after) = (
        start.checked_sub(1).map(|i| values[i]),
        values.get(end).copied(),
    );
    // At an end the single neighbour may itself be a spike, so the typical value beyond it vouches too.

    let (one, other) = match (before, after) {
        (Some(before), Some(after)) => (before, after),
        (Some(before), None) => (
            before,
            typical(&values[start.saturating_sub(VOUCHING)..start]),
        ),
        (None, after) => (
            after?,
            typical(&values[end..values.len().min(end + VOUCHING)]),
        ),
    };
    let distance = |x: f64| (x - one.max(other)).max(one.min(other) - x);
    let nearest = run
        .iter()
        .map(|&x| distance(x))
        .fold(f64::INFINITY, f64::min);
    let least = least.max(if length > 1 { RUN } else { LONE });
    let apart = (one - other).abs();
    if nearest <= least {
        return None;
    }
    let noise = local_noise(&values[start.saturating_sub(NEIGHBOURHOOD)..start])
        .max(local_noise(
            &values[end..values.len().min(end + NEIGHBOURHOOD)],
        ))
        .max(1.0);
    // Neighbours that disagree suggest a shock that decays, or a change.
    let returns = apart < RETURNS * noise || nearest > RETURNS * apart;
    let spike = |index: usize| Spike {
        index,
        size: distance(values[index]) / noise,
    };
    (returns && nearest > least * noise).then(|| (start..end).map(spike).collect())
}

/// A lower bound, roughly, on the noise's standard deviation in a short stretch.
fn local_noise(values: &[f64]) -> f64 {
    let mut steps: Vec<f64> = values
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect();
    if steps.len() < NEIGHBOURHOOD / 2 {
        0.0
    } else {
        0.8 * summary::median(&mut steps)
    }
}

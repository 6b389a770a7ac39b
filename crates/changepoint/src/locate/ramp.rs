//! The ramp that best replaces some consecutive steps, by least squares on the values around them.

use std::ops::{Range, RangeInclusive};

use charn_model::engine::vector;

use crate::{
    constants::{PLATEAU, PLATEAU_AT_END},
    fit::Fit,
    reading::{Ramp, Step},
};

/// A move over fewer values than this is a step.
const SHORTEST: usize = 2;
/// A long ramp is taken as level within each of this many stretches.
const STRETCHES: usize = 128;

/// The values between the neighbours of the steps, with only the curves and cycles taken out.
struct Window {
    start: usize,
    /// About their mean: the sum of their squares, and their sum from each on.
    squares: f64,
    later: Vec<f64>,
    /// The fewest values that must stay on each level.
    gaps: [usize; 2],
    /// The same as shares of the ramp.
    plateaus: [f64; 2],
}

/// The best ramp in place of the steps `run`, and about what it would gain on them, as a noncentrality.
pub(crate) fn best_ramp(fit: &Fit<'_>, run: RangeInclusive<usize>) -> Option<(Step, f64)> {
    let (reading, (first, last)) = (fit.reading(), run.into_inner());
    let rows = reading.plateau(first).start..reading.edge(last + 2);
    let information = fit.information(rows.clone());
    let step = reading.steps[first];
    if first == last && step.is_abrupt() && !is_blunt(fit, first, information) {
        return None;
    }
    let (from, to) = (step.at - rows.start, reading.steps[last].end() - rows.start);
    if 2.0 * (from.min(rows.len() - to) as f64) < PLATEAU_AT_END * (to - from) as f64 {
        return None;
    }
    let deviations = &fit.rows().deviations[rows.clone()];
    let mut values = deviations.to_vec();
    for j in first..=last {
        let (step, height) = (
            reading.steps[j],
            reading.levels[j + 1] - reading.levels[first],
        );
        let rest = |i: usize| {
            step.ramp
                .map_or(0.0, |ramp| reading.shift(j) * (1.0 - ramp.share(i as f64)))
        };
        let segment = &mut values[step.at - rows.start..reading.edge(j + 2) - rows.start];
        segment
            .iter_mut()
            .enumerate()
            .for_each(|(i, x)| *x += height - rest(i));
    }
    let window = Window::new(fit, rows.clone(), values);
    let present = window.squares - vector::dot(deviations, deviations);

    let starts = (0..)
        .map(|power| 1 << power)
        .take_while(|&more| more < rows.len() / 2);
    let starts = starts
        .map(|more: usize| (from.saturating_sub(more), to + more))
        .chain([(from, to)]);
    let straight = window.climb(window.best_of(starts, 0)?, 0);
    let eased = (1..=2).filter_map(|easing| {
        let (from, to) = straight.0;
        let wider = (0..4).map(|quarters| (to - from) * quarters / 4);
        let start = window.best_of(
            wider.map(|more| (from.saturating_sub(more), to + more)),
            easing,
        )?;
        Some((easing, window.climb(start, easing)))
    });
    let (easing, ((from, to), explained)) = eased
        .chain([(0, straight)])
        .max_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
    let ramp = Some(Ramp {
        len: to - from,
        easing,
    });
    Some((
        Step {
            ramp,
            ..Step::new(window.start + from)
        },
        (explained - present) * information,
    ))
}

/// Whether the values beside abrupt step `j` lean towards the other level. This spares a sharp step
/// the search.
fn is_blunt(fit: &Fit<'_>, j: usize, information: f64) -> bool {
    let (reading, deviations) = (fit.reading(), &fit.rows().deviations);
    let (at, shift) = (reading.steps[j].at, reading.shift(j));
    let room = reading.plateau(j).len().min(reading.plateau(j + 1).len());
    let gain = |half: usize| {
        let pair = |i: usize| {
            let lean = 0.5 * shift * (1.0 - (i as f64 + 0.5) / half as f64);
            2.0 * lean * (deviations[at - 1 - i] - deviations[at + i] - lean)
        };
        information * (0..half).map(pair).sum::<f64>()
    };
    let halves = (0..)
        .map(|power| 1 << power)
        .take_while(|&half| half < room);
    let penalty = fit.problem().penalty();
    halves
        .map(gain)
        .take_while(|&gain| gain > -penalty)
        .any(|gain| gain > 0.1 * penalty)
}

/// The values on a ramp within its window, and the sum of squares that it explains.
type Tried = ((usize, usize), f64);

impl Window {
    fn new(fit: &Fit<'_>, rows: Range<usize>, mut values: Vec<f64>) -> Self {
        let (n, open) = (
            fit.problem().len(),
            fit.problem().space.between(rows.start, rows.end),
        );
        let mean = vector::sum(&values) / values.len() as f64;
        values.iter_mut().for_each(|x| *x -= mean);
        let (squares, mut later) = (vector::dot(&values, &values), values);
        (1..later.len())
            .rev()
            .for_each(|i| later[i - 1] += later[i]);
        Self {
            start: rows.start,
            squares,
            later,
            gaps: [open.start - rows.start, rows.end + 1 - open.end],
            plateaus: [rows.start == 0, rows.end == n]
                .map(|is_end| if is_end { PLATEAU_AT_END } else { PLATEAU }),
        }
    }

    /// `None` unless the ramp leaves a plateau on each side.
    fn explained(&self, (from, to): (usize, usize), easing: u8) -> Option<f64> {
        let (n, len) = (
            self.later.len(),
            to.checked_sub(from).filter(|&len| len >= SHORTEST)?,
        );
        let ramp = Ramp { len, easing };
        let (tail, seen) = (ramp.tail(), len - 2 * ramp.tail());
        let [before, after] = [0, 1].map(|side| {
            ((self.plateaus[side] * seen as f64) as usize)
                .saturating_sub(tail)
                .max(self.gaps[side])
        });
        if from < before || to + after > n {
            return None;
        }
        let (mut along, mut squares) = (self.later[to], (n - to) as f64);
        for start in (from..to).step_by(len.div_ceil(STRETCHES)) {
            let end = to.min(start + len.div_ceil(STRETCHES));
            let share = ramp.share(0.5 * (start + end - 1) as f64 - from as f64);
            along += share * (self.later[start] - self.later[end]);
            squares += share * share * (end - start) as f64;
        }
        let total = (n - to) as f64 + 0.5 * len as f64;
        Some(along * along / (squares - total * total / n as f64))
    }

    fn best_of(
        &self,
        spans: impl IntoIterator<Item = (usize, usize)>,
        easing: u8,
    ) -> Option<Tried> {
        let tried = spans
            .into_iter()
            .filter_map(|span| Some((span, self.explained(span, easing)?)));
        tried.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Moves the ends by ever smaller steps while that explains more.
    fn climb(&self, mut best: Tried, easing: u8) -> Tried {
        let mut step = (best.0.1 - best.0.0).div_ceil(4) as isize;
        while step > 0 {
            let (from, to) = best.0;
            let moves = [
                (-1, 0),
                (1, 0),
                (0, -1),
                (0, 1),
                (-1, -1),
                (1, 1),
                (-1, 1),
                (1, -1),
            ];
            let spans = moves.map(|(a, b)| {
                (
                    from.saturating_add_signed(a * step),
                    to.saturating_add_signed(b * step),
                )
            });
            match self.best_of(spans, easing) {
                Some(next) if next.1 > best.1 => best = next,
                _ => step /= 2,
            }
        }
        best
    }
}

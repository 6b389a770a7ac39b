//! The one scan: every place, for a few widths of each shape.

use std::cell::OnceCell;

use charn_model::engine::vector;

use super::{Search, lens::Lens};
use crate::{
    constants::WILDEST_SCORE,
    reading::{Knots, Move, Shape},
};

/// The information changes slowly from place to place, so it is worked out once for so many.
const WINDOW: usize = 8;

/// What is slid along the series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Template {
    /// At the place 0.
    pub first: Move,
    /// The values after which a step undoes it, if it is an outage.
    pub undone: Option<usize>,
}

/// One template at every place.
pub(super) struct Sweep {
    /// The best place in each window, and its gain.
    pub points: Vec<(usize, f64)>,
    /// The excess kurtosis of the standardized scores, as far as chance does not explain it.
    pub kurtosis: f64,
}

/// A fit's lens, and the sweeps that have been asked of it.
pub(super) struct Scan {
    pub lens: Lens,
    sweeps: Vec<OnceCell<Sweep>>,
}

impl Template {
    /// All of them, for a series of `len` values whose levels last at least `gap`.
    pub fn all(len: usize, gap: usize, widest: usize, bends: bool) -> Vec<Self> {
        let growing = |from: usize, by: usize, to: usize| {
            std::iter::successors(Some(from), move |x| Some(by * x)).take_while(move |&x| x <= to)
        };
        let one = |width: usize, shape: Shape| Self {
            first: Move::new(0, width, shape),
            undone: None,
        };
        let ramps = growing(1, 2, widest).map(|width| one(width, Shape::Straight));
        let outages = growing(gap, 2, len / 8).map(|rows| Self {
            undone: Some(rows),
            ..one(1, Shape::Straight)
        });
        let collapses = growing(1, 4, if widest > 1 { len / 32 } else { 0 })
            .map(|width| one(width, Shape::Fading(8 * width)));
        let humps =
            growing(8, 2, widest.min(len / 12)).map(|width| one(width, Shape::Fading(2 * width)));
        let bend = bends.then(|| one(1, Shape::Bend));
        ramps
            .chain(outages)
            .chain(collapses)
            .chain(humps)
            .chain(bend)
            .collect()
    }

    /// Its moves, if it starts `at` this place.
    pub fn moves(self, at: usize) -> impl Iterator<Item = Move> {
        [Move { at, ..self.first }]
            .into_iter()
            .chain(self.undone.map(|rows| Move::step(at + rows)))
    }

    pub fn draw(self, at: usize, len: usize, knots: &mut Knots) {
        Move { at, ..self.first }.draw(len, knots);
        if let Some(rows) = self.undone {
            knots.extend([
                ((at + rows).min(len), -1.0),
                ((at + rows + 1).min(len), 1.0),
            ]);
        }
    }

    /// The values that its moves take.
    fn extent(self) -> usize {
        self.undone.unwrap_or(self.first.width)
    }
}

impl Scan {
    pub fn new(search: &Search<'_>, lens: Lens) -> Self {
        Self {
            lens,
            sweeps: search.templates.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// The sweep of the template with this `number`, beside the `moves` that the lens was fitted with.
    pub fn sweep(&self, search: &Search<'_>, moves: &[Move], number: usize) -> &Sweep {
        self.sweeps[number].get_or_init(|| sweep(&self.lens, moves, search.templates[number]))
    }
}

fn sweep(lens: &Lens, moves: &[Move], template: Template) -> Sweep {
    let (len, is_bend, extent) = (lens.len, template.first.is_bend(), template.extent());
    let stride = if is_bend { len / 128 } else { extent / 4 }.max(1);
    let (mut pattern, mut knots) = (Knots::new(), Knots::new());
    template.draw(0, len, &mut pattern);
    let mut points = Vec::with_capacity(len / stride / WINDOW + moves.len() + 1);
    let mut standardized = Vec::with_capacity(len / stride + moves.len() + 1);
    for place in 0..=moves.len() {
        let from = place
            .checked_sub(1)
            .map_or(1, |last| moves[last].at + moves[last].width);
        let to = moves
            .get(place)
            .map_or(len, |next| next.at)
            .min(len.saturating_sub(extent));
        if from >= to {
            continue;
        }
        let beside = lens.beside(moves, place, is_bend, Knots::new());
        let (mut inverse, mut holds_until) = (0.0, 0);
        let starts = (from..to).step_by(WINDOW * stride);
        for (start, scores) in starts.zip(lens.scores(&pattern, from..to, stride).chunks(WINDOW)) {
            let best = farthest(scores);
            let at = start + best * stride;
            if at >= holds_until {
                // What is undone again has one information far from other moves. That of the rest grows with the distance.
                let is_local = template.undone.is_some() || template.first.lifetime().is_some();
                let place = if is_local { from.midpoint(to) } else { at };
                template.draw(place, len, &mut knots);
                let seen = beside.see(&knots);
                inverse = if seen.score == 0.0 {
                    0.0
                } else if is_bend {
                    (seen.gain().sqrt() / scores[best]).abs()
                } else {
                    seen.information.sqrt().recip()
                };
                holds_until = if is_local {
                    to
                } else if is_bend {
                    at
                } else {
                    at + (at - from).min(to - at) / 6
                };
            }
            points.push((at, (scores[best] * inverse).powi(2)));
            let tamed = |score: &f64| (score * inverse).clamp(-WILDEST_SCORE, WILDEST_SCORE);
            standardized.extend(scores.iter().map(tamed));
        }
    }
    Sweep {
        points,
        kurtosis: kurtosis(standardized),
    }
}

/// The number of the score that is farthest from 0, among a window's. It takes the place of each size's last bits,
/// so that no comparison needs a branch.
fn farthest(scores: &[f64]) -> usize {
    let last = WINDOW as u64 - 1;
    let keys = scores
        .iter()
        .zip(0..)
        .map(|(score, i)| (score.abs().to_bits() | last) - i);
    (last - (keys.fold(0, u64::max) & last)) as usize
}

/// The excess kurtosis of standardized `scores`, less its standard error. Smooth scores count as fewer.
fn kurtosis(mut scores: Vec<f64>) -> f64 {
    let (count, second) = (scores.len() as f64, vector::dot(&scores, &scores));
    let lagged = vector::dot(scores.get(1..).unwrap_or_default(), &scores);
    let roughness = 2.0 * (second - lagged) - scores.last().map_or(0.0, |last| last * last);
    let independent = 0.5 * count * roughness / second;
    scores.iter_mut().for_each(|score| *score *= *score);
    let excess = count * vector::dot(&scores, &scores) / second.max(count).powi(2) - 3.0;
    // `max` turns NaN into 0.
    (excess - (24.0 / independent).sqrt()).max(0.0)
}

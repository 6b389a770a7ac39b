//! The observed values in standard units, without missing values and spikes.

use std::ops::RangeInclusive;

use charn_model::engine::{Gaps, summary};

use super::{
    Clock, Habit, Input, Scale, Spikes, Values, habit,
    pool::{Array, Pool},
    spikes::{self, Screen, Spike},
};
use crate::{
    Error, Warning,
    constants::{ABSURD, LEAST_NOISE, MOSTLY_TIED, TIED},
};

/// Standardized values are kept where their squares cannot overflow.
const LARGEST: f64 = 1e100;

/// A series as the search sees it. An *index* counts its values; a *row* counts the input's.
#[derive(Clone)]
pub(crate) struct Series {
    /// `(x - centre) / unit`, for `x` on the `scale`.
    pub values: Vec<f64>,
    pub gaps: Gaps,
    pub clock: Clock,
    pub scale: Scale,
    /// What kind of numbers the input holds.
    pub given: Values,
    pub rows: usize,
    pub missing: usize,
    pub centre: f64,
    /// The noise's standard deviation if it were independent; 0 for a constant series.
    pub unit: f64,
    /// The share of values that equal their predecessor, or 0 if the values are continuous.
    pub ties: f64,
    /// The rows of the spikes that were taken out.
    pub outliers: Vec<usize>,
    /// The bursts that were taken out.
    pub habit: Option<Habit>,
    /// What the user should know about the spikes.
    pub warnings: Vec<Warning>,
    /// The moving average that was subtracted from each row; empty if there was none.
    pub average: Vec<f64>,
    pub(super) pool: Pool,
}

impl Series {
    /// With every spike still in it.
    pub fn new(given: &Input<'_>) -> Result<Self, Error> {
        let input = given.data;
        let mut values = summary::observed(input, 0)?;
        if given.scale != Scale::Own {
            values.iter_mut().for_each(|x| *x = given.scale.apply(*x));
        }
        let missing = input.len() - values.len();
        let gaps = if missing == 0 {
            Gaps::default()
        } else {
            Gaps::new(input.iter().map(|x| !x.is_nan()))
        };
        let centre = summary::median(&mut summary::thinned(values.len(), |i| values[i]));
        let (unit, ties) = step_size(&values, centre);
        // Halving first keeps the difference of two huge values finite.
        let (half_centre, factor) = (0.5 * centre, if unit > 0.0 { 2.0 / unit } else { 0.0 });
        values
            .iter_mut()
            .for_each(|x| *x = ((0.5 * *x - half_centre) * factor).clamp(-LARGEST, LARGEST));

        Ok(Self {
            values,
            gaps,
            clock: given.clock.clone(),
            scale: given.scale,
            given: given.values,
            rows: input.len(),
            missing,
            centre,
            unit,
            ties,
            outliers: Vec::new(),
            habit: None,
            warnings: Vec::new(),
            average: Vec::new(),
            pool: Pool::default(),
        })
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Room for one number for each value, all of which the caller must write.
    pub fn array(&self) -> Array {
        self.pool.array(self.len())
    }

    pub fn is_tied(&self) -> bool {
        self.ties >= TIED
    }

    pub fn is_constant(&self) -> bool {
        self.values.iter().all(|&x| x == self.values[0])
    }

    /// The row of the value at `index`, or the number of rows for the index past the end.
    pub fn row(&self, index: usize) -> usize {
        if index < self.len() {
            self.gaps.row(index)
        } else {
            self.rows
        }
    }

    /// The rows at which a change may lie, if it lies at one of these `indices`. Those missing before the
    /// first count too.
    pub fn rows_of(&self, indices: &RangeInclusive<usize>) -> RangeInclusive<usize> {
        self.row(indices.start() - 1) + 1..=self.row(*indices.end())
    }

    /// The row of each value.
    pub fn each_row(&self) -> impl Iterator<Item = usize> + '_ {
        let stretches = self.gaps.stretches(self.len());
        stretches.flat_map(|(indices, row)| row..row + indices.len())
    }

    pub(super) fn without_spikes(
        mut self,
        input: &Input<'_>,
        which: Spikes<'_>,
        screen: Screen,
    ) -> Self {
        let found = match which {
            Spikes::None => Vec::new(),
            Spikes::Plain => spikes::find(&self.values, screen, self.is_tied()),
            Spikes::Beside(subtract_season) => {
                let mut rest = self.values.clone();
                subtract_season(&mut rest, &self);
                let unit = step_size(&rest, 0.0).0.max(LEAST_NOISE);
                rest.iter_mut().for_each(|x| *x /= unit);
                spikes::find(&rest, screen, self.is_tied())
            }
        };
        if !found.is_empty() && self.len() >= found.len() + screen.keep {
            self.remove(input, found);
        }
        self
    }

    /// The series without its bursts, if they are a habit in `rest`: its values less the cycles. In one that mostly
    /// repeats a value, they are all that there is to analyse.
    pub fn without_habit(&self, mut rest: Vec<f64>) -> Option<Self> {
        // In Gaussian noise, four moves in five are below 1.8 standard deviations.
        let mut moves = summary::thinned(rest.len() - 2, |t| (rest[t + 2] - rest[t]).abs());
        let fifth = moves.len() * 4 / 5;
        let unit = (*moves.select_nth_unstable_by(fifth, f64::total_cmp).1 / 1.8)
            .max(step_size(&rest, 0.0).0)
            .max(LEAST_NOISE);
        rest.iter_mut().for_each(|x| *x /= unit);
        let (habit, bursts) = habit::find(&rest).filter(|_| self.ties < MOSTLY_TIED)?;
        let (mut present, mut is_usual) = (vec![false; self.rows], vec![true; self.len()]);
        bursts
            .into_iter()
            .for_each(|burst| is_usual[burst.indices].fill(false));
        self.each_row()
            .zip(&is_usual)
            .for_each(|(row, &is_usual)| present[row] = is_usual);
        let values = Vec::from_iter(
            self.values
                .iter()
                .zip(is_usual)
                .filter(|pair| pair.1)
                .map(|pair| *pair.0),
        );
        (3 * values.len() >= self.len()).then(|| Self {
            values,
            gaps: Gaps::new(present.into_iter()),
            habit: Some(Habit {
                levels: habit.levels.map(|level| level * unit),
                ..habit
            }),
            pool: Pool::default(),
            ..self.clone()
        })
    }

    fn remove(&mut self, input: &Input<'_>, mut found: Vec<Spike>) {
        let input = input.data;
        self.outliers = found
            .iter()
            .map(|spike| self.gaps.row(spike.index))
            .collect();
        let trailing = found
            .iter()
            .rev()
            .zip((0..self.len()).rev())
            .take_while(|(spike, last)| spike.index == *last)
            .count();
        let (mut doomed, mut index) = (found.iter().map(|spike| spike.index).peekable(), 0..);
        self.values.retain(|_| {
            index
                .next()
                .and_then(|index| doomed.next_if_eq(&index))
                .is_none()
        });
        self.warnings
            .extend((trailing > 1).then_some(Warning::ShiftAtEnd { count: trailing }));
        found.retain(|spike| spike.is_absurd());
        if let Some(worst) = found.iter().rev().max_by(|a, b| a.size.total_cmp(&b.size)) {
            let index = self.gaps.row(worst.index);
            self.warnings.push(Warning::ExtremeValues {
                index,
                value: input[index],
                count: found.len(),
            });
        }
        let mut absent = self.outliers.clone();
        if self.missing > 0 {
            absent.extend((0..self.rows).filter(|&row| input[row].is_nan()));
            absent.sort_unstable();
        }
        self.gaps = Gaps::from_missing(absent.into_iter());
    }
}

/// The typical distance between neighbours, as a standard deviation, and the share of ties.
fn step_size(values: &[f64], centre: f64) -> (f64, f64) {
    let half_step = |i: usize| (0.5 * values[i + 1] - 0.5 * values[i]).abs();
    let count = values.len().saturating_sub(1);
    let mut steps = summary::thinned(count, half_step);
    let mut ties =
        steps.iter().filter(|&&step| step == 0.0).count() as f64 / steps.len().max(1) as f64;
    if ties >= TIED {
        steps = (0..count)
            .map(half_step)
            .filter(|&step| step > 0.0)
            .collect();
        let mut some = summary::thinned(values.len(), |i| values[i]);
        some.sort_unstable_by(f64::total_cmp);
        let runs: Vec<usize> = some.chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
        if ties < MOSTLY_TIED
            && 3 * runs.len() > some.len()
            && runs.iter().all(|run| 5 * run < some.len())
        {
            ties = 0.0;
        }
        // Among a few steps, those to and from an absurd value can be the median. If they are the only
        // ones, the size of the other values is all there is to compare them with.
        if (1..10).contains(&steps.len()) {
            let size = Some(0.5 * centre.abs()).filter(|size| size.is_normal());
            let smallest = steps
                .iter()
                .copied()
                .chain(size)
                .fold(f64::INFINITY, f64::min);
            steps.retain(|&step| step < ABSURD * smallest);
            steps.extend(steps.is_empty().then_some(smallest));
        }
    }
    let unit = summary::median(&mut steps) * summary::MAD_TO_SD * std::f64::consts::SQRT_2;
    (
        if unit > 0.0 {
            unit.clamp(1e-300, f64::MAX)
        } else {
            0.0
        },
        ties,
    )
}

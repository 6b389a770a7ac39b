//! Series as people bring them. Each replicate draws its own sizes, shapes and places.

use std::ops::RangeInclusive;

use anyhow::Result;
use charn_benches::draws::{self, DAY, HOUR};
use charn_changepoint::{Change, Detection, Detector};
use charn_simulate::{Random, replicate};

use super::{
    measure::{Trial, share},
    table::Table,
};

/// The values at these times, in seconds from a Monday's midnight. Without labels, the times are rows.
type Draw = fn(&[f64], &mut Random) -> Vec<f64>;

#[derive(Clone, Copy)]
enum Times {
    Rows,
    /// So many seconds apart, which the detector is not told.
    Unlabelled(f64),
    Every(f64),
    /// The same, less a tenth of the rows and one long stretch.
    Holes(f64),
    BusinessDays,
    /// At random, so many seconds apart on average.
    Irregular(f64),
}

/// What happens to a series in its middle half.
#[derive(Clone, Copy)]
enum Move {
    /// Up or down by so much, or by this factor.
    Adds(f64),
    Multiplies(f64),
    /// Each count keeps this share of its events.
    Thins(f64),
    /// So much, spread over 15 to 60 rows along a line or an S.
    Ramps(f64),
}

struct Scene {
    name: &'static str,
    n: usize,
    times: Times,
    draw: Draw,
    change: Move,
    /// How near to the change it must be reported.
    tolerance: usize,
}

#[rustfmt::skip]
fn all() -> Vec<Scene> {
    use Move::{Adds, Multiplies, Ramps, Thins};
    use Times::{BusinessDays, Every, Holes, Irregular, Rows, Unlabelled};
    let scene = |name, n, times, draw, change, tolerance| Scene { name, n, times, draw, change, tolerance };
    vec![
        scene("daily sales, 3 years; 15%", 1095, Every(DAY), draws::sales as Draw, Multiplies(1.15), 7),
        scene("the same, 2 years", 730, Every(DAY), draws::sales, Multiplies(1.15), 7),
        scene("the same, business days", 900, BusinessDays, draws::sales, Multiplies(1.15), 7),
        scene("the same, no labels", 1200, Unlabelled(DAY), draws::sales, Multiplies(1.15), 7),
        scene("office hours, 5 weeks; 30%", 840, Every(HOUR), draws::office, Multiplies(1.3), 8),
        scene("the same, rows absent", 900, Holes(HOUR), draws::office, Multiplies(1.3), 8),
        scene("the same, every 20 minutes, no labels", 2016, Unlabelled(HOUR / 3.0), draws::office, Multiplies(1.3), 12),
        scene("a river sampled at random; 3 sd", 150, Irregular(60.0 * DAY), draws::yearly, Adds(3.0), 4),
        scene("a yearly wave, 2 years of days; 3 sd", 730, Every(DAY), draws::yearly, Adds(3.0), 7),
        scene("a square wave; 2 sd", 900, Rows, draws::square, Adds(2.0), 8),
        scene("a week whose unit changes", 100, Rows, draws::weekly, Multiplies(1000.0), 0),
        scene("a line with 3 bends; 4 sd", 600, Rows, draws::bent, Adds(4.0), 4),
        scene("the same, 300 values", 300, Rows, draws::bent, Adds(4.0), 4),
        scene("storms that fade; 15 sd", 800, Rows, draws::storms, Adds(15.0), 4),
        scene("a slow drift beneath noise; 4 sd", 1000, Rows, draws::drift, Adds(4.0), 4),
        scene("memory on every scale; 3 sd", 1000, Rows, draws::long_memory, Adds(3.0), 8),
        scene("a random walk; 12 sd", 300, Rows, draws::walk, Adds(12.0), 0),
        scene("a price that sticks and leaps; 5 sd", 500, Rows, draws::sticky, Adds(5.0), 8),
        scene("plain noise; a ramp of 6 sd", 400, Rows, draws::plain, Ramps(6.0), 8),
        scene("20 values; 3 sd", 20, Rows, draws::plain, Adds(3.0), 2),
        scene("50 values; 1.5 sd", 50, Rows, draws::plain, Adds(1.5), 5),
        scene("monthly counts; to a third", 72, Every(30.44 * DAY), draws::counts, Thins(1.0 / 3.0), 6),
        scene("fast and slow runs; a third of their distance", 250, Rows, draws::two_modes, Adds(0.33), 4),
    ]
}

/// The share of series that get the right answer, and in which a step of the stated size is found.
pub fn scenes(trial: Trial) -> Result<Table> {
    let mut table = Table::new(
        "Scene; its change",
        &[
            "Right, no change",
            "Right, changed",
            "Found at `detectable_shift`",
        ],
    );
    for scene in all() {
        let seed = trial.seed_of(scene.name, [scene.n, 0]);
        let outcomes = replicate(seed, trial.reps, |random| scene.outcomes(random));
        let outcomes: Vec<[bool; 3]> = outcomes.into_iter().collect::<Result<_>>()?;
        table.push(
            scene.name,
            (0..3)
                .map(|column| share(&outcomes, |row| row[column]))
                .collect(),
        );
    }
    Ok(table.with_means())
}

impl Scene {
    fn outcomes(&self, random: &mut Random) -> Result<[bool; 3]> {
        let (n, times) = (self.n, self.times.draw(self.n, random));
        let detect = |values: &[f64]| -> Result<Detection> {
            Ok(match self.times {
                Times::Rows | Times::Unlabelled(_) => Detector::default().detect(values)?,
                _ => Detector::default().detect_at(values, times.iter().copied())?,
            })
        };
        let values = (self.draw)(&times, random);
        let calm = detect(&values)?;

        let at = n / 4 + (random.uniform() * 0.5 * n as f64) as usize;
        let (changed, rows) = self.change.apply(&values, at, random);
        let near = rows.start() - self.tolerance..=rows.end() + self.tolerance;
        let is_right =
            matches!(detect(&changed)?.changes(), [only] if near.contains(&only.index()));

        let at = (n as f64 * (0.45 + 0.1 * random.uniform())) as usize;
        let size = calm.detectable_shift();
        let is_there = |change: &Change| change.index().abs_diff(at) <= n / 10;
        let is_found = size.is_finite()
            && detect(&Move::Adds(size).apply(&values, at, random).0)?
                .changes()
                .iter()
                .any(is_there);
        Ok([calm.changes().is_empty(), is_right, is_found])
    }
}

impl Times {
    fn draw(self, n: usize, random: &mut Random) -> Vec<f64> {
        let ticks = |step: f64| (0..).map(move |row| f64::from(row) * step);
        match self {
            Self::Rows => ticks(1.0).take(n).collect(),
            Self::Every(step) | Self::Unlabelled(step) => ticks(step).take(n).collect(),
            Self::Holes(step) => {
                let is_kept =
                    |time: &f64| random.uniform() > 0.1 && !(300.0..340.0).contains(&(time / step));
                ticks(step).filter(is_kept).take(n).collect()
            }
            Self::BusinessDays => ticks(DAY)
                .filter(|&time| !draws::is_weekend(time))
                .take(n)
                .collect(),
            Self::Irregular(step) => {
                let next = |time: &f64| Some(time + 2.0 * step * random.uniform());
                std::iter::successors(Some(0.0), next).take(n).collect()
            }
        }
    }
}

impl Move {
    /// The values with this change from row `at` on, and the rows that it takes.
    fn apply(
        self,
        values: &[f64],
        at: usize,
        random: &mut Random,
    ) -> (Vec<f64>, RangeInclusive<usize>) {
        let (sign, is_straight) = (random.normal().signum(), random.uniform() < 0.5);
        let rows = if let Self::Ramps(_) = self {
            15 + (45.0 * random.uniform()) as usize
        } else {
            0
        };
        let mut changed = values.to_vec();
        for (i, value) in changed[at..].iter_mut().enumerate() {
            let share = (i as f64 / rows as f64).min(1.0);
            *value = match self {
                Self::Adds(size) => *value + sign * size,
                Self::Multiplies(factor) => *value * factor.powf(sign),
                Self::Thins(kept) => (0..*value as usize)
                    .filter(|_| random.uniform() < kept)
                    .count() as f64,
                Self::Ramps(size) if is_straight => *value + sign * size * share,
                Self::Ramps(size) => {
                    *value + sign * size * (share * std::f64::consts::FRAC_PI_2).sin().powi(2)
                }
            };
        }
        (changed, at..=at + rows)
    }
}

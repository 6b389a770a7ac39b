//! Kinds of series that take the detector's slow paths.

use charn_model::{Model, Random, mean::Ar, noise::Student, scale::Garch};
use charn_simulate::Simulation;

use crate::draws::{self, DAY, HOUR};

/// A way to draw series of any length.
#[derive(Clone, Copy)]
pub struct Kind {
    /// A few words.
    pub name: &'static str,
    /// The seconds between rows, if they have dates.
    pub step: Option<f64>,
    draw: fn(&[f64], &mut Random) -> Vec<f64>,
    /// What a value becomes at the higher of two levels.
    raise: fn(f64, &mut Random) -> f64,
}

impl Kind {
    /// The time of each of `n` rows: in seconds if they have dates, and else in rows.
    pub fn times(&self, n: usize) -> Vec<f64> {
        (0..n)
            .map(|row| row as f64 * self.step.unwrap_or(1.0))
            .collect()
    }

    /// `n` values whose level goes up and down at so many uneven `steps`.
    pub fn series(&self, n: usize, steps: usize, random: &mut Random) -> Vec<f64> {
        let mut values = (self.draw)(&self.times(n), random);
        let place = |step: usize| {
            ((step as f64 + 0.7 + 0.6 * random.uniform()) * n as f64) as usize / (steps + 1)
        };
        let places = Vec::from_iter((0..steps).map(place));
        for pair in places.chunks(2) {
            let higher = &mut values[pair[0]..pair.get(1).copied().unwrap_or(n)];
            higher
                .iter_mut()
                .for_each(|value| *value = (self.raise)(*value, random));
        }
        values
    }
}

/// Gaussian noise, against which the others are measured.
pub const PLAIN: Kind = Kind {
    name: "plain noise",
    step: None,
    draw: draws::plain,
    raise: |x, _| x + 1.5,
};

/// Kinds that come by the million.
pub const LONG: [Kind; 8] = [
    Kind {
        name: "a walk",
        draw: draws::walk,
        raise: |x, _| x + 15.0,
        ..PLAIN
    },
    Kind {
        name: "GARCH",
        draw: volatile,
        ..PLAIN
    },
    Kind {
        name: "a trend",
        draw: sloping,
        ..PLAIN
    },
    Kind {
        name: "minutes",
        step: Some(60.0),
        draw: draws::load,
        raise: |x, _| 1.15 * x,
    },
    Kind {
        name: "storms",
        draw: draws::storms,
        raise: |x, _| x + 15.0,
        ..PLAIN
    },
    Kind {
        name: "counts",
        draw: draws::counts,
        raise: |x, random| x + draws::poisson(2.0, random),
        ..PLAIN
    },
    Kind {
        name: "a bursty server",
        step: Some(300.0),
        draw: draws::bursts,
        raise: |x, _| x + 1.0,
    },
    Kind {
        name: "heavy-tailed mentions",
        step: Some(300.0),
        draw: draws::mentions,
        raise: |x, random| x + draws::poisson(4.0, random),
    },
];

/// Shorter kinds, each with its length and its number of steps.
pub const SCENES: [(Kind, usize, usize); 7] = [
    (
        Kind {
            name: "daily sales",
            step: Some(DAY),
            draw: draws::sales,
            raise: |x, _| 1.15 * x,
        },
        1095,
        1,
    ),
    (
        Kind {
            name: "hourly load",
            step: Some(HOUR),
            draw: draws::load,
            raise: |x, _| 1.25 * x,
        },
        1344,
        1,
    ),
    (
        Kind {
            name: "a yearly wave",
            step: Some(DAY),
            draw: draws::yearly,
            ..PLAIN
        },
        730,
        0,
    ),
    (
        Kind {
            name: "a bent line",
            draw: draws::bent,
            ..PLAIN
        },
        600,
        0,
    ),
    (LONG[4], 2000, 0),
    (LONG[6], 4032, 0),
    (LONG[7], 4032, 0),
];

fn volatile(times: &[f64], random: &mut Random) -> Vec<f64> {
    let mut draw = || -> crate::Built<Vec<f64>> {
        let model = Model::new(
            Ar::constant(),
            Garch::new(0.05, &[0.1], 0.85)?,
            Student::new(6.0)?,
        );
        Ok(Simulation::new(model, times.len())?
            .sample(random)?
            .into_values())
    };
    draw().expect("these parameters are valid")
}

fn sloping(times: &[f64], random: &mut Random) -> Vec<f64> {
    let noise = draws::plain(times, random);
    times
        .iter()
        .zip(noise)
        .map(|(row, noise)| 5.0 * row / times.len() as f64 + noise)
        .collect()
}

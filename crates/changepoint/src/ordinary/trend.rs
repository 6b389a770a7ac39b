//! A line or a polynomial. Its bends are moves.

use std::ops::RangeInclusive;

use super::{Component, Regime};
use crate::{
    Trend,
    constants::{CURVE_CHARGE, LINE_CHARGES, MAX_DEGREE, VALUES_PER_TERM},
    prepare::Problem,
    reading::{Reading, Term},
};

/// Powers of the time, and what they must gain in a steady series and in a drifting one.
struct Powers {
    degrees: RangeInclusive<i32>,
    charges: [Option<f64>; 2],
}

pub(super) fn components(problem: &Problem<'_>) -> Vec<Box<dyn Component>> {
    let powers = |degrees, charges| Box::new(Powers { degrees, charges }) as Box<dyn Component>;
    let (given, curved) = ([Some(0.0); 2], [Some(CURVE_CHARGE); 2]);
    let most = (problem.len() / VALUES_PER_TERM).clamp(2, MAX_DEGREE as usize) as i32;
    match problem.options.trend {
        // Whoever asks only whether the slope has changed takes a slope for granted.
        Trend::Auto if problem.options.asks_only_of_a_slope() => vec![
            powers(1..=1, given),
            powers(2..=2, [Some(CURVE_CHARGE), None]),
        ],
        // A drift has a direction, so there the line costs little.
        Trend::Auto => vec![
            powers(1..=1, [Some(LINE_CHARGES.0), Some(LINE_CHARGES.1)]),
            powers(1..=2, [Some(CURVE_CHARGE), None]),
        ],
        Trend::Linear | Trend::Bent => vec![powers(1..=1, given)],
        Trend::Curved => (3..=most)
            .map(|degree| powers(3..=degree, curved))
            .chain([powers(1..=2, given)])
            .collect(),
        Trend::None | Trend::MovingAverage(_) => Vec::new(),
    }
}

impl Component for Powers {
    fn columns(&self, problem: &Problem<'_>) -> Vec<Vec<f64>> {
        let each = self.degrees.clone();
        each.map(|degree| Term::Power(degree).heights(problem.series))
            .collect()
    }

    fn charge(&self, regime: Regime) -> Option<f64> {
        self.charges[usize::from(regime == Regime::Drifting)]
    }

    fn is_line(&self) -> bool {
        self.degrees == (1..=1)
    }

    fn write(&self, sizes: &[f64], reading: &mut Reading) {
        for (degree, &size) in self.degrees.clone().zip(sizes) {
            reading.trend.add(Term::Power(degree), size);
        }
    }
}

//! Chooses how freely the slow component moves, by its marginal likelihood.

use super::{Cells, Fit};
use crate::{
    constants::LEAST_REACH,
    reading::{Slow, Step},
};

/// Each reach that is tried is this many times the last.
const GROWTH: f64 = 1.7;

pub(super) struct Choice {
    pub reach: f64,
    pub stiffness: f64,
    /// Minus twice the marginal log-likelihood, on the scale of the cells' sum of squares.
    misfit: f64,
}

/// The cells at the best stiffness, and that choice. The search ends once the misfit has risen twice.
pub(super) fn choose<'a, 'p>(mut cells: Cells<'a, 'p>) -> (Cells<'a, 'p>, Choice) {
    let (n, rigid) = (cells.fit.problem().len() as f64, cells.rigid());
    let least = LEAST_REACH.max(2.0 * cells.slow.map_or(0, |slow| slow.stride) as f64);
    let mut best = Choice {
        reach: n,
        stiffness: cells.stiffness_for(n),
        misfit: f64::INFINITY,
    };
    let mut tried = |cells: Cells<'a, 'p>, reach: f64| {
        let stiffness = cells.stiffness_for(reach);
        let cells = cells.stiffened(stiffness);
        let misfit = cells.misfit() + cells.slow_charge(&rigid);
        if misfit < best.misfit {
            best = Choice {
                reach,
                stiffness,
                misfit,
            };
        }
        (cells, best.reach)
    };
    let (mut reach, mut so_far) = (least, n);
    while reach < n.min(so_far * GROWTH.powf(2.5)) {
        (cells, so_far) = tried(cells, reach);
        reach *= GROWTH;
    }
    // The variance of a step beside it is as uncertain as the reach.
    for factor in [GROWTH.sqrt(), GROWTH.powf(0.25)] {
        for reach in [(so_far / factor).max(least), so_far * factor] {
            (cells, so_far) = tried(cells, reach);
        }
    }
    (cells.stiffened(best.stiffness), best)
}

/// What a slow component would gain beside these `steps` alone, over none, were the model fixed.
pub(crate) fn slow_advantage(fit: &Fit<'_>, steps: &[Step]) -> f64 {
    let slow = Slow::flat(fit.problem().len());
    let cells = Cells::with_slow(fit, steps, &slow);
    let rigid = cells.rigid().stiffness;
    let cells = cells.stiffened(rigid);
    cells.misfit() - choose(cells).1.misfit
}

#[cfg(test)]
mod tests {
    use ndarray::ArrayView1;

    use super::*;
    use crate::{
        Options,
        fit::estimate,
        prepare::{Clock, Input, Problem, Scale, Series, Values},
        reading::Reading,
    };

    /// In closed form: the difference `d` of the means of two knots has the variance `1/2 + 1/stiffness`
    /// under noise of variance 1. A free step between them would gain `d^2` over that.
    #[test]
    fn two_knots_have_the_likelihood_of_their_difference() {
        let data = [0.0, 1.0, -1.0, 0.4, 2.0, 3.5, 1.2, 2.5];
        let data = ArrayView1::from(&data);
        let input = Input {
            data,
            clock: Clock::of_rows(8),
            values: Values::of(data),
            scale: Scale::Own,
        };
        let (options, series) = (Options::default().min_gap(2), Series::new(&input).unwrap());
        let problem = Problem::new(&options, &series).unwrap();
        let slow = Slow {
            stiffness: 3.0,
            ..Slow::flat(8)
        };
        let fit = estimate::as_it_is(
            &problem,
            Reading {
                slow: Some(slow),
                ..Reading::blank(&problem, &[])
            },
        );

        let cells = Cells::new(&fit);
        let (difference, variance) = (2.2 / series.unit, 0.5 + 1.0 / 3.0);
        let [(4, gain)] = cells.link_gains()[..] else {
            panic!()
        };
        assert!((gain - difference * difference / variance).abs() < 1e-9);
        assert!((cells.slow_charge(&cells.rigid()) - (variance / 0.5).ln()).abs() < 1e-3);
    }
}

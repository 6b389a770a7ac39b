//! Finds cycles: the strongest line of the spectrum becomes a fitted wave.

mod periodogram;

use std::borrow::Cow;

use charn_model::engine::{Gaps, vector};

use self::periodogram::{Spectrum, detrended};
use crate::{
    Period,
    constants::{
        COMMON_PERIODS, HARMONIC_RATIO, MANY_CYCLES, MOST_WAVES, PLENTY, SHORT_PERIOD, SIDEBAND,
    },
    prepare::Problem,
    reading::Wave,
};

/// A long series is first searched in a stretch of this length.
const STRETCH: usize = 16_384;
const MAX_HARMONICS: usize = 200;

/// The cycles that the options give, or that the spectrum shows.
pub(crate) fn find_waves(problem: &Problem<'_>) -> Vec<Wave> {
    let (options, series) = (problem.options, problem.series);
    let (given, most) = match options.period {
        Period::Auto => (None, MOST_WAVES),
        Period::Rows(rows) => (Some(rows), 1),
        Period::None => (None, 0),
    };
    let (mut waves, mut rest) = (Vec::new(), Cow::from(&series.values));
    while waves.len() < most {
        let Some(wave) = find_wave(&rest, &series.gaps, given, &options.likely_periods) else {
            break;
        };
        // A cycle whose strength drifts leaves lines beside its own. The noise model takes those.
        let drifts = |old: &Wave| {
            let harmonic = old.period / wave.period;
            harmonic.round() >= 1.0
                && (harmonic - harmonic.round()).abs() * series.rows as f64 / old.period < SIDEBAND
        };
        if waves.iter().any(drifts) {
            break;
        }
        wave.add_to(rest.to_mut(), &series.gaps, -1.0);

        waves.push(wave);
    }
    waves
}

/// The clearest cycle of `values`, or the one with the `given` period, fitted to them.
fn find_wave(values: &[f64], gaps: &Gaps, given: Option<f64>, likely: &[f64]) -> Option<Wave> {
    let rows = gaps.row(values.len().checked_sub(1)?) + 1;
    let on_rows = if rows > values.len() {
        Cow::from(spread_out(values, gaps, rows))
    } else {
        Cow::from(values)
    };
    // A short cycle shows in any long stretch. If there is none, means of blocks show the long ones.
    let has_short = |stretch: &[f64]| {
        Spectrum::new(stretch)
            .and_then(|s| s.period(likely))
            .is_some_and(|p| p * MANY_CYCLES < STRETCH as f64)
    };
    let whole =
        rows <= 2 * STRETCH || given.is_some() || has_short(&on_rows[rows / 2..][..STRETCH]);
    let block = if whole {
        1
    } else {
        (rows / STRETCH).next_power_of_two()
    };
    let spectrum = if whole {
        Spectrum::new(&on_rows)?
    } else {
        Spectrum::new(
            &on_rows
                .chunks_exact(block)
                .map(vector::sum)
                .collect::<Vec<_>>(),
        )?
    };
    let period = given.or_else(|| {
        spectrum.period(
            &likely
                .iter()
                .map(|period| period / block as f64)
                .collect::<Vec<_>>(),
        )
    })?;
    let most = ((period / 2.0 + 1e-9) as usize).min(MAX_HARMONICS);
    let stands_out =
        |h: &usize| spectrum.ratio(*h as f64 / period) > HARMONIC_RATIO + (*h as f64).ln();
    let mut harmonics: Vec<usize> = (1..=most).filter(|h| *h == 1 || stands_out(h)).collect();

    let (many, period) = (spectrum.rows / period >= MANY_CYCLES, period * block as f64);
    // A short season that is given is cheap to fit whole, and its lines hide each other in a short series.
    if given.is_some() && period.fract() == 0.0 && period <= SHORT_PERIOD {
        harmonics = (1..=most).collect();
    }
    let (mut wave, mut rest) = (Wave::new(period, harmonics, rows), detrended(values));
    wave.absorb(&mut rest, gaps, f64::INFINITY);
    wave.add_to(&mut rest, gaps, 1.0);
    let expected = period <= SHORT_PERIOD
        || likely.contains(&period)
        || (many && COMMON_PERIODS.contains(&period));

    wave.square = given.is_none() && !expected && wave.is_square(&rest, gaps);
    wave.certain =
        given.is_some() || (many && !wave.square && (expected || rows as f64 / period >= PLENTY));
    Some(wave)
}

/// `values` on their rows, with straight lines across the gaps. Zeros there would turn regular
/// gaps, such as weekends, into a cycle.
fn spread_out(values: &[f64], gaps: &Gaps, rows: usize) -> Vec<f64> {
    let mut out = Vec::with_capacity(rows);
    for (indices, row) in gaps.stretches(values.len()) {
        let next = values[indices.start];
        let (last, steps) = (
            out.last().copied().unwrap_or(next),
            (row + 1 - out.len()) as f64,
        );
        out.extend((1..=row - out.len()).map(|i| last + (next - last) * i as f64 / steps));
        out.extend(&values[indices]);
    }
    out
}

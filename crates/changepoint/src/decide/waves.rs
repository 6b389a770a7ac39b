//! A second estimate of the profiles, once the steps are known.

use charn_model::engine::vector;

use crate::{fit::Fit, reading::Wave, season};

/// Two profiles are compared by their means over this many stretches of the series.
const STRETCHES: usize = 64;

/// `lines`, with the waves of `fit` estimated again beside its steps; `None` if that moves them by less
/// than a step must explain. Several steps leave an echo in a profile that has only a few repeats.
pub(super) fn sharper_waves(fit: &Fit<'_>, lines: &[Wave]) -> Option<Vec<Wave>> {
    let (reading, problem, series) = (fit.reading(), fit.problem(), fit.problem().series);
    if reading.count() < 2 || reading.waves.is_empty() {
        return None;
    }
    let deviations = &fit.rows().deviations;
    let mut values = vec![0.0; series.len()];
    reading
        .waves
        .iter()
        .for_each(|wave| wave.subtract_from(&mut values, series));
    values
        .iter_mut()
        .zip(deviations.iter())
        .for_each(|(x, deviation)| *x = deviation - *x);
    let waves = season::again(&mut values, series, &reading.waves);

    vector::add_scaled(&mut values, -1.0, deviations);
    let moved: f64 = values
        .chunks(series.len().div_ceil(STRETCHES))
        .map(|part| vector::sum(part).powi(2) / part.len() as f64)
        .sum();
    let newest = |line: &Wave| {
        waves
            .iter()
            .find(|wave| wave.dial.period == line.dial.period)
            .unwrap_or(line)
            .clone()
    };
    (moved * fit.information(0..series.len()) > problem.penalty())
        .then(|| lines.iter().map(newest).collect())
}

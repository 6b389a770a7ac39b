//! Estimation: each function turns a fit into the fit of another reading.

use std::sync::Arc;

use charn_model::{
    Model, Past,
    engine::{Sample, summary, vector},
    noise::Gaussian,
};

use super::{Cells, Fit, cells::Update, deviations};
use crate::{
    prepare::{Array, Problem, overlap},
    reading::{Move, Path, Reading},
};

/// A gain in log-likelihood too small to affect any decision.
const TOLERANCE: f64 = 0.05;

/// Whether the families of the noise model are chosen anew, or only their parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Families {
    Choose,
    Keep,
}

/// Estimates the noise model of a `reading` whose sizes are right but for a common level. Only that level moves.
pub(crate) fn as_it_is<'a>(problem: &'a Problem<'a>, mut reading: Reading) -> Fit<'a> {
    let mut deviations = deviations(problem.series, &reading);
    let mean = vector::sum(&deviations) / deviations.len() as f64;
    deviations.iter_mut().for_each(|x| *x -= mean);
    reading.levels.iter_mut().for_each(|level| *level += mean);
    with_model(problem, reading, deviations, Families::Choose)
}

/// Estimates the levels and the noise model from nothing, for the moves and curves of `reading`.
pub(crate) fn afresh<'a>(problem: &'a Problem<'a>, mut reading: Reading) -> Fit<'a> {
    reading.levels.fill(0.0);
    let segments = 0..reading.levels.len();
    let reading = centred(problem, reading, segments);
    let deviations = deviations(problem.series, &reading);
    with_levels(with_model(problem, reading, deviations, Families::Choose))
}

/// Estimates the noise model, then the levels.
pub(crate) fn again(fit: Fit<'_>, families: Families) -> Fit<'_> {
    let (problem, (reading, deviations)) = (fit.problem, fit.into_parts());
    with_levels(with_model(problem, reading, deviations, families))
}

/// Chooses the noise model anew, unless that fits worse. The choice starts from nothing, and for awkward
/// noise it can end far short of where the last one did.
pub(crate) fn improved(fit: Fit<'_>) -> Fit<'_> {
    let (cost, old) = (fit.cost(), fit.clone());
    let new = again(fit, Families::Choose);
    if new.cost() > cost + old.problem.log_n() {
        again(old, Families::Keep)
    } else {
        new
    }
}

/// Chooses the noise model anew, with a scale that does not follow the steps.
pub(crate) fn with_free_scale(mut fit: Fit<'_>) -> Fit<'_> {
    if !fit.reading.variance_by_segment {
        return improved(fit);
    }
    fit.reading.variance_by_segment = false;
    again(fit, Families::Choose)
}

/// With a variance for each segment and Gaussian noise, which draws outliers into the wilder
/// segment; `None` if the options or the segments do not allow it.
pub(crate) fn with_variance_by_segment<'a>(fit: &Fit<'a>) -> Option<Fit<'a>> {
    let scale = fit.reading.scale_by_segment()?;
    fit.problem.selector.with_scale(scale.clone())?;
    let mut start = fit.clone();
    start.reading.model =
        Model::from_shared(fit.reading.model.mean().clone(), scale, Arc::new(Gaussian));
    start.reading.variance_by_segment = true;
    Some(again(start, Families::Keep))
}

/// Replaces the steps and estimates the levels, under the same noise model.
pub(crate) fn with_steps(fit: Fit<'_>, steps: Vec<Move>) -> Fit<'_> {
    let (problem, old) = (fit.problem, fit.into_reading());
    let mut reading = Reading {
        levels: vec![0.0; steps.len() + 1],
        steps,
        recoveries: Path::default(),
        slow: Path::default(),
        ..old.clone()
    };
    let mut fresh = Vec::new();
    for j in 0..reading.levels.len() {
        let segment = reading.segment(j);
        let before = old.segment_at(segment.start.midpoint(segment.end));
        // A segment that only moved its ends a little keeps its level.
        let shared = overlap(&segment, &old.segment(before)).len();
        if 10 * shared >= 9 * segment.len().max(old.segment(before).len()) {
            reading.levels[j] = old.levels[before];
        } else {
            fresh.push(j);
        }
    }
    match reading
        .scale_by_segment()
        .filter(|_| old.variance_by_segment)
    {
        Some(scale) => {
            reading.model =
                Model::from_shared(old.model.mean().clone(), scale, old.model.noise().clone())
        }
        None => reading.variance_by_segment = false,
    }
    with_levels(Fit::evaluated(
        problem,
        centred(problem, reading, fresh.into_iter()),
    ))
}

/// As [`with_steps`], for the known steps and new ones at `changes`.
pub(crate) fn with_changes<'a>(fit: Fit<'a>, changes: &[usize]) -> Fit<'a> {
    let steps = fit.reading().steps_with(changes);
    with_steps(fit, steps)
}

/// As [`with_steps`], for the same steps at other places. Moves that are tiny against their segments
/// leave every estimate as it is.
pub(crate) fn with_places(mut fit: Fit<'_>, steps: Vec<Move>) -> Fit<'_> {
    let slight = |j: usize| {
        let (old, new) = (fit.reading.steps[j], steps[j]);
        let room = fit
            .reading
            .segment(j)
            .len()
            .min(fit.reading.segment(j + 1).len());
        old.shape == new.shape && 1000 * old.at.abs_diff(new.at) <= room
    };
    if (0..steps.len()).all(slight) {
        fit.reading.steps = steps;
        fit
    } else {
        with_steps(fit, steps)
    }
}

/// Estimates the noise model from the `deviations`.
fn with_model<'a>(
    problem: &'a Problem<'a>,
    mut reading: Reading,
    mut deviations: Array,
    families: Families,
) -> Fit<'a> {
    let series = problem.series;
    let gradual = reading.gradual_shifts();
    let sample = Sample::new(&deviations, &series.gaps, &gradual);
    let by_segment = reading
        .variance_by_segment
        .then(|| problem.selector.with_scale(reading.scale_by_segment()?))
        .flatten();
    reading.variance_by_segment = by_segment.is_some();
    let selector = by_segment.unwrap_or_else(|| problem.selector.clone());
    reading.model = match families {
        Families::Choose => selector.select(&sample),
        Families::Keep => selector.refit(&reading.model, &sample),
    };
    // Scoring cannot find narrow modes from afar. Their mixture has the mean of the deviations.
    if reading.has_two_modes() {
        let mean = vector::sum(&deviations) / deviations.len() as f64;
        deviations.iter_mut().for_each(|x| *x -= mean);
        reading.levels.iter_mut().for_each(|level| *level += mean);
    }
    Fit::scored(problem, reading, deviations)
}

/// Scoring steps for the levels and the curves.
fn with_levels(mut fit: Fit<'_>) -> Fit<'_> {
    let problem = fit.problem;
    // What is left to gain is shared among the levels.
    let tolerance = TOLERANCE * (0.1 * fit.reading.levels.len() as f64).max(1.0);
    for round in 0..6 {
        let update = Cells::new(&fit).update();
        // The levels of a short series are cheap to get exactly.
        if update.gain < tolerance && (round > 0 || update.gain < 1e-6 || problem.len() > 10_000) {
            break;
        }
        let (best, before) = (fit.log_likelihood, fit.into_reading());
        fit = Fit::evaluated(problem, updated(before.clone(), &update, 1.0));
        if fit.log_likelihood < best - 1.0 {
            fit = Fit::evaluated(problem, updated(before, &update, 0.3));
        }
        // A step on a quadratic likelihood gains what it promised, and then none is left.
        let surprise = fit.log_likelihood - best - update.gain;
        if surprise.abs() < tolerance && update.gain.is_finite() {
            break;
        }
    }
    fit
}

/// `reading` after this `share` of a scoring step.
fn updated(mut reading: Reading, update: &Update, share: f64) -> Reading {
    let corrections = reading
        .waves
        .iter_mut()
        .flat_map(|wave| &mut wave.correction.coefficients);
    let all = reading
        .levels
        .iter_mut()
        .chain(corrections)
        .chain(&mut reading.trend.coefficients);
    all.zip(update.levels.iter().chain(&update.coefficients))
        .filter(|pair| pair.1.is_finite())
        .for_each(|(x, by)| *x += share * by);
    reading
}

/// Sets the levels of `segments`, which are 0, to the means of their values with outliers drawn in.
fn centred(
    problem: &Problem<'_>,
    mut reading: Reading,
    segments: impl Iterator<Item = usize>,
) -> Reading {
    let series = problem.series;
    let unclipped = series.is_tied() || problem.selector.trusts_every_value();
    let is_bare =
        !reading.has_curve() && reading.waves.is_empty() && reading.passing.heights().is_none();
    let deviations = (!is_bare).then(|| deviations(series, &reading));
    let values = deviations.as_deref().unwrap_or(&series.values);
    for j in segments {
        let part = &values[reading.plateau(j)];
        let mut some: Vec<f64> = part
            .iter()
            .step_by(part.len().div_ceil(64) | 1)
            .copied()
            .collect();
        if reading.has_two_modes() {
            reading.levels[j] = aligned(&reading.model, some);
            continue;
        }
        let median = summary::median(&mut some);
        some.iter_mut().for_each(|x| *x = (*x - median).abs());
        let limit = if unclipped {
            f64::INFINITY
        } else {
            4.0 * summary::median(&mut some)
        };
        reading.levels[j] = median + vector::clipped_sum(part, median, limit) / part.len() as f64;
    }
    reading
}

/// The level at which the modes of the `model` lie best on `some` values.
fn aligned(model: &Model, mut some: Vec<f64>) -> f64 {
    some.sort_unstable_by(f64::total_cmp);
    let (noise, sd) = (
        model.noise(),
        model.scale().variance(&Past::new(&[])).sqrt(),
    );
    let levels = (0..5).map(|fifth| some[some.len() * (2 * fifth + 1) / 10] - sd * noise.mode());
    let likelihood = |level: f64| {
        some.iter()
            .map(|x| noise.log_density((x - level) / sd))
            .sum::<f64>()
    };
    levels
        .max_by(|&a, &b| likelihood(a).total_cmp(&likelihood(b)))
        .unwrap_or(0.0)
}

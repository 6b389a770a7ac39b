//! The strategies and limits that reshape the default analysis. Each starts from its decision, so
//! that the model is one that no unmodelled change has distorted.

use std::ops::Range;

use crate::{
    Error, Options, Rule, Strategy, Warning,
    analysis::{self, Pick},
    evidence::Local,
    fit::{Dependence, Fit, Step},
    paper,
    problem::{Problem, overlap},
    search::{self, Sums},
};

/// The scan of every index is exact, and affordable, up to this many cells of its table.
const EXHAUSTIVE: usize = 4_000_000;

/// A change lies surely outside an area if less than this share of its likelihood lies inside.
const SURELY: f64 = 0.002;

/// The paper's curve of `varpi` against the index.
pub(crate) type PaperCurve = Vec<(usize, f64)>;

/// Sets the steps that the options call for. Returns the paper's curve under its rule.
pub(crate) fn apply(
    fit: &mut Fit<'_>,
    warnings: &mut Vec<Warning>,
) -> Result<Option<PaperCurve>, Error> {
    let options = fit.problem.options;
    if let Rule::Paper(zeta) = options.rule {
        warnings.push(Warning::PaperRule);
        return by_paper(fit, zeta).map(Some);
    }
    if options.strategy == Strategy::S3 {
        sequentially(fit);
    }
    if let Some(count) = options
        .changes
        .filter(|&count| count > fit.explanation.count())
    {
        set_count(fit, count)?;
    }
    Ok(None)
}

/// The most changes to report, if the options limit them.
pub(crate) fn limit(options: &Options) -> Option<usize> {
    options.changes.or(if options.strategy == Strategy::S1 {
        Some(1)
    } else {
        options.max_changes
    })
}

/// The changes that an open search finds, and that surely lie in no area. Left out of the model
/// they would pass for autocorrelation, and hide a change in an area or stand in for one.
pub(crate) fn outside_areas(problem: &mut Problem<'_>) -> Vec<usize> {
    if problem.space.areas.is_empty() || problem.options.rule != Rule::Calibrated {
        return Vec::new();
    }
    let areas = std::mem::take(&mut problem.space.areas);
    let mut fit = Fit::new(problem);
    let is_outside =
        |places: Range<usize>| areas.iter().all(|area| overlap(area, &places).is_empty());
    let mut found = Vec::new();
    // The quickest search finds too many changes, so if it finds none outside, none there matters.
    let rough = fit.eager_steps(&fit.explanation, if fit.len() < 200 { 1 } else { 4 }, false);
    if rough
        .iter()
        .any(|step| !step.known && is_outside(step.at..step.at + 1))
    {
        analysis::analyse(&mut fit);
        let posteriors = fit.relocated(Pick::Mode, Dependence::of(&fit)).1;
        for (j, posterior) in fit.explanation.found().zip(posteriors) {
            let places = posterior.quantile(SURELY)..posterior.quantile(1.0 - SURELY) + 1;
            found.extend(is_outside(places).then_some(fit.explanation.steps[j].at));
        }
    }
    problem.space.areas = areas;
    found
}

/// The best `count` changes, which are more than the significant ones.
fn set_count(fit: &mut Fit<'_>, count: usize) -> Result<(), Error> {
    let (space, sums) = (&fit.problem.space, Sums::of_fit(fit));
    let small = count.saturating_mul(space.len) <= EXHAUSTIVE;
    let mut candidates = if small {
        (1..space.len).collect()
    } else {
        search::candidates(&sums, space, 10.0)
    };
    candidates.extend(fit.explanation.found().map(|j| fit.explanation.steps[j].at));
    candidates.extend((0..space.len).step_by((space.len / count / 4).max(1)));
    candidates.sort_unstable();
    candidates.dedup();
    let changes = search::exactly(&sums, space, &candidates, count).ok_or(Error::NoRoom {
        changes: count,
        min_gap: space.gap,
    })?;
    set_changes(fit, &changes);
    fit.relocate(Pick::Mode, Dependence::NONE);
    fit.refit(true);
    Ok(())
}

fn set_changes(fit: &mut Fit<'_>, changes: &[usize]) {
    let mut steps = fit.explanation.steps_where(|_| false);
    steps.extend(changes.iter().map(|&at| Step::new(at)));
    steps.sort_by_key(|step| step.at);
    fit.set_steps(steps);
}

/// S3: each area is tested in the window from the last change found to the next area. Without
/// areas, each change of the open search proposes the indices that are nearer to it than to others.
fn sequentially(fit: &mut Fit<'_>) {
    let (problem, explanation) = (fit.problem, &fit.explanation);
    let (space, count) = (&problem.space, explanation.count());
    if count == 0 {
        return;
    }
    let around = |j: usize| {
        explanation.edge(j).midpoint(explanation.edge(j + 1))
            ..explanation.edge(j + 1).midpoint(explanation.edge(j + 2))
    };
    let areas = if space.areas.is_empty() {
        explanation.found().map(around).collect()
    } else {
        space.areas.clone()
    };
    let (sums, inflation) = (Sums::of_fit(fit), Dependence::of(fit).inflation);
    let mut changes: Vec<usize> = Vec::new();
    for (i, area) in areas.iter().enumerate() {
        let limit = areas.get(i + 1).map_or(space.len, |next| {
            next.start
                .midpoint(next.end)
                .max(area.end + space.gap)
                .min(space.len)
        });
        let known = space
            .known
            .partition_point(|&at| at <= area.start.midpoint(area.end));
        let left = known
            .checked_sub(1)
            .map_or(0, |j| space.known[j])
            .max(changes.last().copied().unwrap_or(0));
        let right = space.known.get(known).map_or(limit, |&at| at.min(limit));
        let contrasts = overlap(area, &space.between(left, right))
            .map(|at| (at, sums.contrast(left, at, right) / inflation));
        if let Some((at, statistic)) = contrasts.max_by(|a, b| a.1.total_cmp(&b.1))
            && Local::new(
                problem,
                left..right,
                at,
                count,
                explanation.trend.terms.len(),
            )
            .p_value(at, statistic)
                <= problem.alpha()
        {
            changes.push(at);
        }
    }
    set_changes(fit, &changes);
    fit.refit(true);
}

/// The paper's rule, on the series less trend and cycles and with the fitted model's weights.
fn by_paper(fit: &mut Fit<'_>, zeta: f64) -> Result<PaperCurve, Error> {
    let (options, space, explanation) = (fit.problem.options, &fit.problem.space, &fit.explanation);
    let level = |t: usize| explanation.levels[explanation.segment_at(t)];
    let values: Vec<f64> = fit
        .deviations
        .iter()
        .enumerate()
        .map(|(t, deviation)| deviation + level(t))
        .collect();
    let weights = fit.plain_weights(0..fit.len());
    let mut rule = paper::Rule::new()
        .alpha(options.alpha)
        .zeta(zeta)
        .circular(options.circular)
        .known(space.known.iter().copied());
    rule = rule.areas(space.areas.iter().map(|area| area.start..=area.end - 1));
    type Setter = fn(paper::Rule, usize) -> paper::Rule;
    let settings: [(Option<usize>, Setter); 4] = [
        (
            Some(space.first).filter(|&first| first > 0),
            paper::Rule::history,
        ),
        (options.min_gap, paper::Rule::min_gap),
        (options.max_changes, paper::Rule::max_changes),
        (options.changes, paper::Rule::changes),
    ];
    let rule = settings
        .into_iter()
        .fold(rule, |rule, (value, set)| value.into_iter().fold(rule, set));
    let outcome = match options.strategy {
        Strategy::S1 => rule.s1(&values, &weights)?,
        Strategy::S3 => rule.s3(&values, &weights)?,
        Strategy::Auto | Strategy::S2 => rule.s2(&values, &weights)?,
    };
    let curve = rule
        .curve(&values, &weights)?
        .iter()
        .map(|point| (point.index, point.varpi))
        .collect();
    set_changes(fit, outcome.changes());
    fit.refit(false);
    Ok(curve)
}

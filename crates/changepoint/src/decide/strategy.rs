//! The strategies and limits that reshape the default analysis. Each starts from its decision, so
//! that the model is one that no unmodelled change has distorted.

use super::stepwise::{every_shift_is_clear, without_insignificant};
use crate::{
    Error, Options, Rule, Strategy,
    evidence::Local,
    fit::{
        Fit,
        estimate::{self, Families, with_changes},
    },
    locate::at_modes,
    paper,
    prepare::overlap,
    reading::{Move, Reading},
    search,
};

/// The scan of every index is exact, and affordable, up to this many cells of its table.
const EXHAUSTIVE: usize = 4_000_000;

/// The paper's curve of `varpi` against the index.
pub(crate) type PaperCurve = Vec<(usize, f64)>;

/// Whether the options call for other steps than those of `fit`.
pub(crate) fn applies(fit: &Fit<'_>) -> bool {
    let options = fit.problem().options;
    options.rule != Rule::Calibrated
        || options
            .changes
            .is_some_and(|count| count > fit.reading().count())
}

/// The fit with the steps that the options call for, and the paper's curve under its rule.
pub(crate) fn apply(mut fit: Fit<'_>) -> Result<(Fit<'_>, Option<PaperCurve>), Error> {
    let options = fit.problem().options;
    if let Rule::Paper(zeta) = options.rule {
        let (changes, curve) = by_paper(&fit, zeta)?;
        return Ok((
            estimate::again(with_changes(fit, &changes), Families::Keep),
            Some(curve),
        ));
    }
    if options.strategy == Strategy::S3 && fit.reading().count() > 0 {
        let in_turn = at_modes(with_changes(fit.clone(), &sequentially(&fit)));
        let in_turn =
            without_insignificant(estimate::again(in_turn, Families::Choose), options.level());
        // The overall test has shown that there is a change, so S3 cannot end with none.
        if in_turn.reading().count() > 0 && every_shift_is_clear(&in_turn, options.level()) {
            fit = in_turn;
        }
    }
    if let Some(count) = options
        .changes
        .filter(|&count| count > fit.reading().count())
    {
        fit = with_exactly(fit, count)?;
    }
    Ok((fit, None))
}

/// The most changes to report, if the options limit them.
pub(crate) fn limit(options: &Options) -> Option<usize> {
    options.changes.or(if options.strategy == Strategy::S1 {
        Some(1)
    } else {
        options.max_changes
    })
}

/// With `count` changes, which are more than the significant ones. Those stay as they are if a slow movement or a
/// recovery was fitted beside them.
fn with_exactly(fit: Fit<'_>, count: usize) -> Result<Fit<'_>, Error> {
    let (problem, reading) = (fit.problem(), fit.reading());
    let no_room = Error::NoRoom {
        changes: count,
        min_gap: problem.space.gap,
    };
    if reading.slow.heights().is_none() && reading.recoveries.heights().is_none() {
        let changes = best(&fit, count, &[]).ok_or(no_room)?;
        return Ok(estimate::again(
            at_modes(with_changes(fit, &changes)),
            Families::Choose,
        ));
    }
    let more = best(&fit, count - reading.count(), &reading.steps).ok_or(no_room)?;
    let mut steps = reading.steps.clone();
    steps.extend(more.into_iter().map(Move::step));
    steps.sort_by_key(|step| step.at);
    let levels = vec![0.0; steps.len() + 1];
    Ok(estimate::afresh(
        problem,
        Reading {
            steps,
            levels,
            ..reading.clone()
        },
    ))
}

/// The best `count` steps beside those that `stay`.
fn best(fit: &Fit<'_>, count: usize, stay: &[Move]) -> Option<Vec<usize>> {
    let (sums, mut space) = (fit.sums(), fit.problem().space.clone());
    let ends = stay
        .iter()
        .filter(|one| !one.known)
        .flat_map(|one| [one.at, one.end()]);
    space.known.extend(ends);
    space.known.sort_unstable();
    space.known.dedup();
    space.areas.retain(|area| {
        stay.iter()
            .all(|one| one.known || !area.contains(&one.middle()))
    });
    (space.areas.is_empty() == fit.problem().space.areas.is_empty()).then_some(())?;
    let space = &space;
    let small = count.saturating_mul(space.len) <= EXHAUSTIVE;
    let mut candidates = if small {
        (1..space.len).collect()
    } else {
        search::candidates(&sums, space, 10.0)
    };
    candidates.extend(fit.reading().found().map(|j| fit.reading().steps[j].at));
    candidates.extend((0..space.len).step_by((space.len / count / 4).max(1)));
    candidates.sort_unstable();
    candidates.dedup();
    candidates.retain(|at| stay.iter().all(|one| !(one.at..=one.end()).contains(at)));
    search::exactly(&sums, space, &candidates, count)
}

/// S3: each area is tested in the window from the last change found to the next area. Without
/// areas, each change of the open search proposes the indices that are nearer to it than to others.
fn sequentially(fit: &Fit<'_>) -> Vec<usize> {
    let (problem, reading) = (fit.problem(), fit.reading());
    let (space, count) = (&problem.space, reading.count());

    let around = |j: usize| {
        reading.edge(j).midpoint(reading.edge(j + 1))
            ..reading.edge(j + 1).midpoint(reading.edge(j + 2))
    };
    let areas = if space.areas.is_empty() {
        reading.found().map(around).collect()
    } else {
        space.areas.clone()
    };
    let (sums, inflation) = (fit.sums(), fit.dependence().inflation);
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
            && Local::new(problem, left..right, at, count).p_value(at, statistic)
                <= problem.options.level()
        {
            changes.push(at);
        }
    }
    changes
}

/// The paper's rule, on the series less trend and cycles and with the fitted model's weights.
fn by_paper(fit: &Fit<'_>, zeta: f64) -> Result<(Vec<usize>, PaperCurve), Error> {
    let (options, space, reading) = (fit.problem().options, &fit.problem().space, fit.reading());
    let level = |t: usize| reading.levels[reading.segment_at(t)];
    let values: Vec<f64> = fit
        .rows()
        .deviations
        .iter()
        .enumerate()
        .map(|(t, deviation)| deviation + level(t))
        .collect();
    let weights = fit.rows().plain_weights(0..fit.problem().len());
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
    Ok((outcome.changes().to_vec(), curve))
}

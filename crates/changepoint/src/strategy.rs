//! The strategies and limits that reshape the default analysis. Each starts from its decision, so
//! that the model is one that no unmodelled change has distorted.

use crate::{
    Error, Rule, Strategy, Warning,
    analysis::Pick,
    evidence::Local,
    fit::{Dependence, Fit, Step},
    paper,
    problem::overlap,
    search::{self, Sums},
};

/// The scan of every index is exact, and affordable, up to this many cells of its table.
const EXHAUSTIVE: usize = 4_000_000;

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
    let found = fit.explanation.count();
    let most = if options.strategy == Strategy::S1 {
        Some(1)
    } else {
        options.max_changes
    };
    match (options.changes, most) {
        (Some(count), _) if count != found => set_count(fit, count)?,
        (None, Some(most)) if most < found => {
            warnings.push(Warning::MoreChanges { found });
            set_count(fit, most)?;
        }
        _ => {}
    }
    Ok(None)
}

/// The best `count` changes: among those found if they are more, and otherwise anywhere.
fn set_count(fit: &mut Fit<'_>, count: usize) -> Result<(), Error> {
    let (space, sums) = (&fit.problem.space, Sums::of_fit(fit));
    let mut candidates: Vec<usize> = fit
        .explanation
        .found()
        .map(|j| fit.explanation.steps[j].at)
        .collect();
    if count > candidates.len() {
        let small = count.saturating_mul(space.len) <= EXHAUSTIVE;
        candidates.extend(if small {
            (1..space.len).collect()
        } else {
            search::candidates(&sums, space, 10.0)
        });
        candidates.extend((0..space.len).step_by((space.len / count / 4).max(1)));
        candidates.sort_unstable();
        candidates.dedup();
    }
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
